"""The short way from files to a stock, and from a stock to the same one with other settings."""

from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import Any

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED
from mse_core.stocks.draft import Draft, draft_of, nested, value_of
from mse_core.stocks.fields import ALLOCATION, ASSUMPTIONS, CURVE_KEYS, FIELDS, SETTABLE
from mse_core.stocks.stock import ORIGINS, Stock, read_stock

Settings = Mapping[str, float | str]

NONE = "none"  # as a setting, it takes away one of these, which a stock may lack
OPTIONAL = (
    *("catches_set", "rebuild_by", "rebuild_from"),
    *("recruits", "recruits_above", "first_recruits", "outside_catch"),
    *(each.key for each in ALLOCATION),
)
# No default is worked out from these, so they can be changed without completing the stock again.
INDEPENDENT = {
    *(each.key for each in ASSUMPTIONS if each.key != "recruitment"),
    *("name", "catches_set", "rebuild_by", "assessment_interval", "start_sigma", "practice"),
    *(each.key for each in ALLOCATION),
}
# Each of these, if it is set, takes the place of another value.
DISPLACES = {
    "f_limit": "spr_limit",
    "spr_limit": "f_limit",
    "ssb_sigma": "start_sigma",
    "recruitment": "future_recruits",
}


def checked_settings(settings: Mapping[str, Any], what: str = "a stock's setting") -> Settings:
    """Return them as plain numbers and text, in one spelling."""
    found: dict[str, float | str] = {}
    for key, value in settings.items():
        key = "recruits" if key == "future_recruits" else checks.choice(what, key, SETTABLE)
        is_none = key in OPTIONAL and str(value).strip().lower() in (NONE, "")
        found[key] = NONE if is_none else SETTABLE[key].check(key, value)
    return found


def setting_of(stock: Stock, key: str) -> float | str:
    """Return a stock's value as `checked_settings` spells it."""
    value = value_of(stock, SETTABLE[key])
    return NONE if value is None or value == () else SETTABLE[key].plain(value)


def needs_file(years: object) -> InputError:
    allowed = "it only with an assessment's own file, which has the biology of each year"
    return InputError("biology_years", years, allowed)


def edited_draft(draft: Draft, settings: Settings) -> Draft:
    if "biology_years" in settings:
        raise needs_file(settings["biology_years"])
    given = {SETTABLE[key].key: value for key, value in settings.items()}
    if given.keys() & CURVE_KEYS:  # or else they would change nothing
        given.setdefault("recruitment", "curve")
    for key, value in given.items():
        draft.values[key], draft.origins[key] = value, "edited"
        if value == NONE and FIELDS[key].key != "name":
            del draft.values[key]
        if (other := DISPLACES.get(key)) and other not in given:
            draft.values.pop(other, None)
    return draft


def with_settings(stock: Stock, settings: Mapping[str, Any]) -> Stock:
    """Return the stock with these values in place of its own. Its defaults follow them."""
    checked = checked_settings(settings)
    return _with_settings(stock, tuple(sorted(checked.items()))) if checked else stock


@lru_cache(maxsize=128)
def _with_settings(stock: Stock, items: tuple[tuple[str, float | str], ...]) -> Stock:
    settings = dict(items)
    fields = {SETTABLE[key].key: value for key, value in settings.items()}
    if not fields.keys() <= INDEPENDENT:
        from mse_core.stocks.completion import complete, draft_to_edit  # SciPy is slow to import

        return complete(edited_draft(draft_to_edit(stock, changing=True), settings))
    data = stock.model_dump()
    for part, values in nested(fields).items():
        if isinstance(values, dict):
            data[part] |= {key: None if v == NONE else v for key, v in values.items()}
        else:
            data[part] = values
    for origin in ORIGINS:
        kept = [key for key in data["provenance"][origin] if key not in fields]
        data["provenance"][origin] = kept + list(fields) * (origin == "edited")
    return read_stock("", data)


def is_stock_id(source: str | Path) -> bool:
    return isinstance(source, str) and source in (*BUNDLED, *library.own_ids())


def open_draft(*paths: str | Path, **settings: Any) -> Draft:
    from mse_core.stocks.completion import draft_to_edit
    from mse_core.stocks.reading.recognition import (
        read_files,
    )  # it needs SciPy, which is slow to import

    checked = dict(checked_settings(settings))
    if not (paths and is_stock_id(paths[0])):
        years = checked.pop("biology_years", None)
        draft = read_files(paths, biology_years=str(years) if years else None)
        if years and not draft.is_averaged:
            raise needs_file(years)
        return edited_draft(draft, checked)
    stock = library.entry(paths[0]).stock
    if not paths[1:]:
        return draft_of(with_settings(stock, checked))
    start = draft_to_edit(stock, changing=True) if settings else draft_of(stock)
    return edited_draft(read_files(paths[1:], start), checked)


def open_stock(*paths: str | Path, **settings: Any) -> Stock:
    """From an assessment's files, spreadsheets, a stock file or a stock's id.

    Any settings take the place of theirs.
    """
    from mse_core.stocks.completion import complete

    if len(paths) == 1 and is_stock_id(paths[0]):
        return with_settings(library.entry(paths[0]).stock, settings)
    return complete(open_draft(*paths, **settings))
