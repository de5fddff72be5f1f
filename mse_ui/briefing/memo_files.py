"""The catch limits memo as a file: HTML, Word or an Excel workbook."""

from typing import Any

from mse_ui.briefing.document import as_file, checked_images, today
from mse_ui.formats.embedded import embedded
from mse_ui.formats.excel import Formatted, workbook_bytes
from mse_ui.limits.memo_blocks import Document
from mse_ui.limits.memo_tables import MemoTable
from mse_ui.limits.settings import settings_toml
from mse_ui.views.canvas import Figure
from mse_ui.views.markup import render

CHART_WIDTH = 860  # pixels
CHART_HEIGHT = 220  # pixels
ENDINGS = ("docx", "html", "xlsx")


def memo_chart(document: Document) -> Figure:
    return document.chart(CHART_WIDTH, CHART_HEIGHT)


def memo_settings(document: Document) -> str:
    return settings_toml(document.memo.settings, document.memo.comparison)


def memo_file(document: Document, ending: str, images: list[bytes] | None) -> bytes:
    """`images` holds its chart as PNG, or is None if that could not be drawn."""
    if ending == "xlsx":
        return _workbook(document)
    markup = render(
        "limits/memo",
        document=document,
        title=document.title,
        texts=document.memo.settings.texts,
        date=today(),
        image=next(iter(checked_images(images, 1)), ""),
        settings=embedded(memo_settings(document)),
    )
    return as_file(markup, ending)


def _rows(table: MemoTable, *notes: str) -> list[list[Any]]:
    headings = [
        ", ".join(filter(None, [group.title, " ".join(heading).strip()]))
        for group in table.groups
        for heading in group.headings
    ]
    rows = [
        [
            Formatted(row.name, bold=row.kind == "main"),
            *(
                Formatted(
                    cell.text if cell.value is None else cell.value, cell.form, row.kind == "main"
                )
                for cell in row.cells
            ),
        ]
        for row in table.rows
    ]
    return [[table.corner or "Measure", *headings], *rows, [], *([text] for text in notes if text)]


def _workbook(document: Document) -> bytes:
    title, rebuilding = document.title, document.rebuilding
    remarks = [*(row.remark for row in document.what_ifs.rows), *document.breaks.values()]
    texts = [
        f"{key.capitalize()}: {text}" for key, text in document.memo.settings.texts.items() if text
    ]
    sheets = {
        "Limits": _rows(
            document.limits, title, *document.rules, document.changes, *document.warnings
        ),
        **({"Quotas": _rows(document.steps, title)} if document.steps.rows else {}),
        **(
            {"Rebuilding": _rows(rebuilding, title, document.rebuilding_note)} if rebuilding else {}
        ),
        "What if": _rows(document.what_ifs, title, document.what_if_note, *remarks),
        "Assumptions": [
            [each] for each in (title, *texts, *document.assumptions, *document.sources)
        ],
        "Settings": [[line] for line in ("Settings", *memo_settings(document).splitlines())],
    }
    return workbook_bytes(sheets)
