"""A projection under a rule or at a fixed F, after the catches that are already set."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from mse_core.kernels.stages import Array
from mse_core.loop.advice.projection import catch_at, f_for_catch
from mse_core.loop.advice.specifications import fish_one_year, specify
from mse_core.loop.model import Advice, Basis, Rule
from mse_core.projections.start import Assumptions, Start, basis_of

if TYPE_CHECKING:
    import pandas as pd


class Projection(NamedTuple):
    """Arrays are [year] or [year, draw]. Weights are metric tons, and F is apical."""

    start: Start
    set_years: int  # how many of the first years have a catch that was given
    ofl_sigma: float  # by which an ABC over its OFL is turned into P*
    ofl: Array
    abc: Array
    catch: Array
    f: Array
    ssb: Array
    notes: tuple[str, ...] = ()  # on what it assumes

    @property
    def years(self) -> range:
        return range(self.start.first_year, self.start.first_year + len(self.ofl))

    @property
    def p_star(self) -> Array:
        """The chance of overfishing that each ABC implies; nan where the catch was given."""
        with np.errstate(divide="ignore", invalid="ignore"):
            chance = np.where(self.abc > 0, ndtr(np.log(self.abc / self.ofl) / self.ofl_sigma), 0.0)
        chance[: self.set_years] = np.nan
        return chance

    @property
    def p_above_target(self) -> Array:
        return np.asarray((self.ssb >= self.start.target_biomass).mean(axis=1))

    def rows(self) -> list[dict[str, Any]]:
        """Return a row a year, of medians over the draws unless a name says otherwise."""
        low, middle, high = np.quantile(self.ssb, [0.05, 0.5, 0.95], axis=1)
        columns = {
            "year": np.array(self.years),
            "ofl": self.ofl,
            "p_star": self.p_star,
            "abc": self.abc,
            "catch": np.median(self.catch, axis=1),
            "f": np.median(self.f, axis=1),
            "ssb": middle,
            "ssb_q05": low,
            "ssb_q95": high,
            "p_above_target": self.p_above_target,
        }
        values = zip(*(each.tolist() for each in columns.values()), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in values]

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows())


def blank_advice(basis: Basis, catches: Sequence[float]) -> Advice:
    years, draws = basis.recruits.shape
    abc = np.zeros(years)
    abc[: len(catches)] = catches[:years]
    by_draw = (np.zeros((years, draws)) for _ in range(4))
    return Advice(np.zeros(years), abc, np.zeros(years), basis.numbers.copy(), *by_draw)


def _finished(start: Start, advice: Advice, set_years: int, ofl_sigma: float) -> Projection:
    by_draw = advice.projected_catch, advice.projected_f, advice.projected_biomass
    return Projection(start, set_years, ofl_sigma, advice.ofl, advice.abc, *by_draw)


def under_rule(
    start: Start,
    assumed: Assumptions,
    catches: Sequence[float],
    years: int,
    rule: Rule,
    ofl_sigma: float,
) -> Projection:
    """There must be at least one catch, since advice cannot apply in the assessment's own year."""
    basis = basis_of(start, assumed, years)
    advice = blank_advice(basis, catches)
    specify(start.biology, rule, basis, advice, 0, len(catches), years, rule.constant_abc, False)
    return _finished(start, advice, len(catches), rule.ofl_sigma or ofl_sigma)


def fish_at(start: Start, basis: Basis, catches: Sequence[float], f: float) -> Advice:
    """Take the catches, and then fish every draw at F."""
    biology, advice = start.biology, blank_advice(basis, catches)
    for year in range(len(advice.abc)):
        stock = biology, advice.projected, basis.selectivity
        advice.ofl[year] = np.median(catch_at(*stock, basis.f_limit))
        is_set = year < len(catches)
        rate = f_for_catch(*stock, catches[year], basis.highest_f) if is_set else f
        fish_one_year(biology, basis, advice, year, rate)
        advice.abc[year] = catches[year] if is_set else np.median(advice.projected_catch[year])
    return advice


def at_fixed_f(
    start: Start,
    assumed: Assumptions,
    catches: Sequence[float],
    years: int,
    f: float,
    ofl_sigma: float,
) -> Projection:
    advice = fish_at(start, basis_of(start, assumed, years), catches, f)
    return _finished(start, advice, len(catches), ofl_sigma)
