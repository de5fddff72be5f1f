"""The past that ends at given numbers at age, found from the catches as a cohort analysis does."""

import numpy as np

from mse_core.stocks.dynamics import Vector
from mse_core.stocks.fields import HIGHEST_F
from mse_core.stocks.stock import Biology

MOST_STEPS = 50  # of Newton's method
TOLERANCE = 1e-6  # in the log of the catch


def plus_group_shares(numbers: Vector, total_mortality: Vector) -> Vector:
    """Return, by year, the share of the next year's plus group that was in it already."""
    alive = (numbers * np.exp(-total_mortality))[..., -2:]
    return np.asarray(alive[..., 1] / np.maximum(alive.sum(axis=-1), 1e-300))


def hindcast(
    biology: Biology,
    selectivity: Vector,
    survivors: Vector,
    catches: Vector,
    plus_shares: Vector,
    first_guess: Vector,
) -> tuple[Vector, Vector]:
    """Return numbers [replicate, year, age] and F [replicate, year], working back year by year.

    `survivors` is [replicate, age] on 1 January after the last catch, and its recruits are not
    used. With S(a) = N(a+1, t+1), each year's F solves C = sum of w S (exp(Z) - 1) s F / Z, and
    then N(a, t) = S(a) exp(Z). Run forward, these give back the catches and the survivors.
    """
    natural, weight = np.array(biology.natural_mortality), np.array(biology.catch_weight)
    numbers = np.empty((len(survivors), len(catches), len(natural)))
    f_by_year, following = np.zeros(numbers.shape[:2]), survivors
    for year in reversed(range(len(catches))):
        alive = np.concatenate([following[:, 1:], following[:, -1:]], axis=1)
        alive[:, -2:] *= [1 - plus_shares[year], plus_shares[year]]
        if catches[year] > 0:
            exposed = alive * weight * selectivity
            f_by_year[:, year] = _f_of(
                catches[year], exposed, natural, selectivity, first_guess[year]
            )
        following = alive * np.exp(natural + f_by_year[:, year, None] * selectivity)
        numbers[:, year] = following
    return numbers, f_by_year


def _f_of(
    catch: float, exposed: Vector, natural: Vector, selectivity: Vector, guess: float
) -> Vector:
    """Log catch is convex in log F, so Newton's method converges from any start."""
    f = np.full(len(exposed), min(max(guess, 1e-9), HIGHEST_F))
    for _ in range(MOST_STEPS):
        fishing = f[:, None] * selectivity
        total = natural + fishing
        deaths = np.expm1(total)
        per_f = exposed * deaths / total
        gap = np.log(catch / (f * per_f.sum(axis=1)))
        if not np.abs(gap).max() > TOLERANCE:
            break
        slope = 1 + (per_f * fishing * (1 + 1 / deaths - 1 / total)).sum(axis=1) / per_f.sum(axis=1)
        f = np.minimum(f * np.exp(gap / slope), HIGHEST_F)
    return f
