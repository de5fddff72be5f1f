"""What the model gives for years that are past, to set against surveys and NOAA's own model."""

from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational.demand import Angling, go_fishing
from mse_core.recreational.effort import typical_stock
from mse_core.recreational.fishery import World, fish, recorded_patterns
from mse_core.recreational.futures import draw_futures, recruits_in
from mse_core.recreational.inputs import (
    AREAS,
    FIRST_YEAR,
    STATES,
    STOCK_ID,
    read_inputs,
    surveyed,
)
from mse_core.recreational.latest import assessed_year, latest_biology
from mse_core.recreational.population import length_biology
from mse_core.recreational.regulations import Coast, amend, built_in, real_rules
from mse_core.stocks.bundled import bundled_stock
from mse_core.streams import Streams

TYPICAL_OF = 200  # futures, whose median stock stands for them all


class Catch(NamedTuple):
    """Anglers' catch, in fish."""

    harvest: Array  # [state]
    releases: Array  # [state]
    at_length: Array  # [inch class] kept and released

    def coastwide_errors(self, year: int = FIRST_YEAR) -> tuple[float, float]:
        """Return those of harvest and of releases, relative to MRIP's estimates."""
        kept, released = surveyed(year).sum(axis=1)
        return self.harvest.sum() / kept - 1, self.releases.sum() / released - 1


def observed() -> Catch:
    states = read_inputs("anglers")["states"].values()
    at_length = np.sum([state["catch_at_length"] for state in states], axis=0)
    harvest, releases = surveyed(FIRST_YEAR)
    return Catch(harvest, releases, at_length)


def _angling(world: World, coast: Coast, numbers: Array, compiled: bool = False) -> Angling:
    return go_fishing(world.conditions(world.efforts((coast,)), numbers, 0), compiled=compiled)


def _catch(year: Angling) -> Catch:
    (kept,), (released,) = year.kept, year.released
    return Catch(kept.sum(axis=1), released.sum(axis=1), (kept + released).sum(axis=0))


@cache
def hindcast(own: bool) -> Catch:
    """Return the catch from the study's stock of 2019, under its status quo."""
    return _catch(_angling(World(own_calibration=own), built_in("alt1"), typical_stock(False)))


def catch_at_age() -> dict[str, Array]:
    """Return thousands by fleet in 2019: each one's recorded weight, spread by its selectivity."""
    numbers, biology = typical_stock(mrip_low=False), length_biology()
    return {
        fleet: (biology.at_mid_year(numbers) * biology.exploitation(pattern))[0].sum(axis=0)
        for fleet, pattern in recorded_patterns(numbers, mrip_low=False).items()
    }


def latest_world() -> World:
    return World(assessment=bundled_stock(STOCK_ID))


@cache
def assessed_catch(year: int) -> Catch:
    """Return the catch from the latest assessment's stock in that year, under the real rules."""
    return _catch(_angling(latest_world(), real_rules(year), assessed_year(year)[0]))


def assessed_biomass(year: int) -> float:
    """Return that of the assessment's fish at spawning time, at this model's sizes."""
    return float(latest_biology().spawning_biomass(*assessed_year(year))[0])


@lru_cache(maxsize=16)
def next_stock(world: World) -> Array:
    """Return the median numbers in the first year of the options, as one replicate."""
    future, biology = draw_futures(world, Streams(1, "typical", range(TYPICAL_OF))), world.biology
    numbers = biology.aged(future.numbers, future.exploited)
    spawners = biology.spawning_biomass(future.numbers, future.exploited)
    numbers[..., 0] = 0.5 * recruits_in(world, future, 0, numbers, spawners)[:, None]
    return np.asarray(np.median(numbers, axis=0, keepdims=True))


def harvest_in(
    world: World, area: str, coast: Coast, numbers: Array, compiled: bool = False
) -> float:
    """Return the metric tons that anglers keep in a year."""
    angling = _angling(world, coast, numbers, compiled)
    [by_state] = fish(world, numbers, 0.0, angling).harvest.sum(axis=2)
    return float(by_state[[state in AREAS[area] for state in STATES]].sum())


@cache
def beside_noaa() -> list[tuple[dict[str, Any], float]]:
    """Return each of NOAA's runs, with this model's change in harvest. None was fitted to."""
    found, last_year = [], bundled_stock(STOCK_ID).history.last_year
    for run in read_inputs("since_2019")["noaa_runs"]:
        is_past = run["year"] <= last_year
        numbers = assessed_year(run["year"])[0] if is_past else next_stock(latest_world())
        before = real_rules(run["before"])
        after = real_rules(run["after"]) if "after" in run else amend(before, run["states"], "run")
        old, new = (
            harvest_in(latest_world(), run["area"], each, numbers) for each in (before, after)
        )
        found.append((run, new / old - 1))
    return found
