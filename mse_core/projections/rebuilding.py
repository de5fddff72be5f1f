"""Rebuilding times and the F that meets one, as in 50 CFR 600.310(j)(3)."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from mse_core.errors import InputError
from mse_core.projections.projection import fish_at
from mse_core.projections.start import Assumptions, Start, basis_of

USUAL_CHANCE, USUAL_YEARS, LONGEST = 0.5, 10, 100
SHARE_OF_LIMIT = 0.75  # of the limit F, for one way of setting Tmax
F_TOLERANCE = 1e-5


class RebuildingTimes(NamedTuple):
    """In years, counting the plan's first as 1. None is more than `LONGEST`."""

    first_year: int  # of the plan: the first with no catch set
    t_min: int | None
    generation: float
    at_share_of_limit: int | None

    @property
    def t_max(self) -> int | None:
        """Ten years, or if Tmin is longer, Tmin and a generation."""
        if self.t_min is None:
            return None
        return USUAL_YEARS if self.t_min <= USUAL_YEARS else self.t_min + round(self.generation)

    def year_of(self, years: int) -> int:
        return self.first_year + years - 1


def years_to_rebuild(
    start: Start, assumed: Assumptions, catches: Sequence[float], f: float
) -> int | None:
    for horizon in (2 * USUAL_YEARS, LONGEST):
        basis = basis_of(start, assumed, len(catches) + horizon)
        biomass = fish_at(start, basis, catches, f).projected_biomass[len(catches) :]
        rebuilt = (biomass >= start.target_biomass).mean(axis=1) >= USUAL_CHANCE
        if rebuilt.any():
            return int(rebuilt.argmax()) + 1
    return None


def generation_time(start: Start, first_age: int) -> float:
    """Return the mean age of the unfished spawners, weighted by their spawn."""
    ages = np.arange(len(start.selectivity) + 300)
    group = np.minimum(ages, len(start.selectivity) - 1)  # the plus group, spread over its ages
    natural = start.biology.natural_mortality[group]
    spawn = np.exp(natural - np.cumsum(natural)) * start.biology.mature_weight[group]
    return float(np.average(first_age + ages, weights=spawn))


def rebuilding_times(
    start: Start, assumed: Assumptions, catches: Sequence[float], first_age: int
) -> RebuildingTimes:
    t_min = years_to_rebuild(start, assumed, catches, 0.0)
    slower = t_min and years_to_rebuild(start, assumed, catches, SHARE_OF_LIMIT * start.f_limit)
    return RebuildingTimes(
        start.first_year + len(catches), t_min, generation_time(start, first_age), slower
    )


def rebuilding_f(
    start: Start, assumed: Assumptions, catches: Sequence[float], year: int, chance: float
) -> float:
    """Return the highest F, up to the limit, that has the stock at its target with this chance."""
    basis = basis_of(start, assumed, year - start.first_year + 1)
    rank = assumed.draws - math.ceil(round(chance * assumed.draws, 6))  # of the draw that decides

    def biomass(f: float) -> np.ndarray:
        return np.sort(fish_at(start, basis, catches, f).projected_biomass[-1])

    def excess(f: float) -> float:
        return float(biomass(f)[rank] / start.target_biomass - 1)

    if excess(start.f_limit) >= 0:
        return start.f_limit
    if excess(0) < 0:
        best = (biomass(0) >= start.target_biomass).mean()
        allowed = f"a later year or a lower chance; with no fishing, the chance then is {best:.0%}"
        raise InputError("the year to rebuild by", year, allowed)
    return max(float(brentq(excess, 0, start.f_limit, xtol=F_TOLERANCE)) - 2 * F_TOLERANCE, 0.0)
