"""The limit on fishing, and the ABC that a control rule makes of an emulated assessment."""

from math import exp, log

from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array, stage
from mse_core.loop.advice.rule import f_share, limit_change, rule_abc
from mse_core.loop.model import Rule
from mse_core.recreational.population import MOST_EXPLOITED, SPR_LIMIT, LengthBiology

HALVINGS = 10
WIDEST_LOG = 12.0


@stage
def log_excess(biology: LengthBiology, exploited: Array, multiplier: float) -> float:
    """Return the log of spawners per recruit over their limit, under this much of the fishing."""
    spawners, oldest = 0.0, len(biology.survival) - 1
    for sex in range(len(exploited)):
        alive = 0.5
        for age in range(oldest + 1):
            survival = biology.survival[age] * (
                1 - min(multiplier * exploited[sex, age], MOST_EXPLOITED)
            )
            spawning = alive * survival**biology.spawning_time if biology.spawning_time else alive
            spawners += (
                biology.mature_weight[sex, age] * spawning / (1 - survival if age == oldest else 1)
            )
            alive *= survival
    return log(spawners / (SPR_LIMIT * biology.unfished_spawners))


@kernel
def find_limit_multipliers(biology: LengthBiology, exploited: Array, multipliers: Array) -> None:
    """Find the multiple of each replicate's fishing that leaves 35% of spawners per recruit."""
    for row in range(len(exploited)):
        # Bisection on the log of the multiplier, which caps and odd patterns cannot upset.
        low, width = -WIDEST_LOG, 2 * WIDEST_LOG
        for _ in range(HALVINGS):
            width /= 2
            low += width * (log_excess(biology, exploited[row], exp(low + width)) > 0)
        at_low = log_excess(biology, exploited[row], exp(low))
        at_high = log_excess(biology, exploited[row], exp(low + width))
        along = at_low / max(at_low - at_high, 1e-300)
        multipliers[row] = exp(low + width * min(max(along, 0.0), 1.0))


@kernel
def set_abcs(
    rule: Rule, ofls: Array, biomass_ratios: Array, rebuilding_shares: Array, abcs: Array
) -> None:
    """Replace the last ABCs. Fishing is a pulse, so catch is in proportion to the fishing rate.

    A rebuilding plan's share of the limit is negative where no plan is in force.
    """
    for row in range(len(abcs)):
        ofl, ratio = ofls[row], biomass_ratios[row]
        at_share, at_plan = f_share(rule, ratio) * ofl, rebuilding_shares[row] * ofl
        wanted = rule_abc(rule, ratio, ofl, at_share, at_plan, rebuilding_shares[row] >= 0)
        abcs[row] = limit_change(wanted, abcs[row], ofl, rule.change_limit)
