"""An assessment that is dropped on the Catch limits page: one dialog, and then it is a stock."""

from typing import Any

from mse_core import InputError, checks
from mse_core.stocks import library
from mse_core.stocks.completion import complete, lacking
from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import FIELDS
from mse_core.stocks.opening import checked_settings, edited_draft
from mse_core.stocks.reading.recognition import add_file
from mse_core.stocks.review import warnings_of
from mse_core.stocks.stock import Stock
from mse_ui.stocks import facts
from mse_ui.text.sentences import in_sentence, listed
from mse_ui.views.editor import EditorField
from mse_ui.views.markup import render
from mse_ui.web.downloads import content_of
from mse_ui.web.guards import refuse_if_read_only
from mse_ui.web.messages import Reply, Request
from mse_ui.web.visitors import visitor

MOST_UPLOADED_FILES = 8
SET_YEARS = 3
ASKED = {
    "name": "Name",
    "target_biomass": "Target biomass",
    "spr_limit": "Spawners left at the limit",
    "f_limit": "Or a fixed limit F",
}


def add_files(draft: Draft, request: Request, biology_years: str | None = None) -> None:
    for each in checks.items("files", request.get("files") or [], 0, MOST_UPLOADED_FILES, "files"):
        refuse_if_read_only()
        name, content = map(str, checks.items("a file", each, 2, 2, "parts"))
        add_file(draft, content_of(content, name), name, biology_years)


def _draft(request: Request) -> Draft:
    add_files(draft := Draft(), request)
    if missing := lacking(draft):
        needed = listed(in_sentence(FIELDS[key].label) for key in missing)
        problem = f"has too little to set limits from, since it lacks the {needed}"
        raise InputError("That file", None, "the Stocks page, where you can add them", problem)
    return draft


def _texts(draft: Draft) -> dict[str, str]:
    """Return what the dialog's fields hold at first."""
    given: dict[str, Any] = {key: draft.values.get(key, "") for key in ASKED}
    catches = dict(
        each.split("=") for each in draft.values.get("catches_set", "").split("; ") if each
    )
    first = draft.years[-1] + 1
    for year in map(str, range(first, first + max(SET_YEARS, len(catches)))):
        given[year] = catches.get(year, "")
    return {key: f"{v:.7g}" if isinstance(v, float) else str(v) for key, v in given.items()}


def ask(request: Request) -> Reply:
    draft = _draft(request)
    stock: Stock | None = None
    try:
        warnings = warnings_of(stock := complete(draft))
    except InputError as error:  # a value that is typed here may mend it
        warnings = [str(error)]
    blanks = {
        str(draft.years[-1] + 1): f"{draft.values['catch'][draft.years[-1]]:,.0f}, as last year"
    }
    if stock:
        blanks["target_biomass"] = f"{stock.management.target_biomass:.6g}, assumed"
    fields = [
        EditorField(key, ASKED.get(key, key), text, blanks.get(key, ""), numeric=key != "name")
        for key, text in _texts(draft).items()
    ]
    values = {
        "headline": facts.headline(stock) if stock else "",
        "reconciled": facts.reconciled_rows(stock) if stock else [],
    }
    return {"dialog": render("limits/upload", fields=fields, warnings=warnings, **values)}


def add(request: Request) -> str:
    """Return the id under which it is kept."""
    draft = _draft(request)
    first = _texts(draft)
    texts = {k: str(v).strip() for k, v in checks.table("values", request["values"], first).items()}
    typed = {key: text for key in ASKED if (text := texts.get(key)) and text != first[key]}
    catches = [f"{year}={text}" for year, text in texts.items() if year not in ASKED and text]
    try:
        given = checked_settings(typed | ({"catches_set": "; ".join(catches)} if catches else {}))
        stock = complete(edited_draft(draft, given))
    except InputError as error:
        field = error.field.replace("catches_set", "the catch")
        raise error.named(ASKED.get(field, field[:1].upper() + field[1:])) from None
    library.add(stock_id := library.free_id(stock.name), stock, visitor())
    return stock_id
