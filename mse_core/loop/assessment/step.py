"""The scoring step, -H^-1 g, from a factorisation: one pass backward in time and one forward."""

from mse_core.kernels.stages import Array, Lanes, inlined, stage
from mse_core.loop.assessment.gradient import (
    clear,
    through_ageing,
    through_curves,
    through_mortality,
)
from mse_core.loop.assessment.layout import Layout, recruits_slot
from mse_core.loop.assessment.workspace import Adjoint, Dynamics, Workspace


@stage
def find_step(workspace: Workspace, years: int) -> Lanes:
    """Fill `workspace.step`, and return the Newton decrement g' H^-1 g."""
    layout, factor, adjoint = workspace.layout, workspace.factor, workspace.adjoint
    gradient, step, slope = workspace.gradient, workspace.step, workspace.adjoint.variables

    # Backward: each parameter's best step if those before it stayed put.
    clear(adjoint)
    decrement = 0.0
    for year in range(years - 1, -1, -1):
        through_ageing(layout, factor.dynamics, adjoint, year)
        through_mortality(layout, factor.dynamics, adjoint, year)
        for control in range(layout.fleets, -1, -1):
            row, slot = layout.recruits + control, recruits_slot(layout, year) + control
            pull = pass_back(slope, row, gradient[slot], factor.gains[year, control])
            step[slot] = -pull * factor.per_pivot[slot]
            decrement -= step[slot] * pull
    through_curves(layout, factor.dynamics, adjoint)
    for slot in range(layout.recruits - 1, -1, -1):
        pull = pass_back(slope, slot, gradient[slot], factor.first_gains[slot])
        step[slot] = -pull * factor.per_pivot[slot]
        decrement -= step[slot] * pull

    # Forward: its response to the steps before it. The adjoint's arrays now hold changes.
    change = adjoint.variables
    for slot in range(layout.recruits):
        step[slot] = respond(change, slot, step[slot], factor.first_gains[slot])
    change_selectivity(layout, factor.dynamics, adjoint)
    for year in range(years):
        for control in range(1 + layout.fleets):
            row, slot = layout.recruits + control, recruits_slot(layout, year) + control
            step[slot] = respond(change, row, step[slot], factor.gains[year, control])
        change_survivors(layout, factor.dynamics, adjoint, year)
    return decrement


@inlined
def pass_back(slope: Array, row: int, gradient: Lanes, gains: Array) -> Lanes:
    pull = slope[row] + gradient
    for column in range(row):
        slope[column] -= gains[column] * pull
    return pull


@inlined
def respond(change: Array, row: int, step: Lanes, gains: Array) -> Lanes:
    for column in range(row):
        step -= gains[column] * change[column]
    change[row] = step
    return step


@inlined
def change_selectivity(layout: Layout, dynamics: Dynamics, change: Adjoint) -> None:
    for fleet in range(layout.fleets):
        for age in range(layout.ages):
            total = 0.0
            for parameter in range(layout.curve_size):
                slope = dynamics.selectivity_slopes[fleet, parameter, age]
                total += slope * change.variables[fleet * layout.curve_size + parameter]
            change.log_selectivity[fleet, age] = total


@inlined
def change_survivors(layout: Layout, dynamics: Dynamics, change: Adjoint, year: int) -> None:
    """Turn the change in this year's variables into the change in next year's log numbers."""
    variables, plus_group = change.variables, layout.constants
    for fleet in range(layout.fleets):
        log_f = variables[layout.recruits + 1 + fleet]
        for age in range(layout.ages):
            log_f_at_age = log_f + change.log_selectivity[fleet, age]
            variables[layout.recruits - age] -= dynamics.f_at_age[year, fleet, age] * log_f_at_age
    entering = variables[plus_group + 1]
    variables[plus_group] = entering + dynamics.staying[year] * (variables[plus_group] - entering)
    for row in range(plus_group + 1, layout.recruits):
        variables[row] = variables[row + 1]
