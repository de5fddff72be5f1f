"""The short way from files to a stock."""

from pathlib import Path
from typing import Any

from mse_core import checks
from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import FIELDS, SETTINGS
from mse_core.stocks.stock import Stock


def open_draft(*paths: str | Path, **settings: Any) -> Draft:
    from mse_core.stocks.reading.files import read_files  # it needs SciPy, which is slow to import

    draft = read_files(paths)
    for key, value in settings.items():
        checks.choice("a stock's setting", key, [each.key for each in SETTINGS])
        draft.values[key], draft.origins[key] = FIELDS[key].check(key, value), "edited"
    for key, other in (("f_limit", "spr_limit"), ("spr_limit", "f_limit")):
        if key in settings and other not in settings:
            draft.values.pop(other, None)
    return draft


def open_stock(*paths: str | Path, **settings: Any) -> Stock:
    """From ASAP3 files, spreadsheets or a stock file, with any settings in place of theirs."""
    from mse_core.stocks.completion import complete

    return complete(open_draft(*paths, **settings))
