"""P* rules: the accepted chance of overfishing, as a curve against biomass."""

import math
from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import NormalDist
from typing import Any, Literal, Self

import numpy as np

from mse_core.errors import InputError, one_of
from mse_core.studies.declarations import Definition

HIGHEST_P_STAR = 0.5
HIGHEST_RATIO = 10.0
MOST_POINTS = 20
DRAWN_RATIO = 2.0
DEFAULT_OFL_CV = 1.0
BOUNDS = {"ofl_cv": (0.05, 3.0), "f_share": (0.05, 1.0)}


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

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        for key in settings.keys() - {"shape", "points", *BOUNDS}:
            raise InputError(f"a key of {field}", key, one_of(["name", "shape", "points", *BOUNDS]))
        shape, points = settings.get("shape", "linear"), settings.get("points")
        if shape not in ("linear", "step"):
            raise InputError(f"{field}.shape", shape, one_of(["linear", "step"]))

        own = {key: settings[key] for key in BOUNDS if key in settings}
        for key, value in own.items():
            if not (_is_pair_of_numbers([value, 0]) and BOUNDS[key][0] <= value <= BOUNDS[key][1]):
                raise InputError(
                    f"{field}.{key}", value, "a number from {:g} to {:g}".format(*BOUNDS[key])
                )

        field = f"{field}.points"
        if not isinstance(points, list | tuple) or not 1 <= len(points) <= MOST_POINTS:
            raise InputError(field, points, f"a list of 1 to {MOST_POINTS} [B/Bmsy, P*] pairs")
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
        return cls(shape, pairs, **{key: float(value) for key, value in own.items()})

    def settings(self) -> dict[str, Any]:
        own = {
            key: getattr(self, key)
            for key in BOUNDS
            if getattr(self, key) != getattr(PStarRule, key)
        }
        return {"shape": self.shape, "points": [list(point) for point in self.points], **own}

    def p_star(self, biomass_ratio: float) -> float:
        ratios, chances = zip(*self.points, strict=True)
        if self.shape == "step":
            return float(chances[max(bisect_right(ratios, biomass_ratio) - 1, 0)])
        return float(np.interp(biomass_ratio, ratios, chances))

    def describe(self) -> str:
        cv = [] if self.ofl_cv is None else [f"its OFL CV is {self.ofl_cv:g}"]
        share = [] if self.f_share == 1 else [f"it fishes at {self.f_share:.0%} of the limit F"]
        return "; ".join([self._describe_curve(), *cv, *share])

    def _describe_curve(self) -> str:
        if len(self.points) == 1:
            return f"P* is {self.points[0][1]:g} at any biomass"
        if self.shape == "linear":
            stops = ", ".join(f"{chance:g} at {ratio * 100:g}%" for ratio, chance in self.points)
            return f"P* ramps: {stops} of target biomass"
        stops = ", ".join(f"{chance:g} from {ratio * 100:g}%" for ratio, chance in self.points[1:])
        return f"P* steps: {self.points[0][1]:g}, then {stops} of target biomass"

    def corners(self, highest_ratio: float) -> list[tuple[float, float]]:
        """The curve from no biomass to `highest_ratio`, with both ends of every step."""
        corners = [(0.0, self.p_star(0.0))]
        for ratio, chance in self.points:
            if 0 < ratio < highest_ratio:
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
        isinstance(point, list | tuple)
        and len(point) == 2
        and all(isinstance(part, int | float) and not isinstance(part, bool) for part in point)
    )
