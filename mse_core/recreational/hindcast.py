"""What the model predicts for 2019, to set against what was observed."""

from functools import cache
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.cycle import recorded_patterns
from mse_core.recreational.demand import calibrate, go_fishing, spread_effort, typical_stock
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
    calibration = calibrate(own, mrip_low=False)
    efforts = spread_effort(calibration, built_in("alt1"))
    year = go_fishing(calibration, efforts, typical_stock(mrip_low=False), shift_year=0)
    (kept,), (released,) = year.kept, year.released
    return Catch(kept.sum(axis=1), released.sum(axis=1), (kept + released).sum(axis=0))


def catch_at_age() -> dict[str, Array]:
    """By fleet, in thousands: each one's recorded weight, spread by its selectivity."""
    numbers = typical_stock(mrip_low=False)
    return {
        fleet: (population.at_mid_year(numbers) * population.exploitation(pattern))[0].sum(axis=0)
        for fleet, pattern in recorded_patterns(numbers, mrip_low=False).items()
    }
