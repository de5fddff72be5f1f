"""A projection under a rule or at a fixed F, after the catches that are already set."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from scipy.special import ndtr

from mse_core.equations import catch_at
from mse_core.kernels.stages import Array
from mse_core.loop.advice.specifications import f_taking, fish_one_year, set_abcs
from mse_core.loop.model import Advice, ProjectionInputs, Rule
from mse_core.projections.start import USUAL_DRAWS, AssessedStock, Draws, projection_inputs
from mse_core.stocks.quotas import Quotas, quotas_of

if TYPE_CHECKING:
    import pandas as pd

QUOTAS = ("commercial_quota", "recreational_limit", "discards")


class Rebuilding(NamedTuple):
    """A stock is rebuilt in the first year with an even chance of being at its target.

    All but `generation` and `chance` are calendar years, and None is never.
    """

    first_year: int  # of the plan
    t_min: int | None  # with no fishing
    t_max: int | None
    t_max_at_share_of_limit: int | None  # another way to set Tmax, if Tmin is over ten years
    generation: float  # years
    year: int | None  # under the fishing that was asked for
    by: int  # the year by which it should be rebuilt
    chance: float  # of being at its target then
    f: float | None = None  # the rebuilding F, if that was asked for

    @property
    def chance_text(self) -> str:
        """One that is just short of an even chance is not rounded up to it."""
        return f"{self.chance if self.chance >= 0.5 else min(self.chance, 0.49):.0%}"


class Projection(NamedTuple):
    """Arrays are [year] or [year, draw]. Weights are metric tons, and F is apical."""

    start: AssessedStock
    set_years: int  # how many of the first years have a catch that was given
    ofl_sigma: float  # by which an ABC over its OFL is turned into P*
    ofl: Array
    abc: Array
    catch: Array
    f: Array
    ssb: Array
    notes: tuple[str, ...] = ()  # on what it assumes, with the warnings first
    warnings: tuple[str, ...] = ()
    assumptions: tuple[str, ...] = ()  # those of the notes that say what is assumed
    settings: Mapping[str, Any] = {}  # the whole of the request
    rebuilding: Rebuilding | None = None
    stock: Any = None  # the `Stock`, with the assumptions that were asked for

    def first(self, years: int) -> "Projection":
        arrays = {name: getattr(self, name)[:years] for name in ("ofl", "abc", "catch", "f", "ssb")}
        return self._replace(**arrays)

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

    @property
    def p_overfishing(self) -> Array:
        """The share of draws in which each year's ABC, if it is caught, takes F above the limit."""
        f = self.f
        # One draw, or one F for all of them, says nothing of the chance.
        if (np.ptp(f, axis=1) == 0).any():
            inputs = projection_inputs(self.start, USUAL_DRAWS, len(self.abc))
            f = fish_at(self.start, inputs, self.abc.tolist(), 0.0).projected_f
        return np.asarray((f > self.start.f_limit).mean(axis=1))

    @property
    def quotas(self) -> list[Quotas]:
        """By year. A catch that is only assumed to be like the last is no ABC, and has none."""
        if self.stock is None:
            return [Quotas()] * len(self.abc)
        assumed = 0 if self.stock.management.catches_set else self.set_years
        allocation = self.stock.allocation
        return [Quotas()] * assumed + [
            quotas_of(abc, allocation) for abc in self.abc[assumed:].tolist()
        ]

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
            **{
                key: np.array([getattr(each, key) for each in self.quotas], float) for key in QUOTAS
            },
        }
        values = zip(*(each.tolist() for each in columns.values()), strict=True)
        return [dict(zip(columns, row, strict=True)) for row in values]

    def table(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.rows())


def blank_advice(inputs: ProjectionInputs, catches: Sequence[float]) -> Advice:
    years, draws = inputs.recruits.shape
    abc = np.zeros(years)
    abc[: len(catches)] = catches[:years]
    by_age = inputs.numbers.copy(), np.zeros(inputs.numbers.shape)
    by_draw = (np.zeros((years, draws)) for _ in range(4))
    return Advice(np.zeros(years), abc, np.zeros(years), *by_age, *by_draw)


def _finished(start: AssessedStock, advice: Advice, set_years: int, ofl_sigma: float) -> Projection:
    by_draw = advice.projected_catch, advice.projected_f, advice.projected_biomass
    return Projection(start, set_years, ofl_sigma, advice.ofl, advice.abc, *by_draw)


def under_rule(
    start: AssessedStock,
    draws: Draws,
    catches: Sequence[float],
    rule: Rule,
    specified: int,
    years: int,
    ofl_sigma: float = 0.0,
    given_abcs: Sequence[float] = (),
) -> Projection:
    """Set ABCs for `specified` years after the catches, of which there must be one at least.

    Any `given_abcs` take the place of the first of them.

    Every draw then takes the same catch, as it will before the next assessment. In any later
    years, and under a rebuilding plan, every draw is fished at the same rate instead, as later
    assessments would have it.
    """
    set_years, catches = len(catches), [*catches, *given_abcs[:specified]]
    inputs, stop = projection_inputs(start, draws, years), min(set_years + specified, years)
    first = len(catches)
    # A plan at the limit F changes nothing, so its figures are those of the ordinary rule.
    is_planned = 0 <= rule.rebuilding_f < (1 - 1e-3) * start.f_limit and start.is_below_target
    inputs = inputs._replace(first_rate_year=first if is_planned else stop)
    advice = blank_advice(inputs, catches)
    set_abcs(start.biology, rule, inputs, advice, 0, first, stop, rule.constant_abc, False)
    if stop < years:
        set_abcs(start.biology, rule, inputs, advice, 0, stop, years, False, False)
    return _finished(start, advice, set_years, rule.ofl_sigma or ofl_sigma)


def fish_at(
    start: AssessedStock, inputs: ProjectionInputs, catches: Sequence[float], f: float
) -> Advice:
    """Take the catches, and then fish every draw at F."""
    table, advice = start.biology, blank_advice(inputs, catches)
    for year in range(len(advice.abc)):
        numbers, is_set = advice.projected, year < len(catches)
        advice.ofl[year] = np.median(catch_at(table, numbers, inputs.selectivity, inputs.f_limit))
        advice.ofl[year] += start.outside_catch
        rate = f_taking(table, inputs, numbers, catches[year]) if is_set else f
        fish_one_year(table, inputs, advice, year, rate)
        advice.abc[year] = catches[year] if is_set else np.median(advice.projected_catch[year])
    return advice


def at_fixed_f(
    start: AssessedStock,
    draws: Draws,
    catches: Sequence[float],
    years: int,
    f: float,
    ofl_sigma: float = 0.0,
) -> Projection:
    advice = fish_at(start, projection_inputs(start, draws, years), catches, f)
    return _finished(start, advice, len(catches), ofl_sigma)


def at_given_abcs(
    start: AssessedStock, draws: Draws, abcs: Sequence[float], set_years: int, years: int
) -> Projection:
    """For a rule that has no OFL. Its last ABC is held."""
    catches = [*abcs, *[abcs[-1]] * years][:years]
    found = at_fixed_f(start, draws, catches, years, 0.0)
    found.ofl[set_years:] = np.nan
    return found._replace(set_years=set_years)
