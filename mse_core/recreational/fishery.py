"""One year of all four fleets, and the years up to the latest assessment."""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.demand import Angling, Conditions, conditions_of, go_fishing
from mse_core.recreational.effort import MRIP_STOCK_SCALE, Efforts, calibrate, efforts_of
from mse_core.recreational.inputs import read_inputs
from mse_core.recreational.latest import REAL_RULES, latest
from mse_core.recreational.regulations import Coast, built_in
from mse_core.stocks.bundled import bundled_stock

# Of the ABC, and of past years' total catch.
COMMERCIAL_SHARE = bundled_stock("summer_flounder_2025").allocation.commercial_share or 0.0
COMMERCIAL = ("commercial_landings", "commercial_discards")
MRIP_CATCH_SCALE = 0.876  # of the recreational catch of 2019, if MRIP's estimates are too high
FISH_PER_UNIT = 1000


class World(NamedTuple):
    mrip_low: bool = False  # whether anglers are calibrated to MRIP's lower bounds
    small_stock: bool = False  # whether the stock is scaled to those bounds
    shifting: bool = False
    own_calibration: bool = False
    release_mortality: float = 0.1
    recruitment_regime: float = 1.0  # these two multiply means, once the options apply
    mortality_regime: float = 1.0
    from_latest: bool = False

    @property
    def stock_scale(self) -> float:
        return MRIP_STOCK_SCALE if self.small_stock else 1.0

    @property
    def unfished_recruits(self) -> float:
        return self.stock_scale * float(read_inputs("stock")["unfished_recruits"])

    def efforts(self, coasts: tuple[Coast, ...]) -> Efforts:
        return _efforts(self.own_calibration, self.mrip_low, coasts)

    def conditions(self, efforts: Efforts, numbers: Array, years_passed: int) -> Conditions:
        abundance = (
            population.by_inch(numbers)
            / calibrate(self.own_calibration, self.mrip_low).reference_stock
        )
        return conditions_of(efforts, abundance, years_passed * self.shifting)


@lru_cache(maxsize=32)
def _efforts(own: bool, mrip_low: bool, coasts: tuple[Coast, ...]) -> Efforts:
    return efforts_of(calibrate(own, mrip_low), coasts)


class Fishing(NamedTuple):
    """Each by replicate. Weights are metric tons, and a removal is a fish that dies."""

    pattern: Array  # [replicate, length] of all fleets
    exploited: Array  # [replicate, sex, age]
    total_catch: Array
    harvest: Array  # [replicate, state, sex] in weight
    dead_discards: Array  # [replicate, state] in weight


def recorded_patterns(numbers: Array, mrip_low: bool) -> dict[str, Array]:
    """Each fleet's fishing in 2019."""
    fished, patterns = population.fished_at_length(numbers), {}
    for name, fleet in read_inputs("stock")["fleets"].items():
        scale = MRIP_CATCH_SCALE if mrip_low and name not in COMMERCIAL else 1
        patterns[name] = population.fleet_pattern(name, scale * fleet["catch"], fished)
    return patterns


def fish(
    numbers: Array, commercial_catch: Array | float, angling: Angling, release_mortality: float
) -> Fishing:
    fished = population.fished_at_length(numbers)
    recorded = {name: read_inputs("stock")["fleets"][name]["catch"] for name in COMMERCIAL}
    commercial = sum(
        population.fleet_pattern(name, commercial_catch * catch / sum(recorded.values()), fished)
        for name, catch in recorded.items()
    )
    available = FISH_PER_UNIT * fished.sum(axis=1)
    killed = angling.kept.sum(axis=1) + release_mortality * angling.released.sum(axis=1)
    pattern = commercial + population.inches_to_bins(killed) / available
    exploited = population.exploitation(pattern)
    supplied = population.supplied(numbers, exploited)
    weights = population.bins_to_inches(supplied / available[:, None])  # [replicate, sex, inch]
    return Fishing(
        pattern=pattern,
        exploited=exploited,
        total_catch=np.einsum("rl,rsl->r", pattern, supplied),
        harvest=np.einsum("rpi,rsi->rps", angling.kept, weights),
        dead_discards=release_mortality
        * np.einsum("rpi,ri->rp", angling.released, weights.sum(axis=1)),
    )


class Past(NamedTuple):
    """A year before the options apply."""

    numbers: Array
    pattern: Array
    total_catch: Array


def past_years(world: World, drawn: Array, compiled: bool = True) -> Iterator[Past]:
    """Yield 2019 and, from the latest assessment, each year to its end, on its recruits.

    `drawn` are the numbers in 2019. Only total catches are at hand for the later years, so the
    commercial fleets take their usual share of those, and anglers fish under the real rules.
    """
    numbers, known = world.stock_scale * drawn, latest()
    if world.from_latest:
        numbers = known.scale * numbers
        numbers[..., 0] *= (world.stock_scale * known.recruits[0] / numbers[..., 0].sum(axis=1))[
            :, None
        ]
    pattern = np.sum(list(recorded_patterns(numbers, world.mrip_low).values()), axis=0)
    catch = population.weight_taken(pattern, population.fished_at_length(numbers)).sum(axis=1)
    yield Past(numbers, pattern, catch)
    for year, rules in enumerate(REAL_RULES if world.from_latest else (), 1):
        numbers = population.next_year(
            numbers, population.exploitation(pattern), 1.0, np.zeros(len(numbers))
        )
        numbers[..., 0] = 0.5 * world.stock_scale * known.recruits[year]
        conditions = world.conditions(world.efforts((built_in(rules),)), numbers, year)
        angling = go_fishing(conditions, compiled=compiled)
        fishing = fish(
            numbers, COMMERCIAL_SHARE * known.catch[year], angling, world.release_mortality
        )
        yield Past(numbers, pattern := fishing.pattern, fishing.total_catch)
