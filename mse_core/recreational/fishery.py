"""The conditions of a run, and one year of all four fleets."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational.demand import Angling, Conditions, conditions_of
from mse_core.recreational.effort import (
    MRIP_STOCK_SCALE,
    Calibration,
    Efforts,
    calibrate,
    efforts_of,
    latest_calibration,
)
from mse_core.recreational.inputs import STOCK_ID, read_inputs
from mse_core.recreational.latest import latest_biology
from mse_core.recreational.population import (
    LengthBiology,
    bins_to_inches,
    inches_to_bins,
    length_biology,
)
from mse_core.recreational.regulations import Coast
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.quotas import quotas_of
from mse_core.stocks.stock import Stock

COMMERCIAL = ("commercial_landings", "commercial_discards")
MRIP_CATCH_SCALE = 0.876  # of the recreational catch of 2019, if MRIP's estimates are too high
FISH_PER_UNIT = 1000


class Shares(NamedTuple):
    """What becomes of each replicate's ABC, in metric tons."""

    commercial: Array  # landed and discarded
    recreational: Array
    harvest_limit: Array  # what anglers may land, after their expected dead discards


class World(NamedTuple):
    mrip_low: bool = False  # whether anglers are calibrated to MRIP's lower bounds
    small_stock: bool = False  # whether the stock is scaled to those bounds
    shifting: bool = False
    own_calibration: bool = False
    release_mortality: float = 0.1
    recruitment_regime: float = 1.0  # these two multiply means, once the options apply
    mortality_regime: float = 1.0
    assessment: Stock | None = None  # to start from, as it is assumed; without one, from 2019

    @property
    def stock_scale(self) -> float:
        return MRIP_STOCK_SCALE if self.small_stock else 1.0

    @property
    def unfished_recruits(self) -> float:
        return self.stock_scale * float(read_inputs("stock")["unfished_recruits"])

    @property
    def biology(self) -> LengthBiology:
        return latest_biology() if self.assessment else length_biology()

    @property
    def target_biomass(self) -> float:
        if self.assessment:
            return self.stock_scale * self.assessment.management.target_biomass
        return self.biology.target_biomass(self.unfished_recruits)

    @property
    def calibration(self) -> Calibration:
        if self.assessment:
            return latest_calibration(self.mrip_low)
        return calibrate(self.own_calibration, self.mrip_low)

    def efforts(self, coasts: tuple[Coast, ...]) -> Efforts:
        return _efforts(self, coasts)

    def conditions(self, efforts: Efforts, numbers: Array, years_passed: int) -> Conditions:
        by_inch = self.biology.by_inch(numbers)
        return conditions_of(self.calibration, efforts, by_inch, years_passed * self.shifting)

    def shares_of(self, abc: Array) -> Shares:
        """These are the steps of the Catch limits page."""
        given = (self.assessment or bundled_stock(STOCK_ID)).allocation
        given, rows = given.model_copy(update={"states": None, "price": None}), []
        for quotas in (quotas_of(each, given) for each in abc.tolist()):
            acts = (each.act if each else 0.0 for each in (quotas.commercial, quotas.recreational))
            rows.append((*acts, quotas.recreational_limit or 0.0))
        return Shares(*np.transpose(rows))


@lru_cache(maxsize=32)
def _efforts(world: World, coasts: tuple[Coast, ...]) -> Efforts:
    return efforts_of(world.calibration, coasts)


class Fishing(NamedTuple):
    """Each by replicate. Weights are metric tons, and a removal is a fish that dies."""

    pattern: Array  # [replicate, length] of all fleets
    exploited: Array  # [replicate, sex, age]
    total_catch: Array
    harvest: Array  # [replicate, state, sex] in weight
    dead_discards: Array  # [replicate, state] in weight


def recorded_patterns(numbers: Array, mrip_low: bool) -> dict[str, Array]:
    """Return each fleet's fishing in 2019."""
    biology, patterns = length_biology(), {}
    fished = biology.fished_at_length(numbers)
    for name, fleet in read_inputs("stock")["fleets"].items():
        scale = MRIP_CATCH_SCALE if mrip_low and name not in COMMERCIAL else 1
        patterns[name] = biology.fleet_pattern(name, scale * fleet["catch"], fished)
    return patterns


def fish(
    world: World, numbers: Array, commercial_catch: Array | float, angling: Angling
) -> Fishing:
    biology = world.biology
    fished = biology.fished_at_length(numbers)
    recorded = {name: read_inputs("stock")["fleets"][name]["catch"] for name in COMMERCIAL}
    commercial = sum(
        biology.fleet_pattern(name, commercial_catch * catch / sum(recorded.values()), fished)
        for name, catch in recorded.items()
    )
    available = FISH_PER_UNIT * fished.sum(axis=1)
    killed = angling.kept.sum(axis=1) + world.release_mortality * angling.released.sum(axis=1)
    pattern = commercial + inches_to_bins(killed) / available
    exploited = biology.exploitation(pattern)
    supplied = biology.supplied(numbers, exploited)
    weights = bins_to_inches(supplied / available[:, None])  # [replicate, sex, inch]
    released = np.einsum("rpi,ri->rp", angling.released, weights.sum(axis=1))
    return Fishing(
        pattern=pattern,
        exploited=exploited,
        total_catch=np.einsum("rl,rsl->r", pattern, supplied),
        harvest=np.einsum("rpi,rsi->rps", angling.kept, weights),
        dead_discards=world.release_mortality * released,
    )
