"""The Fisher scoring step, solved by a sweep in time, at a cost linear in the number of years.

A year's likelihood and next year's numbers depend only on that year's variables. With the dynamics
linearised, the step is therefore a linear-quadratic control problem: go backward, eliminating each
year's controls (a Riccati sweep); solve what is left in the first year; then go forward.
"""

from mse_core.kernels.compiler import inlined, stage
from mse_core.kernels.lanes import Array, Lanes
from mse_core.loop.assessment.information import (
    add_to_pair,
    add_year,
    find_constant_slopes,
    find_survival_slopes,
)
from mse_core.loop.assessment.layout import Layout, recruits_slot
from mse_core.loop.assessment.likelihood import fixed_penalty
from mse_core.loop.assessment.workspace import Quadratic, Slopes, Workspace
from mse_core.loop.model import Data, Model

SMALLEST_PIVOT = 1e-10  # guards against rounding; the information is positive definite


@stage
def scoring_step(
    model: Model, data: Data, workspace: Workspace, parameters: Array, years: int
) -> Lanes:
    """Fill `workspace.step` with -H^-1 g, and return the Newton decrement g' H^-1 g.

    `workspace.prediction` must be that of `parameters`.
    """
    layout, prediction, quadratic, slopes, step, _, change = workspace
    find_constant_slopes(layout, slopes, parameters)
    for row in range(layout.recruits):
        quadratic.carried_gradient[row] = 0.0
        for column in range(row + 1):
            quadratic.carried_curvature[row, column] = 0.0

    decrement = 0.0
    for year in range(years - 1, -1, -1):
        find_survival_slopes(layout, prediction, slopes, year)
        carry_back(layout, slopes, quadratic)
        add_year(model, data, layout, prediction, slopes, quadratic, parameters, year)
        decrement += eliminate_controls(layout, quadratic, year)
    decrement += solve_first_year(model, layout, quadratic, parameters, change)

    for slot in range(layout.recruits):
        step[slot] = change[slot]
    for year in range(years):
        for control in range(1 + layout.fleets):
            row, slot = layout.recruits + control, recruits_slot(layout, year) + control
            best = quadratic.offsets[slot]
            for column in range(row):
                best -= quadratic.gains[year, control, column] * change[column]
            step[slot] = change[row] = best
        find_survival_slopes(layout, prediction, slopes, year)
        carry_forward(layout, slopes, change)
    return decrement


@inlined
def carry_back(layout: Layout, slopes: Slopes, quadratic: Quadratic) -> None:
    """Restate the cost of later years in this year's variables."""
    curvature, gradient, carried_curvature, carried_gradient, _, _ = quadratic
    ages, constants, recruits = layout.ages, layout.constants, layout.recruits
    drivers, mortality, coupling = slopes.mortality_drivers, slopes.mortality, slopes.coupling

    # First in terms of log survivors, each of which becomes next year's log numbers one age up.
    for row in range(constants):
        gradient[row] = carried_gradient[row]
        for column in range(row + 1):
            curvature[row, column] = carried_curvature[row, column]
    for row in range(constants, recruits + 1):
        later_row, share = max(row - 1, constants), slopes.inheritance[recruits - row]
        gradient[row] = share * carried_gradient[later_row]
        for column in range(constants):
            curvature[row, column] = share * carried_curvature[later_row, column]
        for column in range(constants, row + 1):
            both = share * slopes.inheritance[recruits - column]
            value = both * carried_curvature[later_row, max(column - 1, constants)]
            curvature[row, column] = curvature[column, row] = value
    for row in range(recruits + 1, layout.size):
        gradient[row] = 0.0
        for column in range(row + 1):
            curvature[row, column] = 0.0

    # Then substitute log survivors = log numbers - Z.
    for driver in range(len(drivers)):
        for age in range(ages):
            gradient[drivers[driver]] -= mortality[driver, age] * gradient[recruits - age]
        for column in range(recruits + 1):
            value = 0.0
            for age in range(ages):
                value += mortality[driver, age] * curvature[recruits - age, column]
            coupling[driver, column] = value
    for driver in range(len(drivers)):
        row = drivers[driver]
        for column in range(recruits + 1):
            add_to_pair(curvature, row, column, -coupling[driver, column])
        if row < constants:
            curvature[row, row] -= coupling[driver, row]  # the diagonal takes both cross terms
        for other in range(driver + 1):
            value = 0.0
            for age in range(ages):
                value += mortality[driver, age] * coupling[other, recruits - age]
            curvature[row, drivers[other]] += value


@inlined
def eliminate(
    curvature: Array, gradient: Array, last: int, gains: Array, rest: Array, rest_gradient: Array
) -> Lanes:
    """Minimise over variable `last`, leaving a quadratic in those before it; return its offset."""
    per_pivot = 1.0 / max(curvature[last, last], SMALLEST_PIVOT)
    for row in range(last):
        gain = curvature[last, row] * per_pivot
        rest_gradient[row] = gradient[row] - gain * gradient[last]
        for column in range(row + 1):
            rest[row, column] = curvature[row, column] - gain * curvature[last, column]
        gains[row] = gain
    return -gradient[last] * per_pivot


@inlined
def eliminate_controls(layout: Layout, quadratic: Quadratic, year: int) -> Lanes:
    curvature, gradient, carried_curvature, carried_gradient, gains, offsets = quadratic
    decrement = 0.0
    for control in range(layout.fleets, -1, -1):
        last = layout.recruits + control
        rest = curvature if control > 0 else carried_curvature
        rest_gradient = gradient if control > 0 else carried_gradient
        offset = eliminate(curvature, gradient, last, gains[year, control], rest, rest_gradient)
        offsets[recruits_slot(layout, year) + control] = offset
        decrement -= offset * gradient[last]
    return decrement


@stage
def solve_first_year(
    model: Model, layout: Layout, quadratic: Quadratic, parameters: Array, change: Array
) -> Lanes:
    """Find the step in the constants and the first year's numbers."""
    gains, _, curvature, gradient, _, offsets = quadratic  # this year's curvature is free again
    for slot in range(layout.recruits):
        centre, precision = fixed_penalty(model, layout, slot)
        curvature[slot, slot] += precision
        gradient[slot] += precision * (parameters[slot] - centre)
    decrement = 0.0
    for last in range(layout.recruits - 1, -1, -1):
        offsets[last] = eliminate(curvature, gradient, last, gains[last], curvature, gradient)
        decrement -= offsets[last] * gradient[last]
    for row in range(layout.recruits):
        change[row] = offsets[row]
        for column in range(row):
            change[row] -= gains[row, column] * change[column]
    return decrement


@inlined
def carry_forward(layout: Layout, slopes: Slopes, change: Array) -> None:
    """Turn the change in this year's variables into the change in next year's log numbers."""
    for row in range(layout.constants, layout.recruits + 1):
        age, survivors = layout.recruits - row, change[row]
        for driver in range(len(slopes.mortality_drivers)):
            survivors -= slopes.mortality[driver, age] * change[slopes.mortality_drivers[driver]]
        change[row] = 0.0
        change[max(row - 1, layout.constants)] += slopes.inheritance[age] * survivors
