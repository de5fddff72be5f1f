"""From a draft to a stock. Whatever is not given takes a default, and is marked so."""

import hashlib
from collections.abc import Mapping
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks import derived
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.draft import AGE_KEYS, YEAR_KEYS, Draft, draft_of, nested, rounded
from mse_core.stocks.estimation import fit_recruitment, fit_selectivity
from mse_core.stocks.fields import FIELDS, LIFE_HISTORY
from mse_core.stocks.stock import FEWEST_AGES, FEWEST_YEARS, FORMAT, ORIGINS, Stock, read_stock
from mse_core.stocks.synthetic import NEEDED, synthetic_draft

USUAL_SPR = 0.4
DOME_BELOW, FULLY_SELECTED = 0.8, 0.95  # shares of the highest selectivity
BORROWED = ("variability.", "monitoring.", "management.assessment_interval")
# How each default is arrived at.
METHODS = {
    "spr_limit": "F40%",
    "target_biomass": "spawners per recruit at the limit, times mean recruits",
    "steepness": "fitted to the history, with a prior",
    "unfished_recruits": "fitted to the history",
    "spawning_time": "1 January",
    "spawning_weight": "as in the catch",
    "form": "from the selectivity",
    "peak_age": "from the selectivity",
    **{key: "summer flounder's" for key, each in FIELDS.items() if each.path.startswith(BORROWED)},
}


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
    if missing := lacking(draft):
        where = "a table by age" if missing[0] in AGE_KEYS else "a table by year"
        where = "settings" if is_life_history(draft) else where
        headings = ", ".join(FIELDS[key].heading for key in missing)
        raise InputError("part of the stock", None, f"{where} as well, to give {headings}")
    if is_life_history(draft):
        for key in draft.values.keys() & {*AGE_KEYS, *YEAR_KEYS}:
            raise InputError("a life history", key, "either its settings or tables, not both")
        given, draft = draft, synthetic_draft(draft.values)
        draft.absorb(given)
    with np.errstate(all="ignore"):
        values, origins = _filled(_aligned(draft), draft.origins)
    data = nested(
        {key: FIELDS[key].check(key, v) if np.isscalar(v) else v for key, v in values.items()}
    )
    data["history"]["first_year"] = draft.years[0]
    for origin in ORIGINS:
        marked = (key for key, each in FIELDS.items() if each.path and key in values)
        data["provenance"][origin] = [key for key in marked if origins.get(key) == origin]
    stock = read_stock("the stock", {"format": FORMAT, "sources": draft.sources, **data})
    derived.derive(stock)
    return stock


def _aligned(draft: Draft) -> dict[str, Any]:
    """With every table as lists of one length."""
    values, years = dict(draft.values), draft.years
    for name, count, fewest in (
        ("years", len(years), FEWEST_YEARS),
        ("ages", draft.ages, FEWEST_AGES),
    ):
        if count < fewest:
            raise InputError(f"the number of {name}", count, f"at least {fewest}")
    for key in YEAR_KEYS:
        for year in sorted({*range(years[0], years[-1] + 1)} - values[key].keys()):
            raise InputError(f"{key} in {year}", None, f"every year from {years[0]} to {years[-1]}")
        values[key] = [values[key][year] for year in years]
    for key in (key for key in AGE_KEYS if key in values):
        if len(values[key]) != draft.ages:
            raise InputError(f"the number of ages in {key}", len(values[key]), f"all {draft.ages}")
        if not any(values[key]):
            raise InputError(key, values[key], "a value above 0 at some age")
    return values


def _filled(
    values: dict[str, Any], marked: Mapping[str, str]
) -> tuple[dict[str, Any], dict[str, str]]:
    origins = dict(marked)

    def default(key: str, value: Any, origin: str = "assumed") -> Any:
        if key not in values:
            values[key], origins[key] = value, origin
        elif values[key] != value and origins.get(key) == origin and key not in AGE_KEYS:
            origins[key] = "edited"  # a default in an exported sheet, since typed over
        return values[key]

    def array(key: str) -> derived.Vector:
        return np.array(values[key], float)

    for key, value in draft_of(bundled_stock("summer_flounder")).values.items():
        if FIELDS[key].path.startswith(BORROWED):
            default(key, value)
    values.setdefault("name", "Unnamed stock")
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
    if "f_limit" in values and origins.get("spr_limit") == "assumed":
        values.pop("spr_limit", None)
    if "f_limit" not in values:
        default("spr_limit", USUAL_SPR)

    # The reference points need the rest of a stock, but none of these three values.
    data = nested({"steepness": 1, "unfished_recruits": 1, "target_biomass": 1} | values)
    data["history"]["first_year"] = 1
    stock = read_stock("the stock", {"format": FORMAT, "sources": [], **data})
    default("target_biomass", rounded(derived.implied_target(stock), 4))
    per_recruit = derived.spawners_per_recruit(stock.biology, selectivity, 0)
    fixed = (
        None if origins.get(k) == "assumed" else values.get(k)
        for k in ("steepness", "unfished_recruits")
    )
    curve = fit_recruitment(
        array("spawning_biomass")[:-1], array("recruits")[1:], per_recruit, *fixed
    )
    default("steepness", rounded(curve[0], 3))
    default("unfished_recruits", rounded(curve[1], 4))
    return values, origins
