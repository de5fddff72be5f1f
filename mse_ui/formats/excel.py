"""Writing Excel workbooks in which text is never taken for a formula."""

import io
import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

NARROWEST = 11  # characters
WIDEST = 70  # characters
SAMPLED_ROWS = 200


class Formatted(NamedTuple):
    value: float | str
    number_format: str = "General"
    bold: bool = False


def workbook_bytes(sheets: Mapping[str, Iterable[Sequence[Any]]]) -> bytes:
    """Each sheet's first row is its headings."""
    workbook = Workbook(write_only=True)
    for title, given in sheets.items():
        sheet, (headings, *rows) = workbook.create_sheet(title), given
        sheet.freeze_panes = "A2"
        for index, heading in enumerate(headings):
            # A note under a table has a row to itself, and runs on over the empty cells.
            filled = (row for row in rows[:SAMPLED_ROWS] if row[1:] or not headings[1:])
            texts = [row[index] for row in filled if index < len(row)]
            texts = [each.value if isinstance(each, Formatted) else each for each in texts]
            words = (*heading.split(), *texts)  # a heading wraps
            longest = max((len(each) for each in words if isinstance(each, str)), default=0)
            width = min(max(longest + 2, NARROWEST), WIDEST)
            sheet.column_dimensions[get_column_letter(index + 1)].width = width
        cells = [_text(sheet, heading, _font(True)) for heading in headings]
        for cell in cells:
            cell.alignment = Alignment(wrap_text=True, vertical="bottom")
        sheet.append(cells)
        for row in rows:
            sheet.append([_value(sheet, value) for value in row])
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def _font(bold: bool) -> Font:
    """It has the name and size of the workbook's other cells."""
    return Font(name="Calibri", size=11, bold=bold)


def _text(sheet: Any, text: str, font: Font | None = None) -> Any:
    cell = WriteOnlyCell(sheet, text)
    cell.data_type, cell.quotePrefix = "s", text.startswith(tuple("=+-@"))
    if font:
        cell.font = font
    return cell


def _value(sheet: Any, value: Any) -> Any:
    if isinstance(value, Formatted):
        if isinstance(value.value, str):
            return _text(sheet, value.value, _font(value.bold))
        cell = WriteOnlyCell(sheet, _value(sheet, value.value))
        cell.number_format, cell.font = value.number_format, _font(value.bold)
        return cell
    if isinstance(value, str):
        return _text(sheet, value) if value.startswith(tuple("=+-@#")) else value
    return None if isinstance(value, float) and not math.isfinite(value) else value
