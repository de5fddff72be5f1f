"""One year of angling: catch per trip follows the stock, the rules sort it, and anglers respond."""

from typing import Any, NamedTuple

import numpy as np

from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array, stage
from mse_core.recreational.anglers import Anglers, all_anglers, choose
from mse_core.recreational.effort import Calibration, Efforts
from mse_core.recreational.inputs import INCHES, STATES
from mse_core.recreational.trips import Bags, follow_trip, make_bags

ROUNDING = 1e-6  # a difference smaller than this comes from where a trip's sum was stopped


class Angling(NamedTuple):
    """A year's totals, [replicate, state]. Fish are counted singly."""

    trips: Array
    successful_trips: Array  # that keep a fish
    spending: Array
    welfare: Array  # less that of the baseline
    kept: Array  # [replicate, state, inch class]
    released: Array


class Conditions(NamedTuple):
    """What anglers meet in one year."""

    anglers: Anglers
    efforts: Efforts
    abundance: Array  # [replicate, inch class] over the reference stock's
    shift_year: int  # how many years of northward shift have passed
    lengths: Array  # [inch class] scratch space
    bags: Bags


def conditions_of(
    calibration: Calibration, efforts: Efforts, by_inch: Array, shift_year: int = 0
) -> Conditions:
    """`by_inch` is the stock, [replicate, inch class]."""
    anglers = all_anglers()._replace(catch_at_length=calibration.catch_at_length)
    abundance = by_inch / calibration.reference_stock
    shift_year = min(shift_year, anglers.shift.shape[1] - 1)  # the source's ends in 2045
    return Conditions(anglers, efforts, abundance, shift_year, np.zeros(len(INCHES)), make_bags())


def blank_angling(replicates: int) -> Angling:
    totals = (replicates, len(STATES))
    return Angling(*np.zeros((4, *totals)), *np.zeros((2, *totals, len(INCHES))))


@stage
def catch_rate(conditions: Conditions, row: int, state: int) -> tuple[float, float]:
    """Return the mean and dispersion of a trip's catch, and leave its shares in `lengths`.

    The catch's CV stays at that of 2019, down to a Poisson's.
    """
    anglers, lengths, total = conditions.anglers, conditions.lengths, 1e-300
    for inch in range(len(lengths)):
        lengths[inch] = anglers.catch_at_length[state, inch] * conditions.abundance[row, inch]
        total += lengths[inch]
    for inch in range(len(lengths)):
        lengths[inch] *= 1 / total
    mean = anglers.mean_catch[state] * anglers.shift[state, conditions.shift_year] * total
    return mean, max(1 / anglers.mean_catch[state] + 1 / anglers.catch_size[state] - 1 / mean, 0.0)


@stage
def fish_state(
    conditions: Conditions, row: int, state: int, step: int, kept_only: bool, year: Angling
) -> None:
    """Fill in one state's year under one step's rules. `kept_only` leaves out the closed season."""
    efforts, lengths = conditions.efforts, conditions.lengths
    kept, released = year.kept[row, state], year.released[row, state]
    mean, dispersion = catch_rate(conditions, row, state)
    all_trips = successful = spending = 0.0
    welfare = -efforts.baseline_welfare[step, state]
    for inch in range(len(lengths)):
        kept[inch] = released[inch] = 0.0

    for period in range(efforts.occasions.shape[2]):
        occasions, bags = efforts.occasions[step, state, period], efforts.bags[step, state, period]
        if occasions == 0.0 or (kept_only and bags[0] == 0):
            continue
        legal, first, second = efforts.legal[step, state, period], 0.0, 0.0
        for inch in range(len(lengths)):
            first += lengths[inch] * legal[0, inch]
            second += lengths[inch] * legal[1, inch]
        first, second = min(first, 1.0), min(second, 1.0)
        trip = follow_trip(mean, dispersion, first, second, bags[0], bags[1], conditions.bags)
        goes, spends, log_sum = choose(
            conditions.anglers, state, trip.root_kept, trip.root_released
        )

        trips = occasions * goes
        all_trips += trips
        successful += trips * trip.any_kept
        spending += occasions * spends
        welfare += occasions * log_sum
        per_first = trip.first_kept / max(first, 1e-300)
        per_second = trip.second_kept / max(second, 1e-300)
        for inch in range(len(lengths)):
            keeping = legal[0, inch] * per_first + legal[1, inch] * per_second
            kept[inch] += trips * lengths[inch] * keeping
            # By Wald's identity, the fish handled have the lengths of those on offer.
            letting_go = trip.handled - keeping
            released[inch] += trips * lengths[inch] * (letting_go if letting_go > ROUNDING else 0.0)
    year.trips[row, state], year.successful_trips[row, state] = all_trips, successful
    year.spending[row, state], year.welfare[row, state] = spending, welfare


@kernel
def fish_coast(conditions: Conditions, steps: Array, year: Angling) -> None:
    for row in range(len(steps)):
        for state in range(steps.shape[1]):
            fish_state(conditions, row, state, steps[row, state], False, year)


def go_fishing(
    conditions: Conditions, steps: Array | None = None, compiled: bool = True
) -> Angling:
    """`steps` is [replicate, state], and is the first everywhere unless it is given.

    One replicate is quick without being `compiled`, which spares a page the wait for the compiler.
    """
    year = blank_angling(len(conditions.abundance))
    function: Any = fish_coast
    chosen = np.zeros(year.trips.shape, np.int64) if steps is None else steps
    (function if compiled else function.py_func)(conditions, chosen, year)
    return year
