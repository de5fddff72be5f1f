"""The second stage of advice: the rule reads a fishing rate and a buffer off the stock's size."""

from math import erfc, exp, log, pi, sqrt

from mse_core.kernels.stages import Array, Lanes, median_draw, stage, where
from mse_core.loop.advice.projection import catch_at
from mse_core.loop.model import Basis, Biology, Rule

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
def buffered(rule: Rule, biomass_ratio: Lanes, catch: Lanes) -> Lanes:
    """Return the ABC that the rule wants, given the catch at its share of the limit F."""
    return catch * abc_over_ofl(p_star(rule, biomass_ratio), rule.ofl_sigma)


@stage
def wanted_abc(
    biology: Biology, rule: Rule, basis: Basis, numbers: Array, biomass_ratio: Lanes, ofl: Lanes
) -> Lanes:
    """Return the rule's ABC for these numbers at age, which is never above the OFL."""
    f = f_share(rule, biomass_ratio) * basis.f_target
    catch = median_draw(catch_at(biology, numbers, basis.selectivity, f))
    abc = buffered(rule, biomass_ratio, catch)
    if rule.rebuilding_f >= 0.0:
        f = 0.0 * f + rule.rebuilding_f
        planned = median_draw(catch_at(biology, numbers, basis.selectivity, f))
        abc = where(basis.rebuilding > 0.0, planned, abc)
    return min(abc, ofl)
