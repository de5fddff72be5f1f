"""The closed loop: set the TACs in Python, and run the compiled years up to the next decision."""

from collections.abc import Callable

import numpy as np
from scipy.special import ndtr, ndtri

from mse_core.bluefin import population
from mse_core.bluefin.calibration import LARGEST_DRAW
from mse_core.bluefin.inputs import (
    FIRST_YEAR,
    FITTED_YEARS,
    LAST_FITTED,
    PAST_YEARS,
    YEARS,
    Array,
    indices,
    past_catch,
    past_indices,
)
from mse_core.bluefin.observations import Observations, observations_in, past_tacs
from mse_core.bluefin.operating_model import OperatingModel
from mse_core.bluefin.years import INDICES, Futures, FutureYears, TunaDynamics, TunaStocks, advance
from mse_core.streams import Streams

# Given what is seen, [future, area] TACs. The true area biomass is only for training the network.
Decide = Callable[[Observations, Array], Array]


def draw_futures(streams: Streams, years: int = YEARS) -> Futures:
    count, tail = PAST_YEARS - FITTED_YEARS + years, ndtr(-LARGEST_DRAW)

    def truncated_normal(purpose: str, size: int) -> Array:
        return np.asarray(ndtri(tail + (1 - 2 * tail) * streams.uniform(purpose, count, size)))

    return Futures(truncated_normal("recruitment", 2), truncated_normal("indices", len(indices())))


def dynamics_of(model: OperatingModel) -> TunaDynamics:
    biology, own_stock = model.past.biology, np.eye(2)[..., None]
    exposed = biology.presence * population.selectivity_in(LAST_FITTED)[:, None]
    measures = [
        own_stock * biology.mature_weight,
        own_stock * biology.weight,
        population.counted_weight(biology),
        model.catchability[:, None, None] * population.index_weights(biology),
    ]
    recruits = np.array([each.unfished_recruits for each in model.regimes])
    return TunaDynamics(
        half_survival=biology.half_survival,
        exposed=exposed,
        vulnerable_weight=exposed * biology.half_survival * biology.weight,
        measures=np.moveaxis(np.concatenate(measures), 0, -1).copy(),
        unfished_recruits=recruits,
        unfished_spawners=recruits * (biology.mature_weight @ biology.unfished_per_recruit),
        steepness=np.array([each.steepness for each in model.regimes]),
        variability=model.variability,
        index_errors=np.array([[i["sigma"], i["autocorrelation"]] for i in indices().values()]),
        removed_per_catch=model.removed_per_catch,
    )


def starting_state(model: OperatingModel, dynamics: TunaDynamics, count: int) -> TunaStocks:
    """Return the last fitted year, from which the errors of recruits and indices carry on."""
    numbers, sigma = model.past.numbers[-1], model.variability[FITTED_YEARS - 1, :, 0]
    sums = np.einsum("sa,sam->m", numbers, dynamics.measures)
    error = np.nan_to_num(np.log(past_indices("2022", FITTED_YEARS)[-1] / sums[INDICES:]))
    deviation = (model.last_deviation + sigma**2 / 2) / np.maximum(sigma, 1e-9)
    return TunaStocks(
        *(each[None].repeat(count, axis=0) for each in (numbers, sums, deviation, error))
    )


def project(model: OperatingModel, futures: Futures, decide: Decide, cycle: int) -> FutureYears:
    count, years = len(futures.recruitment), FITTED_YEARS + futures.recruitment.shape[1]
    out = FutureYears(
        *(np.full((count, years, size), np.nan) for size in (2,) * 6 + (len(indices()),))
    )
    out.catch[:, :PAST_YEARS], out.tacs[:, :PAST_YEARS] = past_catch(), past_tacs()
    out.observed[:] = past_indices("2022", years)
    dynamics = dynamics_of(model)
    state = starting_state(model, dynamics, count)
    advance(dynamics, futures, state, out, FITTED_YEARS - 1, PAST_YEARS)
    for now in range(PAST_YEARS, years, cycle):
        seen = observations_in(FIRST_YEAR + now, out.observed, out.catch, out.tacs)
        stop, tacs = min(now + cycle, years), decide(seen, out.area_biomass[:, now])
        out.catch[:, now:stop] = out.tacs[:, now:stop] = tacs[:, None]
        advance(dynamics, futures, state, out, now, stop)
    return out
