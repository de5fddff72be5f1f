"""What every kind of rule shares: a curve against biomass, and the constraints on its ABC.

A kind is a subclass. It declares what its curve means, its parameters, and how it comes to the
loop's `Rule`. Files, the designer, the calculator, the search and the thumbnails follow from that.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from itertools import pairwise
from typing import Any, ClassVar, Literal, NamedTuple

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.kernels.stages import Array
from mse_core.loop.advice.rule import read_curve
from mse_core.loop.model import NOT_SET, Rule
from mse_core.stocks.fields import HIGHEST_F
from mse_core.studies.declarations import Definition

HIGHEST_RATIO = 10.0
DRAWN_RATIO = 2.0
MOST_POINTS = 20
SHAPES = {"linear": "Ramps", "step": "Steps"}
CURVE_KEYS = ("shape", "points", "first_abcs")
MOST_FIRST_ABCS = 10
USUAL_KIND = "p_star"
# Released kinds, each another kind with a `rebuilding_f`.
PLAN_KINDS = {"rebuilding": "p_star", "rebuilding_then_f": "f"}


class RuleParameter(NamedTuple):
    key: str  # the name of the rule's field, and its key in a file
    label: str
    low: float
    high: float
    phrase: str  # in the rule's description, given `value` and `percent`
    blank: str  # what leaving it out means; empty if it must be given
    is_percent: bool = False  # whether the designer shows it as one
    is_flag: bool = False  # whether it is true or false
    choices: Mapping[str, str] = {}  # if it is one of these, by id; the first is the default

    def read(self, field: str, given: object) -> float | str:
        if self.choices:
            return checks.choice(field, given, self.choices)
        if not self.is_flag:
            return checks.number(field, given, self.low, self.high)
        if not isinstance(given, bool):
            raise InputError(field, given, "true or false")
        return given


CLOSURE = RuleParameter("closure", "Close below B/Bmsy", 0, 1, "it closes below {percent}", "never")
CHANGE_LIMIT = RuleParameter(
    "change_limit",
    "Most that the ABC may change in a year (%)",
    0.01,
    1.0,
    "the ABC changes by at most {percent} a year",
    "no limit",
    is_percent=True,
)
CONSTANT_ABC = RuleParameter(
    "constant_abc",
    "Between assessments, the ABC is",
    0,
    1,
    "the ABC is constant between assessments",
    "set year by year",
    is_flag=True,
)
REBUILDING_F = RuleParameter(
    "rebuilding_f",
    "Rebuilding F, until it is at its target",
    0,
    HIGHEST_F,
    "until the stock is found rebuilt, its plan's F is {value}",
    "no plan",
)


@dataclass(frozen=True)
class ControlRule(Definition):
    """`linear` joins the points; `step` holds each value up to the next. End values hold beyond."""

    KINDS: ClassVar[dict[str, type["ControlRule"]]] = {}
    KIND: ClassVar[str]
    NAME: ClassVar[str]
    LABEL: ClassVar[str]  # of the curve's value
    MEANING: ClassVar[str]  # the same, spelt out
    HIGHEST: ClassVar[float]  # the value at which the ABC is the OFL
    HAS_CURVE: ClassVar[bool] = True  # or else it uses no assessment, and has no OFL
    PARAMETERS: ClassVar[tuple[RuleParameter, ...]] = (CLOSURE, CHANGE_LIMIT, CONSTANT_ABC)

    shape: Literal["linear", "step"]
    points: tuple[tuple[float, float], ...]  # (B/Bmsy, the curve's value)
    _: KW_ONLY
    closure: float = 0.0  # below this B/Bmsy the fishery closes, whatever the points say
    change_limit: float | None = None  # on the ABC's change in a year, as a share
    constant_abc: bool = False
    rebuilding_f: float | None = None
    first_abcs: tuple[float, ...] = ()  # metric tons, in place of a committee's first advice

    def __init_subclass__(cls) -> None:
        cls.KINDS[cls.KIND] = cls
        if cls.HAS_CURVE and REBUILDING_F not in cls.PARAMETERS:  # any curve may follow a plan
            cls.PARAMETERS = (*cls.PARAMETERS, REBUILDING_F)

    @abstractmethod
    def in_loop(self, ofl_cv: float) -> Rule:
        """Return the rule as the stages of advice take it, given the scenario's OFL CV."""

    def loop_rule(self, p_stars: Array, f_shares: Array, ofl_sigma: float) -> Rule:
        ratios, stepped = np.array(self.points)[:, 0].copy(), self.shape == "step"
        return Rule(
            *(ratios, p_stars, f_shares, stepped, ofl_sigma),
            closure=float(self.closure),
            change_limit=self.change_limit or 0.0,
            constant_abc=self.constant_abc,
            rebuilding_f=NOT_SET if self.rebuilding_f is None else float(self.rebuilding_f),
        )

    @property
    def values(self) -> Array:
        return np.array([value for _, value in self.points])

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Any:
        named = settings.get("kind", USUAL_KIND)
        if isinstance(named, str) and named in PLAN_KINDS:
            REBUILDING_F.read(f"{field}.rebuilding_f", settings.get("rebuilding_f"))
            named = PLAN_KINDS[named]
        kind = cls.KINDS[checks.choice(f"{field}.kind", named, cls.KINDS)]
        keys = [each.key for each in kind.PARAMETERS]
        checks.table(field, settings, ["name", "kind", *CURVE_KEYS * kind.HAS_CURVE, *keys])
        shape: Any = checks.choice(f"{field}.shape", settings.get("shape", "linear"), SHAPES)
        own: dict[str, Any] = {
            each.key: each.read(f"{field}.{each.key}", settings.get(each.key))
            for each in kind.PARAMETERS
            if each.key in settings or not each.blank
        }
        if not kind.HAS_CURVE:
            return kind(**own)
        if "first_abcs" in settings:
            place = f"{field}.first_abcs"
            given = checks.items(place, settings["first_abcs"], 1, MOST_FIRST_ABCS, "ABCs")
            own["first_abcs"] = tuple(checks.number(place, each, 0, 1e13, "tons") for each in given)
        return kind(shape, kind.read_points(f"{field}.points", settings.get("points")), **own)

    @classmethod
    def read_points(cls, field: str, given: object) -> tuple[tuple[float, float], ...]:
        pairs, points = f"[B/Bmsy, {cls.LABEL}]", []
        for point in checks.items(field, given, 1, MOST_POINTS, f"{pairs} pairs"):
            try:
                parts = checks.items(field, point, 2, 2, "")
                ratio, value = (checks.number(field, part, measure="fraction") for part in parts)
            except InputError:
                raise InputError(field, point, f"pairs of numbers, {pairs}") from None
            if not 0 <= ratio <= HIGHEST_RATIO:
                raise InputError(field, point, f"a B/Bmsy from 0 to {HIGHEST_RATIO:g}")
            if not 0 <= value <= cls.HIGHEST:
                raise InputError(field, point, cls.allowed_values())
            points.append((ratio, value))
        if any(left[0] >= right[0] for left, right in pairwise(points)):
            raise InputError(field, points, "points in order of rising B/Bmsy, with no repeats")
        return tuple(points)

    @classmethod
    def allowed_values(cls) -> str:
        return (
            f"{'an' if cls.LABEL[0] in 'AEFIO' else 'a'} {cls.LABEL} from 0 to {cls.HIGHEST:g}, "
            "since above that the ABC would exceed the overfishing limit"
        )

    def with_curve(self, use: str) -> "ControlRule":
        """Return it, for a use that needs an OFL and a curve."""
        if not self.HAS_CURVE:
            raise InputError("the rule", self.NAME, f"one with an OFL {use}; this one has none")
        return self

    def own_parameters(self) -> list[tuple[RuleParameter, Any]]:
        """Return those that are not at their defaults, with their values."""
        values = [(each, getattr(self, each.key)) for each in self.PARAMETERS]
        return [(each, v) for each, v in values if v != getattr(type(self), each.key)]

    def settings(self) -> dict[str, Any]:
        kind = {} if self.KIND == USUAL_KIND else {"kind": self.KIND}
        own = {each.key: value for each, value in self.own_parameters()}
        curve = {"shape": self.shape, "points": list(map(list, self.points))}
        own |= {"first_abcs": list(self.first_abcs)} if self.first_abcs else {}
        return {**kind, **(curve if self.HAS_CURVE else {}), **own}

    def value_at(self, biomass_ratio: float) -> float:
        if biomass_ratio < self.closure:
            return 0.0
        ratios = np.array(self.points)[:, 0]
        return float(read_curve(ratios, self.values, self.shape == "step", biomass_ratio))

    def describe(self) -> str:
        own = [(each, value) for each, value in self.own_parameters() if each.phrase]
        phrases = [each.phrase.format(value=f"{v:g}", percent=f"{100 * v:g}%") for each, v in own]
        if given := " and ".join(f"{each:,.0f}" for each in self.first_abcs):
            phrases.append(f"before that, the first ABCs are fixed at {given} metric tons")
        return "; ".join([self._describe_curve(), *phrases])

    def _describe_curve(self) -> str:
        (_, first), *later = self.points
        if not later:
            return f"{self.LABEL} is {first:g}" + ("" if self.closure else " at any biomass")
        if self.shape == "linear":
            stops = ", ".join(f"{value:g} at {ratio * 100:g}%" for ratio, value in self.points)
            return f"{self.LABEL} ramps: {stops} of target biomass"
        stops = ", ".join(f"{value:g} from {ratio * 100:g}%" for ratio, value in later)
        return f"{self.LABEL} steps: {first:g}, then {stops} of target biomass"

    def corners(self, highest_ratio: float) -> list[tuple[float, float]]:
        """Return the curve from no biomass to `highest_ratio`, with both ends of every step."""
        corners = [(0.0, 0.0), (self.closure, 0.0)] if self.closure else []
        corners.append((self.closure, self.value_at(self.closure)))
        for ratio, value in self.points:
            if self.closure < ratio < highest_ratio:
                if self.shape == "step":
                    corners.append((ratio, corners[-1][1]))
                corners.append((ratio, value))
        return [*corners, (highest_ratio, self.value_at(math.nextafter(highest_ratio, 0)))]

    def outline(self) -> list[tuple[float, float]]:
        return [(x / DRAWN_RATIO, y / self.HIGHEST) for x, y in self.corners(DRAWN_RATIO)]
