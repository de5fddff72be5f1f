"""A small kernel that is compiled on two cores."""

import numpy as np

from mse_core.kernels import lanes
from mse_core.kernels.stages import Array, Lanes, Mask, where
from mse_core.kernels.two_cores import kernel_beside


def add_up(values: Array, count: int, chosen: Mask) -> tuple[Mask, Lanes]:
    total = 0.0 * values[0]
    for index in range(count):
        total += where(chosen, values[index], 0.0)
    return total > 20.0, total


@kernel_beside(add_up)
def large_totals(values, totals):
    is_large, total = add_up(values, len(values), values[0] < 18.0)
    totals[0] = where(is_large, total, -1.0)


def report():
    values, totals = lanes.pack(np.arange(24.0).reshape(8, 3))[0], lanes.zeros(1)
    large_totals(values, totals)
    compiled_here = sum(large_totals.stage.dispatcher.stats.cache_misses.values())
    print(*lanes.unpack(totals).ravel().astype(int), "and", compiled_here, "compiled here")
