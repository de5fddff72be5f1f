"""The families of rules that a search looks among. Each keeps its start's kind and parameters."""

from dataclasses import replace

from mse_core.studies.declarations import Family, Parameter
from mse_core.studies.rules.control_rule import ControlRule

SECOND_RAMP = 0.5  # B/Bmsy from the knee to the top, as in the Council's policy
COUNCIL_RAMPS = (
    *((foot, 1.0, 0.0, 0.40, 0.0) for foot in (0.1, 0.3)),
    *((foot, 1.0, 0.0, 0.45, 0.04) for foot in (0.1, 0.3)),
    *((0.1, 1.0, floor, 0.45, 0.0) for floor in (0.0, 0.7)),
    (0.1, 1.0, 0.0, 0.40, 0.09),
    (0.1, 1.0, 1.0, 0.40, 0.0),
)


def _ramp_parameters(start: ControlRule) -> list[Parameter]:
    label, top = start.LABEL, start.HIGHEST
    if not start.HAS_CURVE:
        return []
    return [
        Parameter("B/Bmsy at the foot", 0.0, 0.5, 0.05),
        Parameter("B/Bmsy at the knee", 0.6, 2.0, 0.05),
        # A third of this range gives a closure.
        Parameter(f"{label} at the foot, over that at the knee", -0.5, 1.0, 0.05),
        Parameter(f"{label} at the knee", 0.2 * top, top, 0.01),
        Parameter(f"rise in {label} beyond the knee", 0.0, 0.2, 0.01),
    ]


def _height(start: ControlRule, name: str) -> list[Parameter]:
    return [Parameter(name, 0.01, start.HIGHEST, 0.001)] * start.HAS_CURVE


def ramp(
    start: ControlRule, foot: float, knee: float, floor: float, value: float, rise: float
) -> ControlRule:
    points = [(foot, round(max(floor, 0.0) * value, 2)), (knee, value)]
    if (top := min(round(value + rise, 2), start.HIGHEST)) > value:
        points.append((round(knee + SECOND_RAMP, 2), top))
    return replace(start, shape="linear", points=tuple(points))


def scaled(start: ControlRule, highest: float) -> ControlRule:
    peak = float(start.values.max()) or 1.0
    points = tuple((ratio, round(value * highest / peak, 3)) for ratio, value in start.points)
    return replace(start, points=points)


RULE_FAMILIES = (
    Family(
        "ramp",
        "Ramps",
        "The curve rises from a foot, which may be a closure, to a knee, and then perhaps further.",
        _ramp_parameters,
        ramp,
        COUNCIL_RAMPS,
    ),
    Family(
        "scaled",
        "One rule, higher or lower",
        "The starting rule's curve, with every point raised or lowered alike.",
        lambda start: _height(start, f"highest {start.LABEL}"),
        scaled,
    ),
    Family(
        "constant",
        "Flat rules",
        "One value at any biomass.",
        lambda start: _height(start, start.LABEL),
        lambda start, value: replace(start, shape="step", points=((0.0, value),)),
    ),
)
