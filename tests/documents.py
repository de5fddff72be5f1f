"""Reading exported documents back."""

import docx
from lxml import html


def word_tables(path):
    tables = docx.Document(path).tables
    return [[[cell.text.strip() for cell in row.cells] for row in each.rows] for each in tables]


def word_text(path):
    return "\n".join(paragraph.text for paragraph in docx.Document(path).paragraphs)


def html_tables(path):
    tables = html.fromstring(path.read_bytes()).iter("table")
    return [
        [[" ".join(cell.text_content().split()) for cell in row] for row in each.iter("tr")]
        for each in tables
    ]


def scores_in(tables):
    """By option name, the cells of the first table that has the metrics as its columns."""
    found = next(each for each in tables if each[0][1].startswith(("Reward", "Long-term catch")))
    width = max(map(len, found))
    rows = (row for row in found if len(row) == width and row[0] not in ("", found[0][0]))
    return {" ".join(name.split()): cells for name, *cells in rows}
