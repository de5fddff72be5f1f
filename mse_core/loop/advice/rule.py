"""The rule, which reads a fishing rate and a buffer off the stock's size."""

from math import erfc, exp, log, pi, sqrt

from mse_core.equations import LifeTable, catch_at
from mse_core.kernels.stages import Array, Lanes, Mask, median_draw, stage, where
from mse_core.loop.model import ProjectionInputs, Rule

NEWTON_STEPS = 6


@stage
def read_curve(ratios: Array, values: Array, stepped: bool, biomass_ratio: Lanes) -> Lanes:
    """Return the curve's value at this biomass. Beyond its points, its end values hold."""
    value = values[0] + 0.0 * biomass_ratio
    for point in range(1, len(ratios)):
        if not stepped:
            along = (biomass_ratio - ratios[point - 1]) / (ratios[point] - ratios[point - 1])
            ramp = values[point - 1] + along * (values[point] - values[point - 1])
            value = where(along > 0.0, ramp, value)
        value = where(biomass_ratio >= ratios[point], values[point], value)
    return value


@stage
def f_share(rule: Rule, biomass_ratio: Lanes) -> Lanes:
    """Return the share of the limit F whose catch the ABC starts from."""
    return read_curve(rule.biomass_ratios, rule.f_shares, rule.stepped, biomass_ratio)


@stage
def p_star(rule: Rule, biomass_ratio: Lanes) -> Lanes:
    """Return the accepted chance of overfishing, which is 0 in a closure."""
    chance = read_curve(rule.biomass_ratios, rule.p_stars, rule.stepped, biomass_ratio)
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


@stage
def rule_abc(
    rule: Rule, biomass_ratio: Lanes, ofl: Lanes, at_share: Lanes, at_plan: Lanes, planned: Mask
) -> Lanes:
    """Return the rule's ABC, which is never above the OFL. Every use of a rule comes here.

    `at_share` is the catch at the rule's share of the limit F, and `at_plan` that at its rebuilding
    F. A stock under a plan takes the lower ABC unless it is excepted (50 CFR 648.21(c)).
    """
    abc = at_share * abc_over_ofl(p_star(rule, biomass_ratio), rule.ofl_sigma) + rule.outside_catch
    if rule.rebuilding_f >= 0.0:
        abc = where(planned, at_plan if rule.plan_stands_alone else min(at_plan, abc), abc)
    return where(biomass_ratio >= rule.closure, min(abc, ofl), 0.0)


@stage
def wanted_abc(
    table: LifeTable,
    rule: Rule,
    inputs: ProjectionInputs,
    numbers: Array,
    biomass_ratio: Lanes,
    ofl: Lanes,
) -> Lanes:
    """Return the rule's ABC for these numbers at age."""
    f = f_share(rule, biomass_ratio) * inputs.f_target
    at_share = at_plan = median_draw(catch_at(table, numbers, inputs.selectivity, f))
    if rule.rebuilding_f >= 0.0:
        f = 0.0 * f + rule.rebuilding_f
        at_plan = median_draw(catch_at(table, numbers, inputs.selectivity, f))
    return rule_abc(rule, biomass_ratio, ofl, at_share, at_plan, inputs.rebuilding > 0.0)


AVERAGED_YEARS = 3  # a constant ABC is the mean of up to this many yearly ones (50 CFR 648.20)


@stage
def average(wanted: Lanes, last: Lanes, ofl: Lanes, plain: bool) -> Lanes:
    """Unless it is `plain`, the average never exceeds the OFL, nor undoes a closure."""
    mean = 0.5 * (wanted + last)
    return mean if plain else where(wanted > 0.0, min(mean, ofl), 0.0)


@stage
def limit_change(wanted: Lanes, last: Lanes, ofl: Lanes, limit: float) -> Lanes:
    """The limit never holds an ABC above the OFL, nor delays a closure or its end. 0 is none."""
    held = min(max(wanted, min((1.0 - limit) * last, ofl)), (1.0 + limit) * last)
    return where(limit * wanted * last > 0.0, held, wanted)


@stage
def constant_abc(abcs: Array, first: int, stop: int) -> Lanes:
    """Return the mean of the first yearly ABCs. Closed years stay closed, and are left out."""
    total, open_years = 0.0 * abcs[first], 0.0 * abcs[first]
    for year in range(first, stop):
        counted = (abcs[year] > 0.0) & (open_years < AVERAGED_YEARS)
        total += where(counted, abcs[year], 0.0)
        open_years += where(counted, 1.0, 0.0)
    return total / max(open_years, 1.0)
