"""Rebuilding times and the F that meets one, as in 50 CFR 600.310(j)(3)."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy.optimize import brentq

from mse_core.errors import InputError
from mse_core.kernels.stages import Array
from mse_core.projections.projection import Projection, Rebuilding, at_fixed_f, fish_at
from mse_core.projections.start import AssessedStock, Draws, projection_inputs

EVEN_CHANCE = 0.5
USUAL_YEARS = 10  # Tmax, unless Tmin is longer
LONGEST_PLAN = 100  # years; a stock that needs more is taken never to rebuild
SHARE_OF_LIMIT = 0.75  # of the limit F, for one way of setting Tmax
F_TOLERANCE = 1e-5

Projector = Callable[[int], Projection]  # given the number of years


def _until_rebuilt(project: Projector, set_years: int, fewest: int = 0) -> tuple[int | None, Array]:
    """Return the year of rebuilding, and the chance of being at the target in each year."""
    for horizon in (USUAL_YEARS, 3 * USUAL_YEARS, LONGEST_PLAN):
        projection = project(max(set_years + horizon, fewest))
        chances = projection.p_above_target
        if (rebuilt := chances >= EVEN_CHANCE).any():
            return projection.years[rebuilt.argmax()], chances
    return None, chances


def generation_time(start: AssessedStock, first_age: int) -> float:
    """Return the mean age of the unfished spawners, weighted by their spawn."""
    ages = np.arange(len(start.selectivity) + 300)
    group = np.minimum(ages, len(start.selectivity) - 1)  # the plus group, spread over its ages
    natural = start.biology.natural_mortality[group]
    spawn = np.exp(natural - np.cumsum(natural)) * start.biology.mature_weight[group]
    return float(np.average(first_age + ages, weights=spawn))


def t_max_of(first_year: int, t_min: int, generation: float) -> int:
    """Ten years from the plan's first or, if Tmin is longer than that, Tmin and a generation."""
    tenth_year = first_year + USUAL_YEARS - 1
    return tenth_year if t_min <= tenth_year else t_min + round(generation)


def rebuilding_of(
    start: AssessedStock,
    draws: Draws,
    catches: Sequence[float],
    project: Projector,
    first_age: int,
    first_year: int,
    by: int,
) -> Rebuilding:
    """`project` gives the stock under the fishing that is asked about."""

    def year_at(f: float) -> int | None:
        return _until_rebuilt(lambda n: at_fixed_f(start, draws, catches, n, f), len(catches))[0]

    t_min, generation = year_at(0.0), generation_time(start, first_age)
    is_long = t_min is not None and t_min >= first_year + USUAL_YEARS
    place = max(by - start.first_year, 0)
    year, chances = _until_rebuilt(project, len(catches), place + 1)
    return Rebuilding(
        first_year=first_year,
        t_min=t_min,
        t_max=t_min and t_max_of(first_year, t_min, generation),
        t_max_at_share_of_limit=year_at(SHARE_OF_LIMIT * start.f_limit) if is_long else None,
        generation=generation,
        year=year,
        by=by,
        chance=float(chances[place]),
    )


def rebuilding_f(
    start: AssessedStock, draws: Draws, catches: Sequence[float], year: int, chance: float
) -> float:
    """Return the highest F, up to the limit, that has the stock at its target with this chance."""
    inputs = projection_inputs(start, draws, year - start.first_year + 1)
    rank = draws.number - math.ceil(round(chance * draws.number, 6))  # of the draw that decides

    def biomass(f: float) -> np.ndarray:
        return np.sort(fish_at(start, inputs, catches, f).projected_biomass[-1])

    def excess(f: float) -> float:
        return float(biomass(f)[rank] / start.target_biomass - 1)

    if excess(start.f_limit) >= 0:
        return start.f_limit
    if excess(0) < 0:
        best = (biomass(0) >= start.target_biomass).mean()
        allowed = f"a later year or a lower chance; with no fishing, the chance then is {best:.0%}"
        raise InputError("the year to rebuild by", year, allowed)
    return max(float(brentq(excess, 0, start.f_limit, xtol=F_TOLERANCE)) - 2 * F_TOLERANCE, 0.0)
