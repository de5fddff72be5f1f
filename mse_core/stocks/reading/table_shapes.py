"""Finding a stock's tables among the cells of a sheet: by age, by year, and of settings."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import zip_longest
from typing import Any, NamedTuple

from mse_core.errors import InputError, quote
from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import AGE, BY_AGE, BY_YEAR, FIELDS, YEAR, Field, squeezed
from mse_core.stocks.reading.cells import Sheet, text_of
from mse_core.stocks.reading.headings import Heading, factor_of, index_of, look_up, parts_of
from mse_core.stocks.stock import MOST_AGES, MOST_YEARS

SETTING, VALUE, ORIGIN = (
    Field(key, key, "", kind="text") for key in ("setting", "value", "origin")
)
# Each kind of table: the column that names its rows, and the others.
KINDS = {SETTING: (VALUE, ORIGIN), YEAR: BY_YEAR, AGE: BY_AGE}
HEADINGS = {key: index_of((key, *others)) for key, others in KINDS.items()}
MOST_ROWS = {SETTING: 200, YEAR: MOST_YEARS, AGE: MOST_AGES}
PART_OF_CATCH = re.compile(
    r"(commercial|comm?|recreational|rec|foreign|total)?(?:dead)?(landings?|harvest|discards?|catch)"
    r"(?:dead)?(.*)"
)
SUMMARY = re.compile(
    r"(?i).*\b(mean|average|avg|median|total|sum|min(imum)?|max(imum)?|sd|stdev|cv|geomean)\b.*"
)
LABEL = re.compile(r"(?i)(?:age[ _]?|a)?([0-9]{1,4})(?:\.0)? ?(?:\+|plus)?")  # of an age or year


class SheetCell(NamedTuple):
    place: str
    value: Any
    usual_mark: str


@dataclass
class SheetTable:
    key: Field
    width: int
    columns: dict[Field, int] = field(default_factory=dict)
    units: dict[Field, SheetCell] = field(default_factory=dict)  # as written
    rows: list[dict[Field, SheetCell]] = field(default_factory=list)


def _heading(cell: object, key: Field) -> Heading | None:
    if not isinstance(cell, str):
        return None
    if (found := look_up(cell, HEADINGS[key])) or key != YEAR:
        return found
    name, unit = parts_of(cell)
    if part := PART_OF_CATCH.fullmatch(squeezed(name)):
        sector, kind = part[1] or "total", "discards" if "discard" in part[2] else "landings"
        column = FIELDS["catch"]._replace(key=f"{sector} {kind}", label=name.strip(), path="")
        if factor_of(column, part[3]):
            return Heading(column, unit or part[3])
    return None


def _kind(row: Sequence[Any]) -> Field | None:
    words = [cell for cell in row if isinstance(cell, str) and re.search(r"[^\W\d]", cell)]
    for key in KINDS if len(words) > 1 else ():
        found = {each.field for cell in words if (each := _heading(cell, key))}
        if key in found and len(found) > 1:
            return key
    return None


def _runs_across(row: Sequence[Any]) -> Field | None:
    """Return the kind of table that this row heads, if its ages or years run across the page."""
    first, *labels = [text for text in map(text_of, row) if text] or [""]
    if len(labels) < 2 or not all(map(LABEL.fullmatch, labels)):
        return None
    if all(label.lower().startswith("age") for label in labels):
        return AGE
    return next((key for key in (AGE, YEAR) if squeezed(first) in key.spellings), None)


def heading_score(row: Sequence[Any]) -> int:
    return int((_kind(row) or _runs_across(row)) is not None)


def _lines(sheet: Sheet) -> Iterator[tuple[str, Sequence[Any]]]:
    """Yield each row with its place. A table that runs across is turned, to run down."""
    number = 0
    while number < len(sheet.rows):
        row, start = sheet.rows[number], number
        number += 1
        if not (key := _runs_across(row)):
            yield f"{sheet.name}, row {number}", row
            continue
        for following in sheet.rows[number:]:  # up to the next table, or a title
            if heading_score(following) or sum(map(bool, map(text_of, following))) == 1:
                break
            number += 1
        turned = enumerate(zip_longest(*sheet.rows[start:number]), 1)
        filled = [(column, cells) for column, cells in turned if any(map(text_of, cells))]
        for index, (column, cells) in enumerate(filled):
            place = f"{sheet.name}, rows {start + 1} to {number}, column {column}"
            yield place, cells if index else (key.key, *cells[1:])


def _start(place: str, row: Sequence[Any], key: Field, draft: Draft, sheet: str) -> SheetTable:
    table = SheetTable(key, width=max(i for i, cell in enumerate(row) if text_of(cell)) + 1)
    unused = []
    for index, text in enumerate(row):
        where = f"{place}, column {index + 1}"
        if (heading := _heading(text, key)) is None:
            unused += [quote(text_of(text)[:30])] * bool(text_of(text))
        elif table.columns.setdefault(heading.field, index) != index:
            raise InputError(where, text, f"one column for {heading.field.key}, not two")
        elif heading.unit:
            table.units[heading.field] = SheetCell(where, heading.unit, "")
    if unused and key != SETTING:
        draft.unused += unused
        draft.notes.append(f"In {sheet}, these columns are not used: {', '.join(unused[:10])}.")
    return table


def _is_of_units(table: SheetTable, cells: dict[Field, SheetCell]) -> bool:
    """Whether this row, just under the headings, gives the columns' units."""
    texts = {column: text for column, cell in cells.items() if (text := text_of(cell.value))}
    if table.rows or table.key == SETTING or LABEL.fullmatch(texts.get(table.key, "")):
        return False
    return any(
        column.unit and re.search(r"[^\W\d]", text) and factor_of(column, text)
        for column, text in texts.items()
    )


def tables_in(sheet: Sheet, draft: Draft) -> Iterator[SheetTable]:
    """The draft takes notes on what is left out."""
    table = None
    for place, row in _lines(sheet):
        texts = [text for text in map(text_of, row) if text]
        if key := _kind(row):
            yield (table := _start(place, row, key, draft, sheet.name))
            continue
        if not (table and texts):
            continue
        cells = {
            column: SheetCell(
                f"{place}, column {column.key}", row[i] if i < len(row) else None, sheet.usual_mark
            )
            for column, i in table.columns.items()
        }
        if _is_of_units(table, cells):
            table.units |= {c: cell for c, cell in cells.items() if text_of(cell.value).strip("-")}
        elif len(texts) == 1 and texts[0].lstrip("# ")[:1].isalpha():
            continue  # a lone line of words is a title or a footnote, or a setting left blank
        elif table.key != SETTING and SUMMARY.fullmatch(
            label := text_of(cells[table.key].value)[:60]
        ):
            draft.notes.append(f"{place}, headed {quote(label)}, is a summary and is left out.")
        else:
            _add_row(table, place, row, cells)


def _add_row(
    table: SheetTable, place: str, row: Sequence[Any], cells: dict[Field, SheetCell]
) -> None:
    texts = [text for text in map(text_of, row) if text]
    if any(re.fullmatch(r"[-+0-9.]+", text_of(cell)) for cell in row[table.width :]):
        allowed = f"no more than the {table.width} columns that have headings"
        raise InputError(place, ", ".join(texts), allowed)
    if any(text_of(cell.value) for cell in cells.values()):
        table.rows.append(cells)
    if len(table.rows) > MOST_ROWS[table.key]:
        raise InputError(place, texts[0], f"at most {MOST_ROWS[table.key]} {table.key.key}s")
