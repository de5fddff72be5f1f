"""A look inside the assessment: one replicate's truth, data and successive fits."""

from typing import NamedTuple

import numpy as np

from mse_core.kernels import lanes
from mse_core.kernels.stages import Array
from mse_core.loop.cycle import run_years
from mse_core.loop.model import Future, Model, Rule
from mse_core.loop.running import make_state, pack_futures
from mse_core.loop.schedule import assessment_year, assessment_years


class SuccessiveFits(NamedTuple):
    """By year, from the first of the data."""

    biomass: Array  # the true spawning biomass
    fits: list[Array]  # each assessment's estimate of it
    catch: Array  # the true catch of all fleets
    observed: Array  # [year, source] totals; nan in a closure
    fitted: Array  # the last assessment's


def successive_fits(model: Model, rule: Rule, futures: Future) -> SuccessiveFits:
    """Of the first of `futures`."""
    years, first = futures.recruitment.shape[1], model.sampling.first_year
    state, future = make_state(model, years), pack_futures(futures)[0]
    prediction, biology, fits, start = state.workspace.prediction, model.biology, [], 0

    def own(array: Array) -> Array:
        return lanes.unpack(array)[0].copy()

    for stop in assessment_years(model, years):
        run_years(model, rule, future, *state, start, stop)
        start, known = stop, stop - first
        alive = np.exp(-biology.spawning_time * own(prediction.total_mortality)[:known])
        fits.append((own(prediction.numbers)[:known] * alive) @ biology.mature_weight)
    observed = np.where(own(state.data.sampled) > 0, np.exp(own(state.data.log_total)), np.nan)[
        :known
    ]
    return SuccessiveFits(
        biomass=own(state.truth.spawning_biomass)[first:start],
        fits=fits,
        catch=own(state.truth.catch)[first:start].sum(axis=1),
        observed=observed,
        fitted=observed * np.exp(own(prediction.residual)[:known]),
    )


class Peels(NamedTuple):
    """Spawning biomass by year, from the first of the data."""

    biomass: Array  # the true one
    fits: list[Array]  # the full fit's, and then with one more year left out each time
    mohn_rho: float


def peels_of(model: Model, rule: Rule, futures: Future, assessment: int) -> Peels:
    """Of one assessment in the first of `futures`. The model must measure Mohn's rho."""
    stop = assessment_year(model, assessment)
    state = make_state(model, futures.recruitment.shape[1])
    run_years(model, rule, pack_futures(futures)[0], *state, 0, stop)
    truth, peeled, rho = (
        lanes.unpack(each)[0]
        for each in (
            state.truth.spawning_biomass,
            state.estimates.peeled_biomass,
            state.estimates.mohn_rho,
        )
    )
    fits = [fit[: stop - peel] for peel, fit in enumerate(peeled)]
    return Peels(truth[:stop], fits, float(rho[assessment]))
