"""What follows from a stock's figures: its selectivity curve, reference points and history."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.optimize import least_squares
from scipy.special import expit

from mse_core.errors import InputError
from mse_core.stocks.dynamics import (
    Vector,
    caught_at_age,
    f_at_spawning_ratio,
    numbers_through_time,
    spawners_per_recruit,
    spawning_biomass,
    survivors_of,
)
from mse_core.stocks.hindcast import hindcast, plus_group_shares
from mse_core.stocks.plus_group import gathered
from mse_core.stocks.stock import Assumptions, Biology, Fishery, Stock

FEWEST_FISH = 1e-9  # at any age, as a share of all, so that every year class has some recruits
LOG_WIDTHS = (-3.0, 3.0)
# Where a curve only says how selectivity slides, a steeper one would make it swing wildly.
GENTLE_LOG_WIDTHS = (-1.0, 3.0)
LEAST_SELECTIVITY = 1e-7  # so that its logarithm is finite


@dataclass(frozen=True)
class Derived:
    biology: Biology  # with the ages that are simulated
    tabled: Vector  # the given selectivity, at those ages
    curve: Vector  # parameters of the fishery's selectivity; see `curve_at_age`
    selectivity: Vector  # by age, with a peak of 1
    peak: float  # F at that peak, over the published F
    f_limit: float  # the true Fmsy proxy
    unfished_biomass: float
    numbers: Vector  # [year of the history, age]
    fishing_mortality: Vector  # by year of the history, at the peak of `selectivity`
    recruit_scale: float  # the last published biomass, over that from published recruits and F

    @property
    def initial_numbers(self) -> Vector:
        return self.numbers[0].copy()

    @property
    def recruits(self) -> Vector:
        return self.numbers[:, 0].copy()

    @property
    def total_mortality(self) -> Vector:
        return self.biology.natural_mortality + np.outer(self.fishing_mortality, self.selectivity)

    @property
    def survivors(self) -> Vector:
        """The numbers at age in the year after the history, with no recruits."""
        return survivors_of(self.numbers[-1], self.total_mortality[-1], 0.0)

    def biomass_and_catch(self, numbers: Vector, f: Vector) -> tuple[Vector, Vector]:
        """Return spawning biomass and catch by year, given numbers and F by year."""
        natural, fishing = np.array(self.biology.natural_mortality), np.outer(f, self.selectivity)
        biomass = spawning_biomass(self.biology, numbers, natural + fishing)
        return biomass, caught_at_age(numbers, natural, fishing) @ self.biology.catch_weight


def curve_at_age(curve: Vector, ages: int) -> Vector:
    return curve_at(curve, np.arange(ages, dtype=float))


def curve_at(curve: Vector, age: Vector) -> Vector:
    """A rising logistic, times a falling one for a dome. Each limb is (midpoint, log width)."""
    selected = expit((age - curve[0]) / np.exp(curve[1]))
    if len(curve) > 2:
        selected = selected * expit((curve[2] - age) / np.exp(curve[3]))
    return np.asarray(selected)


def fit_curve(fishery: Fishery, log_widths: tuple[float, float] = LOG_WIDTHS) -> Vector:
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
        bounds = np.resize([[-5, len(tabled) + 5], log_widths], (len(start), 2)).T
        if not ((bounds[0] <= curve) & (curve <= bounds[1])).all():
            curve = least_squares(gaps, start, bounds=bounds).x
    # Rounded, so that the optimiser's last digits cannot differ between machines.
    return np.round(curve, 4)


def derive(stock: Stock) -> Derived:
    """Return the stock as assessed, before any assumption about its future."""
    timeless = stock.with_parts(management={"catches_set": None, "rebuild_by": None})
    return _derive(timeless.model_copy(update={"assumptions": Assumptions()}))


@lru_cache(maxsize=64)
def _derive(stock: Stock) -> Derived:
    """The history ends at the stock's last numbers at age, and takes its catches on the way.

    Without those numbers, it runs the published recruits and F forward, scaled to end at the
    published biomass.
    """
    peak = max(stock.fishery.selectivity)
    stock = gathered(stock, stock.biology.model_ages)
    biology, history, management = stock.biology, stock.history, stock.management
    if management.practice == "report":  # the reports put a smooth curve in the table's place
        curve = fit_curve(stock.fishery)
        selectivity = curve_at_age(curve, len(biology.maturity))
        selectivity /= selectivity.max()
        # A published F refers to one age, which need not be the curve's peak.
        peak = float(selectivity @ stock.fishery.selectivity / (selectivity @ selectivity))
    else:
        curve = fit_curve(stock.fishery, GENTLE_LOG_WIDTHS)
        selectivity = np.maximum(np.divide(stock.fishery.selectivity, peak), LEAST_SELECTIVITY)
    fishing_mortality = peak * np.array(history.fishing_mortality)

    total_mortality = biology.natural_mortality + np.outer(fishing_mortality, selectivity)
    numbers = numbers_through_time(np.array(history.recruits), total_mortality)
    last_biomass = float(spawning_biomass(biology, numbers[-1], total_mortality[-1]))
    if not 1e-12 < last_biomass / history.spawning_biomass[-1] < 1e12:
        allowed = f"a figure that its recruits and F can give; they give {last_biomass:.3g}"
        raise InputError("the last spawning biomass", history.spawning_biomass[-1], allowed)
    scale = history.spawning_biomass[-1] / last_biomass
    if history.last_numbers is None:
        numbers = scale * numbers
    else:
        last_numbers = np.maximum(history.last_numbers, FEWEST_FISH * sum(history.last_numbers))
        shares = plus_group_shares(numbers, total_mortality)
        shares[-1] = plus_group_shares(last_numbers, last_mortality(stock))
        survivors = survivors_of(last_numbers, last_mortality(stock), 0.0)
        (numbers,), (fishing_mortality,) = hindcast(
            biology,
            selectivity,
            survivors[None],
            np.array(history.catch),
            shares,
            fishing_mortality,
        )
        if not (np.isfinite(numbers).all() and numbers.max() < 1e30):
            raise InputError(
                "last_numbers", history.last_numbers, "numbers that can give the catches"
            )

    return Derived(
        biology=biology,
        tabled=np.array(stock.fishery.selectivity),
        curve=curve,
        selectivity=selectivity,
        peak=float(peak),
        f_limit=management.f_limit
        or f_at_spawning_ratio(biology, selectivity, management.spr_limit or 0.0),
        unfished_biomass=biology.unfished_recruits * spawners_per_recruit(biology, selectivity, 0),
        numbers=numbers,
        fishing_mortality=fishing_mortality,
        recruit_scale=scale,
    )


def last_mortality(stock: Stock) -> Vector:
    """Return total mortality by age in the last year of the history."""
    fishing = np.multiply(stock.history.fishing_mortality[-1], stock.fishery.selectivity)
    return np.array(stock.history.last_mortality or stock.biology.natural_mortality + fishing)


def published_f(stock: Stock) -> Vector:
    """Return the published F by year, at the peak of the model's selectivity."""
    return derive(stock).peak * np.array(stock.history.fishing_mortality)


def rebuilt(stock: Stock) -> tuple[Vector, Vector]:
    """Spawning biomass and catch by year, from the published recruits and F, with no scaling."""
    known, f = derive(stock), published_f(stock)
    total_mortality = known.biology.natural_mortality + np.outer(f, known.selectivity)
    numbers = numbers_through_time(np.array(stock.history.recruits), total_mortality)
    return known.biomass_and_catch(numbers, f)


def simulated_past(stock: Stock) -> tuple[Vector, Vector]:
    """Spawning biomass and catch by year, in the history that the simulations start from."""
    known = derive(stock)
    return known.biomass_and_catch(known.numbers, known.fishing_mortality)


def spawners_at_limit(stock: Stock) -> float:
    """Spawning biomass per recruit, when fished at the limit."""
    known = derive(stock)
    return spawners_per_recruit(known.biology, known.selectivity, known.f_limit)


def implied_target(stock: Stock) -> float:
    """Spawners per recruit at the limit, times the mean recruits of the typical years."""
    history = stock.history
    mean = history.mean_recruits or float(np.mean(history.recruits[history.typical]))
    return spawners_at_limit(stock) * mean
