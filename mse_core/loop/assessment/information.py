"""One year's data, as a gradient and as expected information in that year's variables.

Let g(a) be the gradient of a source's log prediction at age a, p its shares by number and b its
shares of the total. Its age sample of n fish gives n (sum p g g' - G G'), with G = sum p g; its
total gives J J' / sigma^2, with J = sum b g. Each g(a) is 1 on that age's log numbers, 0 on the
other ages', and dense only on a few drivers.
"""

from mse_core.kernels.compiler import inlined, stage
from mse_core.kernels.lanes import Array, Lanes
from mse_core.loop.assessment.layout import Layout, curve_slots, recruits_slot
from mse_core.loop.assessment.likelihood import RECRUIT_PRECISION
from mse_core.loop.assessment.workspace import Prediction, Quadratic, Slopes
from mse_core.loop.model import Data, Model
from mse_core.loop.selectivity import LOGISTIC_SIZE, selectivity_slopes


@inlined
def add_to_pair(curvature: Array, first: int, second: int, value: Lanes) -> None:
    curvature[max(first, second), min(first, second)] += value


@stage
def find_constant_slopes(layout: Layout, slopes: Slopes, parameters: Array) -> None:
    for source in range(layout.fleets + 1):
        curve = parameters[curve_slots(layout, source)]
        for age in range(layout.ages):
            selectivity_slopes(curve, age, slopes.selectivity[source])
    for age in range(layout.ages):
        for driver in range(LOGISTIC_SIZE):
            slopes.survey[driver, age] = slopes.selectivity[layout.fleets, driver, age]
        slopes.survey[LOGISTIC_SIZE, age] = 1.0  # log q


@inlined
def find_survival_slopes(layout: Layout, prediction: Prediction, slopes: Slopes, year: int) -> None:
    """How Z moves with its drivers, and next year's log numbers with this year's survivors."""
    for fleet in range(layout.fleets):
        for age in range(layout.ages):
            f = prediction.f[year, fleet] * prediction.selectivity[fleet, age]
            slopes.mortality[layout.survey_curve + fleet, age] = f
            for parameter in range(layout.curve_size):
                slope = f * slopes.selectivity[fleet, parameter, age]
                slopes.mortality[fleet * layout.curve_size + parameter, age] = slope
    oldest = layout.ages - 1
    for age in range(oldest - 1):
        slopes.inheritance[age] = 1.0
    staying = prediction.numbers[year, oldest] * prediction.survival[year, oldest]
    slopes.inheritance[oldest] = staying / prediction.numbers[year + 1, oldest]
    slopes.inheritance[oldest - 1] = 1.0 - slopes.inheritance[oldest]


@inlined
def add_year(
    model: Model,
    data: Data,
    layout: Layout,
    prediction: Prediction,
    slopes: Slopes,
    quadratic: Quadratic,
    parameters: Array,
    year: int,
) -> None:
    curvature, gradient = quadratic.curvature, quadratic.gradient
    recruits, mean = layout.recruits, layout.mean_log_recruits
    pull = RECRUIT_PRECISION * (parameters[recruits_slot(layout, year)] - parameters[mean])
    gradient[recruits] += pull
    gradient[mean] -= pull
    curvature[recruits, recruits] += RECRUIT_PRECISION
    curvature[mean, mean] += RECRUIT_PRECISION
    curvature[recruits, mean] -= RECRUIT_PRECISION

    for source in range(layout.fleets + 1):
        find_shares(model, layout, prediction, slopes, year, source)
        drivers, effects = slopes.survey_drivers, slopes.survey
        if source < layout.fleets:
            drivers, effects = slopes.mortality_drivers, slopes.catch
            find_catch_slopes(layout, prediction, slopes, year, source)
            # In a closure log F has no effect; unit curvature holds it still.
            log_f = recruits + 1 + source
            curvature[log_f, log_f] += 1.0 - data.sampled[year, source]
        add_source(
            layout,
            slopes,
            quadratic,
            drivers,
            effects,
            data.aged[year, source],
            data.sampled[year, source] * model.sampling.sample_size[source],
            data.sampled[year, source] * (1.0 / model.sampling.sigma[source] ** 2),
            prediction.residual[year, source],
        )


@inlined
def find_shares(
    model: Model, layout: Layout, prediction: Prediction, slopes: Slopes, year: int, source: int
) -> None:
    count, total = 0.0, 0.0
    for age in range(layout.ages):
        in_numbers = in_total = prediction.selectivity[source, age] * prediction.numbers[year, age]
        if source < layout.fleets:
            in_numbers *= prediction.alive[year, age]
            in_total = in_numbers * model.biology.catch_weight[age]
        slopes.number_share[age], slopes.total_share[age] = in_numbers, in_total
        count += in_numbers
        total += in_total
    per_count, per_total = 1.0 / count, 1.0 / total
    for age in range(layout.ages):
        slopes.number_share[age] *= per_count
        slopes.total_share[age] *= per_total


@inlined
def find_catch_slopes(
    layout: Layout, prediction: Prediction, slopes: Slopes, year: int, fleet: int
) -> None:
    """log C(a) = log N(a) + log F + log s(a) + log alive(Z(a))."""
    for age in range(layout.ages):
        alive, mortality = prediction.alive[year, age], prediction.total_mortality[year, age]
        thinning = (prediction.survival[year, age] - alive) / (alive * mortality)
        for driver in range(len(slopes.mortality)):
            slopes.catch[driver, age] = thinning * slopes.mortality[driver, age]
        slopes.catch[layout.survey_curve + fleet, age] += 1.0
        for parameter in range(layout.curve_size):
            driver = fleet * layout.curve_size + parameter
            slopes.catch[driver, age] += slopes.selectivity[fleet, parameter, age]


@inlined
def add_source(
    layout: Layout,
    slopes: Slopes,
    quadratic: Quadratic,
    drivers: Array,
    effects: Array,
    aged: Array,
    sample_size: Lanes,
    precision: Lanes,
    residual: Lanes,
) -> None:
    curvature, gradient = quadratic.curvature, quadratic.gradient
    number_share, total_share = slopes.number_share, slopes.total_share
    ages, pull = layout.ages, precision * residual

    for driver in range(len(drivers)):
        mean_slope, total_slope, seen_slope = 0.0, 0.0, 0.0
        for age in range(ages):
            mean_slope += number_share[age] * effects[driver, age]
            total_slope += total_share[age] * effects[driver, age]
            seen_slope += aged[age] * effects[driver, age]
        slopes.mean_slope[driver], slopes.total_slope[driver] = mean_slope, total_slope
        gradient[drivers[driver]] += sample_size * mean_slope - seen_slope + pull * total_slope
        for other in range(driver + 1):
            moment = -mean_slope * slopes.mean_slope[other]
            for age in range(ages):
                moment += number_share[age] * effects[driver, age] * effects[other, age]
            curvature[drivers[driver], drivers[other]] += (
                sample_size * moment + precision * total_slope * slopes.total_slope[other]
            )

    for age in range(ages):
        row = layout.recruits - age
        expected, weighted = sample_size * number_share[age], precision * total_share[age]
        gradient[row] += expected - aged[age] + pull * total_share[age]
        curvature[row, row] += expected
        for older in range(age, ages):
            curvature[row, layout.recruits - older] += (
                weighted * total_share[older] - expected * number_share[older]
            )
        for driver in range(len(drivers)):
            spread = expected * (effects[driver, age] - slopes.mean_slope[driver])
            value = spread + weighted * slopes.total_slope[driver]
            add_to_pair(curvature, row, drivers[driver], value)
