"""What given ABCs would do to the closed loop's true stock, before any new assessment.

With no assessment to fit, this needs no compiled kernel, and is quick enough to follow typing.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.advice.projection import age_one_year, f_for_catch, spawners_at
from mse_core.loop.model import Model
from mse_core.loop.removals import CAP_F
from mse_core.stocks.derived import curve_at, derive
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.conditions import reference_points
from mse_core.studies.control_rules.practice import true_past, true_survivors
from mse_core.studies.control_rules.simulation import model_and_futures
from mse_core.studies.control_rules.stock_of import stock_of
from mse_core.studies.declarations import Scenario, Study

FUTURES = 1000


class TrueStock(NamedTuple):
    """The replicate is the last axis, and years are those under management."""

    model: Model
    survivors: Array  # [age]
    past_biomass: Array  # [year of the history]
    recruitment: Array  # [year] multiplier
    natural_mortality: Array  # [year] multiplier
    selectivity: Array  # [year, age]
    implementation: Array  # [year] multiplier
    f_limits: Array  # [year]


def true_stock(study: Study, scenario: Scenario, seed: int) -> TrueStock:
    return _true_stock(study, tuple(scenario.items()), stock_of(scenario["stock"]), seed)


@lru_cache(maxsize=8)
def _true_stock(
    study: Study, levels: tuple[tuple[str, str], ...], stock: Stock, seed: int
) -> TrueStock:
    model, futures, streams = model_and_futures(study, dict(levels), seed, range(FUTURES))
    biology, managed = model.biology, slice(-study.years, None)
    numbers, f = true_past(stock, streams)
    mortality = biology.natural_mortality + f[..., None] * derive(stock).selectivity
    biomass = (numbers * np.exp(-biology.spawning_time * mortality)) @ biology.mature_weight
    ages = np.arange(len(biology.catch_weight), dtype=float)[:, None]
    shifted = ages - futures.selectivity_shift[:, managed, 0].T[:, None]
    return TrueStock(
        model,
        true_survivors(stock, streams).T,
        biomass.T,
        futures.recruitment[:, managed].T,
        futures.natural_mortality[:, managed].T,
        curve_at(model.gear.fleet_curves[0], shifted) / model.gear.fleet_peaks[0],
        futures.implementation[:, managed, 0].T,
        reference_points(stock, dict(levels))[0],
    )


def overfishing_chances(truth: TrueStock, abcs: Array, scale_newest: float = 1.0) -> Array:
    """Return, by year, the share of futures in which that ABC takes an F above the true limit."""
    model, numbers, biomass = truth.model, truth.survivors.copy(), list(truth.past_biomass)
    alpha, beta, lag = model.recruitment
    highest, chances = CAP_F * model.management.f_headroom, []
    numbers[1] *= scale_newest
    for year, abc in enumerate(abcs):
        spawners = biomass[max(len(biomass) - lag, 0)]
        numbers[0] = spawners / (alpha + beta * spawners) * truth.recruitment[year]
        natural = np.outer(model.biology.natural_mortality, truth.natural_mortality[year])
        stock = model.biology._replace(natural_mortality=natural), numbers, truth.selectivity[year]
        f = f_for_catch(*stock, abc * truth.implementation[year], highest)
        chances.append(np.mean(f > truth.f_limits[year]))
        biomass.append(spawners_at(*stock, f))
        age_one_year(*stock, f, 0.0)
    return np.array(chances)
