"""The families of P* rules that a search looks among. Each keeps its start's other settings."""

from dataclasses import replace

from mse_core.studies.declarations import Family, Parameter
from mse_core.studies.rules.p_star import HIGHEST_P_STAR, PStarRule

SECOND_RAMP = 0.5  # B/Bmsy from the knee to the top, as in the Council's policy


def _p_star(name: str, step: float) -> Parameter:
    return Parameter(name, 0.01, HIGHEST_P_STAR, step)


RAMP_PARAMETERS = (
    Parameter("B/Bmsy at the foot", 0.0, 0.5, 0.05),
    Parameter("B/Bmsy at the knee", 0.6, 2.0, 0.05),
    Parameter("P* at the foot, over that at the knee", -0.5, 1.0, 0.05),  # a third are closures
    Parameter("P* at the knee", 0.1, HIGHEST_P_STAR, 0.01),
    Parameter("rise in P* beyond the knee", 0.0, 0.2, 0.01),
)
COUNCIL_RAMPS = (
    *((foot, 1.0, 0.0, 0.40, 0.0) for foot in (0.1, 0.3)),
    *((foot, 1.0, 0.0, 0.45, 0.04) for foot in (0.1, 0.3)),
    *((0.1, 1.0, floor, 0.45, 0.0) for floor in (0.0, 0.7)),
    (0.1, 1.0, 0.0, 0.40, 0.09),
    (0.1, 1.0, 1.0, 0.40, 0.0),
)


def ramp(
    start: PStarRule, foot: float, knee: float, floor: float, chance: float, rise: float
) -> PStarRule:
    points = [(foot, round(max(floor, 0.0) * chance, 2)), (knee, chance)]
    if (top := min(round(chance + rise, 2), HIGHEST_P_STAR)) > chance:
        points.append((round(knee + SECOND_RAMP, 2), top))
    return replace(start, shape="linear", points=tuple(points))


def scaled(start: PStarRule, highest: float) -> PStarRule:
    peak = max(chance for _, chance in start.points) or 1.0
    points = tuple((ratio, round(chance * highest / peak, 3)) for ratio, chance in start.points)
    return replace(start, points=points)


def constant(start: PStarRule, chance: float) -> PStarRule:
    return replace(start, shape="step", points=((0.0, chance),))


P_STAR_FAMILIES = (
    Family(
        "ramp",
        "Ramps",
        "P* rises from a foot, which may be a closure, to a knee, and then perhaps further.",
        lambda start: RAMP_PARAMETERS,
        ramp,
        COUNCIL_RAMPS,
    ),
    Family(
        "scaled",
        "One rule, higher or lower",
        "The starting rule's curve, with every P* scaled alike.",
        lambda start: [_p_star("highest P*", 0.001)],
        scaled,
    ),
    Family(
        "constant",
        "Constant P*",
        "One P* at any biomass.",
        lambda start: [_p_star("P*", 0.001)],
        constant,
    ),
)
