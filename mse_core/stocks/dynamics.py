"""The equations of an age-structured stock, in NumPy. Lists by age end in a plus group."""

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mse_core.errors import InputError
from mse_core.stocks.fields import HIGHEST_F
from mse_core.stocks.stock import Biology

Vector = NDArray[np.float64]


def numbers_per_recruit(total_mortality: Vector) -> Vector:
    numbers = np.exp(-np.concatenate(([0.0], np.cumsum(total_mortality[:-1]))))
    numbers[-1] /= 1 - np.exp(-total_mortality[-1])
    return numbers


def spawning_biomass(biology: Biology, numbers: Vector, total_mortality: Vector) -> float:
    survivors = numbers * np.exp(-biology.spawning_time * total_mortality)
    return float(np.sum(survivors * biology.maturity * biology.spawning_weight))


def spawners_per_recruit(biology: Biology, selectivity: Vector, f: float) -> float:
    total_mortality = np.array(biology.natural_mortality) + f * selectivity
    return spawning_biomass(biology, numbers_per_recruit(total_mortality), total_mortality)


def spawning_ratio(biology: Biology, selectivity: Vector, f: float) -> float:
    """Return spawners per recruit at F, as a share of the unfished."""
    fished, unfished = (spawners_per_recruit(biology, selectivity, each) for each in (f, 0.0))
    return fished / unfished


def survivors_of(numbers: Vector, total_mortality: Vector, recruits: float) -> Vector:
    """Next year's numbers at age."""
    alive = numbers * np.exp(-total_mortality)
    return np.concatenate(([recruits], alive[:-2], [alive[-2] + alive[-1]]))


def numbers_through_time(recruits: Vector, total_mortality: Vector) -> Vector:
    """[year, age], run forward from an equilibrium first year."""
    numbers = [recruits[0] * numbers_per_recruit(total_mortality[0])]
    for entering, mortality in zip(recruits[1:], total_mortality[:-1], strict=True):
        numbers.append(survivors_of(numbers[-1], mortality, entering))
    return np.array(numbers)


def caught_at_age(numbers: Vector, natural_mortality: Vector, fishing: Vector) -> Vector:
    """Baranov's equation."""
    total = natural_mortality + fishing
    return numbers * fishing / total * -np.expm1(-total)


def f_at_spawning_ratio(biology: Biology, selectivity: Vector, ratio: float) -> float:
    """The F that leaves `ratio` of the unfished spawners per recruit."""
    unfished = spawners_per_recruit(biology, selectivity, 0.0)
    if (least := spawning_ratio(biology, selectivity, HIGHEST_F)) >= ratio:
        allowed = f"over {least:.2f}, which is all that this fishery can take; or a fixed f_limit"
        raise InputError("spr_limit", ratio, allowed)
    wanted = ratio * unfished
    return float(
        brentq(lambda f: spawners_per_recruit(biology, selectivity, f) - wanted, 0, HIGHEST_F)
    )
