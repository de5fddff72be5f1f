"""From a workbook or delimited text to rows of cells, and from a cell to a number."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from typing import Any, NamedTuple

from mse_core.errors import InputError

LARGEST_WORKBOOK = 60_000_000  # bytes
MOST_ROWS = 3000
MOST_COLUMNS = 200
MOST_SHEETS = 40
DELIMITERS = ",;\t"
OTHER_MARK = {".": ",", ",": "."}


class Sheet(NamedTuple):
    name: str
    rows: Sequence[Sequence[Any]]
    usual_mark: str = ""  # the decimal mark to take if the cells do not show which it is


def decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif content[:200].count(0) > len(content[:200]) / 3:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
    else:
        encoding = "utf-8-sig"
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError:
        text = content.decode("cp1252" if encoding == "utf-8-sig" else encoding, errors="replace")
    return re.sub(r"\r+\n?", "\n", text).rstrip("\x1a")


def delimited(text: str, file: str, score: Callable[[Sequence[Any]], int]) -> Sheet:
    """With the delimiter under which the rows `score` highest as headings."""
    sheets = []
    for delimiter in DELIMITERS:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        try:
            rows = [row[:MOST_COLUMNS] for row in islice(reader, MOST_ROWS)]
            more = any("".join(row).strip() for row in islice(reader, 100_000))
        except csv.Error as error:
            raise InputError(f"{file}, row {reader.line_num}", str(error), "plain CSV") from None
        sheets.append((Sheet(file, rows, "." if delimiter == "," else ""), more))
    sheet, more = max(sheets, key=lambda each: sum(map(score, each[0].rows)))
    if more:
        raise InputError("file", file, f"at most {MOST_ROWS:,} rows, with 100 ages and 300 years")
    return sheet


def workbook(content: bytes, file: str) -> list[Sheet]:
    import openpyxl  # slow to import

    try:
        unpacked = sum(each.file_size for each in zipfile.ZipFile(io.BytesIO(content)).infolist())
        if unpacked > LARGEST_WORKBOOK:
            limit = f"a workbook that unpacks to at most {LARGEST_WORKBOOK // 10**6} MB"
            raise InputError("file", file, limit)
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(
                io.BytesIO(content), read_only=True, data_only=True, keep_links=False
            )
            if len(book.worksheets) > MOST_SHEETS:
                raise InputError("file", file, f"a workbook of at most {MOST_SHEETS} sheets")
            return [
                Sheet(f"{file}, sheet {each.title}", _rows(each), ".") for each in book.worksheets
            ]
    except InputError:
        raise
    except Exception:  # the library fails in many ways on a damaged file
        raise InputError("file", file, "an .xlsx workbook that is not damaged") from None


def _rows(sheet: Any) -> list[Sequence[Any]]:
    sheet.reset_dimensions()  # which some programs state wrongly
    return [row[:MOST_COLUMNS] for row in islice(sheet.iter_rows(values_only=True), MOST_ROWS)]


def text_of(cell: object) -> str:
    return (
        ""
        if cell is None
        else " ".join(str(cell).replace("\ufeff", "").replace("\u200b", "").split())
    )


def _reading(text: str, mark: str) -> float | None:
    """With this decimal mark, and the other mark, a space or an apostrophe between thousands."""
    group = f"[{OTHER_MARK[mark]} '\N{RIGHT SINGLE QUOTATION MARK}]"
    whole = rf"[1-9][0-9]{{0,2}}(?:{group}[0-9]{{3}})+|[0-9]*"
    pattern = (
        rf"'?([-+]?(?=[{mark}]?[0-9])(?:{whole})(?:[{mark}][0-9]*)?(?:[eE][-+]?[0-9]+)?) ?(%?)"
    )
    if not (found := re.fullmatch(pattern, text[:100].replace("\N{MINUS SIGN}", "-"))):
        return None
    number = float(re.sub(group, "", found[1]).replace(",", "."))
    return float(f"{number / 100:.15g}") if found[2] else number


def decimal_mark(cells: Iterable[tuple[str, Any]]) -> str:
    """The one that a file's numbers, each with its place, show that it uses; empty if none does."""
    first: dict[str, str] = {}
    for place, cell in cells:
        marks = [
            m
            for m in OTHER_MARK
            if isinstance(cell, str) and _reading(text_of(cell), m) is not None
        ]
        if len(marks) == 1:
            if other := first.get(OTHER_MARK[marks[0]]):
                raise InputError(
                    place,
                    cell,
                    f'one decimal mark throughout; "{OTHER_MARK[marks[0]]}" is that of {other}',
                )
            first.setdefault(marks[0], place)
    return next(iter(first), "")


def number_in(place: str, cell: object, mark: str, usual_mark: str = "") -> object:
    """Or else the cell as it is, for the field's own check to refuse."""
    if not isinstance(cell, str):
        return cell
    text = text_of(cell)
    readings = {_reading(text, each) for each in mark or OTHER_MARK} - {None}
    if len(readings) > 1:
        if usual_mark and usual_mark in text:
            return _reading(text, usual_mark)
        raise InputError(
            place, text, "no mark between thousands, or a fourth decimal: it could be either"
        )
    return next(iter(readings), text or None)
