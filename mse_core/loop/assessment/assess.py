"""One assessment: fit the model, then estimate what the advice needs."""

from math import exp, log

import numpy as np

from mse_core.kernels.stages import Lanes, Mask, any_lane, inlined, invert, stage, where
from mse_core.loop.assessment.fit import fit
from mse_core.loop.assessment.layout import f_slot
from mse_core.loop.assessment.retrospective import measure_retrospective
from mse_core.loop.assessment.starts import neutral_start, warm_start
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Data, Estimates, Model
from mse_core.loop.population import spawning_biomass
from mse_core.loop.reference_points import f_at_spawning_ratio, limit_f, spawners_per_recruit

# How many long steps each kind of start needs. NumPy integers, so that `fit` is compiled once.
WARM, COLD = np.int64(1), np.int64(5)
# A fit is absurd if its mean recruits, over the history's, lie outside the first range, or if its
# last catch is more than this many times its last spawning biomass.
FEWEST_RECRUITS, MOST_RECRUITS, MOST_CATCH = 1e-3, 100.0, 1e3


@stage
def assess(
    model: Model, data: Data, workspace: Workspace, estimates: Estimates, advice_year: int
) -> None:
    """Fit the data from before `advice_year`: from the last fit, and failing that from scratch."""
    years = advice_year - model.sampling.first_year
    assessment = (advice_year - len(model.history.fishing_mortality)) // model.management.interval
    if is_skipped(model, assessment):
        estimates.converged[assessment] = estimates.iterations[assessment] = 0.0
        return
    parameters = estimates.parameters[assessment]
    unfitted, iterations = data.sampled[0, 0] >= 0.0, 0.0  # every lane
    if assessment > 0:
        last = assessment - 1
        while is_skipped(model, last):
            last -= 1
        known = years - (assessment - last) * model.management.interval
        warm_start(model, data, workspace, estimates.parameters[last], parameters, years, known)
        converged, _, iterations = fit(model, data, workspace, parameters, years, unfitted, WARM)
        unfitted = invert(converged & is_credible(model, data, workspace, years))
    if any_lane(unfitted):
        neutral_start(model, data, workspace, parameters, years, unfitted)
        converged, _, retries = fit(model, data, workspace, parameters, years, unfitted, COLD)
        unfitted = unfitted & invert(converged & is_credible(model, data, workspace, years))
        iterations += retries
    estimates.converged[assessment] = where(unfitted, 0.0, 1.0)
    estimates.iterations[assessment] = iterations
    conclude(model, workspace, estimates, assessment, years)
    if model.management.peels > 0:
        measure_retrospective(model, data, workspace, estimates, assessment, years)


@inlined
def is_skipped(model: Model, assessment: int) -> bool:
    skipped = model.management.skipped
    return bool(assessment < len(skipped) and skipped[assessment] > 0.0)


@stage
def mean_recruits_of(workspace: Workspace, first: int, years: int) -> Lanes:
    mean = 0.0
    for year in range(first, years):
        mean += workspace.prediction.numbers[year, 0] / (years - first)
    return mean


@stage
def projected_recruits(model: Model, workspace: Workspace, years: int) -> Lanes:
    """A committee's advice rests on the median of its draws, so it takes the geometric mean."""
    management = model.management
    first = max(years - (management.recruit_years or years), management.first_typical_year)
    if not management.as_committee:
        return mean_recruits_of(workspace, first, years)
    mean_log = 0.0
    for year in range(first, years):
        mean_log += log(workspace.prediction.numbers[year, 0]) / (years - first)
    return exp(mean_log)


@inlined
def zero_like(value: Lanes) -> Lanes:
    """A sum that is later compared must start as lanes, or numba takes it for a plain number."""
    return where(value > 0.0, 0.0, 0.0)


@stage
def is_credible(model: Model, data: Data, workspace: Workspace, years: int) -> Mask:
    """Whether the fitted stock is of a size that an analyst would accept."""
    prediction, last = workspace.prediction, years - 1
    known, recruits, catch = 0.0, zero_like(prediction.numbers[0, 0]), zero_like(data.sampled[0, 0])
    for year in range(len(model.history.recruits)):
        known += model.history.recruits[year] / len(model.history.recruits)
    for year in range(years):
        recruits += prediction.numbers[year, 0] / years
    for fleet in range(workspace.layout.fleets):
        catch += data.sampled[last, fleet] * exp(data.log_total[last, fleet])
    biomass = spawning_biomass(
        model.biology, prediction.numbers[last], prediction.total_mortality[last]
    )
    in_range = (recruits > FEWEST_RECRUITS * known) & (recruits < MOST_RECRUITS * known)
    return in_range & (catch * model.biology.spawn_per_ton < MOST_CATCH * biomass)


@stage
def conclude(
    model: Model, workspace: Workspace, estimates: Estimates, assessment: int, years: int
) -> None:
    layout, prediction, terminal = workspace.layout, workspace.prediction, years - 1
    estimates.terminal_biomass[assessment] = spawning_biomass(
        model.biology, prediction.numbers[terminal], prediction.total_mortality[terminal]
    )

    typical, window = model.management.first_typical_year, model.management.target_years or years
    mean_recruits = mean_recruits_of(workspace, max(years - window, typical), years)
    estimates.mean_recruits[assessment] = mean_recruits
    estimates.terminal_recruits[assessment] = prediction.numbers[terminal, 0]
    estimates.survivors[assessment, 0] = projected_recruits(model, workspace, years)
    for age in range(1, layout.ages):
        estimates.survivors[assessment, age] = prediction.numbers[years, age]

    # The fleets combine in the proportions of their last F.
    selectivity, peak = estimates.selectivity[assessment], 0.0
    for age in range(layout.ages):
        selectivity[age] = 0.0
        for fleet in range(layout.fleets):
            f = exp(estimates.parameters[assessment, f_slot(layout, terminal, fleet)])
            selectivity[age] += f * prediction.selectivity[fleet, age]
        peak = max(peak, selectivity[age])
    for age in range(layout.ages):
        selectivity[age] /= peak
    total_f = 0.0
    for fleet in range(layout.fleets):
        total_f += exp(estimates.parameters[assessment, f_slot(layout, terminal, fleet)])
    for fleet in range(layout.fleets):
        estimates.terminal_f[assessment, fleet] = prediction.f[terminal, fleet] * peak / total_f

    f_limit = limit_f(model.biology, model.management, selectivity)
    estimates.f_target[assessment] = f_limit
    if model.management.spr_target > 0.0:
        target = f_at_spawning_ratio(model.biology, selectivity, model.management.spr_target)
        estimates.f_target[assessment] = target
    per_recruit = spawners_per_recruit(model.biology, selectivity, f_limit)
    estimates.f_limit[assessment] = f_limit
    estimates.target_biomass[assessment] = mean_recruits * per_recruit
    estimates.typical_target[assessment] = mean_recruits_of(workspace, typical, years) * per_recruit
