"""A stock's recruits to come. The projection and the true stock both draw them here."""

from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from mse_core.equations import RecruitmentModel, equilibrium_recruits
from mse_core.stocks import derived, dynamics
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.stock import Biology, Stock
from mse_core.stocks.written import Span

# Recruits fall below the lowest biomass on record, but never above this share of the target. A
# stock that has always been lightly fished would otherwise die out at its own limit F.
HIGHEST_FALL = 0.75
NO_FALL = 1e-100  # as the biomass below which recruits fall
QUANTILES = (np.arange(400) + 0.5) / 400


class Recruits(NamedTuple):
    """Numbers are thousands of fish."""

    model: RecruitmentModel
    past: Vector | None  # those to draw from; None for lognormal noise about a curve
    past_above: Vector | None = None  # after a year with biomass over the model's threshold
    sigma: float = 0.0  # of that noise
    autocorrelation: float = 0.0  # in the true stock; an agency draws each year afresh
    first: float | None = None  # those of the first year, if they are given

    @property
    def is_constant(self) -> bool:
        return self.model.alpha == NO_FALL and self.past_above is None

    def draws(self, normals: Vector) -> tuple[Vector, Vector]:
        """Return the usual draws and those above the threshold, for standard normal values."""
        usual = (
            np.exp(self.sigma * normals - self.sigma**2 / 2)
            if self.past is None
            else _interpolated(self.past, ndtr(normals))
        )
        above = self.past_above
        return usual, usual if above is None else _interpolated(above, ndtr(normals))


def _interpolated(past: Vector, chances: Vector) -> Vector:
    return np.asarray(np.interp(chances, np.linspace(0, 1, len(past)), np.sort(past)))


def curve_model(biology: Biology, unfished_biomass: float, lag: int) -> RecruitmentModel:
    h = biology.steepness
    scale = 4 * h * biology.unfished_recruits
    return RecruitmentModel(unfished_biomass * (1 - h) / scale, (5 * h - 1) / scale, lag)


def years_drawn(stock: Stock) -> Span | None:
    """Return the years that recruits are drawn from, or None for a curve or a constant."""
    assumed = stock.assumptions
    if assumed.recruits is None and assumed.recruitment == "typical_years":
        return stock.history.typical_years
    return assumed.recruits if isinstance(assumed.recruits, tuple) else None


def falling_below(stock: Stock) -> float:
    """Return the biomass below which recruits from past years fall in proportion to spawners."""
    now = derived.simulated_past(stock)[0][-1] / (1 + stock.assumptions.rho)
    highest = HIGHEST_FALL * stock.management.target_biomass
    return float(min(*stock.history.spawning_biomass, now, highest))


def recruits_to_come(stock: Stock) -> Recruits:
    assumed, history, lag = stock.assumptions, stock.history, stock.biology.lag
    past = above = None
    if years := years_drawn(stock):
        model = RecruitmentModel(falling_below(stock), 0.0, lag, most=1.0)
        past = np.array(history.recruits_in(years))
        if history.mean_recruits and assumed.recruits is None:
            past *= history.mean_recruits / _interpolated(past, QUANTILES).mean()
    elif assumed.recruits is not None:
        model, past = RecruitmentModel(NO_FALL, 0.0, lag, most=1.0), np.array([assumed.recruits])
    else:
        model = curve_model(stock.biology, derived.derive(stock).unfished_biomass, lag)
    if assumed.recruits_above:
        model = model._replace(threshold=assumed.recruits_above[0])
        above = np.array(history.recruits_in(assumed.recruits_above[1]))
    noise = stock.variability.recruitment
    return Recruits(model, past, above, noise.sigma, noise.autocorrelation, assumed.first_recruits)


def curve_recruits(stock: Stock, f: float) -> float:
    """Return the mean recruits at which its stock-recruit curve settles, when fished at F."""
    known = derived.derive(stock)
    ratio = dynamics.spawning_ratio(known.biology, known.selectivity, f)
    share = equilibrium_recruits(ratio, known.biology.steepness)
    return known.biology.unfished_recruits * max(float(share), 0.0)


def settled_recruits(stock: Stock, f: float) -> float:
    """Return the mean recruits at which the stock settles at F, under its own assumptions."""
    known, recruits = derived.derive(stock), recruits_to_come(stock)
    per_recruit = dynamics.spawners_per_recruit(known.biology, known.selectivity, f)
    if recruits.past_above is not None:
        mean = float(_interpolated(recruits.past_above, QUANTILES).mean())
        if mean * per_recruit >= recruits.model.threshold:
            return mean
    if recruits.past is None:
        return curve_recruits(stock, f)
    mean = float(_interpolated(recruits.past, QUANTILES).mean())
    return mean if mean * per_recruit >= recruits.model.alpha else 0.0


def median_over_mean(stock: Stock, f: float) -> float:
    """Return the settled biomass's median over its mean, taking it to be lognormal."""
    known, recruits = derived.derive(stock), recruits_to_come(stock)
    variance = np.expm1(recruits.sigma**2)  # of recruits, over their mean squared
    if recruits.past is not None:
        drawn = _interpolated(recruits.past, QUANTILES)
        variance = drawn.var() / max(drawn.mean() ** 2, 1e-300)
    table = dynamics.life_table(known.biology)
    mortality = table.natural_mortality + f * known.selectivity
    ages = np.arange(len(mortality) + 100)
    group = np.minimum(ages, len(mortality) - 1)  # the plus group, spread over its ages
    shares = np.exp(mortality[group] - np.cumsum(mortality[group])) * table.mature_weight[group]
    shares /= shares.sum()
    correlations = recruits.autocorrelation ** np.abs(ages - ages[:, None])
    return float((1 + shares @ ((1 + variance) ** correlations - 1) @ shares) ** -0.5)
