"""What follows from a stock's figures: its selectivity curve, reference points and history."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, least_squares
from scipy.special import expit

from mse_core.stocks.stock import Biology, Fishery, Stock

Vector = NDArray[np.float64]
HIGHEST_F_LIMIT = 5.0


@dataclass(frozen=True)
class Derived:
    curve: Vector  # parameters of the fishery's selectivity; see `curve_at_age`
    selectivity: Vector  # by age, with a peak of 1
    f_limit: float  # the true Fmsy proxy
    unfished_biomass: float
    initial_numbers: Vector  # by age, in the first year of the history
    recruits: Vector  # by year of the history
    fishing_mortality: Vector  # by year of the history, at the peak of `selectivity`
    recruit_scale: float  # applied to the published recruits, to hit the last published biomass


def curve_at_age(curve: Vector, ages: int) -> Vector:
    """A rising logistic, times a falling one for a dome. Each limb is (midpoint, log width)."""
    age = np.arange(ages)
    selected = expit((age - curve[0]) / np.exp(curve[1]))
    if len(curve) > 2:
        selected = selected * expit((curve[2] - age) / np.exp(curve[3]))
    return np.asarray(selected)


def fit_curve(fishery: Fishery) -> Vector:
    """Least squares against the tabled selectivity, both scaled to a peak of 1."""
    tabled = np.array(fishery.selectivity) / max(fishery.selectivity)
    selected_ages = np.flatnonzero(tabled >= 0.5)
    start = [selected_ages[0] - 0.5, -0.5]
    if fishery.form == "dome":
        start += [selected_ages[-1] + 0.5, -0.5]

    def gaps(curve: Vector) -> Vector:
        fitted = curve_at_age(curve, len(tabled))
        return np.asarray(fitted / fitted.max() - tabled)

    # Rounded, so that the optimiser's last digits cannot differ between machines.
    return np.round(least_squares(gaps, start, xtol=1e-12, ftol=1e-12).x, 4)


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


def f_at_spawning_ratio(biology: Biology, selectivity: Vector, ratio: float) -> float:
    """The F that leaves `ratio` of the unfished spawners per recruit."""
    wanted = ratio * spawners_per_recruit(biology, selectivity, 0.0)
    return float(
        brentq(lambda f: spawners_per_recruit(biology, selectivity, f) - wanted, 0, HIGHEST_F_LIMIT)
    )


@lru_cache(maxsize=32)
def derive(stock: Stock) -> Derived:
    biology, history, management = stock.biology, stock.history, stock.management
    curve = fit_curve(stock.fishery)
    selectivity = curve_at_age(curve, len(biology.maturity))
    selectivity /= selectivity.max()

    # A published F refers to one age, which need not be the curve's peak.
    peak = selectivity @ stock.fishery.selectivity / (selectivity @ selectivity)
    fishing_mortality = peak * np.array(history.fishing_mortality)

    # Run the published recruits and F forward from an equilibrium first year.
    total_mortality = biology.natural_mortality + np.outer(fishing_mortality, selectivity)
    numbers = initial_numbers = history.recruits[0] * numbers_per_recruit(total_mortality[0])
    for recruits, mortality in zip(history.recruits[1:], total_mortality[:-1], strict=True):
        survivors = numbers * np.exp(-mortality)
        numbers = np.concatenate(([recruits], survivors[:-1]))
        numbers[-1] += survivors[-1]
    scale = history.spawning_biomass[-1] / spawning_biomass(biology, numbers, total_mortality[-1])

    return Derived(
        curve=curve,
        selectivity=selectivity,
        f_limit=management.f_limit
        or f_at_spawning_ratio(biology, selectivity, management.spr_limit or 0.0),
        unfished_biomass=biology.unfished_recruits * spawners_per_recruit(biology, selectivity, 0),
        initial_numbers=scale * initial_numbers,
        recruits=scale * np.array(history.recruits),
        fishing_mortality=fishing_mortality,
        recruit_scale=scale,
    )
