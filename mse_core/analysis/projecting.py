"""From a user's choices to a projection, with notes on what it assumes."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.projections import rebuilding
from mse_core.projections.projection import Projection, at_fixed_f, under_rule
from mse_core.projections.start import Assumptions, Start, start_of
from mse_core.stocks import library
from mse_core.stocks.catches import check_catch_years
from mse_core.stocks.fields import HIGHEST_F
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.options import BUILT_IN
from mse_core.studies.rules import ControlRule
from mse_core.studies.rules.p_star import DEFAULT_OFL_CV, OFL_CVS, ofl_sigma

USUAL_RULE = "council_2020"
FOR_EXPLORING = "This is for exploring. Official advice comes from the agency's own projections."


def project(
    stock: Stock | str,
    *,
    catches: Mapping[int, Any] | None = None,
    years: Any = None,
    rule: Any = None,
    f: Any = None,
    rebuild_by: Any = None,
    chance: Any = None,
    ofl_cv: Any = None,
    constant_abc: bool = False,
    **recruitment: Any,
) -> Projection:
    """`recruitment` holds the arguments of `Assumptions.parse`."""
    found = stock if isinstance(stock, Stock) else library.entry(stock).stock
    start = start_of(found)
    assumed = Assumptions.parse(start, **recruitment)
    _check_choices(rule, f, rebuild_by, chance, constant_abc)
    cv = DEFAULT_OFL_CV if ofl_cv is None else checks.number("ofl_cv", ofl_cv, *OFL_CVS)
    set_catches, notes = _set_catches(found, catches or {}), assumption_notes(found, assumed)
    usual_years = max(found.management.assessment_interval + 1, len(set_catches) + 1)

    if rebuild_by is not None:
        first = start.first_year + len(set_catches)
        by = checks.whole_number("rebuild_by", rebuild_by, 0, first, first + rebuilding.LONGEST - 1)
        wanted = checks.number(
            "chance", rebuilding.USUAL_CHANCE if chance is None else chance, 0.01, 0.99
        )
        f = rebuilding.rebuilding_f(start, assumed, set_catches, by, wanted)
        times = rebuilding.rebuilding_times(start, assumed, set_catches, found.biology.first_age)
        notes = [rebuilding_note(start, f, by, wanted), times_note(times), *notes]
        usual_years = by - start.first_year + 1
    count = checks.whole_number("years", years, usual_years, 1, 2 * rebuilding.LONGEST)
    if f is not None:
        rate = checks.number("f", f, 0, HIGHEST_F)
        projection = at_fixed_f(start, assumed, set_catches, count, rate, ofl_sigma(cv))
    else:
        if not set_catches:
            set_catches = list(found.bridging_catches)
            notes.append(bridging_note(found))
        definition = _definition(rule)
        in_loop = replace(definition, constant_abc=constant_abc or definition.constant_abc).in_loop(
            cv
        )
        projection = under_rule(start, assumed, set_catches, count, in_loop, ofl_sigma(cv))
    return projection._replace(notes=(*notes, *shortfall_notes(projection), FOR_EXPLORING))


def _check_choices(rule: Any, f: Any, rebuild_by: Any, chance: Any, constant_abc: bool) -> None:
    chosen = [k for k, v in (("rule", rule), ("f", f), ("rebuild_by", rebuild_by)) if v is not None]
    if chosen[1:]:
        raise InputError("the choice of fishing", " and ".join(chosen), "just one of them")
    if chance is not None and rebuild_by is None:
        raise InputError("rebuild_by", None, "a year, to go with the chance")
    if constant_abc and chosen not in ([], ["rule"]):
        raise InputError("the choice of fishing", chosen[0], "a rule, to hold its ABC constant")


def _definition(rule: Any) -> ControlRule:
    if isinstance(rule, Mapping):
        rule = ControlRule.parse(rule, "rule")
    if not isinstance(rule, ControlRule):
        rule = BUILT_IN[
            checks.choice("rule", USUAL_RULE if rule is None else rule, BUILT_IN)
        ].definition
    assert isinstance(rule, ControlRule)
    return rule


def _set_catches(stock: Stock, given: Mapping[int, Any]) -> list[float]:
    """Return the stock's own, with those given in their place and after them."""
    by_year = dict(stock.management.catches_set or ()) | {
        checks.whole_number("a catch's year", year, 0, 1, 9999): checks.number(
            f"the catch in {year}", tons, 0, 1e13, "tons"
        )
        for year, tons in checks.table("catches", given).items()
    }
    check_catch_years("the catches", sorted(by_year.items()), stock.history.last_year + 1)
    return [by_year[year] for year in sorted(by_year)]


def bridging_note(stock: Stock) -> str:
    year = stock.history.last_year
    return f"The catch in {year + 1} is assumed to be that of {year}, since none is set."


def assumption_notes(stock: Stock, assumed: Assumptions) -> list[str]:
    if isinstance(assumed.recruits, tuple):
        text = "Recruits are drawn from those of {} to {}".format(*assumed.recruits)
    else:
        text = f"Recruits are {assumed.recruits:,.0f} thousand a year"
    if assumed.above:
        threshold, (first, last) = assumed.above
        text += f", or from {first} to {last} after a spawning biomass of {threshold:,.0f} or more"
    notes = [text + (f", in {assumed.draws:,} draws." if assumed.is_random else ".")]
    year, provenance = stock.history.last_year, stock.provenance
    if assumed.scale_newest != 1:
        notes.append(f"The recruits of {year} are multiplied by {assumed.scale_newest:g}.")
    if not stock.history.last_numbers or "last_numbers" in provenance.estimated:
        notes.append("The numbers at age are estimated here, from the published recruits and F.")
    if "target_biomass" in provenance.assumed:
        notes.append("The biomass target is assumed, and so is all that is read from it.")
    return notes


def shortfall_notes(projection: Projection) -> list[str]:
    short = np.median(projection.catch, axis=1) < 0.999 * projection.abc
    years = ", ".join(str(year) for year, each in zip(projection.years, short, strict=True) if each)
    return [f"The stock cannot supply the catch in {years}."] if years else []


def rebuilding_note(start: Start, f: float, year: int, chance: float) -> str:
    if f == start.f_limit:
        return (
            f"Even at the limit F, {f:.3g}, the stock is at its target in {year} with a chance of "
            f"{chance:.0%} or more."
        )
    return f"An F of {f:.3g} rebuilds the stock by {year} with a chance of {chance:.0%}."


def times_note(times: rebuilding.RebuildingTimes) -> str:
    if times.t_min is None or times.t_max is None:
        return (
            f"With these recruits it does not rebuild in {rebuilding.LONGEST} years, even unfished."
        )
    return (
        f"Counting from {times.first_year}, Tmin is {years_text(times.t_min)} "
        f"({times.year_of(times.t_min)}) and Tmax {years_text(times.t_max)} "
        f"({times.year_of(times.t_max)})."
    )


def years_text(years: int) -> str:
    return f"{years} year{'s' * (years != 1)}"
