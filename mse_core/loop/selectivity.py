"""Selectivity at age: a rising logistic, times a falling one for a dome."""

from math import exp

from mse_core.kernels.stages import Array, Lanes, inlined

# A curve's parameters. A plain logistic has only the first two.
RISE_MIDPOINT, RISE_LOG_WIDTH, FALL_MIDPOINT, FALL_LOG_WIDTH = range(4)
LOGISTIC_SIZE = 2


@inlined
def logistic(x: Lanes) -> Lanes:
    return 1.0 / (1.0 + exp(-x))


@inlined
def selectivity_at(curve: Array, age: Lanes) -> Lanes:
    selected = logistic((age - curve[RISE_MIDPOINT]) * exp(-curve[RISE_LOG_WIDTH]))
    if len(curve) > LOGISTIC_SIZE:
        selected *= logistic((curve[FALL_MIDPOINT] - age) * exp(-curve[FALL_LOG_WIDTH]))
    return selected


@inlined
def selectivity_slopes(curve: Array, slopes: Array) -> None:
    """Fill slopes[parameter, age] with d log(selectivity) / d parameter."""
    for limb in range(len(curve) // LOGISTIC_SIZE):
        midpoint, log_width = RISE_MIDPOINT + 2 * limb, RISE_LOG_WIDTH + 2 * limb
        steepness = (1 - 2 * limb) * exp(-curve[log_width])
        for age in range(slopes.shape[1]):
            x = (age - curve[midpoint]) * steepness
            unselected = logistic(-x)
            slopes[midpoint, age] = -unselected * steepness
            slopes[log_width, age] = -unselected * x
