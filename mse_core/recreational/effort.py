"""The occasions on which anglers decide whether to go, and the limits that they then meet."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import latest
from mse_core.recreational.anglers import all_anglers, choose
from mse_core.recreational.inputs import (
    FIRST_YEAR,
    HALF_MONTHS,
    INCHES,
    STATES,
    fished_half_months,
    fitted,
    read_inputs,
)
from mse_core.recreational.population import length_biology, starting_numbers
from mse_core.recreational.regulations import MOST_SEASONS, Coast, StateRules
from mse_core.recreational.seasons import BagLimit
from mse_core.recreational.trips import follow_trip, make_bags

MRIP_STOCK_SCALE = 0.72  # of the stock, if MRIP's estimates are as low as their lower bounds
UNDERSIZE_INCHES = 2  # how far under the minimum a fish may be, and still be kept against the rules


class Calibration(NamedTuple):
    reference_stock: Array  # [inch class] at which catch per trip and its lengths are 2019's
    occasions: Array  # [state, half-month] on which an angler decides whether to go
    baseline_welfare: Array  # [state, half-month] per occasion, with 2019's stock and rules
    catch_at_length: Array  # [state, inch class] over the tabled catch per trip
    # [state] Up to 1, the share of legal fish that are kept. Beyond 1, it adds undersized fish.
    keeping: Array


class Effort(NamedTuple):
    """One state's occasions, sorted by the limits in force; no limits means release only."""

    occasions: dict[tuple[BagLimit, ...], float]
    baseline_welfare: float


class Efforts(NamedTuple):
    """The same as arrays, for each of several steps: sets of rules, of which a state has one."""

    occasions: Array  # [step, state, period with the same limits]
    bags: Array  # [step, state, period, first or second bag]
    legal: Array  # [step, state, period, first or second bag, inch class] shares
    baseline_welfare: Array  # [step, state]


def _baseline_choice(state: str, bag: int) -> tuple[float, float, float]:
    angler = read_inputs("anglers")["states"][state]
    mean, size = read_inputs("anglers")["catch_regions"][angler["catch_region"]]["baseline"]
    trip = follow_trip(mean, 1 / size, angler["keep_chance"], 0.0, bag, 0, make_bags())
    return choose(all_anglers(), list(STATES).index(state), trip.root_kept, trip.root_released)


def typical_stock(mrip_low: bool) -> Array:
    """The median numbers of 2019, as one replicate."""
    ages = len(length_biology().survival)
    return starting_numbers(np.zeros((1, ages))) * (MRIP_STOCK_SCALE if mrip_low else 1)


@cache
def calibrate(own: bool, mrip_low: bool) -> Calibration:
    """The source's calibration takes its tabled values; the own one fits this model to 2019."""
    suffix = "_mrip_low" if mrip_low else ""
    occasions, welfare = np.zeros((2, len(STATES), HALF_MONTHS))
    for row, (state, angler) in enumerate(read_inputs("anglers")["states"].items()):
        choices = {bag: _baseline_choice(state, bag) for bag in set(angler["bag"])}
        goes, _, log_sum = np.transpose([choices[bag] for bag in angler["bag"]])
        found = angler["trips" + suffix] / goes if own else angler["occasions" + suffix]
        occasions[row, fished_half_months(state)] = found
        welfare[row, fished_half_months(state)] = log_sum
    tabled = np.array(read_inputs("anglers")["source_reference_stock"]) * (
        MRIP_STOCK_SCALE if mrip_low else 1
    )
    reference = length_biology().by_inch(typical_stock(mrip_low))[0] if own else tabled
    lengths = all_anglers().catch_at_length
    return Calibration(reference, occasions, welfare, lengths, np.ones(len(STATES)))


@cache
def latest_calibration(mrip_low: bool) -> Calibration:
    """Trips are fitted to 2019, and catches to 2019 and 2022, on the latest assessment's stock."""
    reference = latest.latest_biology().by_inch(latest.assessed_year(FIRST_YEAR)[0])[0]
    states = fitted()["states"].values()
    return calibrate(True, mrip_low)._replace(
        reference_stock=reference * (MRIP_STOCK_SCALE if mrip_low else 1),
        catch_at_length=np.array([np.multiply(s["catch_rate"], s["lengths"]) for s in states]),
        keeping=np.array([each["keeping"] for each in states]),
    )


def kept_share(limit: BagLimit, keeping: float, is_smallest: bool) -> Array:
    """Return the share of each inch class that is kept, while this bag has room."""
    under = BagLimit(limit.bag, limit.shortest - UNDERSIZE_INCHES, limit.shortest).legal_share()
    return limit.legal_share() * min(keeping, 1) + under * max(keeping - 1, 0) * is_smallest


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
    by_limits: dict[tuple[BagLimit, ...], Array] = defaultdict(lambda: np.zeros(HALF_MONTHS))
    by_limits[()] += closed
    for season in rules.seasons:
        limits = tuple(limit for limit in season.limits if limit.bag)
        by_limits[limits] += while_open * season.open_share()
    return Effort(
        {limits: float(each.sum()) for limits, each in by_limits.items() if each.any()},
        float(sum((each * welfare).sum() for each in by_limits.values())),
    )


def efforts_of(calibration: Calibration, steps: Sequence[Coast]) -> Efforts:
    shape = (len(steps), len(STATES), MOST_SEASONS + 1)
    found = Efforts(
        np.zeros(shape),
        np.zeros((*shape, 2), np.int64),
        np.zeros((*shape, 2, len(INCHES))),
        np.zeros(shape[:2]),
    )
    for step, coast in enumerate(steps):
        for state, effort in enumerate(spread_effort(calibration, coast)):
            found.baseline_welfare[step, state] = effort.baseline_welfare
            for period, (limits, occasions) in enumerate(effort.occasions.items()):
                found.occasions[step, state, period] = occasions
                for tier, limit in enumerate(limits):
                    found.bags[step, state, period, tier] = limit.bag
                    is_smallest = limit.shortest == min(each.shortest for each in limits)
                    shares = kept_share(limit, calibration.keeping[state], is_smallest)
                    found.legal[step, state, period, tier] = shares
    return found
