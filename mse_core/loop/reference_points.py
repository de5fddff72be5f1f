"""Reference points, as the assessment estimates them from its own selectivity and recruits."""

from math import exp, log

from mse_core.kernels.stages import Array, Lanes, stage
from mse_core.loop.advice.projection import spawners_of_age
from mse_core.loop.model import Biology, Management

HIGHEST_F_LIMIT = 5.0
NEWTON_STEPS = 8
DIFFERENCE_STEP = 1e-6


@stage
def spawners_per_recruit(biology: Biology, selectivity: Array, f: Lanes) -> Lanes:
    oldest = len(selectivity) - 1
    alive, spawners = 1.0, 0.0
    for age in range(oldest + 1):
        mortality = biology.natural_mortality[age] + f * selectivity[age]
        survival = exp(-mortality)
        if age == oldest:
            alive /= 1.0 - survival
        spawners += spawners_of_age(biology, age, alive, mortality)
        alive *= survival
    return spawners


@stage
def limit_f(biology: Biology, management: Management, selectivity: Array) -> Lanes:
    """The fixed limit, or else the F that leaves `spr_limit` of unfished spawners per recruit."""
    if management.spr_limit == 0.0:
        return 0.0 * selectivity[0] + management.f_limit
    return f_at_spawning_ratio(biology, selectivity, management.spr_limit, management.f_headroom)


@stage
def f_at_spawning_ratio(
    biology: Biology, selectivity: Array, ratio: float, headroom: float = 1.0
) -> Lanes:
    f = 0.0 * selectivity[0]
    wanted = log(ratio * spawners_per_recruit(biology, selectivity, f))
    # Log SPR is convex and falls with F, so the steps rise steadily to the answer.
    for _ in range(NEWTON_STEPS):
        here = log(spawners_per_recruit(biology, selectivity, f))
        slope = (
            log(spawners_per_recruit(biology, selectivity, f + DIFFERENCE_STEP)) - here
        ) / DIFFERENCE_STEP
        f = min(f + (wanted - here) / min(slope, -DIFFERENCE_STEP), headroom * HIGHEST_F_LIMIT)
    return f
