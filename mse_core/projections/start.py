"""What a projection starts from: the assessment's last numbers, as assumed, and its recruits."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mse_core.equations import LifeTable, recruits_of
from mse_core.kernels.stages import Array
from mse_core.loop.advice.advise import HIGHEST_PROJECTED_F
from mse_core.loop.configure import f_headroom
from mse_core.loop.model import ProjectionInputs
from mse_core.stocks import derived, dynamics, plus_group, reconciliation, uncertainty
from mse_core.stocks.hindcast import hindcast, plus_group_shares
from mse_core.stocks.recruitment import Recruits, recruits_to_come
from mse_core.stocks.stock import Stock
from mse_core.streams import Streams

MOST_DRAWS = 100_000
CENTRING = Streams(1, "centring", range(10_000))  # the draws from which the errors' median is found


class AssessedStock(NamedTuple):
    biology: LifeTable
    selectivity: Array  # as given, with a peak of 1
    survivors: Array  # on 1 January of `first_year`, with no recruits
    start_sigma: float
    past_biomass: Array  # of the years whose spawn has yet to recruit
    recruits: Recruits
    first_year: int  # the one after the last year of data
    f_limit: float
    target_biomass: float
    is_below_target: bool
    outside_catch: float = 0.0


class Draws(NamedTuple):
    number: int = 1000
    seed: int = 1


USUAL_DRAWS = Draws()
EXACT = Draws(number=1)  # one draw is the assessment itself


def for_committee(stock: Stock) -> Stock:
    """Whatever its usual practice, a stock is projected as a committee does it."""
    return stock.with_parts(management={"practice": "ssc"})


def as_assumed(stock: Stock, survivors: Array) -> Array:
    """Return the assessed survivors, adjusted for rho and with the newest year class scaled."""
    adjusted = survivors / (1 + stock.assumptions.rho)
    adjusted[1] *= stock.assumptions.scale_newest
    return adjusted


def past_ending_at(stock: Stock, survivors: Array) -> tuple[Array, Array]:
    """Return numbers and F by [draw, year], which take the real catches and leave these fish."""
    known = derived.derive(stock)
    return hindcast(
        known.biology,
        known.selectivity,
        np.maximum(survivors, derived.FEWEST_FISH * known.survivors.sum()),
        np.array(stock.history.catch),
        plus_group_shares(known.numbers, known.total_mortality),
        known.fishing_mortality,
    )


@lru_cache(maxsize=64)
def assumed_past(stock: Stock) -> tuple[Array, Array]:
    """Return numbers and F by year, in the assessment as the committee takes it."""
    (numbers,), (f,) = past_ending_at(
        stock, as_assumed(stock, derived.derive(stock).survivors)[None]
    )
    return numbers, f


@lru_cache(maxsize=64)
def assessed(stock: Stock) -> AssessedStock:
    stock = for_committee(stock)
    history, known = stock.history, derived.derive(stock)
    selectivity, f_limit = plus_group.tabled_limit(stock)
    biomass, lag = known.biomass_and_catch(*assumed_past(stock))[0], stock.biology.lag
    return AssessedStock(
        biology=dynamics.life_table(stock.biology),
        selectivity=selectivity,
        survivors=as_assumed(stock, reconciliation.survivors(stock)),
        start_sigma=stock.monitoring.start_sigma,
        past_biomass=biomass[np.maximum(np.arange(len(biomass) - lag, len(biomass)), 0)],
        recruits=recruits_to_come(stock),
        first_year=history.last_year + 1,
        f_limit=f_limit,
        target_biomass=stock.management.target_biomass,
        is_below_target=stock.present_biomass_ratio < 1,
        outside_catch=stock.assumptions.outside_catch or 0.0,
    )


@lru_cache(maxsize=64)
def _centred_survivors(stock: Stock) -> Array:
    known, sigma = derived.derive(stock), stock.monitoring.start_sigma
    survivors = as_assumed(stock, known.survivors)
    errors = uncertainty.even_start_errors(sigma, CENTRING, len(survivors))
    return survivors / uncertainty.centre(dynamics.life_table(known.biology), survivors, errors)


def true_survivors(stock: Stock, streams: Streams) -> Array:
    """Return [replicate, age] in the year after the last of data."""
    centred = _centred_survivors(stock)
    normals = streams.normal("start", 1), streams.normal("start by age", len(centred))
    return np.asarray(centred * uncertainty.start_errors(stock.monitoring.start_sigma, *normals))


def usual_draws(start: AssessedStock, draws: Draws = USUAL_DRAWS) -> Draws:
    """Constant recruits ask for the exact table, with nothing left to chance."""
    return draws._replace(number=EXACT.number) if start.recruits.is_constant else draws


@lru_cache(maxsize=512)
def _recruit_normals(draws: Draws, year: int) -> Array:
    """Each year has its own stream, so that a longer projection begins like a shorter one."""
    streams = Streams(draws.seed, "projection", range(draws.number))
    return uncertainty.even_normals(streams, f"recruits {year}").astype(np.float32)


def projection_inputs(start: AssessedStock, draws: Draws, years: int) -> ProjectionInputs:
    """Return the start as the stages of advice take it, with arrays of [age or year, draw]."""
    streams, table = Streams(draws.seed, "projection", range(draws.number)), start.biology
    sigma = 0.0 if draws.number == EXACT.number else start.start_sigma
    errors = uncertainty.even_start_errors(sigma, streams, len(start.survivors))
    errors /= uncertainty.centre(table, start.survivors, errors)
    numbers = (start.survivors * errors).T.copy()
    past = np.outer(start.past_biomass, errors @ uncertainty.spawn_shares(table, start.survivors))

    normals = np.array([_recruit_normals(draws, year) for year in range(years)], float)
    recruits, above = start.recruits.draws(normals)
    numbers[0] = recruits_of(start.recruits.model, past[0], past[-1], recruits[0], above[0])
    if start.recruits.first is not None:
        numbers[0] = start.recruits.first
    return ProjectionInputs(
        numbers=numbers,
        selectivity=start.selectivity,
        f_limit=start.f_limit,
        f_target=start.f_limit,
        target_biomass=start.target_biomass,
        rebuilding=float(start.is_below_target),
        recruitment=start.recruits.model,
        recruits=recruits,
        recruits_above=above,
        past_biomass=past,
        highest_f=HIGHEST_PROJECTED_F * f_headroom(start.f_limit),
        first_rate_year=years,
    )
