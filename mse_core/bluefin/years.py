"""The years between one decision and the next, compiled: fish, recruit and observe."""

from math import exp, isnan, log, sqrt
from typing import NamedTuple

from mse_core.bluefin.inputs import FITTED_YEARS, PAST_YEARS
from mse_core.bluefin.population import HIGHEST_HARVEST_RATE
from mse_core.equations import beverton_holt
from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array, stage


class Futures(NamedTuple):
    """Normal draws for the years after the fit, the same for every procedure."""

    recruitment: Array  # [future, year, stock]
    observation: Array  # [future, year, index]


class FutureYears(NamedTuple):
    """Each is [future, year, ...], from 1965. Only data are filled in before 2020."""

    spawning_biomass: Array  # [stock]
    total_biomass: Array  # [stock]
    area_biomass: Array  # [area]
    removals: Array  # [stock]
    catch: Array  # [area]
    tacs: Array  # [area]
    observed: Array  # [index]


class TunaDynamics(NamedTuple):
    """An operating model, as the arrays that a year needs."""

    half_survival: Array  # [age]
    exposed: Array  # [area, stock, age] the share present, times the fishery's selectivity
    vulnerable_weight: Array  # [area, stock, age] at mid-year, for each fish of 1 January
    measures: Array  # [stock, age, measure] what a fish adds to each of the sums below
    unfished_recruits: Array  # [year, stock]
    unfished_spawners: Array  # [year, stock]
    steepness: Array  # [year, stock]
    variability: Array  # [year, stock, 2] the SD and autocorrelation of log recruits
    index_errors: Array  # [index, 2] the SD and autocorrelation of each index's log error
    removed_per_catch: Array  # [area]


# Where each sum over the fish starts among the measures. The first three have two values each.
SPAWNERS = 0
BIOMASS = 2
IN_AREA = 4
INDICES = 6


class TunaStocks(NamedTuple):
    """Each future on 1 January."""

    numbers: Array  # [future, stock, age]
    sums: Array  # [future, measure]
    deviation: Array  # [future, stock] of log recruits, in standard deviations
    error: Array  # [future, index] in logs


@stage
def fish(model: TunaDynamics, numbers: Array, catch: Array, removals: Array, year: int) -> None:
    """Take each area's catch at mid-year. `catch` is lowered if the area cannot supply it."""
    east = _harvest_rate(model, numbers, 0, catch, removals, year)
    west = _harvest_rate(model, numbers, 1, catch, removals, year)
    for stock in range(2):
        for age in range(len(model.half_survival)):
            taken = east * model.exposed[0, stock, age] + west * model.exposed[1, stock, age]
            numbers[stock, age] *= model.half_survival[age] ** 2 * (1 - taken)


@stage
def _harvest_rate(
    model: TunaDynamics, numbers: Array, area: int, catch: Array, removals: Array, year: int
) -> float:
    eastern = western = 0.0
    for age in range(len(model.half_survival)):
        eastern += numbers[0, age] * model.vulnerable_weight[area, 0, age]
        western += numbers[1, age] * model.vulnerable_weight[area, 1, age]
    scale = model.removed_per_catch[area] if year >= FITTED_YEARS else 1.0
    rate = min(scale * catch[area] / max(eastern + western, 1e-12), HIGHEST_HARVEST_RATE)
    removals[0] += rate * eastern
    removals[1] += rate * western
    if year >= PAST_YEARS and rate == HIGHEST_HARVEST_RATE:
        catch[area] = rate * (eastern + western) / scale
    return float(rate)


@stage
def recruit(model: TunaDynamics, state: TunaStocks, future: int, draws: Array, year: int) -> None:
    """Age the survivors, and add the recruits of last year's spawners."""
    for stock in range(2):
        numbers, oldest = state.numbers[future, stock], len(model.half_survival) - 1
        numbers[oldest - 1] += numbers[oldest]
        for age in range(oldest, 0, -1):
            numbers[age] = numbers[age - 1]
        sigma, rho = model.variability[year, stock, 0], model.variability[year, stock, 1]
        deviation = rho * state.deviation[future, stock] + sqrt(1 - rho**2) * draws[stock]
        state.deviation[future, stock] = deviation
        numbers[0] = exp(sigma * deviation - sigma**2 / 2) * beverton_holt(
            state.sums[future, SPAWNERS + stock],
            model.unfished_recruits[year, stock],
            model.unfished_spawners[year, stock],
            model.steepness[year, stock],
        )


@stage
def add_up(measures: Array, numbers: Array, sums: Array) -> None:
    sums[:] = 0.0
    for stock in range(2):
        for age in range(numbers.shape[1]):
            count, row = numbers[stock, age], measures[stock, age]
            for measure in range(len(sums)):
                sums[measure] += count * row[measure]


@stage
def observe(
    model: TunaDynamics, sums: Array, draws: Array, error: Array, observed: Array, year: int
) -> None:
    """An index's error carries on from that of its last real value."""
    for index in range(len(error)):
        sigma, rho = model.index_errors[index, 0], model.index_errors[index, 1]
        signal = max(sums[INDICES + index], 1e-30)
        error[index] = rho * error[index] + sigma * sqrt(1 - rho**2) * draws[index]
        if year >= PAST_YEARS - 1:
            observed[index] = signal * exp(error[index])
        elif not isnan(observed[index]):
            error[index] = log(observed[index] / signal)


@kernel
def advance(
    model: TunaDynamics,
    futures: Futures,
    state: TunaStocks,
    out: FutureYears,
    first: int,
    stop: int,
) -> None:
    """Take the catches in `out` from year `first`, and arrive at 1 January of year `stop`."""
    for future in range(len(state.numbers)):
        numbers, sums = state.numbers[future], state.sums[future]
        for year in range(first, stop):
            out.removals[future, year] = 0.0
            fish(model, numbers, out.catch[future, year], out.removals[future, year], year)
            now, step = year + 1, year + 1 - FITTED_YEARS
            if now == out.catch.shape[1]:
                break
            recruit(model, state, future, futures.recruitment[future, step], now)
            add_up(model.measures, numbers, sums)
            for side in range(2):
                out.spawning_biomass[future, now, side] = sums[SPAWNERS + side]
                out.total_biomass[future, now, side] = sums[BIOMASS + side]
                out.area_biomass[future, now, side] = sums[IN_AREA + side]
            draws, error = futures.observation[future, step], state.error[future]
            observe(model, sums, draws, error, out.observed[future, now], now)
