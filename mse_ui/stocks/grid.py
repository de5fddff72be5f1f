"""A draft as the page's grid of cells, and back."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mse_core import checks
from mse_core.stocks.completion import is_life_history, method_of
from mse_core.stocks.draft import AGE_KEYS, Draft, draft_of
from mse_core.stocks.fields import ALLOCATION, ASSUMPTIONS, FIELDS, MAIN, OTHERS, Field
from mse_core.stocks.reading.cells import MOST_ROWS, Sheet
from mse_core.stocks.reading.tables import read_tables
from mse_core.stocks.stock import LONGEST_SOURCE, ORIGINS, Stock
from mse_ui.stocks.sheets import LIFE_HISTORY_FIELDS, age_rows, year_rows

BEYOND_BIOLOGY = ("management", "variability", "monitoring", "assumptions")
# These are asked for above the rest, since results depend on them most.
ASKED = (
    "target_biomass",
    "spr_limit",
    "f_limit",
    "catches_set",
    "rule",
    "ofl_cv",
    "first_typical_year",
    "last_typical_year",
)
BLANK_AGES = 8
BLANK_YEARS = 10
TABLES = {"settings": "the settings", "ages": "the table by age", "years": "the table by year"}


class GridValue(NamedTuple):
    field: Field
    text: str  # empty for a default, which follows the other values until one is typed
    default: str
    origin: str


def _text(value: object) -> str:
    return "" if value is None else f"{value:.12g}" if isinstance(value, float) else str(value)


def _blanks(draft: Draft) -> dict[str, Any]:
    """Return what some settings stand for while they are left empty."""
    if not (years := draft.years):
        return {}
    bridging = draft.values.get(
        "catches_set", f"{years[-1] + 1}={draft.values['catch'][years[-1]]:g}"
    )
    return {"first_typical_year": years[0], "last_typical_year": years[-1], "catches_set": bridging}


def grid_of(draft: Draft, stock: Stock | None) -> dict[str, Any]:
    """What the template needs. `stock` is the completed draft, if it could be completed."""
    whole = draft_of(stock) if stock else Draft()

    def origin(key: str) -> str:
        if key not in draft.values | whole.values or (
            FIELDS[key].kind == "text" and key not in ("form", "rule")
        ):
            return ""
        found = (draft.origins | whole.origins).get(key, "read")
        method = None if is_life_history(draft) else method_of(key, found)
        return f"{found}: {method}" if method else found

    def entries(fields: tuple[Field, ...]) -> list[GridValue]:
        defaults = whole.values | _blanks(whole)
        return [
            GridValue(
                f.for_ssb_unit(draft.ssb_unit),
                _text(draft.values.get(f.key)),
                _text(defaults.get(f.key)),
                origin(f.key),
            )
            for f in fields
        ]

    if is_life_history(draft):
        rest = tuple(
            each for each in (*MAIN, *ASSUMPTIONS, *OTHERS) if each.path.startswith(BEYOND_BIOLOGY)
        )
        return {"main": entries(LIFE_HISTORY_FIELDS), "others": entries(rest), "tables": {}}
    tables = {}
    for name, (headings, *rows), blank in (
        ("ages", age_rows(draft, every_column=True), BLANK_AGES),
        ("years", year_rows(draft), BLANK_YEARS),
    ):
        keys = [heading.split()[0] for heading in headings]
        texts = [list(map(_text, row)) for row in rows] or [[""] * len(keys)] * blank
        defaults: list[Any] = [
            whole.values[k] if k in AGE_KEYS and k in whole.values else [] for k in keys
        ]
        tables[name] = {
            "columns": [
                (key, FIELDS[key].for_ssb_unit(draft.ssb_unit), origin(key))
                if key in FIELDS
                else (key, None, "")
                for key in keys
            ],
            "rows": texts,
            "defaults": [list(map(_text, each)) for each in defaults],
        }
    asked = ASKED + ("biology_years",) * ("biology_years" in draft.values)
    return {
        "asked": entries(tuple(FIELDS[key] for key in asked)),
        "main": entries(tuple(each for each in (*MAIN, *ASSUMPTIONS) if each.key not in ASKED)),
        "allocation": entries(ALLOCATION),
        "others": entries(tuple(each for each in OTHERS if each.key != "biology_years")),
        "tables": tables,
    }


def read_grid(given: Mapping[str, Any]) -> Draft:
    sheets = []
    for key, name in TABLES.items():
        rows = checks.items(name, given.get(key, []), 0, MOST_ROWS, "rows")
        sheets.append(Sheet(name, [checks.items(name, row, 0, 20, "cells") for row in rows], "."))
    draft = read_tables(sheets, "the grid", as_typed=True)
    origins = checks.table("origins", given.get("origins"), FIELDS)
    draft.origins = {k: v for k, v in origins.items() if v in ORIGINS and k in draft.values}
    for key, lines in (("sources", draft.sources), ("doubts", draft.doubts)):
        listed = checks.items(key, given.get(key, []), 0, 50, "lines")
        lines += [checks.line(key, each, LONGEST_SOURCE) for each in listed]
    return draft
