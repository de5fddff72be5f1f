"""What follows from a stock's figures: its selectivity curve, reference points and history."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq, least_squares
from scipy.special import expit

from mse_core.errors import InputError
from mse_core.stocks.stock import Biology, Fishery, Stock

Vector = NDArray[np.float64]
HIGHEST_F_LIMIT = 5.0
LOG_WIDTHS = (-3.0, 3.0)


@dataclass(frozen=True)
class Derived:
    curve: Vector  # parameters of the fishery's selectivity; see `curve_at_age`
    selectivity: Vector  # by age, with a peak of 1
    peak: float  # F at that peak, over the published F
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
        return np.nan_to_num(fitted / fitted.max()) - tabled

    with np.errstate(all="ignore"):
        curve = least_squares(gaps, start, xtol=1e-12, ftol=1e-12).x
        # A knife edge or a flat line has no best curve, and sends the fit off towards infinity.
        bounds = np.resize([[-5, len(tabled) + 5], LOG_WIDTHS], (len(start), 2)).T
        if not ((bounds[0] <= curve) & (curve <= bounds[1])).all():
            curve = least_squares(gaps, start, bounds=bounds).x
    # Rounded, so that the optimiser's last digits cannot differ between machines.
    return np.round(curve, 4)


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
    if (least := spawners_per_recruit(biology, selectivity, HIGHEST_F_LIMIT) / unfished) >= ratio:
        allowed = f"over {least:.2f}, which is all that this fishery can take; or a fixed f_limit"
        raise InputError("spr_limit", ratio, allowed)
    wanted = ratio * unfished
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

    total_mortality = biology.natural_mortality + np.outer(fishing_mortality, selectivity)
    numbers = numbers_through_time(np.array(history.recruits), total_mortality)
    last_biomass = spawning_biomass(biology, numbers[-1], total_mortality[-1])
    if not 1e-12 < last_biomass / history.spawning_biomass[-1] < 1e12:
        allowed = f"a figure that its recruits and F can give; they give {last_biomass:.3g}"
        raise InputError("the last spawning biomass", history.spawning_biomass[-1], allowed)
    scale = history.spawning_biomass[-1] / last_biomass

    return Derived(
        curve=curve,
        selectivity=selectivity,
        peak=float(peak),
        f_limit=management.f_limit
        or f_at_spawning_ratio(biology, selectivity, management.spr_limit or 0.0),
        unfished_biomass=biology.unfished_recruits * spawners_per_recruit(biology, selectivity, 0),
        initial_numbers=scale * numbers[0],
        recruits=scale * np.array(history.recruits),
        fishing_mortality=fishing_mortality,
        recruit_scale=scale,
    )


def rebuilt(stock: Stock) -> tuple[Vector, Vector]:
    """Spawning biomass and catch by year, from the published recruits and F, with no scaling."""
    biology, known = stock.biology, derive(stock)
    natural = np.array(biology.natural_mortality)
    fishing = np.outer(known.fishing_mortality, known.selectivity)
    numbers = numbers_through_time(np.array(stock.history.recruits), natural + fishing)
    biomass = [
        spawning_biomass(biology, *year) for year in zip(numbers, natural + fishing, strict=True)
    ]
    return np.array(biomass), caught_at_age(numbers, natural, fishing) @ biology.catch_weight


def implied_target(stock: Stock) -> float:
    """Spawners per recruit at the limit, times mean recruits."""
    known = derive(stock)
    per_recruit = spawners_per_recruit(stock.biology, known.selectivity, known.f_limit)
    return per_recruit * float(np.mean(stock.history.recruits))


def equilibrium_biomass(stock: Stock, f: float) -> float:
    """Under the stock-recruit curve."""
    biology, known, h = stock.biology, derive(stock), stock.biology.steepness
    spawners = biology.unfished_recruits * spawners_per_recruit(biology, known.selectivity, f)
    return max((4 * h * spawners - (1 - h) * known.unfished_biomass) / (5 * h - 1), 0.0)
