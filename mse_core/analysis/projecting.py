"""The one request for a projection, which the page, the command line and Python all make."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.projections import rebuilding
from mse_core.projections.projection import (
    Projection,
    Rebuilding,
    at_fixed_f,
    at_given_abcs,
    under_rule,
)
from mse_core.projections.start import (
    MOST_DRAWS,
    USUAL_DRAWS,
    Draws,
    assessed,
    for_committee,
    usual_draws,
)
from mse_core.stocks import library
from mse_core.stocks.fields import HIGHEST_F, SETTABLE
from mse_core.stocks.opening import checked_settings, setting_of, with_settings
from mse_core.stocks.stock import Stock
from mse_core.stocks.written import check_catch_years
from mse_core.studies.comparison import HIGHEST_SEED
from mse_core.studies.control_rules.adopted_limits import adopted_for, bundled_id
from mse_core.studies.control_rules.assumptions import assumption_notes, catches_note, recorded
from mse_core.studies.control_rules.cautions import stock_warnings
from mse_core.studies.control_rules.options import BUILT_IN
from mse_core.studies.control_rules.practice import committee_rule, first_index_abcs
from mse_core.studies.control_rules.stock_of import is_rebuilding, plan_years
from mse_core.studies.rules import ControlRule
from mse_core.studies.rules.p_star import ofl_sigma

FOR_EXPLORING = "This is for exploring. Official advice comes from the agency's own projections."
INDEX_NOTE = (
    "Ismooth has no OFL. Its ABC follows the survey that the assessed stock would have given, not "
    "the real survey, and is held in every later year."
)


def project(
    stock: Stock | str,
    *,
    catches: Mapping[int, Any] | None = None,
    years: Any = None,
    rule: Any = None,
    f: Any = None,
    rebuild_by: Any = None,
    chance: Any = None,
    replicates: Any = None,
    seed: Any = None,
    assume: Mapping[str, Any] | None = None,
) -> Projection:
    """`assume` holds settings of the stock. The rule is its own, unless one is given."""
    stored = stock if isinstance(stock, Stock) else library.entry(stock).stock
    assumed = dict(checked_settings(assume or {}, "an argument"))
    _check_choices(rule, f, rebuild_by, chance, assumed)
    if isinstance(rule, str):
        assumed["rule"], rule = rule, None
    found = for_committee(_with_catches(with_settings(stored, assumed), catches or {}))
    start, definition = assessed(found), _definition(rule, found)
    asked = Draws(
        checks.whole_number("replicates", replicates, USUAL_DRAWS.number, 1, MOST_DRAWS),
        checks.whole_number("seed", seed, USUAL_DRAWS.seed, 0, HIGHEST_SEED),
    )
    draws, sigma = usual_draws(start, asked), ofl_sigma(found.assumptions.ofl_cv)
    # A fixed F can start at once, but advice cannot apply in the assessment's own year.
    is_bridged = f is None or bool(found.management.catches_set)
    set_catches = found.bridging_catches if is_bridged else ()
    specified = found.management.assessment_interval
    usual_years, plan_f, wanted = max(len(set_catches), 1) + specified, None, None

    if rebuild_by is not None:
        first = start.first_year + len(set_catches)
        by = checks.whole_number(
            "rebuild_by", rebuild_by, 0, first, first + rebuilding.LONGEST_PLAN - 1
        )
        found, wanted = with_settings(found, {"rebuild_by": by}), _chance(chance, draws)
        plan_f = rebuilding.rebuilding_f(start, draws, set_catches, by, wanted or 0.5)
        definition, usual_years = (
            replace(definition.with_curve("to go with a plan"), rebuilding_f=plan_f),
            by - start.first_year + 1,
        )
    count = checks.whole_number("years", years, usual_years, 1, 2 * rebuilding.LONGEST_PLAN)
    if plan_f is None and (definition.constant_abc or assumed.get("constant_abc") == "yes"):
        specified = max(count - len(set_catches), 1)  # one ABC for all the years asked for
    rate = None if f is None else checks.number("f", f, 0, HIGHEST_F)
    in_loop = committee_rule(definition, found)

    def projected(length: int) -> Projection:
        if rate is not None:
            return at_fixed_f(start, draws, set_catches, length, rate, sigma)
        if not definition.HAS_CURVE:
            abcs = first_index_abcs(in_loop, found)
            return at_given_abcs(start, draws, abcs, len(set_catches), length)
        # The ABCs of one specification are set together, however few of them are shown.
        whole, given = max(length, len(set_catches) + specified), definition.first_abcs
        return under_rule(start, draws, set_catches, in_loop, specified, whole, sigma, given).first(
            length
        )

    projection, plan = projected(count), None
    if is_rebuilding(found) or plan_f is not None:
        first_age, span = found.biology.first_age, plan_years(found)
        plan = rebuilding.rebuilding_of(start, draws, set_catches, projected, first_age, *span)
        plan = plan._replace(f=plan_f)

    warnings = [
        *(_plan_warnings(plan, found) if plan else []),
        *shortfall_notes(projection),
        *(_excess_warnings(projection) if definition.first_abcs else []),
        *stock_warnings(found, bundled_id(stored)),
    ]
    assumptions = [
        *([catches_note(found)] if is_bridged else []),
        *assumption_notes(found),
        *[INDEX_NOTE] * (rate is None and not definition.HAS_CURVE),
    ]
    notes = [
        *(_plan_notes(plan, projection, found, draws, wanted) if plan else []),
        *assumptions,
        *_adopted_notes(projection, found),
        _method_note(found, draws, rate, in_loop.constant_abc and specified),
        FOR_EXPLORING,
    ]
    fishing = {"f": rate, "rebuilding_f": plan_f, "chance": wanted}
    settings = {
        **recorded(found),
        **{key: setting_of(found, key) for key in _edited(found)},
        **({"rule": {"name": "Your own", **_definition(rule, found).settings()}} if rule else {}),
        "constant_abc": bool(in_loop.constant_abc),
        **{"catches": dict(found.management.catches_set or ()), "years": count},
        **{key: value for key, value in fishing.items() if value is not None},
        **{"replicates": draws.number, "seed": draws.seed},
    }
    return projection._replace(
        notes=(*warnings, *notes),
        warnings=tuple(warnings),
        assumptions=tuple(assumptions),
        settings=settings,
        rebuilding=plan,
        stock=found,
    )


def _edited(stock: Stock) -> list[str]:
    edited = stock.provenance.edited
    return [key for key, each in SETTABLE.items() if each.key in edited and each.path]


def _adopted_notes(projection: Projection, stock: Stock) -> list[str]:
    """Set the first OFL that was published beside ours or, failing that, the first new quota."""
    adopted, rows = adopted_for(stock), projection._replace(stock=stock).rows()
    for key, name, skipped in (
        ("ofl", "OFL", 0),
        ("commercial_quota", "quota", projection.set_years),
    ):
        for row in rows[skipped:]:
            if (official := adopted.limits.get(row["year"], {}).get(key)) and row[key] >= 0:
                text = f"The {name} for {row['year']} is {row[key]:,.0f} metric tons here"
                text += f", and was set at {official:,.0f} ({adopted.source})."
                return [f"{text} {adopted.why}".strip()]
    return []


def _check_choices(
    rule: Any, f: Any, rebuild_by: Any, chance: Any, assumed: Mapping[str, Any]
) -> None:
    chosen = [k for k, v in (("rule", rule), ("rebuild_by", rebuild_by)) if v is not None]
    if f is not None and chosen:
        raise InputError("the choice of fishing", f"{chosen[0]} and f", "just one of them")
    if chance is not None and rebuild_by is None:
        raise InputError("rebuild_by", None, "a year, to go with the chance")
    if f is not None and assumed.get("constant_abc") == "yes":
        raise InputError("the choice of fishing", "f", "a rule, to hold its ABC constant")


def _chance(given: Any, draws: Draws) -> float | None:
    """Return None if nothing is left to chance."""
    if draws.number > 1:
        return checks.number(
            "chance", rebuilding.EVEN_CHANCE if given is None else given, 0.01, 0.99
        )
    if given is not None:
        raise InputError("chance", given, "it only with recruits that vary, in more than one draw")
    return None


def _definition(rule: Any, stock: Stock) -> ControlRule:
    if isinstance(rule, Mapping):
        rule = ControlRule.parse(rule, "rule")
    if not isinstance(rule, ControlRule):
        name = stock.assumptions.rule if rule is None else rule
        rule = BUILT_IN[checks.choice("rule", name, BUILT_IN)].definition
    assert isinstance(rule, ControlRule)
    return rule


def _with_catches(stock: Stock, given: Mapping[int, Any]) -> Stock:
    """Return it with these catches in place of its own, and after them."""
    by_year = dict(stock.management.catches_set or ()) | {
        checks.whole_number("a catch's year", year, 0, 1, 9999): checks.number(
            f"the catch in {year}", tons, 0, 1e13, "tons"
        )
        for year, tons in checks.table("catches", given).items()
    }
    check_catch_years("the catches", sorted(by_year.items()), stock.history.last_year + 1)
    return with_settings(stock, {"catches_set": by_year}) if given else stock


def _method_note(stock: Stock, draws: Draws, f: float | None, constant_years: int) -> str:
    text = f"The OFL CV is {stock.assumptions.ofl_cv:g}"
    if f is None and constant_years > 1:
        text += f", and the ABC is constant for {constant_years} years"
    if draws.number == 1:
        return f"{text}. The assessment is taken as exact."
    return (
        f"{text}. Figures are from {draws.number:,} draws, whose starting numbers err with an SD "
        f"of {stock.monitoring.start_sigma:g} in their log, and more for young fish."
    )


def shortfall_notes(projection: Projection) -> list[str]:
    taken = np.median(projection.catch, axis=1)
    return [
        f"The stock cannot supply the catch in {year}: {catch:,.0f} of the {abc:,.0f} metric tons "
        "is taken."
        for year, catch, abc in zip(projection.years, taken, projection.abc, strict=True)
        if catch < 0.999 * abc
    ][:3]


def _excess_warnings(projection: Projection) -> list[str]:
    """No rule can pass the OFL, but an ABC that was typed can."""
    rows = projection.rows()[projection.set_years :]
    over = [str(row["year"]) for row in rows if row["abc"] > 1.0001 * row["ofl"]]
    return [f"The ABC is above the OFL in {' and '.join(over)}."] * bool(over)


def _plan_warnings(plan: Rebuilding, stock: Stock) -> list[str]:
    found, has_plan = [], bool(stock.management.rebuild_by)
    if has_plan and plan.t_max and plan.by > plan.t_max:
        found.append(f"Rebuilding by {plan.by} is later than Tmax, {plan.t_max}.")
    if plan.by > stock.history.last_year and plan.chance < rebuilding.EVEN_CHANCE:
        chance = (
            "It is not"
            if plan.chance == 0
            else f"It has a chance of only {plan.chance_text} of being"
        )
        found.append(f"{chance} rebuilt in {plan.by}, where a plan must have 50% or more.")
    return found


def _plan_notes(
    plan: Rebuilding, projection: Projection, stock: Stock, draws: Draws, chance: float | None
) -> list[str]:
    notes, start = [], projection.start
    if plan.f is not None:
        odds = f" with a chance of {chance:.0%}" if chance else ""
        notes.append(
            f"Even at the limit F, {plan.f:.3g}, the stock is at its target in {plan.by}{odds}"
            f"{' or more' * bool(chance)}."
            if plan.f == start.f_limit
            else f"An F of {plan.f:.3g} rebuilds the stock by {plan.by}{odds}."
        )
        notes.append(_lower_of_note(projection, stock, draws, plan.f))
    outcome = f"It is rebuilt in {plan.year}" if plan.year else "It does not rebuild"
    if draws.number > 1:
        outcome += f", and its chance of being at the target in {plan.by} is {plan.chance_text}"
    outcome += ", if it is fished at exactly the rates intended"
    return [*notes, f"{outcome}.", times_note(plan)]


def _lower_of_note(projection: Projection, stock: Stock, draws: Draws, f: float) -> str:
    start, place = projection.start, projection.set_years
    if not start.is_below_target:
        return "It was last assessed at its target, so its ordinary rule sets the ABCs."
    if stock.assumptions.rebuilding_exception:
        return "That F sets the ABCs, since the stock is excepted from taking the lower of two."
    planned = at_fixed_f(start, draws, stock.bridging_catches, place + 1, f).abc[place]
    return (
        f"That F would take {planned:,.0f} metric tons in {start.first_year + place}. Each ABC is "
        "the lower of the plan's and that of the stock's ordinary rule."
    )


def times_note(plan: Rebuilding) -> str:
    if plan.t_min is None:
        years = rebuilding.LONGEST_PLAN
        return f"With these recruits it does not rebuild in {years} years, even unfished."
    return (
        f"With no fishing it would be rebuilt in {plan.t_min}, which is Tmin. Counting from "
        f"{plan.first_year}, Tmax is {plan.t_max}."
    )
