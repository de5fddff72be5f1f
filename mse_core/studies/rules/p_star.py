"""P* rules: the accepted chance of overfishing, as a curve against biomass."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from numbers import Real
from statistics import NormalDist
from typing import Any, Literal, Self

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.studies.declarations import Definition

HIGHEST_P_STAR = 0.5
HIGHEST_RATIO = 10.0
MOST_POINTS = 20
DRAWN_RATIO = 2.0
DEFAULT_OFL_CV = 1.0
SHAPES = {"linear": "Ramps", "step": "Steps"}
BOUNDS = {
    "ofl_cv": (0.05, 3.0),
    "f_share": (0.05, 1.0),
    "closure": (0.0, 1.0),
    "change_limit": (0.01, 1.0),
}


def ofl_sigma(ofl_cv: float) -> float:
    return math.sqrt(math.log(1 + ofl_cv**2))


def abc_over_ofl(p_star: float, ofl_cv: float) -> float:
    """The P* quantile of a lognormal OFL, over its median."""
    return math.exp(NormalDist().inv_cdf(p_star) * ofl_sigma(ofl_cv)) if p_star > 0 else 0.0


@dataclass(frozen=True)
class PStarRule(Definition):
    """`linear` joins the points; `step` holds each P* up to the next. End values hold beyond."""

    shape: Literal["linear", "step"]
    points: tuple[tuple[float, float], ...]  # (B/Bmsy, P*)
    ofl_cv: float | None = None  # if not its own, the scenario's
    f_share: float = 1.0  # the buffer is taken from the catch at this share of the limit F
    closure: float = 0.0  # below this B/Bmsy, P* is 0 whatever the points say
    change_limit: float | None = None  # on the ABC's change in a year, as a share; see `limited`

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        checks.table(field, settings, ["name", "shape", "points", *BOUNDS])
        shape: Any = checks.choice(f"{field}.shape", settings.get("shape", "linear"), SHAPES)
        own = {
            key: checks.number(f"{field}.{key}", settings[key], *bounds)
            for key, bounds in BOUNDS.items()
            if key in settings
        }
        field = f"{field}.points"
        points = checks.items(field, settings.get("points"), 1, MOST_POINTS, "[B/Bmsy, P*] pairs")
        for point in points:
            if not _is_pair_of_numbers(point):
                raise InputError(field, point, "pairs of numbers, [B/Bmsy, P*]")
            if not 0 <= point[0] <= HIGHEST_RATIO:
                raise InputError(field, point, f"a B/Bmsy from 0 to {HIGHEST_RATIO:g}")
            if not 0 <= point[1] <= HIGHEST_P_STAR:
                reason = "since above that the ABC would exceed the overfishing limit"
                raise InputError(field, point, f"a P* from 0 to {HIGHEST_P_STAR}, {reason}")
        if any(left[0] >= right[0] for left, right in pairwise(points)):
            raise InputError(field, points, "points in order of rising B/Bmsy, with no repeats")
        pairs = tuple((float(ratio), float(chance)) for ratio, chance in points)
        return cls(shape, pairs, **own)

    def settings(self) -> dict[str, Any]:
        own = {
            key: getattr(self, key)
            for key in BOUNDS
            if getattr(self, key) != getattr(PStarRule, key)
        }
        return {"shape": self.shape, "points": [list(point) for point in self.points], **own}

    def p_star(self, biomass_ratio: float) -> float:
        if biomass_ratio < self.closure:
            return 0.0
        ratios, chances = zip(*self.points, strict=True)
        if self.shape == "step":
            return float(chances[max(bisect_right(ratios, biomass_ratio) - 1, 0)])
        return float(np.interp(biomass_ratio, ratios, chances))

    def limited(self, wanted: float, last: float, ofl: float) -> float:
        """The limit on change never holds an ABC above the OFL, nor delays a closure or its end."""
        if not (self.change_limit and wanted and last):
            return wanted
        lowest = min((1 - self.change_limit) * last, ofl)
        return min(max(wanted, lowest), (1 + self.change_limit) * last)

    def describe(self) -> str:
        parts = [self._describe_curve()]
        if self.closure:
            parts.append(f"it closes below {self.closure * 100:g}%")
        if self.ofl_cv:
            parts.append(f"its OFL CV is {self.ofl_cv:g}")
        if self.f_share < 1:
            parts.append(f"it fishes at {self.f_share:.0%} of the limit F")
        if self.change_limit:
            parts.append(f"the ABC changes by at most {self.change_limit * 100:g}% a year")
        return "; ".join(parts)

    def _describe_curve(self) -> str:
        if len(self.points) == 1:
            return f"P* is {self.points[0][1]:g}" + ("" if self.closure else " at any biomass")
        if self.shape == "linear":
            stops = ", ".join(f"{chance:g} at {ratio * 100:g}%" for ratio, chance in self.points)
            return f"P* ramps: {stops} of target biomass"
        stops = ", ".join(f"{chance:g} from {ratio * 100:g}%" for ratio, chance in self.points[1:])
        return f"P* steps: {self.points[0][1]:g}, then {stops} of target biomass"

    def corners(self, highest_ratio: float) -> list[tuple[float, float]]:
        """The curve from no biomass to `highest_ratio`, with both ends of every step."""
        corners = [(0.0, 0.0), (self.closure, 0.0)] if self.closure else []
        corners.append((self.closure, self.p_star(self.closure)))
        for ratio, chance in self.points:
            if self.closure < ratio < highest_ratio:
                if self.shape == "step":
                    corners.append((ratio, corners[-1][1]))
                corners.append((ratio, chance))
        return [*corners, (highest_ratio, self.p_star(math.nextafter(highest_ratio, 0)))]

    def outline(self) -> list[tuple[float, float]]:
        return [
            (x / DRAWN_RATIO, self.f_share * y / HIGHEST_P_STAR)
            for x, y in self.corners(DRAWN_RATIO)
        ]


def _is_pair_of_numbers(point: object) -> bool:
    return (
        isinstance(point, list | tuple | np.ndarray)
        and np.shape(np.asarray(point, object)) == (2,)
        and all(isinstance(part, Real) and not isinstance(part, bool) for part in point)
    )
