"""A stock's tables in sheets of cells: by age, by year, and of settings. They may lie anywhere."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from mse_core import checks
from mse_core.errors import InputError, one_of, quote
from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import AGE, BY_AGE, BY_YEAR, SETTINGS, UNITS, YEAR, Field, squeezed
from mse_core.stocks.reading.cells import Sheet, decimal_mark, number_in, text_of
from mse_core.stocks.stock import LONGEST_SOURCE, MOST_AGES, MOST_YEARS, ORIGINS

SETTING, VALUE, ORIGIN, SOURCE = (
    Field(key, key, "", kind="text") for key in ("setting", "value", "origin", "source")
)
# Each kind of table: the column that names its rows, and the others.
KINDS = {SETTING: (VALUE, ORIGIN), YEAR: BY_YEAR, AGE: BY_AGE}
MOST_ROWS = {SETTING: 200, YEAR: MOST_YEARS, AGE: MOST_AGES}


def _index(fields: Sequence[Field]) -> dict[str, Field]:
    """Each spelling of each field, alone and with its unit after it, as in ssb_mt."""
    return {
        name + unit: field
        for field in fields
        for name in field.spellings
        for unit in ("", *UNITS.get(field.unit, ()))
    }


HEADINGS = {key: _index((key, *others)) for key, others in KINDS.items()}
SETTING_NAMES = _index((*SETTINGS, SOURCE))


class Cell(NamedTuple):
    place: str
    value: Any
    usual_mark: str


class Table(NamedTuple):
    key: Field
    columns: dict[Field, int]
    width: int
    rows: list[dict[Field, Cell]]


def _split(heading: object) -> tuple[str, str]:
    """Its name, and any unit in brackets."""
    name, *rest = re.split(r"[(\[]", text_of(heading)[:200], maxsplit=1)
    return squeezed(name), squeezed("".join(rest))


def _kind(row: Sequence[Any]) -> Field | None:
    names = [_split(cell)[0] for cell in row if isinstance(cell, str)]
    for key, known in HEADINGS.items():
        found = {known[name] for name in names if name in known}
        if key in found and len(found) > 1:
            return key
    return None


def heading_score(row: Sequence[Any]) -> int:
    return int(_kind(row) is not None)


def _check_unit(place: str, heading: object, field: Field) -> None:
    if field.unit and (unit := _split(heading)[1]) and unit not in UNITS[field.unit]:
        raise InputError(place, heading, f"{field.heading}, and convert the values to that unit")


def _start(sheet: Sheet, number: int, row: Sequence[Any], key: Field, notes: list[str]) -> Table:
    columns: dict[Field, int] = {}
    unused = []
    for index, heading in enumerate(row):
        place = f"{sheet.name}, row {number}, column {index + 1}"
        if (field := HEADINGS[key].get(_split(heading)[0])) is None:
            unused += [quote(text_of(heading)[:30])] * bool(text_of(heading))
        elif columns.setdefault(field, index) != index:
            raise InputError(place, heading, f"one column for {field.key}, not two")
        else:
            _check_unit(place, heading, field)
    if unused and key != SETTING:
        notes.append(f"In {sheet.name}, these columns are not used: {', '.join(unused[:10])}.")
    return Table(key, columns, max(i for i, cell in enumerate(row) if text_of(cell)) + 1, [])


def _tables(sheet: Sheet, notes: list[str]) -> Iterator[Table]:
    table = None
    for number, row in enumerate(sheet.rows, 1):
        texts, place = [text for text in map(text_of, row) if text], f"{sheet.name}, row {number}"
        if key := _kind(row):
            yield (table := _start(sheet, number, row, key, notes))
        elif table and texts and not (len(texts) == 1 and texts[0].lstrip("# ")[:1].isalpha()):
            # A lone line of words is a title or a footnote, or a setting left blank.
            extra = [text for text in map(text_of, row[table.width :]) if text]
            if any(re.fullmatch(r"[-+0-9.]+", text) for text in extra):
                raise InputError(
                    place,
                    ", ".join(texts),
                    f"no more than the {table.width} columns that have headings",
                )
            cells = {
                field: Cell(
                    f"{place}, column {field.key}",
                    row[i] if i < len(row) else None,
                    sheet.usual_mark,
                )
                for field, i in table.columns.items()
            }
            if any(text_of(cell.value) for cell in cells.values()):
                table.rows.append(cells)
            if len(table.rows) > MOST_ROWS[table.key]:
                raise InputError(
                    place, texts[0], f"at most {MOST_ROWS[table.key]} {table.key.key}s"
                )


def read_tables(sheets: Sequence[Sheet], file: str) -> Draft:
    draft = Draft()
    tables = [table for sheet in sheets for table in _tables(sheet, draft.notes)]
    if not tables:
        wanted = "an ASAP3 file, or tables with headings, such as year, catch, ssb, recruits, f"
        raise InputError("file", file, wanted)
    given = [
        each
        for table in tables
        for each in (_settings if table.key == SETTING else _columns)(table, draft)
    ]
    mark = decimal_mark(
        cell[:2] for field, cells in given if field.kind != "text" for _, cell in cells
    )

    def value(field: Field, cell: Cell) -> Any:
        if field.kind == "text":
            return field.check(cell.place, unguarded(text_of(cell.value)))
        plain = text_of(cell.value).removesuffix("+") if field == AGE else cell.value
        return field.check(cell.place, number_in(cell.place, plain, mark, cell.usual_mark))

    for field, cells in given:
        if field in SETTINGS:
            found: Any = value(field, cells[0][1])
        else:
            key = YEAR if field in BY_YEAR else AGE
            found = _in_order(key, [(value(key, k), k, value(field, c)) for k, c in cells])
        if draft.values.setdefault(field.key, found) != found:
            raise InputError(
                cells[0][1].place, cells[0][1].value, f"{field.key} once; it is also given earlier"
            )
    return draft


Given = Iterator[tuple[Field, list[tuple[Cell, Cell]]]]  # each value's cell, after that of its row


def _columns(table: Table, draft: Draft) -> Given:
    for field in table.columns:
        if field != table.key and any(text_of(row[field].value) for row in table.rows):
            yield field, [(row[table.key], row[field]) for row in table.rows]


def _settings(table: Table, draft: Draft) -> Given:
    for row in table.rows:
        name, cell = row[SETTING], row.get(VALUE)
        if cell is None or not text_of(cell.value):
            continue
        if (field := SETTING_NAMES.get(_split(name.value)[0])) is None:
            raise InputError(name.place, name.value, one_of(each.key for each in SETTINGS))
        if field == SOURCE:
            draft.sources.append(
                checks.line(cell.place, unguarded(text_of(cell.value)), LONGEST_SOURCE)
            )
            continue
        _check_unit(name.place, name.value, field)
        if ORIGIN in row and (origin := text_of(row[ORIGIN].value).lower()) in ORIGINS:
            draft.origins[field.key] = origin
        yield field, [(name, cell._replace(place=f"{cell.place} ({field.key})"))]


def _in_order(key: Field, rows: list[tuple[int, Cell, float]]) -> Any:
    rows.sort(key=lambda row: row[0])
    for (before, _, _), (number, cell, _) in pairwise(rows):
        if number != before + 1:
            problem = "it is there twice" if number == before else f"{before + 1} is missing"
            raise InputError(cell.place, number, f"each {key.key} once, with no gaps; {problem}")
    by_number = {number: value for number, _, value in rows}
    return by_number if key == YEAR else list(by_number.values())


def unguarded(text: str) -> str:
    """An exported CSV has an apostrophe before any text that could be taken for a formula."""
    return re.sub(r"^'(?=[=+\-@])", "", text)
