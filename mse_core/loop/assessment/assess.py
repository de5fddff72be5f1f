"""One assessment: fit the model, then estimate what the advice needs."""

from math import exp, log

import numpy as np

from mse_core.equations import f_at_spawning_ratio, spawners_per_recruit, spawning_biomass
from mse_core.kernels.stages import Array, Lanes, Mask, any_lane, inlined, invert, stage, where
from mse_core.loop.assessment.fit import fit
from mse_core.loop.assessment.layout import f_slot
from mse_core.loop.assessment.retrospective import measure_retrospective
from mse_core.loop.assessment.starts import neutral_start, warm_start
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Assessments, Data, Model
from mse_core.loop.schedule import assessment_in, assessment_year, has_committee

# How many long steps each kind of start needs. NumPy integers, so that `fit` is compiled once.
WARM = np.int64(1)
COLD = np.int64(5)
# A fit is absurd if its mean recruits, over the history's, lie outside the first range, or if its
# last catch is more than this many times its last spawning biomass.
FEWEST_RECRUITS = 1e-3
MOST_RECRUITS = 100.0
MOST_CATCH = 1e3
HIGHEST_F_LIMIT = 5.0
SPR_STEPS = np.int64(8)  # of Newton's method, for the F at an SPR


@stage
def assess(
    model: Model, data: Data, workspace: Workspace, estimates: Assessments, advice_year: int
) -> None:
    """Fit the data from before `advice_year`: from the last fit, and failing that from scratch."""
    years = advice_year - model.sampling.first_year
    assessment = assessment_in(model, advice_year)
    if is_skipped(model, assessment):
        estimates.converged[assessment] = estimates.iterations[assessment] = 0.0
        return
    parameters = estimates.parameters[assessment]
    unfitted, iterations = data.sampled[0, 0] >= 0.0, 0.0  # every lane
    if assessment > 0:
        last = assessment - 1
        while is_skipped(model, last):
            last -= 1
        known = assessment_year(model, last) - model.sampling.first_year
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
    if model.schedule.peels > 0:
        measure_retrospective(model, data, workspace, estimates, assessment, years)


@inlined
def is_skipped(model: Model, assessment: int) -> bool:
    skipped = model.schedule.skipped
    return bool(assessment < len(skipped) and skipped[assessment] > 0.0)


@inlined
def in_year(of_history: Array, year: int) -> float:
    return of_history[year] if year < len(of_history) else 1.0


@stage
def typical_recruits(model: Model, workspace: Workspace, window: int, years: int) -> Lanes:
    """Return the mean recruits of the typical years among the last `window`."""
    committee, total, count = model.committee, 0.0, 1e-300
    for year in range(max(years - window, 0), years):
        weight = 1.0 if window < years else in_year(committee.target_weights, year)
        scale = in_year(committee.recruit_scales, year)
        total += weight * scale * workspace.prediction.numbers[year, 0]
        count += weight
    return total / count


@stage
def projected_recruits(model: Model, workspace: Workspace, years: int) -> Lanes:
    """A committee's advice rests on the median of its draws, so it takes the geometric mean."""
    committee, window = model.committee, model.references.recruit_years or years
    if not has_committee(model):
        return typical_recruits(model, workspace, window, years)
    total, count = 0.0, 1e-300
    for year in range(max(years - window, 0), years):
        weight = 1.0 if window < years else in_year(committee.projection_weights, year)
        scale = in_year(committee.recruit_scales, year)
        total += weight * log(scale * workspace.prediction.numbers[year, 0])
        count += weight
    if committee.fixed_recruits >= 0.0:
        return 0.0 * total + committee.fixed_recruits
    return exp(total / count)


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
    model: Model, workspace: Workspace, estimates: Assessments, assessment: int, years: int
) -> None:
    layout, prediction, terminal = workspace.layout, workspace.prediction, years - 1
    estimates.terminal_biomass[assessment] = spawning_biomass(
        model.biology, prediction.numbers[terminal], prediction.total_mortality[terminal]
    )

    mean_recruits = typical_recruits(
        model, workspace, model.references.target_years or years, years
    )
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

    f_limit = 0.0 * peak + model.references.f_limit
    if model.references.spr_limit > 0.0:
        highest = HIGHEST_F_LIMIT * model.references.f_headroom
        f_limit = f_at_spawning_ratio(
            model.biology, selectivity, model.references.spr_limit, highest, SPR_STEPS
        )
    estimates.f_target[assessment] = f_limit
    if model.references.spr_target > 0.0:
        estimates.f_target[assessment] = f_at_spawning_ratio(
            model.biology, selectivity, model.references.spr_target, HIGHEST_F_LIMIT, SPR_STEPS
        )
    per_recruit = spawners_per_recruit(model.biology, selectivity, f_limit)
    estimates.f_limit[assessment] = f_limit
    estimates.target_biomass[assessment] = mean_recruits * per_recruit
    estimates.typical_target[assessment] = (
        typical_recruits(model, workspace, years, years) * per_recruit
    )
