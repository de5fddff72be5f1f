"""From an assessment to catch limits: project the OFL, read P* off the rule, set the ABC."""

from math import erfc, exp, log, pi, sqrt

from mse_core.kernels.compiler import stage
from mse_core.kernels.lanes import Lanes, where
from mse_core.loop.model import Advice, Data, Estimates, Model, Rule
from mse_core.loop.population import spawners_of_age
from mse_core.loop.removals import mean_alive

NEWTON_STEPS = 6


@stage
def advise(
    model: Model, rule: Rule, data: Data, estimates: Estimates, advice: Advice, first_year: int
) -> None:
    """Set the ABC of each year until the next assessment, projecting the stock at the limit F."""
    biology, interval, numbers = model.biology, model.management.interval, advice.projected
    history_years = len(model.history.fishing_mortality)
    assessment = (first_year - history_years) // interval
    oldest = len(numbers) - 1
    for age in range(oldest + 1):
        numbers[age] = estimates.survivors[assessment, age]

    # If the fit failed, the last OFL and ABC stand; before any, the last reported catch is both.
    standing, standing_ofl = advice.abc[first_year - 1], advice.ofl[first_year - 1]
    if first_year == history_years:
        standing, last_row = 0.0, first_year - 1 - model.sampling.first_year
        for fleet in range(len(model.management.allocation)):
            reported = exp(data.log_total[last_row, fleet])
            standing += data.sampled[last_row, fleet] * reported
        standing_ofl = standing

    fitted = estimates.converged[assessment] > 0.0
    abc, held_ofl, f_target = standing, standing_ofl, rule.f_share * estimates.f_target[assessment]
    for year in range(first_year, min(first_year + interval, len(advice.abc))):
        ofl, target_catch, spawners = 0.0, 0.0, 0.0
        entering = estimates.survivors[assessment, 0]
        for age in range(oldest + 1):
            f = estimates.f_limit[assessment] * estimates.selectivity[assessment, age]
            mortality, alive = biology.natural_mortality[age] + f, numbers[age]
            ofl += biology.catch_weight[age] * alive * f * mean_alive(mortality)
            f = f_target * estimates.selectivity[assessment, age]
            caught = alive * f * mean_alive(biology.natural_mortality[age] + f)
            target_catch += biology.catch_weight[age] * caught
            spawners += spawners_of_age(biology, age, alive, mortality)
            numbers[age], entering = entering, alive * exp(-mortality)
        numbers[oldest] += entering

        if year == first_year or model.management.projections:
            chance = p_star(rule, spawners / estimates.target_biomass[assessment])
            abc, held_ofl = min(target_catch * abc_over_ofl(chance, rule.ofl_sigma), ofl), ofl
            if model.management.averaging and assessment > 0:
                abc = average(abc, standing, ofl, model.management.plain_averaging)
        allowed = abc
        if rule.change_limit > 0.0 and year > history_years:
            allowed = limit_change(abc, advice.abc[year - 1], held_ofl, rule.change_limit)
        advice.ofl[year] = where(fitted, held_ofl, standing_ofl)
        advice.abc[year] = where(fitted, allowed, min(standing, standing_ofl))


@stage
def average(wanted: Lanes, last: Lanes, ofl: Lanes, plain: bool) -> Lanes:
    """Unless it is `plain`, the average never exceeds the OFL, nor undoes a closure."""
    mean = 0.5 * (wanted + last)
    return mean if plain else where(wanted > 0.0, min(mean, ofl), 0.0)


@stage
def limit_change(wanted: Lanes, last: Lanes, ofl: Lanes, limit: float) -> Lanes:
    """The limit never holds an ABC above the OFL, nor delays a closure or its end."""
    held = min(max(wanted, min((1.0 - limit) * last, ofl)), (1.0 + limit) * last)
    return where(wanted * last > 0.0, held, wanted)


@stage
def p_star(rule: Rule, biomass_ratio: Lanes) -> Lanes:
    """The accepted chance of overfishing. Beyond the rule's points, its end values hold."""
    ratios, chances = rule.biomass_ratios, rule.p_stars
    chance = chances[0] + 0.0 * biomass_ratio
    for point in range(1, len(ratios)):
        if not rule.stepped:
            along = (biomass_ratio - ratios[point - 1]) / (ratios[point] - ratios[point - 1])
            ramp = chances[point - 1] + along * (chances[point] - chances[point - 1])
            chance = where(along > 0.0, ramp, chance)
        chance = where(biomass_ratio >= ratios[point], chances[point], chance)
    return where(biomass_ratio >= rule.closure, chance, 0.0)


@stage
def abc_over_ofl(chance: Lanes, ofl_sigma: float) -> Lanes:
    """exp(z sigma), z being the normal quantile of P*. A P* of 0 closes the fishery."""
    log_chance = log(max(chance, 1e-100))
    # Newton's method on the log of the normal distribution function, from below.
    z = -sqrt(-2.0 * log_chance)
    for _ in range(NEWTON_STEPS):
        below = 0.5 * erfc(-z / sqrt(2.0))
        density = exp(-0.5 * z * z) / sqrt(2.0 * pi)
        z += (log_chance - log(below)) * below / density
    return where(chance > 0.0, exp(z * ofl_sigma), 0.0)
