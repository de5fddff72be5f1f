"""The short way from files to a stock."""

from pathlib import Path
from typing import Any

from mse_core import checks
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.fields import FIELDS, SETTINGS
from mse_core.stocks.stock import Stock


def open_draft(*paths: str | Path, **settings: Any) -> Draft:
    from mse_core.stocks.completion import draft_to_edit
    from mse_core.stocks.reading.files import read_files  # it needs SciPy, which is slow to import

    if paths and isinstance(first := paths[0], str) and first in (*BUNDLED, *library.own_ids()):
        stock = library.entry(first).stock
        draft = read_files(paths[1:], draft_to_edit(stock) if settings else draft_of(stock))
    else:
        draft = read_files(paths)
    for key, value in settings.items():
        checks.choice("a stock's setting", key, [each.key for each in SETTINGS])
        draft.values[key], draft.origins[key] = FIELDS[key].check(key, value), "edited"
    for key, other in (("f_limit", "spr_limit"), ("spr_limit", "f_limit")):
        if key in settings and other not in settings:
            draft.values.pop(other, None)
    return draft


def open_stock(*paths: str | Path, **settings: Any) -> Stock:
    """From an assessment's files, spreadsheets, a stock file or a stock's id.

    Any settings take the place of theirs.
    """
    from mse_core.stocks.completion import complete

    return complete(open_draft(*paths, **settings))
