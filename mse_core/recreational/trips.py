"""What one trip yields, as exact expectations."""

from math import exp, log1p
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array, stage
from mse_core.recreational.seasons import LARGEST_BAG

NEGLIGIBLE = 1e-8  # the chance of a trip's going on, below which the sum stops
MOST_FISH = 4000
ROOTS = np.sqrt(np.arange(MOST_FISH))
RECIPROCALS = 1 / np.arange(1, MOST_FISH + 1)


class Trip(NamedTuple):
    """Expectations."""

    handled: float  # fish caught before the trip ends
    first_kept: float  # under each bag
    second_kept: float
    any_kept: float
    root_kept: float  # of the square root of the number
    root_released: float


class Bags(NamedTuple):
    """Scratch space, by the count kept under the second bag and then under the first."""

    chance: Array  # of having kept that many of the fish so far
    ending: Array  # of the trip's ending with that many


def make_bags() -> Bags:
    return Bags(*np.zeros((2, LARGEST_BAG + 2, LARGEST_BAG + 2)))


@stage
def follow_trip(
    mean: float,
    dispersion: float,
    first_legal: float,
    second_legal: float,
    first_bag: int,
    second_bag: int,
    bags: Bags,
) -> Trip:
    """Go fish by fish, until the fish stop biting or both bags are full.

    The fish on offer are negative binomial, with variance mean + dispersion mean^2.
    """
    scale = mean * dispersion
    exactly = exp(-log1p(scale) / dispersion) if scale > 0 else exp(-mean)
    at_least, shrink, most = 1.0, 1 / (1 + scale), first_bag + second_bag
    for second in range(second_bag + 1):
        for first in range(first_bag + 1):
            bags.chance[second, first] = bags.ending[second, first] = 0.0
    bags.chance[0, 0] = 1.0
    handled = root_released = 0.0

    for fish in range(MOST_FISH):
        if most > 0 and fish >= most:  # those whose last fish filled the bags go home
            full = bags.chance[second_bag, first_bag] * at_least
            bags.ending[second_bag, first_bag] += full
            root_released += full * ROOTS[fish - most]
            bags.chance[second_bag, first_bag] = 0.0
        going_on = roots = 0.0
        for second in range(min(second_bag, fish), -1, -1):
            chance, ending, filling = bags.chance[second], bags.ending[second], 0.0
            to_second = second_legal if second < second_bag else 0.0
            for first in range(min(first_bag, fish - second + 1) + 1):
                here = chance[first]
                going_on += here
                ending[first] += here * exactly
                roots += here * ROOTS[max(fish - first - second, 0)]
                # The next fish fills a place in one bag, or is released.
                to_first = here * first_legal if first < first_bag else 0.0
                chance[first], filling = here - to_first - here * to_second + filling, to_first
                if second < second_bag:
                    bags.chance[second + 1, first] += here * to_second
        root_released += exactly * roots
        at_least -= exactly
        handled += going_on * at_least
        if not going_on * at_least > NEGLIGIBLE:
            break
        exactly *= (mean + fish * scale) * RECIPROCALS[fish] * shrink

    first_kept = second_kept = any_kept = root_kept = 0.0
    for second in range(second_bag + 1):
        for first in range(first_bag + 1):
            share = bags.ending[second, first]
            first_kept += share * first
            second_kept += share * second
            any_kept += share * (first + second > 0)
            root_kept += share * ROOTS[first + second]
    return Trip(handled, first_kept, second_kept, any_kept, root_kept, root_released)
