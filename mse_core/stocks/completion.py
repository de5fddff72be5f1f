"""From a draft to a stock. Whatever is not given takes a default, and is marked so."""

import hashlib
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mse_core.equations import beverton_holt
from mse_core.errors import InputError
from mse_core.stocks import derived, dynamics, plus_group, uncertainty
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.draft import AGE_KEYS, USUAL_SPR, YEAR_KEYS, Draft, draft_of, nested, rounded
from mse_core.stocks.estimation import fit_recruitment, fit_selectivity, recruitment_noise
from mse_core.stocks.fields import CURVE_KEYS, FIELDS, LIFE_HISTORY
from mse_core.stocks.recruitment import curve_recruits
from mse_core.stocks.slips import refuse_slip
from mse_core.stocks.stock import (
    DEFAULT_OFL_CV,
    FEWEST_AGES,
    FEWEST_YEARS,
    FORMAT,
    ORIGINS,
    USUAL_RULE,
    Stock,
    read_stock,
)
from mse_core.stocks.synthetic import NEEDED, synthetic_draft

DOME_BELOW = 0.8  # a share of the highest selectivity
FULLY_SELECTED = 0.95  # a share of the highest selectivity
BORROWED = ("variability.", "monitoring.", "management.assessment_interval")
# The default curve's unfished recruits, fished at the limit, give at most this many times the
# highest spawning biomass on record, unless the typical years' mean recruits give more.
BEYOND_RECORD = 1.5
BEYOND_TARGET = 1.25  # nor does that stock settle at more than this many times a given target
FEWEST_FOR_CURVE = 3  # years of recruits whose spawners are known
FEWEST_FOR_NOISE = 10  # years of recruits whose spawners are known
NOISE = ("recruitment_sigma", "recruitment_rho")
LIMITS = ("f_limit", "spr_limit")
TYPICAL = ("first_typical_year", "last_typical_year")
# How each default is arrived at.
METHODS = {
    "spr_limit": "F40%",
    "target_biomass": "spawners per recruit at the limit, times mean typical recruits",
    "model_ages": "the fewest that change reference points by under 1%",
    "steepness": "fitted to the history, with a prior",
    "unfished_recruits": "fitted to the history",
    "spawning_time": "1 January",
    "spawning_weight": "as in the catch",
    "form": "from the selectivity",
    "peak_age": "from the selectivity",
    **{key: "summer flounder's" for key, each in FIELDS.items() if each.path.startswith(BORROWED)},
    "start_sigma": "about that of the simulated assessments",
    "rule": "the Mid-Atlantic Council's",
    "ofl_cv": "the middle one of those that the Mid-Atlantic's committee uses",
}


def method_of(key: str, origin: str) -> str | None:
    """Return how a value of this origin was arrived at, if it is a default."""
    if origin == "estimated" and key == "start_sigma":
        return "from the file's own SD of spawning biomass"
    if origin == "estimated" and key in NOISE:
        return "from the recruits of the typical years"
    is_default = origin == ("estimated" if key in ("form", "peak_age", "model_ages") else "assumed")
    return METHODS.get(key) if is_default else None


def is_life_history(draft: Draft) -> bool:
    return any(field.key in draft.values for field in LIFE_HISTORY)


def lacking(draft: Draft) -> list[str]:
    """The keys of the values for which there is no default."""
    if is_life_history(draft):
        return [key for key in NEEDED if key not in draft.values]
    selectivity = "catch_share" if "catch_share" in draft.values else "selectivity"
    needed = ("natural_mortality", "maturity", "catch_weight", selectivity, *YEAR_KEYS)
    return [key for key in needed if key not in draft.values]


def complete(draft: Draft) -> Stock:
    for key, error in draft.refused.items():
        if not draft.values.keys() & {key, *(LIMITS if key in LIMITS else ())}:
            raise InputError(error.field, error.given, f"{error.allowed}; --set {key} replaces it")
    if missing := lacking(draft):
        axis, keys = ("age", AGE_KEYS) if missing[0] in AGE_KEYS else ("year", YEAR_KEYS)
        where = "settings" if is_life_history(draft) else f"a table by {axis}"
        headings = ", ".join(FIELDS[key].heading for key in missing)
        allowed = f"{where} as well, to give {headings}"
        if draft.unused and draft.values.keys() & keys:
            unused = ", ".join(draft.unused[:10])
            allowed = f"columns headed {headings}; these headings are not known: {unused}"
        raise InputError("part of the stock", None, allowed)
    if is_life_history(draft):
        for key in draft.values.keys() & {*AGE_KEYS, *YEAR_KEYS}:
            raise InputError("a life history", key, "either its settings or tables, not both")
        given, draft = draft, synthetic_draft(draft.values)
        draft.absorb(given)
    with np.errstate(all="ignore"):
        values, origins = _filled(draft)
    data = nested(
        {key: FIELDS[key].check(key, v) if np.isscalar(v) else v for key, v in values.items()}
    )
    data["history"]["first_year"] = draft.years[0]
    data["provenance"]["doubts"] = draft.doubts or None
    for origin in ORIGINS:
        marked = (key for key, each in FIELDS.items() if each.path and key in values)
        data["provenance"][origin] = [key for key in marked if origins.get(key) == origin]
    stock = read_stock("", {"format": FORMAT, "sources": draft.sources, **data})
    if stock.history.last_numbers is None and not draft.stored:
        refuse_slip(
            "the recruits",
            derived.derive(stock).recruit_scale,
            "the last spawning biomass",
            large=True,
        )
    derived.derive(stock)
    return stock


def _ages_with_fish(draft: Draft) -> int:
    """An empty last age is padding. As a plus group, it would swallow every fish that got old."""
    ages = draft.ages
    weights = [draft.values.get(key, ()) for key in ("catch_weight", "spawning_weight")]
    while not draft.stored and ages > 1 and not any(any(each[ages - 1 : ages]) for each in weights):
        ages -= 1
    return ages if ages > 1 else draft.ages


def _aligned(draft: Draft) -> dict[str, Any]:
    """With every table as lists of one length."""
    values, years, ages = dict(draft.values), draft.years, _ages_with_fish(draft)
    if ages < draft.ages:
        values |= {key: values[key][:ages] for key in AGE_KEYS if key in values}
        last = values.get("first_age", 1) + ages - 1
        note = f"The ages after {last} have no weight and are left out, so it is the plus group."
        draft.notes += [note] * (note not in draft.notes)
    for name, count, fewest in (
        ("years", len(years), FEWEST_YEARS),
        ("ages", ages, FEWEST_AGES),
    ):
        if count < fewest:
            raise InputError(f"the number of {name}", count, f"at least {fewest}")
    for key in YEAR_KEYS:
        for year in sorted({*range(years[0], years[-1] + 1)} - values[key].keys()):
            raise InputError(f"{key} in {year}", None, f"every year from {years[0]} to {years[-1]}")
        values[key] = [values[key][year] for year in years]
    for key in (key for key in AGE_KEYS if key in values):
        if len(values[key]) != ages:
            raise InputError(f"the number of ages in {key}", len(values[key]), f"all {ages}")
        if not any(values[key]):
            raise InputError(key, values[key], "a value above 0 at some age")
    return values


@dataclass
class _Defaults:
    """A draft's values and their origins, as the gaps in them are filled."""

    values: dict[str, Any]
    origins: dict[str, str]
    draft: Draft

    def put(self, key: str, value: Any, origin: str = "assumed") -> None:
        if key not in self.values:
            self.values[key], self.origins[key] = value, origin
        is_stale = self.values[key] != value and self.origins.get(key) == origin
        if is_stale and key not in AGE_KEYS and not self.draft.stored:
            self.origins[key] = "edited"  # a default in an exported sheet, since typed over

    def array(self, key: str) -> dynamics.Vector:
        return np.array(self.values[key], float)

    def provisional(self) -> Stock:
        """Return the stock so far. Reference points per recruit need none of what is made up."""
        made_up = {"steepness": 1, "unfished_recruits": 1, "target_biomass": 1}
        data = nested(made_up | dict.fromkeys(NOISE, 0) | self.values)
        data["history"]["first_year"] = self.draft.years[0]
        return read_stock("", {"format": FORMAT, "sources": [], **data})


def _filled(draft: Draft) -> tuple[dict[str, Any], dict[str, str]]:
    known = _Defaults(_aligned(draft), dict(draft.origins), draft)
    values, default, array = known.values, known.put, known.array
    for key, value in draft_of(bundled_stock("summer_flounder")).values.items():
        if FIELDS[key].path.startswith(BORROWED) and key not in NOISE:
            default(key, value)
    values.setdefault("practice", "report" if values.get("history") == "synthetic" else "ssc")
    values.setdefault("name", "Unnamed stock")
    has_curve = values.keys() & CURVE_KEYS or values["practice"] == "report"
    values.setdefault("recruitment", "curve" if has_curve else "typical_years")
    edited = {key for key, origin in draft.origins.items() if origin == "edited"}
    if edited & CURVE_KEYS and "recruitment" not in edited and not draft.stored:
        values["recruitment"] = "curve"  # or else what was typed would change nothing
    if edited & {*TYPICAL} and "mean_recruits" not in edited and not draft.stored:
        values.pop("mean_recruits", None)  # years that the user chose set the mean
    default("rule", USUAL_RULE)
    default("ofl_cv", DEFAULT_OFL_CV)
    values.setdefault("futures", hashlib.sha256(array("recruits").tobytes()).hexdigest()[:8])
    default("spawning_time", 0.0)
    default("spawning_weight", values["catch_weight"])
    if "selectivity" not in values:
        first, last = values.get("first_f_age"), values.get("last_f_age")
        reported = (
            slice(first - 1, last)
            if first and last and first <= last <= len(values["maturity"])
            else None
        )
        m, recruits, f = map(array, ("natural_mortality", "recruits", "fishing_mortality"))
        fitted = fit_selectivity(m, recruits, f, array("catch_share"), reported)
        default("selectivity", np.round(fitted, 4).tolist(), "estimated")
    selectivity = array("selectivity") / max(values["selectivity"])
    default("form", "dome" if selectivity[-1] < DOME_BELOW else "logistic", "estimated")
    default("peak_age", 1.0 + int(np.argmax(selectivity >= FULLY_SELECTED)), "estimated")
    _choose_limit(known)
    if not draft.stored and (ages := plus_group.fewest_ages(known.provisional())):
        default("model_ages", ages, "estimated")
    stock = known.provisional()
    default("target_biomass", rounded(derived.implied_target(stock), 4))
    _fill_recruitment(known, stock)
    if "ssb_sigma" in values and "start_sigma" not in draft.values:
        model = derived.derive(stock)
        spread = uncertainty.biomass_sigma(dynamics.life_table(model.biology), model.survivors)
        values["start_sigma"] = round(min(values["ssb_sigma"] / spread, 1), 3)
        known.origins["start_sigma"] = draft.origins.get("ssb_sigma", "estimated")
    return values, known.origins


def _choose_limit(known: _Defaults) -> None:
    """Of a fixed limit F and one from spawners per recruit, keep the one that the user set."""
    values, origins = known.values, known.origins
    if "f_limit" not in values:
        known.put("spr_limit", USUAL_SPR)
    elif "spr_limit" in values:
        edited = [key for key in LIMITS if origins.get(key) == "edited"]
        if edited == ["f_limit"] or origins.get("spr_limit") == "assumed":
            del values["spr_limit"]
        elif edited == ["spr_limit"]:
            del values["f_limit"]
        else:
            raise InputError("f_limit", values["f_limit"], "either f_limit or spr_limit, not both")


def _fill_recruitment(known: _Defaults, stock: Stock) -> None:
    """Fit the curve and its noise to the typical years' recruits and their parents' biomass."""
    values, origins, history, lag = known.values, known.origins, stock.history, stock.biology.lag
    years = np.arange(len(history.recruits))[history.typical]
    years = years[years >= lag]
    if len(years) < FEWEST_FOR_CURVE:
        allowed = f"at least {FEWEST_FOR_CURVE}; the history's first {lag} have no known spawners"
        raise InputError("the number of typical years", len(years), allowed)
    spawners, recruits = (
        known.array("spawning_biomass")[years - lag],
        known.array("recruits")[years],
    )

    # Years that the user chose set the height of the curve, even of a file's own.
    chosen = any(origins.get(key) == "edited" for key in TYPICAL)
    if chosen and origins.get("unfished_recruits") not in ("edited", "assumed"):
        values.pop("unfished_recruits", None)
    selectivity = known.array("selectivity") / max(values["selectivity"])
    per_recruit = dynamics.spawners_per_recruit(stock.biology, selectivity, 0)
    at_record = max(history.spawning_biomass) / derived.spawners_at_limit(stock)
    given_h, given_r0 = (
        None if origins.get(key) == "assumed" else values.get(key)
        for key in ("steepness", "unfished_recruits")
    )
    most = max(BEYOND_RECORD * at_record, float(recruits.mean()))
    h, r0 = fit_recruitment(spawners, recruits, per_recruit, given_h, given_r0, most)
    if not given_r0 and origins.get("target_biomass") != "assumed":
        # At a given steepness, the biomass at which a stock settles is in proportion to R0.
        fitted = stock.with_parts(biology={"steepness": h, "unfished_recruits": r0})
        at_limit = curve_recruits(fitted, derived.derive(stock).f_limit)
        settled = at_limit * derived.spawners_at_limit(stock)
        r0 /= max(settled / (BEYOND_TARGET * values["target_biomass"]), 1)
    known.put("steepness", rounded(h, 3))
    known.put("unfished_recruits", rounded(r0, 4))

    h, r0 = values["steepness"], values["unfished_recruits"]
    expected = beverton_holt(spawners, r0, r0 * per_recruit, h)
    noise = recruitment_noise(
        np.log(recruits / (expected if values["recruitment"] == "curve" else 1))
    )
    borrowed = draft_of(bundled_stock("summer_flounder")).values
    is_measured = len(years) >= FEWEST_FOR_NOISE and values.get("history") != "synthetic"
    for key, estimate in zip(NOISE, noise, strict=True):
        if is_measured and not (key in values and origins.get(key) == "assumed"):
            known.put(key, round(estimate, 2), "estimated")
        else:
            known.put(key, borrowed[key])


def _with_defaults(stock: Stock) -> tuple[object, ...]:
    return stock.biology, stock.fishery, stock.variability, stock.management.target_biomass


def draft_to_edit(stock: Stock, changing: bool = False) -> Draft:
    """Return its draft, in which defaults go back to following the values that they come from.

    A default follows only if it comes out as it was saved. Stocks of format 1 had theirs from the
    smooth selectivity curve, so those follow only if the stock is `changing` anyway.
    """
    whole = draft_of(stock)
    for following in (("assumed", "estimated"), ("assumed",)):
        kept = {
            key: value
            for key, value in whole.values.items()
            if not ((origin := whole.origins.get(key, "")) in following and method_of(key, origin))
        }
        fewer = Draft(kept, dict(whole.origins), whole.sources, doubts=whole.doubts)
        with suppress(InputError):
            if complete(fewer).checksum == stock.checksum:
                return fewer
            if changing:
                as_first = {"practice": "report", "recruitment": "curve"}
                then = complete(replace(fewer, values=kept | as_first))
                if _with_defaults(then) == _with_defaults(stock):
                    return fewer
    return whole
