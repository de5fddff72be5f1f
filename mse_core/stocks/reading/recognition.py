"""Telling a file's kind from its content, and reading it."""

import re
from collections.abc import Callable, Iterable
from pathlib import Path, PureWindowsPath
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.reading.asap_input import read_input
from mse_core.stocks.reading.asap_output import is_asap, read_output
from mse_core.stocks.reading.bam import is_bam, read_bam
from mse_core.stocks.reading.cells import decoded, delimited, workbook
from mse_core.stocks.reading.other_formats import name_of_file, name_of_r_object, not_read
from mse_core.stocks.reading.r_binary import is_r_binary, read_r_binary
from mse_core.stocks.reading.r_text import parse_r
from mse_core.stocks.reading.synthesis import is_synthesis, read_synthesis
from mse_core.stocks.reading.table_shapes import heading_score
from mse_core.stocks.reading.tables import read_tables
from mse_core.stocks.reading.unpacking import Unpacked, size_text
from mse_core.stocks.reading.wham import is_wham, read_wham
from mse_core.stocks.stock import read_stock
from mse_core.toml import parse_toml

# In bytes. The last three are of a file once it is unpacked.
LARGEST_FILE = 10**8
LARGEST_REPORT = 2 * 10**8
LARGEST_R_TEXT = 6 * 10**7
LARGEST_OTHER = 2 * 10**7
START = 20_000  # the bytes from which a file's kind is told
OLD_EXCEL = b"\xd0\xcf\x11\xe0"
R_READERS: dict[Callable[[Any], bool], Callable[[Any, str, str | None], Draft]] = {
    is_wham: read_wham,
    is_bam: read_bam,
    is_asap: read_output,
}


def read_files(
    paths: Iterable[str | Path], draft: Draft | None = None, biology_years: str | None = None
) -> Draft:
    """Later files add to the earlier, as a table of estimates does to an ASAP3 input."""
    draft = draft or Draft()
    for path in map(Path, paths):
        try:
            with path.open("rb") as file:
                add_file(draft, file.read(LARGEST_FILE + 1), path.name, biology_years)
        except OSError as error:
            raise InputError("file", str(path), f"a readable file ({error.strerror})") from None
    return draft


def add_file(draft: Draft, content: bytes, name: str, biology_years: str | None = None) -> None:
    name = "".join(filter(str.isprintable, PureWindowsPath(name).name))[:60] or "the file"
    with np.errstate(all="ignore"):  # whatever is not finite is refused by its field
        found = _read(content, name, biology_years)
    found.sources = found.sources or [f"{name}."]
    draft.absorb(found)
    stem = re.sub(r"(?i)(\.Report)?(\.[a-z0-9]+)(\.gz|\.bz2|\.xz)?$", "", name) or name
    title = " ".join(re.split(r"[\s_]+", stem)).strip()
    draft.values.setdefault("name", title[:1].upper() + title[1:] or "Unnamed stock")


def _read(content: bytes, name: str, years: str | None) -> Draft:
    if len(content) > LARGEST_FILE:
        raise InputError("file", name, f"a file of at most {size_text(LARGEST_FILE)}")
    stream = Unpacked(content, name)
    start = stream.peek(START)
    if is_r_binary(start):
        return _read_r_object(read_r_binary(stream), name, years)
    if start.startswith(OLD_EXCEL):
        raise InputError("file", name, "a workbook saved as .xlsx with no password, or CSV")
    opening = decoded(start)
    ending = re.sub(r"\.(gz|bz2|xz)$", "", name.lower()).rpartition(".")[2]
    if is_synthesis(opening) and ending not in ("csv", "tsv"):
        return read_synthesis(decoded(stream.rest(LARGEST_REPORT)), name, years)
    if other := name_of_file(start, opening):
        raise not_read(name, other)
    if start.startswith(b"PK"):
        return read_tables(workbook(stream.rest(LARGEST_OTHER), name), name)
    if ending == "rdat" or re.match(r"(structure|list)\s*\(", _first_line(opening)):
        return _read_r_object(parse_r(decoded(stream.rest(LARGEST_R_TEXT)), name), name, years)
    text = decoded(stream.rest(LARGEST_OTHER))
    if ending == "toml":
        data = parse_toml(text.encode(errors="replace"), name)
        for key in ("owner", "projection"):  # beside the stock, in the library and in settings
            data.pop(key, None)
        return draft_of(read_stock(name, data))
    if re.fullmatch(r"[0-9\s]+(#.*)?", _first_line(text)) and ending not in ("csv", "tsv"):
        return read_input(text, name, years)
    return read_tables([delimited(text, name, heading_score)], name)


def _first_line(text: str) -> str:
    """Return the first that is not blank or a comment."""
    found = re.search(r"^[ \t]*+([^#\s].{0,200})", text, re.MULTILINE)
    return found[1] if found else ""


def _read_r_object(data: Any, file: str, years: str | None) -> Draft:
    """Read a fit, or the first fit in a workspace or list."""
    parts = (
        data
        if isinstance(data, dict)
        else dict(enumerate(data, 1))
        if isinstance(data, list)
        else {}
    )
    for candidates in ({"": data}, parts):
        fits = [
            (name, each, read)
            for name, each in candidates.items()
            for is_kind, read in R_READERS.items()
            if is_kind(each)
        ]
        if fits:
            name, fit, read = fits[0]
            draft = read(fit, file, years)
            if len(fits) > 1:
                first = "".join(filter(str.isprintable, str(name)))[:40]
                draft.doubts.append(
                    f"{file} holds {len(fits)} fits, and the first, {first}, is used."
                )
            return draft
    raise not_read(file, name_of_r_object([data, *parts.values()]))
