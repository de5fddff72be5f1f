"""The closed loop: recruit, observe, set the TACs, and fish."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mse_core.bluefin import population
from mse_core.bluefin.inputs import (
    FIRST_MANAGED,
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
from mse_core.streams import Streams


class Futures(NamedTuple):
    """Standard normal draws for the years after the fit, the same for every procedure."""

    recruitment: Array  # [future, year, stock]
    observation: Array  # [future, year, index]


class Projection(NamedTuple):
    """Each is [future, year, ...], from 1965. Only data are filled in for the fitted years."""

    spawning_biomass: Array  # [stock]
    total_biomass: Array  # [stock]
    area_biomass: Array  # [area]
    removals: Array  # [stock]
    catch: Array  # [area]
    tacs: Array  # [area]
    observed: Array  # [index]


# Given what is seen, [future, area] TACs. The true area biomass is only for training the network.
Decide = Callable[[Observations, Array], Array]


def draw_futures(streams: Streams, years: int = YEARS) -> Futures:
    count = PAST_YEARS - FITTED_YEARS + years
    return Futures(
        streams.normal("recruitment", count, 2), streams.normal("indices", count, len(indices()))
    )


def project(model: OperatingModel, futures: Futures, decide: Decide, cycle: int) -> Projection:
    count, years = len(futures.recruitment), FITTED_YEARS + futures.recruitment.shape[1]
    out = Projection(
        *(np.full((count, years, size), np.nan) for size in (2,) * 6 + (len(indices()),))
    )
    out.catch[:, :PAST_YEARS], out.tacs[:, :PAST_YEARS] = past_catch(), past_tacs()
    out.observed[:] = past_indices("2022", years)
    biology, selectivity = model.past.biology, population.selectivity_in(LAST_FITTED)
    watched = (model.catchability[:, None, None] * population.index_weights(biology)).reshape(
        len(indices()), -1
    )
    index_sigma, index_rho = np.array(
        [[i["sigma"], i["autocorrelation"]] for i in indices().values()]
    ).T

    survivors = np.tile(model.past.survivors, (count, 1, 1))
    spawners = population.spawning_biomass(biology, model.past.numbers[-1])
    error = np.log(out.observed[:, FITTED_YEARS - 1] / (watched @ model.past.numbers[-1].ravel()))
    deviation = np.zeros((count, 2))
    for step, now in enumerate(range(FITTED_YEARS, years)):
        year, (sigma, rho) = FIRST_YEAR + now, model.variability[now].T
        rho = rho * (step > 0)  # so that the first year varies as much as any other

        deviation = rho * deviation + np.sqrt(1 - rho**2) * futures.recruitment[:, step]
        recruits = model.regimes[now].recruits(biology, spawners) * np.exp(
            sigma * deviation - sigma**2 / 2
        )
        numbers = population.aged(survivors, recruits)
        spawners = out.spawning_biomass[:, now] = population.spawning_biomass(biology, numbers)
        out.total_biomass[:, now] = np.einsum("fsa,sa->fs", numbers, biology.weight)
        out.area_biomass[:, now] = population.area_biomass(biology, numbers)

        # An index's error carries on from that of its last real value.
        signal = np.maximum(numbers.reshape(count, -1) @ watched.T, 1e-30)
        fresh = index_sigma * np.sqrt(1 - index_rho**2) * futures.observation[:, step]
        error = index_rho * np.nan_to_num(error) + fresh
        if year < FIRST_MANAGED - 1:
            real = np.log(out.observed[:, now] / signal)
            error = np.where(np.isnan(real), error, real)
        else:
            out.observed[:, now] = signal * np.exp(error)

        if year >= FIRST_MANAGED:
            out.tacs[:, now] = out.tacs[:, now - 1]
            if (year - FIRST_MANAGED) % cycle == 0:
                seen = observations_in(year, out.observed, out.catch, out.tacs)
                out.tacs[:, now] = decide(seen, out.area_biomass[:, now])
            out.catch[:, now] = out.tacs[:, now]
        survivors, removals, _ = population.fish(biology, numbers, selectivity, out.catch[:, now])
        out.removals[:, now] = removals.sum(axis=1)
        if year >= FIRST_MANAGED:
            out.catch[:, now] = removals.sum(axis=2)
    return out
