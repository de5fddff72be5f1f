"""One year of angling: catch per trip follows the stock, the rules sort it, and anglers respond."""

from collections import defaultdict
from functools import cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.choice import Choice, choose
from mse_core.recreational.inputs import HALF_MONTHS, STATES, fished_half_months, read_inputs
from mse_core.recreational.regulations import Coast, StateRules
from mse_core.recreational.seasons import Limit
from mse_core.recreational.trips import Trip, follow_trips

MRIP_STOCK_SCALE = 0.72  # of the stock, if MRIP's estimates are as low as their lower bounds
NO_BAG = Limit(0, 0.0)


class Calibration(NamedTuple):
    reference_stock: Array  # [inch class] at which catch per trip and its lengths are 2019's
    occasions: Array  # [state, half-month] on which an angler decides whether to go
    baseline_welfare: Array  # [state, half-month] per occasion, with 2019's stock and rules


class Effort(NamedTuple):
    """One state's occasions, sorted by the limits in force; no limits means release only."""

    occasions: dict[tuple[Limit, ...], float]
    baseline_welfare: float


class Angling(NamedTuple):
    """A year's totals, [replicate, state]. Fish are counted singly."""

    trips: Array
    successful_trips: Array  # that keep a fish
    spending: Array
    welfare: Array  # less that of the baseline
    kept: Array  # [replicate, state, inch class]
    released: Array


def expect_trip(mean: Array, dispersion: Array, legal: list[Array], bags: list[int]) -> Trip:
    trip = Trip(*np.zeros((len(Trip._fields), len(mean))))
    # One replicate is quick in plain Python, which spares a page the wait for the compiler.
    follow = follow_trips if len(mean) > 1 else follow_trips.py_func  # type: ignore[attr-defined]
    follow(mean, dispersion, legal[0], legal[1], np.zeros((bags[0] + 1, bags[1] + 1)), trip)
    return trip


def baseline_choice(state: str, bag: int) -> Choice:
    angler = read_inputs("anglers")["states"][state]
    mean, size = read_inputs("anglers")["catch_regions"][angler["catch_region"]]["baseline"]
    legal = [np.array([angler["keep_chance"]]), np.zeros(1)]
    trip = expect_trip(np.array([mean]), np.array([1 / size]), legal, [bag, 0])
    return choose(state, trip.root_kept, trip.root_released)


def typical_stock(mrip_low: bool) -> Array:
    """The median numbers of 2019, as one replicate."""
    ages = len(population.biology().survival)
    return population.starting_numbers(np.zeros((1, ages))) * (MRIP_STOCK_SCALE if mrip_low else 1)


@cache
def calibrate(own: bool, mrip_low: bool) -> Calibration:
    """The source's calibration takes its tabled values; the own one fits this model to 2019."""
    suffix = "_mrip_low" if mrip_low else ""
    occasions, welfare = np.zeros((2, len(STATES), HALF_MONTHS))
    for row, (state, angler) in enumerate(read_inputs("anglers")["states"].items()):
        choices = {bag: baseline_choice(state, bag) for bag in set(angler["bag"])}
        goes, _, log_sum = np.hstack([choices[bag] for bag in angler["bag"]])
        fitted = angler["trips" + suffix] / goes if own else angler["occasions" + suffix]
        occasions[row, fished_half_months(state)] = fitted
        welfare[row, fished_half_months(state)] = log_sum
    tabled = np.array(read_inputs("anglers")["source_reference_stock"]) * (
        MRIP_STOCK_SCALE if mrip_low else 1
    )
    reference = population.by_inch(typical_stock(mrip_low))[0] if own else tabled
    return Calibration(reference, occasions, welfare)


def spread_effort(calibration: Calibration, coast: Coast) -> list[Effort]:
    return [
        _state_effort(state, rules, calibration.occasions[row], calibration.baseline_welfare[row])
        for row, (state, rules) in enumerate(zip(STATES, coast, strict=True))
    ]


def _state_effort(state: str, rules: StateRules, occasions: Array, welfare: Array) -> Effort:
    while_open, welfare = occasions.copy(), welfare.copy()
    for half_month in rules.stand_ins:
        nearest = min(fished_half_months(state), key=lambda fished: abs(fished - half_month))
        while_open[half_month], welfare[half_month] = occasions[nearest], welfare[nearest]

    closed = occasions * np.maximum(1 - rules.open_share(), 0)
    by_limits: dict[tuple[Limit, ...], Array] = defaultdict(lambda: np.zeros(HALF_MONTHS))
    by_limits[()] += closed
    for season in rules.seasons:
        limits = tuple(limit for limit in season.limits if limit.bag)
        by_limits[limits] += while_open * season.open_share()
    return Effort(
        {limits: float(each.sum()) for limits, each in by_limits.items() if each.any()},
        float(sum((each * welfare).sum() for each in by_limits.values())),
    )


def catch_rates(state: str, abundance: Array, shift_year: int) -> tuple[Array, Array, Array]:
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


def go_fishing(
    calibration: Calibration, efforts: list[Effort], numbers: Array, shift_year: int
) -> Angling:
    """`shift_year` is how many years of northward shift have passed."""
    abundance = population.by_inch(numbers) / calibration.reference_stock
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
