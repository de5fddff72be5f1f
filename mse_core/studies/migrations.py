"""Settings that were written with an earlier release, as this one needs them to mean the same."""

import json
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks import library
from mse_core.stocks.bundled import RESERVED_STOCKS, bundled_stock
from mse_core.stocks.opening import checked_settings, setting_of
from mse_core.stocks.stock import Stock, read_stock
from mse_core.stocks.written import MOST_SET_YEARS, catches_text, recruits_text
from mse_core.studies.catalogue import STUDIES
from mse_core.studies.control_rules.stock_of import OF_COMMITTEE_ALONE

STUDY = STUDIES["control-rules"]
FIRST_BASELINE = "alt1"
# What every stock was taken to have before stocks had assumptions, and any factor that said so.
BEFORE_ASSUMPTIONS = {
    "ofl_cv": (1.0, "ofl_cv"),
    "constant_abc": ("no", "projections"),
    "scale_newest": (1.0, None),
}


def _listed(given: object) -> list[Any]:
    return list(given) if isinstance(given, list | tuple) else [given]


def before_assumptions(settings: Mapping[str, Any]) -> dict[str, Any]:
    """Return settings of format 1, or of a link to model 1 or 2, with their defaults spelt out.

    Those that the bundled stocks no longer share become changed assumptions.
    """
    factors, found = settings.get("factors") or {}, dict(settings)
    if (
        settings.get("study") != STUDY.id
        or "assume" in settings
        or not isinstance(factors, Mapping)
    ):
        return found
    named = _listed(factors.get("stock", []))
    if "all" in named:
        named = [each for name in named for each in (RESERVED_STOCKS if name == "all" else [name])]
        found["factors"] = {**factors, "stock": named}
    stocks = [bundled_stock(each) for each in RESERVED_STOCKS if each in named]
    assume = {
        key: value
        for key, (value, factor) in BEFORE_ASSUMPTIONS.items()
        if factor not in factors and any(setting_of(each, key) != value for each in stocks)
    }
    if assume and _listed(factors.get("practice")) != ["report"]:
        found["assume"] = assume
    options = _listed(settings.get("options", "all"))
    if "all" in options:
        with suppress(TypeError, InputError):
            usual = [*(each.id for each in STUDY.options), *(settings.get("custom") or {})]
            options = [each for name in options for each in (usual if name == "all" else [name])]
            found["options"] = options
    if options and "baseline" not in settings:
        found["baseline"] = FIRST_BASELINE if FIRST_BASELINE in options else options[0]
    return found


def with_projection_form(
    settings: Mapping[str, Any], display: Mapping[str, str]
) -> tuple[dict[str, Any], dict[str, str]]:
    """Return the settings and display, with the projection form's values as assumptions.

    The form once held its own catches and recruits, for the stock that it names.
    """
    found, shown = dict(settings), dict(display)
    try:
        form = json.loads(shown.get("projection", ""))
        level, first = form.pop("stock"), _listed(found["factors"]["stock"])[0]
    except (ValueError, KeyError, TypeError, AttributeError, IndexError, RecursionError):
        return found, shown
    kept = {key: form[key] for key in ("years", "chance") if key in form and level == first}
    shown["projection"] = json.dumps(kept) if kept else ""
    if level != first:
        return found, shown
    carried = checks.table("stocks", found.get("stocks")).get(level)
    stock = library.entry(level).stock if carried is None else carried
    stock = stock if isinstance(stock, Stock) else read_stock(f"stocks.{level}", stock)
    catches = checks.items("The catches", form.get("catches", []), 0, MOST_SET_YEARS, "catches")
    typed = {
        "catches_set": dict(enumerate(catches, stock.history.last_year + 1)) or None,
        **{key: form.get(key) for key in ("recruits", "scale_newest")},
        "constant_abc": form.get("constant"),
        "rebuild_by": form.get("by") if shown.get("view") == "rebuilding" else None,
    }
    given = checked_settings({key: value for key, value in typed.items() if value is not None})
    usual = {key: setting_of(stock, key) for key in given} | {
        "recruits": recruits_text(stock.history.typical_years),
        "catches_set": catches_text(enumerate(stock.bridging_catches, stock.history.last_year + 1)),
    }
    changed = {key: value for key, value in given.items() if value != usual[key]}
    assumed = {key: v for key, v in (found.get("assume") or {}).items() if key not in given}
    if changed.keys() & OF_COMMITTEE_ALONE and stock.management.practice == "report":
        found["factors"] = {**found["factors"], "practice": "ssc"}
    return found | {"assume": assumed | changed}, shown
