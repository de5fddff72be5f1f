"""What one trip yields, as exact expectations."""

from math import exp, log1p, sqrt
from typing import NamedTuple

from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array

NEGLIGIBLE = 1e-10  # the chance of a trip's going on, below which the sum stops
MOST_FISH = 20_000


class Trip(NamedTuple):
    """Expectations, each by replicate."""

    handled: Array  # fish caught before the trip ends
    first_kept: Array  # under each bag
    second_kept: Array
    any_kept: Array
    root_kept: Array  # of the square root of the number
    root_released: Array


@kernel
def follow_trips(
    mean: Array, dispersion: Array, first_legal: Array, second_legal: Array, bags: Array, trip: Trip
) -> None:
    """Fill `trip`, going, fish by fish, until the fish stop biting or both bags are full.

    The fish on offer are negative binomial, with variance mean + dispersion mean^2. `bags` is
    scratch space, [first bag + 1, second bag + 1], for the chance of each pair of counts kept.
    """
    first_bag, second_bag = bags.shape[0] - 1, bags.shape[1] - 1
    for row in range(len(mean)):
        scale = mean[row] * dispersion[row]
        exactly = exp(-log1p(scale) / dispersion[row]) if scale > 0 else exp(-mean[row])
        at_least = 1.0
        for first in range(first_bag + 1):
            for second in range(second_bag + 1):
                bags[first, second] = 0.0
        bags[0, 0] = 1.0
        handled = first_kept = second_kept = any_kept = root_kept = root_released = 0.0

        for fish in range(MOST_FISH):
            going_on = 0.0
            for first in range(min(first_bag, fish), -1, -1):
                for second in range(min(second_bag, fish - first), -1, -1):
                    here, kept = bags[first, second], first + second
                    full = kept == first_bag + second_bag and kept > 0
                    ending = here * (at_least if full else exactly)
                    handled += ending * fish
                    first_kept += ending * first
                    second_kept += ending * second
                    any_kept += ending * (kept > 0)
                    root_kept += ending * sqrt(kept)
                    root_released += ending * sqrt(fish - kept)

                    # The next fish fills a place in one bag, or is released.
                    here = 0.0 if full else here
                    going_on += here
                    bags[first, second] = here
                    if first < first_bag:
                        bags[first + 1, second] += here * first_legal[row]
                        bags[first, second] -= here * first_legal[row]
                    if second < second_bag:
                        bags[first, second + 1] += here * second_legal[row]
                        bags[first, second] -= here * second_legal[row]
            at_least -= exactly
            if going_on * at_least < NEGLIGIBLE:
                break
            exactly *= (mean[row] + fish * scale) / ((fish + 1) * (1 + scale))
        trip.handled[row], trip.any_kept[row] = handled, any_kept
        trip.first_kept[row], trip.second_kept[row] = first_kept, second_kept
        trip.root_kept[row], trip.root_released[row] = root_kept, root_released
