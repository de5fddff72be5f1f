"""The objective's exact gradient, by the chain rule taken backward through the years."""

from mse_core.kernels.stages import Array, Lanes, inlined, stage
from mse_core.loop.assessment.layout import Layout, curve_slots, f_slot, recruits_slot
from mse_core.loop.assessment.likelihood import BOUND_PRECISION, RECRUIT_PRECISION, fixed_penalty
from mse_core.loop.assessment.workspace import Adjoint, Dynamics, Prediction, Workspace
from mse_core.loop.model import Data, Model
from mse_core.loop.selectivity import selectivity_slopes


@stage
def find_gradient(
    model: Model, data: Data, workspace: Workspace, parameters: Array, years: int
) -> None:
    """Fill `workspace.gradient`. `workspace.prediction` must be that of `parameters`."""
    layout, prediction, dynamics = workspace.layout, workspace.prediction, workspace.dynamics
    adjoint, gradient = workspace.adjoint, workspace.gradient
    linearise(layout, prediction, dynamics, parameters, years)
    clear(adjoint)
    for year in range(years - 1, -1, -1):
        through_ageing(layout, dynamics, adjoint, year)
        for source in range(layout.fleets + 1):
            through_data(model, data, layout, prediction, adjoint, year, source)
        through_mortality(layout, dynamics, adjoint, year)
        through_bound(layout, prediction, adjoint, year)

        slot = recruits_slot(layout, year)
        pull = RECRUIT_PRECISION * (parameters[slot] - parameters[layout.mean_log_recruits])
        adjoint.variables[layout.mean_log_recruits] -= pull
        gradient[slot] = adjoint.variables[layout.recruits] + pull
        for fleet in range(layout.fleets):
            gradient[f_slot(layout, year, fleet)] = adjoint.variables[layout.recruits + 1 + fleet]
    through_curves(layout, dynamics, adjoint)
    for slot in range(layout.recruits):
        centre, precision = fixed_penalty(model, layout, slot)
        gradient[slot] = adjoint.variables[slot] + precision * (parameters[slot] - centre)


@stage
def linearise(
    layout: Layout, prediction: Prediction, dynamics: Dynamics, parameters: Array, years: int
) -> None:
    for source in range(layout.fleets + 1):
        curve = parameters[curve_slots(layout, source)]
        selectivity_slopes(curve, dynamics.selectivity_slopes[source])
    oldest = layout.ages - 1
    for year in range(years):
        for fleet in range(layout.fleets):
            for age in range(layout.ages):
                f = prediction.f[year, fleet] * prediction.selectivity[fleet, age]
                dynamics.f_at_age[year, fleet, age] = f
        staying = prediction.numbers[year, oldest] * prediction.survival[year, oldest]
        dynamics.staying[year] = staying / prediction.numbers[year + 1, oldest]


@inlined
def clear(adjoint: Adjoint) -> None:
    for row in range(len(adjoint.variables)):
        adjoint.variables[row] = 0.0
    for source in range(len(adjoint.log_selectivity)):
        for age in range(len(adjoint.mortality)):
            adjoint.log_selectivity[source, age] = 0.0


@inlined
def through_ageing(layout: Layout, dynamics: Dynamics, adjoint: Adjoint, year: int) -> None:
    """Step back a year: log N(a + 1, t + 1) = log N(a, t) - Z(a, t), but for the plus group."""
    variables, plus_group = adjoint.variables, layout.constants
    for row in range(layout.recruits, plus_group, -1):
        variables[row] = variables[row - 1]
    variables[plus_group] *= dynamics.staying[year]
    variables[plus_group + 1] -= variables[plus_group]
    for age in range(layout.ages):
        adjoint.mortality[age] = -variables[layout.recruits - age]
    for row in range(layout.recruits + 1, layout.size):
        variables[row] = 0.0


@inlined
def thinning(prediction: Prediction, year: int, age: int) -> Lanes:
    """d log(alive) / dZ."""
    survival = prediction.survival[year, age]
    return (survival - prediction.alive[year, age]) / (1.0 - survival)


@inlined
def through_data(
    model: Model,
    data: Data,
    layout: Layout,
    prediction: Prediction,
    adjoint: Adjoint,
    year: int,
    source: int,
) -> None:
    is_fleet = source < layout.fleets
    pull = prediction.residual[year, source] * (1.0 / model.sampling.sigma[source] ** 2)
    sample_size = data.sampled[year, source] * model.sampling.sample_size[source]
    per_count = sample_size / prediction.abundance[year, source]
    per_total = pull / prediction.total[year, source]
    adjoint.variables[layout.recruits + 1 + source if is_fleet else layout.log_catchability] += pull
    for age in range(layout.ages):
        weight = model.biology.catch_weight[age] if is_fleet else 1.0
        expected = prediction.expected[year, source, age] * (per_count + per_total * weight)
        surplus = expected - data.aged[year, source, age]
        adjoint.variables[layout.recruits - age] += surplus
        adjoint.log_selectivity[source, age] += surplus
        if is_fleet:
            adjoint.mortality[age] += surplus * thinning(prediction, year, age)


@inlined
def through_mortality(layout: Layout, dynamics: Dynamics, adjoint: Adjoint, year: int) -> None:
    """Z(a) = M(a) + the sum over fleets of F s(a)."""
    for fleet in range(layout.fleets):
        total = 0.0
        for age in range(layout.ages):
            slope = adjoint.mortality[age] * dynamics.f_at_age[year, fleet, age]
            adjoint.log_selectivity[fleet, age] += slope
            total += slope
        adjoint.variables[layout.recruits + 1 + fleet] += total


@inlined
def through_bound(layout: Layout, prediction: Prediction, adjoint: Adjoint, year: int) -> None:
    for fleet in range(layout.fleets):
        pull = BOUND_PRECISION * prediction.excess_f[year, fleet]
        adjoint.variables[layout.recruits + 1 + fleet] += pull
        adjoint.log_selectivity[fleet, layout.peak_ages[fleet]] += pull


@inlined
def through_curves(layout: Layout, dynamics: Dynamics, adjoint: Adjoint) -> None:
    for slot in range(layout.log_catchability):
        source, parameter = slot // layout.curve_size, slot % layout.curve_size
        for age in range(layout.ages):
            slope = dynamics.selectivity_slopes[source, parameter, age]
            adjoint.variables[slot] += slope * adjoint.log_selectivity[source, age]
