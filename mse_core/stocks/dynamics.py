"""The stock's equations for NumPy arrays with age as their last axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mse_core import equations
from mse_core.equations import LifeTable
from mse_core.errors import InputError
from mse_core.stocks.fields import HIGHEST_F
from mse_core.stocks.stock import TONS, Biology

Vector = NDArray[np.float64]

MOST_STEPS = 60  # of Newton's method, for the F at an SPR


def life_table(biology: Biology) -> LifeTable:
    mature_weight = np.multiply(biology.maturity, biology.spawning_weight)
    in_tons = biology.ssb_unit == TONS
    return LifeTable(
        natural_mortality=np.array(biology.natural_mortality),
        catch_weight=np.array(biology.catch_weight),
        mature_weight=mature_weight,
        spawning_time=biology.spawning_time,
        spawn_per_ton=1.0 if in_tons else float(mature_weight.max() / max(biology.catch_weight)),
    )


def numbers_per_recruit(total_mortality: Vector) -> Vector:
    numbers = np.exp(-np.concatenate(([0.0], np.cumsum(total_mortality[:-1]))))
    numbers[-1] /= 1 - np.exp(-total_mortality[-1])
    return numbers


def spawning_biomass(biology: Biology, numbers: Vector, total_mortality: Vector) -> Any:
    """Return one value, or one for each row."""
    return equations.spawning_biomass(life_table(biology), numbers.T, total_mortality.T)


def spawners_per_recruit(biology: Biology, selectivity: Vector, f: float) -> float:
    return float(equations.spawners_per_recruit(life_table(biology), selectivity, f))


def yield_per_recruit(biology: Biology, selectivity: Vector, f: float) -> float:
    table = life_table(biology)
    numbers = numbers_per_recruit(table.natural_mortality + f * selectivity)
    return float(equations.catch_at(table, numbers, selectivity, f))


def spawning_ratio(biology: Biology, selectivity: Vector, f: float) -> float:
    """Return spawners per recruit at F, as a share of the unfished."""
    fished, unfished = (spawners_per_recruit(biology, selectivity, each) for each in (f, 0.0))
    return fished / unfished


def survivors_of(numbers: Vector, total_mortality: Vector, recruits: float) -> Vector:
    """Next year's numbers at age."""
    following = np.empty(len(numbers))
    equations.age_one_year(numbers, total_mortality, recruits, following)
    return following


def numbers_through_time(recruits: Vector, total_mortality: Vector) -> Vector:
    """[year, age], run forward from an equilibrium first year."""
    numbers = [recruits[0] * numbers_per_recruit(total_mortality[0])]
    for entering, mortality in zip(recruits[1:], total_mortality[:-1], strict=True):
        numbers.append(survivors_of(numbers[-1], mortality, entering))
    return np.array(numbers)


def caught_at_age(numbers: Vector, natural_mortality: Vector, fishing: Vector) -> Vector:
    return equations.caught(numbers, fishing, natural_mortality + fishing)


def f_at_spawning_ratio(biology: Biology, selectivity: Vector, ratio: float) -> float:
    """The F that leaves `ratio` of the unfished spawners per recruit."""
    if (least := spawning_ratio(biology, selectivity, HIGHEST_F)) >= ratio:
        allowed = f"over {least:.2f}, which is all that this fishery can take; or a fixed f_limit"
        raise InputError("spr_limit", ratio, allowed)
    table = life_table(biology)
    return float(equations.f_at_spawning_ratio(table, selectivity, ratio, HIGHEST_F, MOST_STEPS))
