"""What the model predicts for 2019 and the years since, to set against what was observed."""

from functools import cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.demand import go_fishing
from mse_core.recreational.effort import typical_stock
from mse_core.recreational.fishery import World, past_years, recorded_patterns
from mse_core.recreational.inputs import read_inputs
from mse_core.recreational.regulations import built_in


class Catch(NamedTuple):
    """Anglers' catch, in fish."""

    harvest: Array  # [state]
    releases: Array  # [state]
    at_length: Array  # [inch class] kept and released

    def coastwide_errors(self) -> tuple[float, float]:
        """Of harvest and of releases, relative to MRIP's estimates."""
        seen = observed()
        return (
            self.harvest.sum() / seen.harvest.sum() - 1,
            self.releases.sum() / seen.releases.sum() - 1,
        )


def observed() -> Catch:
    states = read_inputs("anglers")["states"].values()
    harvest, releases, at_length = (
        np.array([state[name] for state in states])
        for name in ("harvest", "releases", "catch_at_length")
    )
    return Catch(harvest, releases, at_length.sum(axis=0))


@cache
def hindcast(own: bool) -> Catch:
    """The base scenario's stock, under the status quo."""
    world = World(own_calibration=own)
    conditions = world.conditions(world.efforts((built_in("alt1"),)), typical_stock(False), 0)
    year = go_fishing(conditions, compiled=False)
    (kept,), (released,) = year.kept, year.released
    return Catch(kept.sum(axis=1), released.sum(axis=1), (kept + released).sum(axis=0))


@cache
def since_2019(own: bool) -> dict[str, list[float]]:
    """Return total catch and spawning biomass by year, up to the latest assessment's last."""
    world = World(own_calibration=own, from_latest=True)
    years = list(past_years(world, typical_stock(False), compiled=False))
    return {
        "catch": [float(year.total_catch[0]) for year in years],
        "spawning_biomass": [float(population.spawning_biomass(y.numbers)[0]) for y in years],
    }


def catch_at_age() -> dict[str, Array]:
    """By fleet, in thousands: each one's recorded weight, spread by its selectivity."""
    numbers = typical_stock(mrip_low=False)
    return {
        fleet: (population.at_mid_year(numbers) * population.exploitation(pattern))[0].sum(axis=0)
        for fleet, pattern in recorded_patterns(numbers, mrip_low=False).items()
    }
