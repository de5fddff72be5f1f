"""Gathering a long-lived stock's old ages, since a run's time grows with the square of the ages."""

from collections.abc import Sequence

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks import dynamics
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.stock import Stock

QUICK_AGES = 25  # a stock with no more ages than this is left whole
FEWEST_KEPT = 15
LARGEST_CHANGE = 0.01


def tabled_limit(stock: Stock) -> tuple[Vector, float]:
    """Return the tabled selectivity, with a peak of 1, and the limit F at that peak."""
    selectivity = np.divide(stock.fishery.selectivity, max(stock.fishery.selectivity))
    limit, ratio = stock.management.f_limit, stock.management.spr_limit or 0.0
    return selectivity, limit or dynamics.f_at_spawning_ratio(stock.biology, selectivity, ratio)


def gathered(stock: Stock, ages: int | None) -> Stock:
    """Return the stock with this many ages.

    The plus group takes the means of the ages in it, weighted by their numbers at half the limit
    F. That is midway between the unfished stock and the fished one, which both matter.
    """
    biology, history = stock.biology, stock.history
    if ages is None or ages >= len(biology.maturity):
        return stock
    selectivity, f = tabled_limit(stock)
    plus = slice(ages - 1, None)
    numbers = dynamics.numbers_per_recruit(biology.natural_mortality + f / 2 * selectivity)

    def mean(values: Sequence[float], weights: Vector) -> tuple[float, ...]:
        return (
            *values[: ages - 1],
            float(np.average(values[plus], weights=weights[plus] + 1e-300)),
        )

    shorter = {
        "natural_mortality": mean(biology.natural_mortality, numbers),
        "maturity": mean(biology.maturity, numbers),
        "spawning_weight": mean(biology.spawning_weight, numbers * biology.maturity),
        "catch_weight": mean(biology.catch_weight, numbers * selectivity),
    }
    last = {}
    if history.last_numbers:
        last["last_numbers"] = (*history.last_numbers[: ages - 1], sum(history.last_numbers[plus]))
        if history.last_mortality:
            last["last_mortality"] = mean(history.last_mortality, np.array(history.last_numbers))
    fishery = {"selectivity": mean(stock.fishery.selectivity, numbers)}
    return stock.with_parts(biology=shorter, fishery=fishery, history=last)


def reference_values(stock: Stock) -> Vector:
    """Return the limit F, spawners per recruit at 0 and at it, its yield, and the last biomass."""
    biology, (selectivity, f) = stock.biology, tabled_limit(stock)
    natural = np.array(biology.natural_mortality)
    numbers = dynamics.numbers_per_recruit(natural + f * selectivity)
    last = np.array(stock.history.last_numbers or numbers)
    return np.array(
        [
            f,
            *(dynamics.spawners_per_recruit(biology, selectivity, each) for each in (0, f)),
            dynamics.yield_per_recruit(biology, selectivity, f),
            dynamics.spawning_biomass(biology, last, natural),
        ]
    )


def largest_change(stock: Stock, ages: int | None) -> float:
    return float(
        np.abs(reference_values(gathered(stock, ages)) / reference_values(stock) - 1).max()
    )


def fewest_ages(stock: Stock) -> int | None:
    """Return the fewest ages that change no reference value by 1%, or None to keep them all."""
    count = len(stock.biology.maturity)
    for ages in range(FEWEST_KEPT, count if count > QUICK_AGES else 0):
        try:
            if largest_change(stock, ages) < LARGEST_CHANGE:
                return ages
        except InputError:  # with so few ages, no F gives the limit's spawners per recruit
            continue
    return None
