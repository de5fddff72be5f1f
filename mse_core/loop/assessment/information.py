"""One year's data, as expected information in that year's variables.

Let g(a) be the gradient of a source's log prediction at age a, p its shares by number and b its
shares of the total. Its age sample of n fish gives n (sum p g g' - G G'), with G = sum p g; its
total gives J J' / sigma^2, with J = sum b g. Each g(a) is 1 on that age's log numbers, 0 on the
other ages', and dense only on a few drivers.
"""

from mse_core.kernels.stages import Array, Lanes, any_lane, inlined, where
from mse_core.loop.assessment.gradient import thinning
from mse_core.loop.assessment.layout import Layout
from mse_core.loop.assessment.likelihood import BOUND_PRECISION, RECRUIT_PRECISION
from mse_core.loop.assessment.workspace import Dynamics, Prediction, Slopes, Workspace
from mse_core.loop.model import Data, Model
from mse_core.loop.selectivity import LOGISTIC_SIZE


@inlined
def find_survey_slopes(layout: Layout, dynamics: Dynamics, slopes: Slopes) -> None:
    for age in range(layout.ages):
        for driver in range(LOGISTIC_SIZE):
            slopes.survey[driver, age] = dynamics.selectivity_slopes[layout.fleets, driver, age]
        slopes.survey[LOGISTIC_SIZE, age] = 1.0  # log q


@inlined
def find_mortality_slopes(layout: Layout, dynamics: Dynamics, slopes: Slopes, year: int) -> None:
    for fleet in range(layout.fleets):
        for age in range(layout.ages):
            f = dynamics.f_at_age[year, fleet, age]
            slopes.mortality[layout.survey_curve + fleet, age] = f
            for parameter in range(layout.curve_size):
                slope = f * dynamics.selectivity_slopes[fleet, parameter, age]
                slopes.mortality[fleet * layout.curve_size + parameter, age] = slope


@inlined
def add_year(model: Model, data: Data, workspace: Workspace, year: int) -> None:
    layout, slopes, curvature = workspace.layout, workspace.slopes, workspace.curvature
    recruits, mean = layout.recruits, layout.mean_log_recruits
    curvature[recruits, recruits] += RECRUIT_PRECISION
    curvature[mean, mean] += RECRUIT_PRECISION
    curvature[recruits, mean] -= RECRUIT_PRECISION

    for source in range(layout.fleets + 1):
        sampled = data.sampled[year, source]
        find_shares(model, layout, workspace.prediction, slopes, year, source)
        drivers, effects = slopes.survey_drivers, slopes.survey
        if source < layout.fleets:
            drivers, effects = slopes.mortality_drivers, slopes.catch
            find_catch_slopes(workspace, year, source)
            add_bound(workspace, year, source)
            # In a closure log F has no effect; unit curvature holds it still.
            curvature[recruits + 1 + source, recruits + 1 + source] += 1.0 - sampled
        sample_size = sampled * model.sampling.sample_size[source]
        precision = sampled * (1.0 / model.sampling.sigma[source] ** 2)
        add_source(layout, slopes, curvature, drivers, effects, sample_size, precision)


@inlined
def add_bound(workspace: Workspace, year: int, fleet: int) -> None:
    """Past its bound, log F plus log selectivity at the peak age has a normal penalty."""
    layout, curvature = workspace.layout, workspace.curvature
    beyond = workspace.prediction.excess_f[year, fleet] > 0.0
    if not any_lane(beyond):
        return
    precision, slopes = where(beyond, BOUND_PRECISION, 0.0), workspace.dynamics.selectivity_slopes
    log_f, curve, age = (
        layout.recruits + 1 + fleet,
        fleet * layout.curve_size,
        layout.peak_ages[fleet],
    )
    curvature[log_f, log_f] += precision
    for parameter in range(layout.curve_size):
        pull = precision * slopes[fleet, parameter, age]
        curvature[log_f, curve + parameter] += pull
        for other in range(parameter + 1):
            curvature[curve + parameter, curve + other] += pull * slopes[fleet, other, age]


@inlined
def find_shares(
    model: Model, layout: Layout, prediction: Prediction, slopes: Slopes, year: int, source: int
) -> None:
    per_count = 1.0 / prediction.abundance[year, source]
    per_total = 1.0 / prediction.total[year, source]
    for age in range(layout.ages):
        weight = model.biology.catch_weight[age] if source < layout.fleets else 1.0
        slopes.number_share[age] = prediction.expected[year, source, age] * per_count
        slopes.total_share[age] = prediction.expected[year, source, age] * weight * per_total


@inlined
def find_catch_slopes(workspace: Workspace, year: int, fleet: int) -> None:
    """log C(a) = log N(a) + log F + log s(a) + log alive(Z(a))."""
    layout, slopes = workspace.layout, workspace.slopes
    for age in range(layout.ages):
        per_mortality = thinning(workspace.prediction, year, age)
        for driver in range(len(slopes.mortality)):
            slopes.catch[driver, age] = per_mortality * slopes.mortality[driver, age]
        slopes.catch[layout.survey_curve + fleet, age] += 1.0
        for parameter in range(layout.curve_size):
            slope = workspace.dynamics.selectivity_slopes[fleet, parameter, age]
            slopes.catch[fleet * layout.curve_size + parameter, age] += slope


@inlined
def add_source(
    layout: Layout,
    slopes: Slopes,
    curvature: Array,
    drivers: Array,
    effects: Array,
    sample_size: Lanes,
    precision: Lanes,
) -> None:
    number_share, total_share, ages = slopes.number_share, slopes.total_share, layout.ages
    for driver in range(len(drivers)):
        mean_slope, total_slope = 0.0, 0.0
        for age in range(ages):
            mean_slope += number_share[age] * effects[driver, age]
            total_slope += total_share[age] * effects[driver, age]
        slopes.total_slope[driver] = total_slope
        mean_slope *= sample_size
        total_slope *= precision
        # Only the lower triangle is kept: a log F has a row across the ages, a constant a column.
        place = drivers[driver]
        for age in range(ages):
            spread = number_share[age] * (sample_size * effects[driver, age] - mean_slope)
            slopes.spread[age] = spread
            if place > layout.recruits:
                curvature[place, layout.recruits - age] += spread + total_share[age] * total_slope
            else:
                curvature[layout.recruits - age, place] += spread + total_share[age] * total_slope
        for other in range(driver + 1):
            value = total_slope * slopes.total_slope[other]
            for age in range(ages):
                value += slopes.spread[age] * effects[other, age]
            curvature[drivers[driver], drivers[other]] += value

    for age in range(ages):
        row = layout.recruits - age
        expected, weighted = sample_size * number_share[age], precision * total_share[age]
        curvature[row, row] += expected
        for older in range(age, ages):
            curvature[row, layout.recruits - older] += (
                weighted * total_share[older] - expected * number_share[older]
            )
