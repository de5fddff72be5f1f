"""What each future holds: the stock before the options apply, and the luck that follows."""

from math import log, sqrt
from typing import Any, NamedTuple

import numpy as np

from mse_core.equations import RecruitmentModel, f_for_catch, recruits_of, spawning_biomass
from mse_core.kernels.stages import Array
from mse_core.loop.advice.advise import HIGHEST_PROJECTED_F
from mse_core.projections.start import assessed, true_survivors
from mse_core.recreational.fishery import World, recorded_patterns
from mse_core.recreational.inputs import CYCLES, FIRST_YEAR, OFL_CV, YEARS, read_inputs
from mse_core.recreational.latest import by_sex, exploited_at
from mse_core.recreational.population import starting_numbers
from mse_core.recreational.resetting import HARVEST_CV
from mse_core.stocks.dynamics import survivors_of
from mse_core.stocks.stock import Stock
from mse_core.stocks.uncertainty import spawn_shares
from mse_core.streams import Streams, autocorrelated

# The stages of the closed loop take arrays too, when they are called from Python.
_recruits_of: Any = recruits_of
_f_for_catch: Any = f_for_catch

OFL_SIGMA = sqrt(log(1 + OFL_CV**2))
OFL_AUTOCORRELATION = 0.707  # from one advice year to the next


class AnglingFuture(NamedTuple):
    """Arrays start with the replicate. The first four are of the year before the options apply."""

    year: int
    numbers: Array
    exploited: Array  # [sex, age]
    pattern: Array | None  # [length]; an assessment gives none
    ofl_error: Array  # [advice year] multiplies the true OFL, and the true biomass
    survey_error: Array  # [advice year] multiplies anglers' true catch
    recruitment: Array  # [year] multiplies the mean
    # With an assessment, recruits are as it is assumed. Otherwise they follow the study's curve.
    recruit_model: RecruitmentModel | None = None
    recruitment_above: Array | None = None


def _ofl_errors(streams: Streams, first: Array | None = None) -> Array:
    """The first advice errs as later advice does, or the first years would look free of risk."""
    errors = OFL_SIGMA * streams.normal("ofl", CYCLES)
    if first is not None:
        errors[:, 0] = np.log(first)
    for step in range(1, errors.shape[1]):
        fresh = sqrt(1 - OFL_AUTOCORRELATION**2) * errors[:, step]
        errors[:, step] = OFL_AUTOCORRELATION * errors[:, step - 1] + fresh
    return np.exp(errors)


def draw_futures(world: World, streams: Streams) -> AnglingFuture:
    survey_error = np.exp(HARVEST_CV * streams.normal("angler survey", CYCLES))
    if world.assessment:
        return _from_assessment(world.assessment, world.stock_scale, streams, survey_error)
    sigma, ages = read_inputs("stock")["recruit_sigma"], len(world.biology.survival)
    numbers = world.stock_scale * starting_numbers(streams.normal("numbers", ages))
    pattern = np.sum(list(recorded_patterns(numbers, world.mrip_low).values()), axis=0)
    return AnglingFuture(
        year=FIRST_YEAR,
        numbers=numbers,
        exploited=world.biology.exploitation(pattern),
        pattern=pattern,
        ofl_error=_ofl_errors(streams),
        survey_error=survey_error,
        recruitment=np.exp(sigma * streams.normal("recruitment", YEARS) - sigma**2 / 2),
    )


def _from_assessment(
    stock: Stock, scale: float, streams: Streams, survey_error: Array
) -> AnglingFuture:
    """Draw the stock as the projection does, and take the catches already set in the same way."""
    start, catches = assessed(stock), stock.bridging_catches
    table, recruits, survivors = start.biology, start.recruits, true_survivors(stock, streams)
    size = survivors / start.survivors.clip(1e-300) @ spawn_shares(table, start.survivors)
    normals = streams.normal("recruitment", len(catches) + YEARS)
    usual, above = recruits.draws(autocorrelated(normals, recruits.autocorrelation))

    spawners, none = size * start.past_biomass[-1], np.zeros(len(size))
    for year, catch in enumerate(catches):
        numbers = survivors.T.copy()
        numbers[0] = _recruits_of(
            recruits.model, spawners, spawners, usual[:, year], above[:, year]
        )
        if year == 0 and recruits.first is not None:
            numbers[0] = recruits.first
        natural, weight = table.natural_mortality, table.catch_weight
        f = _f_for_catch(
            weight, numbers, start.selectivity, natural, catch, none, HIGHEST_PROJECTED_F
        )
        mortality = natural + np.outer(f, start.selectivity)
        spawners = spawning_biomass(table, numbers, mortality.T)
        survivors = np.array(
            [survivors_of(*each, 0.0) for each in zip(numbers.T, mortality, strict=True)]
        )
    return AnglingFuture(
        year=stock.history.last_year + len(catches),
        numbers=scale * by_sex(numbers.T),
        exploited=exploited_at(f, start.selectivity).repeat(2, axis=1),
        pattern=None,
        ofl_error=_ofl_errors(streams, 1 / size),  # the next assessment inherits today's error
        survey_error=survey_error,
        recruitment=usual[:, len(catches) :],
        recruit_model=recruits.model,
        recruitment_above=above[:, len(catches) :],
    )


def recruits_in(world: World, future: AnglingFuture, year: int, aged: Array, last: Array) -> Array:
    """Return a year's recruits, given January's other fish and last year's spawning biomass."""
    luck, scale = future.recruitment[:, year], world.stock_scale
    if future.recruit_model is None or future.recruitment_above is None:
        spawners = world.biology.spawning_biomass(aged)
        found = luck * world.biology.mean_recruits(spawners, world.unfished_recruits)
    else:
        above, spawners = future.recruitment_above[:, year], last / scale
        found = scale * _recruits_of(future.recruit_model, spawners, spawners, luck, above)
    return np.asarray(world.recruitment_regime * found)
