"""Factorising the expected information by a Riccati sweep, at a cost linear in the years.

A year's likelihood and next year's numbers depend only on that year's variables. So, going
backward, each year's controls can be eliminated in turn, leaving one small matrix in the first.
"""

from mse_core.kernels.stages import Array, Lanes, inlined, stage
from mse_core.loop.assessment.information import add_year, find_mortality_slopes, find_survey_slopes
from mse_core.loop.assessment.layout import recruits_slot
from mse_core.loop.assessment.likelihood import fixed_penalty
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Data, Model

SMALLEST_PIVOT = 1e-10  # guards against rounding; the information is positive definite


@stage
def factorise(model: Model, data: Data, workspace: Workspace, years: int) -> None:
    """Fill `workspace.factor`, at the parameters whose gradient was last found."""
    layout, dynamics, factor = workspace.layout, workspace.dynamics, workspace.factor
    curvature = workspace.curvature
    for source in range(layout.fleets + 1):
        copy_rows(factor.dynamics.selectivity_slopes[source], dynamics.selectivity_slopes[source])
    find_survey_slopes(layout, dynamics, workspace.slopes)
    for row in range(layout.recruits):
        for column in range(row + 1):
            curvature[row, column] = 0.0

    for year in range(years - 1, -1, -1):
        copy_rows(factor.dynamics.f_at_age[year], dynamics.f_at_age[year])
        factor.dynamics.staying[year] = dynamics.staying[year]
        find_mortality_slopes(layout, dynamics, workspace.slopes, year)
        age_back(workspace, year)
        subtract_mortality(workspace)
        add_year(model, data, workspace, year)
        gains, per_pivot = factor.gains[year], factor.per_pivot[recruits_slot(layout, year) :]
        for control in range(layout.fleets, 1, -1):
            per_pivot[control] = eliminate(curvature, layout.recruits + control, gains[control])
        per_pivot[0], per_pivot[1] = eliminate_two(curvature, layout.recruits, gains)

    for slot in range(layout.recruits):
        curvature[slot, slot] += fixed_penalty(model, layout, slot)[1]
    for slot in range(layout.recruits - 1, -1, -1):
        factor.per_pivot[slot] = eliminate(curvature, slot, factor.first_gains[slot])


@inlined
def copy_rows(target: Array, source: Array) -> None:
    for row in range(source.shape[0]):
        for column in range(source.shape[1]):
            target[row, column] = source[row, column]


@inlined
def age_back(workspace: Workspace, year: int) -> None:
    """Restate next year's log numbers as this year's log survivors, one age younger."""
    layout, curvature = workspace.layout, workspace.curvature
    plus_group, staying = layout.constants, workspace.dynamics.staying[year]
    for row in range(layout.recruits, plus_group + 1, -1):
        for column in range(plus_group):
            curvature[row, column] = curvature[row - 1, column]
        for column in range(plus_group + 2, row + 1):
            curvature[row, column] = curvature[column, row] = curvature[row - 1, column - 1]
        both = curvature[row - 1, plus_group]
        curvature[row, plus_group] = curvature[plus_group, row] = staying * both
        curvature[row, plus_group + 1] = curvature[plus_group + 1, row] = (1.0 - staying) * both

    # The plus group is made of its own survivors and those of the age below.
    for column in range(plus_group + 1):
        both = curvature[plus_group, column]
        curvature[plus_group, column] = staying * both
        curvature[plus_group + 1, column] = (1.0 - staying) * both
    both = curvature[plus_group + 1, plus_group]
    curvature[plus_group, plus_group] *= staying
    curvature[plus_group + 1, plus_group + 1] = (1.0 - staying) * both
    curvature[plus_group + 1, plus_group] = curvature[plus_group, plus_group + 1] = staying * both

    for row in range(layout.recruits + 1, layout.size):
        for column in range(row + 1):
            curvature[row, column] = 0.0


@inlined
def subtract_mortality(workspace: Workspace) -> None:
    """Substitute log survivors = log numbers - Z."""
    layout, slopes, curvature = workspace.layout, workspace.slopes, workspace.curvature
    drivers, mortality, coupling = slopes.mortality_drivers, slopes.mortality, slopes.coupling
    ages, recruits = layout.ages, layout.recruits
    # Four columns at a time, which gives the CPU independent sums and reads `mortality` less.
    for driver in range(len(drivers)):
        for column in range(0, recruits + 1, 4):
            first, second, third, fourth = 0.0, 0.0, 0.0, 0.0
            for age in range(ages):
                slope, at_age = mortality[driver, age], curvature[recruits - age]
                first += slope * at_age[column]
                second += slope * at_age[column + 1]
                third += slope * at_age[column + 2]
                fourth += slope * at_age[column + 3]
            coupling[driver, column], coupling[driver, column + 1] = first, second
            coupling[driver, column + 2], coupling[driver, column + 3] = third, fourth
    for driver in range(len(drivers)):
        row = drivers[driver]
        for column in range(min(row, recruits) + 1):
            curvature[row, column] -= coupling[driver, column]
        for later in range(row + 1, recruits + 1):
            curvature[later, row] -= coupling[driver, later]
        if row < layout.constants:
            curvature[row, row] -= coupling[driver, row]  # the diagonal takes both cross terms
        for other in range(driver + 1):
            value = 0.0
            for age in range(ages):
                value += mortality[driver, age] * coupling[other, recruits - age]
            curvature[row, drivers[other]] += value


@inlined
def eliminate(curvature: Array, last: int, gains: Array) -> Lanes:
    """Minimise over variable `last`, leaving the curvature in those before it; return 1 / pivot."""
    per_pivot = 1.0 / max(curvature[last, last], SMALLEST_PIVOT)
    for row in range(last):
        gain = gains[row] = curvature[last, row] * per_pivot
        for column in range(row + 1):
            curvature[row, column] -= gain * curvature[last, column]
    return per_pivot


@inlined
def eliminate_two(curvature: Array, first: int, gains: Array) -> tuple[Lanes, Lanes]:
    """Do as `eliminate` would for variables `first + 1` and `first`, in one pass over the rest."""
    lower, upper = curvature[first], curvature[first + 1]
    per_upper = 1.0 / max(upper[first + 1], SMALLEST_PIVOT)
    gains[1, first] = coupling = upper[first] * per_upper
    for column in range(first + 1):
        lower[column] -= coupling * upper[column]
    per_lower = 1.0 / max(lower[first], SMALLEST_PIVOT)
    for row in range(first):
        gains[0, row] = lower_gain = lower[row] * per_lower
        gains[1, row] = upper_gain = upper[row] * per_upper
        for column in range(row + 1):
            rest = curvature[row, column] - upper_gain * upper[column]
            curvature[row, column] = rest - lower_gain * lower[column]
    return per_lower, per_upper
