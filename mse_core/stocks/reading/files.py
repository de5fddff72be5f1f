"""Telling a file's kind from its content, and reading it."""

import re
from collections.abc import Iterable
from pathlib import Path, PureWindowsPath

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.reading.asap_input import read_input
from mse_core.stocks.reading.asap_output import read_output
from mse_core.stocks.reading.cells import decoded, delimited, workbook
from mse_core.stocks.reading.tables import heading_score, read_tables
from mse_core.stocks.stock import read_stock
from mse_core.toml import parse_toml

LARGEST_FILE = 20_000_000  # bytes
OLD_EXCEL = b"\xd0\xcf\x11\xe0"


def read_files(paths: Iterable[str | Path]) -> Draft:
    """Later files add to the earlier, as a table of estimates does to an ASAP3 input."""
    draft = Draft()
    for path in map(Path, paths):
        try:
            with path.open("rb") as file:
                add_file(draft, file.read(LARGEST_FILE + 1), path.name)
        except OSError as error:
            raise InputError("file", str(path), f"a readable file ({error.strerror})") from None
    return draft


def add_file(draft: Draft, content: bytes, name: str) -> None:
    name = "".join(filter(str.isprintable, PureWindowsPath(name).name))[:60] or "the file"
    with np.errstate(all="ignore"):  # whatever is not finite is refused by its field
        found = _read(content, name)
    found.sources = found.sources or [f"{name}."]
    draft.absorb(found)
    title = " ".join(re.split(r"[\s_]+", name.rpartition(".")[0] or name)).strip()
    draft.values.setdefault("name", title[:1].upper() + title[1:] or "Unnamed stock")


def _read(content: bytes, name: str) -> Draft:
    if len(content) > LARGEST_FILE:
        raise InputError("file", name, f"a file of at most {LARGEST_FILE // 10**6} MB")
    if content.startswith(OLD_EXCEL):
        raise InputError("file", name, "a workbook saved as .xlsx with no password, or CSV")
    if content.startswith(b"PK"):
        return read_tables(workbook(content, name), name)
    text = decoded(content)
    first_line = re.search(r"^[ \t]*+([^#\s].{0,200})", text, re.MULTILINE)
    start, ending = first_line[1] if first_line else "", name.lower().rpartition(".")[2]
    if ending == "rdat" or re.match(r"(structure|list)\s*\(", start):
        return read_output(text, name)
    if ending == "toml":
        data = parse_toml(text.encode(errors="replace"), name)
        data.pop("owner", None)
        return draft_of(read_stock(name, data))
    if re.fullmatch(r"[0-9\s]+(#.*)?", start) and ending not in ("csv", "tsv"):
        return read_input(text, name)
    return read_tables([delimited(text, name, heading_score)], name)
