"""An operating model's past, from its parameters and the real catches."""

from typing import NamedTuple

import numpy as np

from mse_core.bluefin import population
from mse_core.bluefin.calibration import past_deviations
from mse_core.bluefin.inputs import FIRST_YEAR, FITTED_YEARS, STOCKS, Array, past_catch, read_inputs
from mse_core.bluefin.population import TunaBiology
from mse_core.equations import beverton_holt

# Recruitment 1 and 3 have an early curve and a late one; 2 has one. Each is [curve, stock].
STEEPNESS = {"shifting": [[0.98, 0.6], [0.98, 0.9]], "steady": [[0.7, 0.6], [0.7, 0.6]]}
LATE_FROM = (1988, 1975)
EARLY_AGAIN = 2030
KIND_OF = {"1": "shifting", "2": "steady", "3": "shifting"}
BLOCK_YEARS = 2
BLOCKS = (FITTED_YEARS - 1) // BLOCK_YEARS


class Parameters(NamedTuple):
    unfished_recruits: Array  # [curve, stock]
    deviations: Array  # [block, stock] of log recruits, beyond ICCAT's, from the second year on
    mixing: Array


class Regime(NamedTuple):
    """The stock-recruit curves in force in one year, each [stock]."""

    unfished_recruits: Array
    steepness: Array

    def recruits(self, biology: TunaBiology, spawners: Array) -> Array:
        unfished = self.unfished_recruits * (biology.mature_weight @ biology.unfished_per_recruit)
        return beverton_holt(spawners, self.unfished_recruits, unfished, self.steepness)


class FittedPast(NamedTuple):
    biology: TunaBiology
    numbers: Array  # [year, stock, age] on 1 January
    removals: Array  # [year, area, stock]
    wanted_rate: Array  # [year, area]
    survivors: Array  # [stock, age] of the last year


def curve_in(recruitment: str, year: int) -> Array:
    """[stock]: 0 for the early curve, and 1 for the late."""
    reverted = recruitment == "3" and year >= EARLY_AGAIN
    return (np.greater_equal(year, LATE_FROM) & (not reverted)).astype(float)


def regime_in(recruitment: str, parameters: Parameters, year: int) -> Regime:
    curve, stocks = curve_in(recruitment, year).astype(int), [0, 1]
    steepness = np.array(STEEPNESS[KIND_OF[recruitment]])
    return Regime(parameters.unfished_recruits[..., curve, stocks], steepness[curve, stocks])


def log_deviations(recruitment: str, parameters: Parameters) -> Array:
    """Return those of recruits from their curve, [year, stock], from the second year on."""
    own = np.repeat(parameters.deviations, BLOCK_YEARS, axis=-2)
    return own + past_deviations(KIND_OF[recruitment])[1:]


def dynamic_unfished(biology: TunaBiology, regimes: list[Regime]) -> Array:
    """[year, stock] spawners of a stock that is never fished, and gets the unfished recruits."""
    numbers = regimes[0].unfished_recruits[..., None] * biology.unfished_per_recruit
    spawners = [population.spawning_biomass(biology, numbers)]
    for regime in regimes[1:]:
        numbers = population.aged(numbers * biology.half_survival**2, regime.unfished_recruits)
        spawners.append(population.spawning_biomass(biology, numbers))
    return np.array(spawners)


def run_history(recruitment: str, level: str, parameters: Parameters) -> FittedPast:
    biology, catches = population.biology_of(level, parameters.mixing), past_catch()
    depleted = [read_inputs("biology")["stocks"][stock]["numbers_1965"] for stock in STOCKS]
    first = regime_in(recruitment, parameters, FIRST_YEAR).unfished_recruits
    numbers, years = first[..., None] * biology.unfished_per_recruit * depleted, []
    deviations = np.exp(log_deviations(recruitment, parameters))
    for index, year in enumerate(range(FIRST_YEAR, FIRST_YEAR + FITTED_YEARS)):
        fished = population.fish(biology, numbers, population.selectivity_in(year), catches[index])
        years.append((numbers, fished.removals, fished.wanted_rate))
        if index + 1 < FITTED_YEARS:
            spawners = population.spawning_biomass(biology, numbers)
            expected = regime_in(recruitment, parameters, year + 1).recruits(biology, spawners)
            numbers = population.aged(fished.survivors, expected * deviations[..., index, :])
    leading = parameters.mixing.ndim
    every, removals, rates = (np.stack(each, axis=leading) for each in zip(*years, strict=True))
    return FittedPast(biology, every, removals, rates, fished.survivors)
