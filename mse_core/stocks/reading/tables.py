"""From the tables in a spreadsheet to a draft."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from mse_core import checks
from mse_core.errors import InputError, one_of
from mse_core.stocks.draft import Draft, rounded
from mse_core.stocks.fields import AGE, FIELDS, OWN_UNIT, SETTINGS, YEAR, Field
from mse_core.stocks.reading.cells import Sheet, decimal_mark, number_in, text_of
from mse_core.stocks.reading.headings import factor_of, index_of, is_spawning_output, look_up
from mse_core.stocks.reading.other_formats import FORMATS_READ
from mse_core.stocks.reading.table_shapes import (
    LABEL,
    ORIGIN,
    SETTING,
    VALUE,
    SheetCell,
    SheetTable,
    tables_in,
)
from mse_core.stocks.stock import FEWEST_YEARS, LONGEST_SOURCE, ORIGINS

SOURCE, DOUBT = (Field(key, key, "", kind="text") for key in ("source", "doubt"))
SETTING_NAMES = index_of((*SETTINGS, SOURCE, DOUBT))
BLANKS = ("", "na", "n/a", "-", "\N{EN DASH}")


class Given(NamedTuple):
    """One setting or column."""

    field: Field
    key: Field  # of its table
    unit: SheetCell | None
    cells: list[tuple[SheetCell, SheetCell]]  # each value's, after that which names its row


def read_tables(sheets: Sequence[Sheet], file: str, as_typed: bool = False) -> Draft:
    """With `as_typed`, nothing is left out or moved, since the user is still filling it in."""
    draft = Draft()
    tables = [table for sheet in sheets for table in tables_in(sheet, draft)]
    if not tables:
        wanted = f"tables with headings, such as year, catch, ssb, recruits, f; or {FORMATS_READ}"
        raise InputError("file", file, wanted)
    given: list[Given] = []
    for table in tables:
        if table.key == YEAR and not as_typed:
            _trim_incomplete_years(table, draft)
        if table.key == AGE and not as_typed:
            _trim_empty_ages(table, draft)
        given += _settings(table, draft) if table.key == SETTING else _columns(table)
    mark = decimal_mark(
        cell[:2] for each in given if each.field.kind != "text" for _, cell in each.cells
    )

    parts_of_catch = {}
    for each in given:
        found = _values(each, mark, draft)
        if each.key == AGE:
            draft.values.setdefault("first_age", FIELDS["first_age"].check(file, min(found)))
            found = list(found.values())
        if each.field.key not in FIELDS:
            parts_of_catch[each.field] = found
        elif draft.values.setdefault(each.field.key, found) != found:
            place, value, _ = each.cells[0][1]
            raise InputError(place, value, f"{each.field.key} once; it is also given earlier")
    if parts_of_catch:
        _add_up_catch(parts_of_catch, draft)
    if not as_typed:
        _keep_one_limit(draft)
    return draft


def _values(given: Given, mark: str, draft: Draft) -> Any:
    """Return a setting's value, or a column's by age or year, in our unit."""
    field, factor = given.field, _factor(given, draft)

    def value(cell: SheetCell) -> Any:
        if field.kind == "text":
            return field.check(cell.place, unguarded(text_of(cell.value)))
        if field.key not in FIELDS and _is_blank(cell):  # a part of the catch that some years lack
            return 0.0
        number = number_in(cell.place, cell.value, mark, cell.usual_mark)
        if factor != 1 and isinstance(number, int | float):
            number = rounded(checks.number(cell.place, number, -1e30, 1e30) * factor, 12)
        return field.check(cell.place, number)

    def label(cell: SheetCell) -> Any:
        found = LABEL.fullmatch(text_of(cell.value))
        number = (
            int(found[1]) if found else number_in(cell.place, cell.value, mark, cell.usual_mark)
        )
        return given.key.check(cell.place, number)

    if given.key == SETTING:
        return value(given.cells[0][1])
    return _in_order(given.key, [(label(row), row, value(cell)) for row, cell in given.cells])


def _factor(given: Given, draft: Draft) -> float:
    if given.unit is None:
        return 1.0
    field, unit = given.field, text_of(given.unit.value)[:60]
    if (factor := factor_of(field, unit)) is None:
        allowed = f"{field.heading}, or a unit that can be converted to that"
        raise InputError(f"the unit in {given.unit.place}", unit, allowed)
    if is_spawning_output(field, unit) and field.key == "spawning_biomass" and unit != OWN_UNIT:
        draft.values.setdefault("ssb_unit", checks.line(given.unit.place, unit))
    if factor != 1:
        draft.notes.append(f"{field.label}: converted from {unit} to {field.unit or 'shares'}.")
    return factor


def _is_blank(cell: SheetCell) -> bool:
    return text_of(cell.value).lower() in BLANKS


def _columns(table: SheetTable) -> Iterator[Given]:
    for field in table.columns:
        if field != table.key and any(text_of(row[field].value) for row in table.rows):
            cells = [(row[table.key], row[field]) for row in table.rows]
            yield Given(field, table.key, table.units.get(field), cells)


def _trim_incomplete_years(table: SheetTable, draft: Draft) -> None:
    """Leave out the first and last years if they lack a value, as a projected year often does."""
    used = [given.field for given in _columns(table) if given.field.key in FIELDS]
    whole = [i for i, row in enumerate(table.rows) if not any(_is_blank(row[f]) for f in used)]
    if len(whole) < FEWEST_YEARS:
        return
    ends = table.rows[: whole[0]] + table.rows[whole[-1] + 1 :]
    if ends and all(LABEL.fullmatch(text_of(row[YEAR].value)) for row in ends):
        years = ", ".join(text_of(row[YEAR].value) for row in ends)
        draft.notes.append(f"These years lack some values, and are left out: {years}.")
        table.rows = table.rows[whole[0] : whole[-1] + 1]


def _trim_empty_ages(table: SheetTable, draft: Draft) -> None:
    """Some programs pad a table with last ages that have no values, or M alone."""
    used = [each.field for each in _columns(table) if each.field.key != "natural_mortality"]
    while used and table.rows[1:] and all(_is_blank(table.rows[-1][field]) for field in used):
        age = text_of(table.rows.pop()[AGE].value)[:20]
        draft.notes.append(f"Age {age} has no values, so it is left out.")


def _add_up_catch(parts: dict[Field, dict[int, float]], draft: Draft) -> None:
    """A total of landings or of discards stands for its sectors, and a catch for them all."""
    totals = {field.key.split()[1] for field in parts if field.key.startswith("total")}
    used = [f for f in parts if f.key.startswith("total") or f.key.split()[1] not in totals]
    names = " and ".join(field.label for field in used)
    if "catch" in draft.values:
        draft.notes.append(f"The catch is taken to include {names} already, so nothing is added.")
        year = max(draft.values["catch"].keys() & {*draft.years}, default=0)
        dead = sum(parts[field].get(year, 0.0) for field in used if field.key.endswith("discards"))
        if 0 < dead <= (last := draft.values["catch"].get(year, 0)):
            draft.values.setdefault("discard_share", round(dead / last, 3))
        return
    if not any(field.key.endswith("landings") for field in used):
        draft.unused += [field.label for field in used]
        return
    years = sorted({year for field in used for year in parts[field]})
    draft.values["catch"] = {
        year: rounded(sum(parts[field].get(year, 0) for field in used), 12) for year in years
    }
    discards = [parts[field] for field in used if field.key.endswith("discards")]
    draft.last_discards = sum(each.get(draft.years[-1], 0.0) for each in discards)
    if discards and (last := draft.values["catch"].get(draft.years[-1])):
        draft.values.setdefault("discard_share", round(draft.last_discards / last, 3))
    draft.notes.append(
        f"The catch is the sum of {names}." if used[1:] else f"The catch is {names} alone."
    )


def _keep_one_limit(draft: Draft) -> None:
    """Beside a limit in spawners per recruit, an Fmsy is what the assessment made of that limit."""
    values = draft.values
    if {"f_limit", "spr_limit"} <= values.keys() and draft.origins.get("spr_limit") != "assumed":
        values["stated_f_limit"] = values.pop("f_limit")
        draft.origins.pop("f_limit", None)
        draft.notes.append(
            "The file gives both spr_limit and Fmsy. The limit follows from spr_limit, and is "
            "checked against Fmsy."
        )


def _settings(table: SheetTable, draft: Draft) -> Iterator[Given]:
    for row in table.rows:
        name, cell = row[SETTING], row.get(VALUE)
        if cell is None or not text_of(cell.value):
            continue
        if (heading := look_up(name.value, SETTING_NAMES)) is None:
            raise InputError(name.place, name.value, one_of(each.key for each in SETTINGS))
        field, unit = heading
        if field in (SOURCE, DOUBT):
            text = checks.line(cell.place, unguarded(text_of(cell.value)), LONGEST_SOURCE)
            (draft.sources if field == SOURCE else draft.doubts).append(text)
            continue
        if ORIGIN in row and (origin := text_of(row[ORIGIN].value).lower()) in ORIGINS:
            draft.origins[field.key] = origin
        value = cell._replace(place=f"{cell.place} ({field.key})")
        yield Given(field, SETTING, name._replace(value=unit) if unit else None, [(name, value)])


def _in_order(key: Field, rows: list[tuple[int, SheetCell, float]]) -> dict[int, float]:
    rows.sort(key=lambda row: row[0])
    for (before, _, _), (number, cell, _) in pairwise(rows):
        if number != before + 1:
            problem = "it is there twice" if number == before else f"{before + 1} is missing"
            raise InputError(cell.place, number, f"each {key.key} once, with no gaps; {problem}")
    return {number: value for number, _, value in rows}


def unguarded(text: str) -> str:
    """An exported CSV has an apostrophe before any text that could be taken for a formula."""
    return re.sub(r"^'(?='*[=+\-@])", "", text)
