"""A stock as tables, which `mse_core.stocks.reading` reads back."""

import csv
import io
import re
from collections.abc import Iterable
from typing import Any

from mse_core import checks
from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.fields import (
    ALLOCATION,
    ASSUMPTIONS,
    BY_AGE,
    BY_YEAR,
    FIELDS,
    LIFE_HISTORY,
    MAIN,
    OTHERS,
)
from mse_core.stocks.library import stock_toml
from mse_core.stocks.stock import Stock

Rows = list[list[Any]]
FORMATS = ("xlsx", "csv", "toml")
LIFE_HISTORY_FIELDS = (FIELDS["name"], *LIFE_HISTORY[:5], FIELDS["steepness"], *LIFE_HISTORY[5:])
HELP = [
    "How to use this workbook",
    "Type over the Ages and Years sheets. The first age is that of recruits; the last is a plus "
    "group.",
    "In Settings, change the name, and clear any value that you do not know: it then takes a "
    "default.",
    "Above all, clear or replace target_biomass, steepness and unfished_recruits. They belong to "
    "one stock.",
    "Fishing mortality times selectivity must give F at age. Recruits are thousands of fish.",
    "If you have them, fill in last_numbers: the numbers at age on 1 January of the last year. "
    "Runs then start from them.",
    "Add the saved file on the Stocks page, or with: mse stock add FILE --id ID",
]


def age_rows(draft: Draft, every_column: bool = False) -> Rows:
    blank = [
        f for f in BY_AGE if f.path and f.key not in ("last_mortality", "next_numbers")
    ] * every_column
    fields = [f.for_ssb_unit(draft.ssb_unit) for f in BY_AGE if f.key in draft.values or f in blank]
    first_age = draft.values.get("first_age", 1)
    columns = [[*draft.values.get(f.key, ()), *[None] * draft.ages][: draft.ages] for f in fields]
    body = [[age, *cells] for age, cells in enumerate(zip(*columns, strict=True), first_age)]
    return [["age", *(field.heading for field in fields)], *body]


def year_rows(draft: Draft) -> Rows:
    columns = [draft.values.get(field.key, {}) for field in BY_YEAR]
    body = [[year, *(column.get(year) for column in columns)] for year in draft.years]
    return [["year", *(field.for_ssb_unit(draft.ssb_unit).heading for field in BY_YEAR)], *body]


def _sheets(draft: Draft) -> dict[str, Rows]:
    fields = (
        [each for each in (*MAIN, *ASSUMPTIONS, *ALLOCATION, *OTHERS) if each.path]
        if draft.ages
        else LIFE_HISTORY_FIELDS
    )
    settings: Rows = [["setting", "value", "origin", "meaning"]]
    for field in fields:
        value = draft.values.get(field.key)
        origin = None if value is None else draft.origins.get(field.key, "read")
        settings.append([field.for_ssb_unit(draft.ssb_unit).heading, value, origin, field.label])
    settings += [["source", text] for text in draft.sources]
    settings += [["doubt", text] for text in draft.doubts]
    tables = (
        {"Ages": age_rows(draft, every_column=True), "Years": year_rows(draft)}
        if draft.ages
        else {}
    )
    return {"Settings": settings, **tables}


def _guarded(rows: Iterable[Iterable[Any]], start: str) -> list[list[Any]]:
    """Put an apostrophe before text that begins like this. The reader takes one away."""
    return [
        [f"'{each}" if isinstance(each, str) and re.match(start, each) else each for each in row]
        for row in rows
    ]


def draft_file(draft: Draft, form: str) -> bytes:
    sheets = _sheets(draft)
    if checks.choice("format", form, FORMATS[:2]) == "xlsx":
        from mse_ui.formats.excel import workbook_bytes

        # A workbook marks text that looks like a formula by itself.
        sheets = {name: _guarded(rows, "'+[-=+@]") for name, rows in sheets.items()}
        return workbook_bytes(sheets | ({"Help": [[line] for line in HELP]} if draft.ages else {}))
    text = io.StringIO()
    for rows in sheets.values():
        csv.writer(text).writerows([*_guarded(rows, "'*[-=+@]"), []])
    return text.getvalue().encode("utf-8-sig")  # without the mark, Excel takes another encoding


def stock_file(stock: Stock, form: str) -> bytes:
    if checks.choice("format", form, FORMATS) == "toml":
        return stock_toml(stock).encode()
    return draft_file(draft_of(stock), form)


def template() -> Draft:
    """Return summer flounder, to be typed over. A stock made from it follows today's practice."""
    draft = draft_of(bundled_stock(BUNDLED[0]))
    draft.values["practice"] = "ssc"
    del draft.values["recruitment"]  # it follows from whether a curve is given
    for each in ALLOCATION:  # flounder's shares are no other stock's
        draft.values.pop(each.key, None)
    return draft


def example_life_history() -> Draft:
    traits = {"mortality": 0.2, "growth_rate": 0.25, "largest_weight": 3, "maturity_age": 3}
    return Draft({"name": "Example fish", **traits, "depletion": 0.4, "steepness": 0.75})
