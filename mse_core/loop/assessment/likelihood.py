"""The assessment's objective: a negative log-likelihood, plus weak penalties that keep it proper.

Totals are lognormal and age samples multinomial. M is the long-run mean, and selectivity and
catchability are constant, although all three vary in the true stock.
"""

from math import exp, log

from mse_core.kernels.stages import Array, Lanes, any_lane, inlined, stage, where
from mse_core.loop.assessment.layout import Layout, curve_slots, f_slot, recruits_slot
from mse_core.loop.assessment.workspace import Prediction
from mse_core.loop.model import Data, Model
from mse_core.loop.selectivity import LOGISTIC_SIZE, selectivity_at

# Precisions, 1 / SD^2, of the normal penalties.
RECRUIT_PRECISION = 1 / 2.0**2  # log recruits about their own mean
CURVE_PRECISION = 1 / 2.0**2  # selectivity parameters about the stock's mean curves
INITIAL_PRECISION = 1 / 3.0**2  # log numbers in the first year about the history's
# Real assessments bound F. Here each fleet's year costs 50 max(0, ln(F / 5))^2.
HIGHEST_FITTED_F = 5.0
BOUND_PRECISION = 100.0
SERIES_BELOW = 1.25  # the Z up to which `log_alive`'s series is right to 1e-12


@inlined
def log_alive(z: Lanes, alive: Lanes) -> Lanes:
    """Return log((1 - exp(-Z)) / Z). Its Taylor series is much quicker than a logarithm."""
    x = z * z
    later = 1 / 479001600 + x * (-691 / 15692092416000 + x * (1 / 1046139494400))
    series = x * (1 / 24 + x * (-1 / 2880 + x * (1 / 181440 + x * (-1 / 9676800 + x * later))))
    series -= 0.5 * z
    is_high = z > SERIES_BELOW
    return where(is_high, log(alive), series) if any_lane(is_high) else series


@inlined
def fixed_penalty(model: Model, layout: Layout, slot: int) -> tuple[float, float]:
    """(centre, precision) for a constant or a first-year number."""
    if slot < layout.survey_curve:
        fleet, parameter = slot // layout.curve_size, slot % layout.curve_size
        return model.gear.fleet_curves[fleet, parameter], CURVE_PRECISION
    if slot < layout.survey_curve + LOGISTIC_SIZE:
        return model.gear.survey_curve[slot - layout.survey_curve], CURVE_PRECISION
    if slot < layout.constants:
        return 0.0, 0.0
    return log(model.history.initial_numbers[layout.recruits - slot]), INITIAL_PRECISION


@stage
def objective(
    model: Model, data: Data, layout: Layout, prediction: Prediction, parameters: Array, years: int
) -> Lanes:
    """Run the population through `years` years, leave it in `prediction`, and score it."""
    value = 0.0
    for slot in range(layout.recruits):
        centre, precision = fixed_penalty(model, layout, slot)
        value += 0.5 * precision * (parameters[slot] - centre) * (parameters[slot] - centre)
    for source in range(layout.fleets + 1):
        curve = parameters[curve_slots(layout, source)]
        for age in range(layout.ages):
            shape = model.gear.fleet_shapes[source, age] if source < layout.fleets else 1.0
            prediction.selectivity[source, age] = shape * selectivity_at(curve, float(age))
            prediction.log_selectivity[source, age] = log(prediction.selectivity[source, age])
    for age in range(1, layout.ages):
        prediction.log_numbers[age] = parameters[layout.recruits - age]
        prediction.numbers[0, age] = exp(prediction.log_numbers[age])
    for year in range(years):
        value += predict_year(model, data, layout, prediction, parameters, year)
    return value


@inlined
def predict_year(
    model: Model, data: Data, layout: Layout, prediction: Prediction, parameters: Array, year: int
) -> Lanes:
    fleets, oldest = layout.fleets, layout.ages - 1
    numbers, log_numbers = prediction.numbers[year], prediction.log_numbers
    mortality, survival = prediction.total_mortality[year], prediction.survival[year]
    alive, f = prediction.alive[year], prediction.f[year]

    log_numbers[0] = parameters[recruits_slot(layout, year)]
    numbers[0] = exp(log_numbers[0])
    deviation = log_numbers[0] - parameters[layout.mean_log_recruits]
    value = 0.5 * RECRUIT_PRECISION * deviation * deviation

    log_highest_f = log(HIGHEST_FITTED_F * model.references.f_headroom)
    for fleet in range(fleets):
        log_f, fished = parameters[f_slot(layout, year, fleet)], data.sampled[year, fleet]
        f[fleet] = fished * exp(log_f)
        log_peak_f = log_f + prediction.log_selectivity[fleet, layout.peak_ages[fleet]]
        excess = prediction.excess_f[year, fleet] = fished * max(log_peak_f - log_highest_f, 0.0)
        value += 0.5 * BOUND_PRECISION * excess * excess
    for age in range(oldest + 1):
        z = model.biology.natural_mortality[age] + f[0] * prediction.selectivity[0, age]
        for fleet in range(1, fleets):
            z += f[fleet] * prediction.selectivity[fleet, age]
        mortality[age], survival[age] = z, exp(-z)
        alive[age] = (1.0 - survival[age]) / z

    # Catch at age is F s N alive and the index q s N; F and q cancel out of the age shares.
    for source in range(fleets + 1):
        count, total, fish = 0.0, 0.0, 0.0
        for age in range(oldest + 1):
            expected = prediction.selectivity[source, age] * numbers[age]
            log_expected = prediction.log_selectivity[source, age] + log_numbers[age]
            if source < fleets:
                expected *= alive[age]
                log_expected += log_alive(mortality[age], alive[age])
                total += expected * model.biology.catch_weight[age]
            prediction.expected[year, source, age] = expected
            count += expected
            fish += data.aged[year, source, age]
            value -= data.aged[year, source, age] * log_expected
        log_count = log(count)
        if source < fleets:
            log_total = parameters[f_slot(layout, year, source)] + log(total)
        else:
            total, log_total = count, parameters[layout.log_catchability] + log_count
        prediction.abundance[year, source], prediction.total[year, source] = count, total
        residual = data.sampled[year, source] * (log_total - data.log_total[year, source])
        prediction.residual[year, source] = residual
        value += fish * log_count + residual * residual * (0.5 / model.sampling.sigma[source] ** 2)

    following = prediction.numbers[year + 1]
    for age in range(oldest - 1, -1, -1):
        following[age + 1] = numbers[age] * survival[age]
        log_numbers[age + 1] = log_numbers[age] - mortality[age]
    following[oldest] += numbers[oldest] * survival[oldest]
    log_numbers[oldest] = log(following[oldest])
    return value
