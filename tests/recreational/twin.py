"""The angler model in plain NumPy, to test its kernel against."""

from math import exp, log1p, sqrt
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.anglers import NODES, TRIPS_IN_MIND, UTILITIES, WEIGHTS, against_the_rest
from mse_core.recreational.demand import Angling
from mse_core.recreational.inputs import STATES, read_inputs
from mse_core.recreational.seasons import BagLimit
from mse_core.recreational.trips import Trip

NEGLIGIBLE, MOST_FISH = 1e-12, 20_000
NO_BAG = BagLimit(0, 0.0)


class Choice(NamedTuple):
    """Means over a state's choice occasions."""

    goes: Array  # the chance of a fluke trip
    spends: Array  # that chance times the trip's cost, in dollars
    welfare: Array  # the log-sum, in dollars, less a constant


def follow_trips(mean, dispersion, first_legal, second_legal, bags, trip):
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


def expect_trip(mean, dispersion, legal, bags):
    trip = Trip(*np.zeros((len(Trip._fields), len(mean))))
    follow_trips(mean, dispersion, legal[0], legal[1], np.zeros((bags[0] + 1, bags[1] + 1)), trip)
    return trip


def choose(state, root_kept, root_released):
    """Given the expected square roots of the fluke kept and released."""
    angler = read_inputs("anglers")["states"][state]
    tastes = read_inputs("anglers")["preferences"][angler["preferences"]]
    (cost, cost_sd), per_dollar = angler["trip_cost"], tastes["cost"][0]
    cost_variance = cost_sd**2 / TRIPS_IN_MIND

    mean, variance = per_dollar * cost, per_dollar**2 * cost_variance
    catches = {"fluke_kept": root_kept, "fluke_released": root_released, **angler["others"]}
    for name, root in catches.items():
        taste, taste_sd = tastes.get(name, (0.0, 0.0))
        mean, variance = mean + taste * root, variance + (taste_sd * root) ** 2

    utility = mean[..., None] + np.sqrt(variance)[..., None] * NODES
    # Linear interpolation; the grid is even, so no search is needed.
    place = np.clip((utility - UTILITIES[0]) / (UTILITIES[1] - UTILITIES[0]), 0, len(UTILITIES) - 2)
    below = place.astype(int)
    upper = (place - below) * WEIGHTS
    goes, slope, log_sum = (
        (table[below] * (WEIGHTS - upper) + table[below + 1] * upper).sum(axis=-1)
        for table in against_the_rest(angler["preferences"]).T
    )
    # Cheap trips are taken more often: E[P cost] = E[P] E[cost] + Var(cost) E[dP / dcost].
    return Choice(goes, goes * cost + cost_variance * per_dollar * slope, log_sum / -per_dollar)


def catch_rates(state, abundance, shift_year):
    """The mean and dispersion of a trip's catch, and its [replicate, inch class] shares.

    `abundance` is each inch class over its reference. The catch's CV stays at that of 2019, down to
    a Poisson's.
    """
    angler = read_inputs("anglers")["states"][state]
    region = read_inputs("anglers")["catch_regions"][angler["catch_region"]]
    (mean_2019, size_2019), catch = region["projected"], angler["catch_at_length"] * abundance
    total = catch.sum(axis=1)
    mean = mean_2019 * region["shift"][shift_year] * total / sum(angler["catch_at_length"])
    return mean, np.maximum(1 / mean_2019 + 1 / size_2019 - 1 / mean, 0), catch / total[:, None]


def go_fishing(calibration, efforts, numbers, shift_year):
    """`shift_year` is how many years of northward shift have passed."""
    abundance = population.length_biology().by_inch(numbers) / calibration.reference_stock
    totals, by_length = (len(numbers), len(STATES)), abundance.shape[1]
    year = Angling(*np.zeros((4, *totals)), *np.zeros((2, *totals, by_length)))
    for column, (state, effort) in enumerate(zip(STATES, efforts, strict=True)):
        mean, dispersion, lengths = catch_rates(state, abundance, shift_year)
        year.welfare[:, column] -= effort.baseline_welfare
        for limits, occasions in effort.occasions.items():
            both = (*limits, NO_BAG, NO_BAG)[:2]
            keepable = [lengths * limit.legal_share() for limit in both]
            legal = [np.minimum(each.sum(axis=1), 1) for each in keepable]
            trip = expect_trip(mean, dispersion, legal, [limit.bag for limit in both])
            choice = choose(state, trip.root_kept, trip.root_released)

            trips = occasions * choice.goes
            year.trips[:, column] += trips
            year.successful_trips[:, column] += trips * trip.any_kept
            year.spending[:, column] += occasions * choice.spends
            year.welfare[:, column] += occasions * choice.welfare
            kept = sum(
                each * (count / np.maximum(chance, 1e-300))[:, None]
                for each, count, chance in zip(
                    keepable, (trip.first_kept, trip.second_kept), legal, strict=True
                )
            )
            # By Wald's identity, the fish handled have the lengths of those on offer.
            released = np.maximum(lengths * trip.handled[:, None] - kept, 0)
            year.kept[:, column] += trips[:, None] * kept
            year.released[:, column] += trips[:, None] * released
    return year
