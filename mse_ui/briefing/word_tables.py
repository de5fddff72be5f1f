"""HTML tables, and the text in them, in Word."""

import re
from collections.abc import Sequence

from docx.document import Document
from docx.enum.table import WD_CELL_VERTICAL_ALIGNMENT
from docx.enum.text import WD_ALIGN_PARAGRAPH
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Emu, Inches, Pt, RGBColor
from docx.table import Table, _Cell
from docx.text.paragraph import Paragraph
from lxml.html import HtmlElement

from mse_ui.views.styles import ALERT, FOCUS

TEXT_WIDTH = Inches(6.5)
NAME_WIDTH = Inches(1.5)
RULE_COLOUR = "D9DFE5"
MOST_KEPT_TOGETHER = 24  # rows
NARROWEST = 7  # letters


def add_text(
    paragraph: Paragraph, element: HtmlElement, size: float = 0, bold: bool = False
) -> None:
    def add(text: str | None) -> None:
        text = re.sub(r"\s+", " ", text or "")
        if text := text if paragraph.text.rpartition("\n")[2] else text.lstrip():
            run = paragraph.add_run(text)
            run.bold, run.font.size = bold or None, Pt(size) if size else None

    add(element.text)
    for child in element:
        if child.tag == "br":
            paragraph.add_run().add_break()
        elif child.tag == "small":
            paragraph.add_run().add_break()
            add_text(paragraph, child, size and size - 1)
        elif child.tag != "svg":
            add_text(paragraph, child, size, bold or child.tag == "strong")
        add(child.tail)


def add_table(document: Document, rows: Sequence[Sequence[HtmlElement]]) -> None:
    """The first column holds names. Only the first heading may span rows."""
    columns = sum(int(cell.get("colspan", 1)) for cell in rows[0])
    table = document.add_table(len(rows), columns)
    table.autofit = False
    # Many columns need the room more than the names do, or their headings would break mid-word.
    first: int = Inches(1.1) if columns > 7 else Inches(2.6) if columns == 4 else NAME_WIDTH
    lengths = _longest_words(rows, columns)[1:]
    if rows[0][0].get("class") == "corner":  # a memo's rows have long names
        first = max(Inches(1.9), min(Inches(3.8), TEXT_WIDTH - Inches(0.8) * (columns - 1)))
    widths = [first, *(Emu((TEXT_WIDTH - first) * each // sum(lengths)) for each in lengths)]
    for column, width in zip(table.columns, widths, strict=True):
        column.width = width
    _rule_rows(table)
    for number, (row, sources) in enumerate(zip(table.rows, rows, strict=True)):
        heading = sources[0].getparent().getparent().tag == "thead"
        for name in ("w:cantSplit", "w:tblHeader")[: 1 + heading]:
            row._tr.get_or_add_trPr().append(OxmlElement(name))
        cells = row.cells
        for cell, width in zip(cells, widths, strict=True):
            cell.width = width
            spacing = cell.paragraphs[0].paragraph_format
            spacing.space_before = spacing.space_after = Pt(1.5)
            spacing.keep_with_next = number + 1 < len(rows) <= MOST_KEPT_TOGETHER
        place = columns - sum(int(source.get("colspan", 1)) for source in sources)
        for source in sources:
            span = int(source.get("colspan", 1))
            cell = cells[place].merge(cells[place + span - 1]) if span > 1 else cells[place]
            _fill(cell, source, heading, 8.5 if columns > 7 else 9.5, first=place == 0)
            place += span
    gap = document.add_paragraph().paragraph_format  # or two tables would join
    gap.space_after, gap.line_spacing = Pt(0), Pt(5)


def _longest_words(rows: Sequence[Sequence[HtmlElement]], columns: int) -> list[int]:
    """Return the room that each column needs, in letters, if no word is to break."""
    lengths = [NARROWEST] * columns
    for row in (row for row in rows if not any(cell.get("colspan") for cell in row)):
        for place, cell in enumerate(row, columns - len(row)):
            words = re.split(r"[\s-]", " ".join(cell.itertext()))
            lengths[place] = max(lengths[place], *(len(word) + 1 for word in words))
    return lengths


def _fill(cell: _Cell, source: HtmlElement, heading: bool, size: float, first: bool) -> None:
    paragraph, classes = cell.paragraphs[0], source.get("class", "").split()
    kind = source.getparent().get("class")
    bold = heading or bool({"best", "high"} & {*classes}) or kind in ("focus", "main")
    add_text(paragraph, source, size - 1 if heading else size, bold=bold)
    colour = ALERT if "high" in classes else FOCUS if heading and "proposal" in classes else ""
    for run in paragraph.runs if colour else ():
        run.font.color.rgb = RGBColor.from_string(colour[1:])
    if first and kind == "step":
        paragraph.paragraph_format.left_indent = Pt(9)
    if not first and source.tag != "dd":
        centred = "heading" in classes and source.get("colspan") != "1"
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER if centred else WD_ALIGN_PARAGRAPH.RIGHT
    if tint := re.search(r"rgba\((.*)\)", source.get("style", "")):
        *channels, opacity = map(float, tint[1].split(","))
        fill = "".join(f"{round(255 - opacity * (255 - each)):02X}" for each in channels)
        shading = OxmlElement("w:shd", {qn("w:val"): "clear", qn("w:fill"): fill})
        cell._tc.get_or_add_tcPr().append(shading)
    if heading:
        cell.vertical_alignment = WD_CELL_VERTICAL_ALIGNMENT.BOTTOM


def _rule_rows(table: Table) -> None:
    borders, margins = OxmlElement("w:tblBorders"), OxmlElement("w:tblCellMar")
    line = {qn("w:val"): "single", qn("w:sz"): "4", qn("w:color"): RULE_COLOUR}
    borders.extend(OxmlElement(f"w:{edge}", line) for edge in ("top", "bottom", "insideH"))
    narrow = {qn("w:w"): "50", qn("w:type"): "dxa"}
    margins.extend(OxmlElement(f"w:{side}", narrow) for side in ("left", "right"))
    # Word insists on this order.
    layout = table._tbl.tblPr.find(qn("w:tblLayout"))
    layout.addprevious(borders)
    layout.addnext(margins)
