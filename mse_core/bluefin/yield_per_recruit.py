"""F0.1 by Thompson and Bell's yield per recruit, compiled, since each future has its own."""

from math import exp

from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array, stage

F_STEP = 0.01
F_STEPS = 1000


@stage
def yield_per_recruit(f: float, recruited: Array, mortality: Array, weight: Array) -> float:
    alive, caught, total, survival = 1.0, 0.0, -1.0, 1.0
    for age in range(len(recruited)):
        fishing = f * recruited[age]
        if mortality[age] + fishing != total:  # most older ages share one rate
            total = mortality[age] + fishing
            survival = exp(-total)
        caught += alive * (1 - survival) * fishing / total * weight[age]
        alive *= survival
    return caught


@stage
def gain(step: int, recruited: Array, mortality: Array, weight: Array) -> float:
    after = yield_per_recruit(F_STEP * (step + 1), recruited, mortality, weight)
    return after - yield_per_recruit(F_STEP * step, recruited, mortality, weight)


@kernel
def find_f_01(recruited: Array, mortality: Array, weight: Array, found: Array) -> None:
    """Find the first F on the grid whose next step gains at most a tenth of the first's yield."""
    for future in range(len(recruited)):
        low, high, enough = 0, F_STEPS, 0.1 * gain(0, recruited[future], mortality, weight)
        while high - low > 1:  # gains shrink as F rises, so halving finds it
            middle = (low + high + 1) // 2
            if gain(middle, recruited[future], mortality, weight) <= enough:
                high = middle
            else:
                low = middle
        found[future] = F_STEP * high
