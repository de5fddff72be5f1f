"""How far the true stock may lie from its last assessment."""

import numpy as np
from scipy.special import ndtri

from mse_core.equations import LifeTable
from mse_core.stocks.dynamics import Vector
from mse_core.streams import Streams

# Each age has an error of its own, beside that of the whole stock. Its SD, over `start_sigma`, is
# the first of these for the newest year class, and halves with each age, down to the second.
NEWEST_SIGMA = 5 / 3
LEAST_SIGMA = 1 / 3


def own_sigmas(ages: int) -> Vector:
    return np.maximum(NEWEST_SIGMA * 0.5 ** (np.arange(ages) - 1.0), LEAST_SIGMA)


def spawn_shares(table: LifeTable, survivors: Vector) -> Vector:
    spawn = survivors * table.mature_weight * np.exp(-table.spawning_time * table.natural_mortality)
    return np.asarray((spawn + 1e-300) / (spawn + 1e-300).sum())


def biomass_sigma(table: LifeTable, survivors: Vector) -> float:
    """Return the SD of the log of spawning biomass, over `start_sigma`."""
    own = spawn_shares(table, survivors) * own_sigmas(len(survivors))
    return float(np.sqrt(1 + own @ own))


def even_normals(streams: Streams, purpose: str, *shape: int) -> Vector:
    """Return a Latin hypercube of normal draws, whose quantiles hardly depend on the seed."""
    ranks = streams.uniform(purpose, *shape).argsort(axis=0).argsort(axis=0)
    return np.asarray(ndtri((ranks + 0.5) / len(ranks)))


def start_errors(sigma: float, common: Vector, by_age: Vector) -> Vector:
    """Return [draw, age] multipliers of the assessed numbers, from standard normal draws.

    Each age's own error has a mean of 1, so that an uncertain year class is not a larger one.
    """
    own = sigma * own_sigmas(by_age.shape[1])
    return np.exp(sigma * common + own * by_age - own**2 / 2)


def even_start_errors(sigma: float, streams: Streams, ages: int) -> Vector:
    common, by_age = even_normals(streams, "start", 1), even_normals(streams, "start by age", ages)
    return start_errors(sigma, common, by_age)


def centre(table: LifeTable, survivors: Vector, errors: Vector) -> float:
    """Return what these errors must be divided by, for median biomass to be as assessed."""
    return float(np.median(errors @ spawn_shares(table, survivors)))
