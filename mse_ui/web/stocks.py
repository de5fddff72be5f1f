"""The Stocks page. A draft lives only in the page's grid until it is saved."""

from collections.abc import Callable

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import InputError, checks
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED, RECENT_STOCKS, other_stocks
from mse_core.stocks.completion import complete, draft_to_edit, lacking
from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import FIELDS
from mse_core.stocks.opening import needs_file
from mse_core.stocks.review import notes_of, warnings_of
from mse_ui.stocks import facts, sheets
from mse_ui.stocks.grid import grid_of, read_grid
from mse_ui.studies.control_rules.presentation import opening
from mse_ui.text.sentences import in_sentence, listed
from mse_ui.views.markup import render
from mse_ui.web.downloads import as_download
from mse_ui.web.guards import refuse_if_read_only
from mse_ui.web.messages import Reply, Request, width_in
from mse_ui.web.uploads import add_files
from mse_ui.web.visitors import visitor


def layout(search: str) -> Component:
    parts = [
        html.Div(id="stock-top"),
        html.Div(id="figure", hidden=True),
        html.Div(id="stock-rest"),
    ]
    store = dcc.Store(id="stock-page", data={"search": search})
    return html.Div([*parts, store], id="stocks", className="plain-form", key=f"stocks{search}")


def callbacks(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("mse", "stocks"),
        Output("stock-page", "clear_data"),  # never set: Dash makes no first call without an output
        Input("stock-page", "data"),
    )


def _list(request: Request) -> Reply:
    (own, problems), me = library.entries(), visitor()
    markup = render(
        "stocks",
        opening=opening,
        entries=[
            *own,
            *(library.entry(each) for each in RECENT_STOCKS if library.is_bundled(each)),
        ],
        earlier=[library.entry(each) for each in BUNDLED if each not in RECENT_STOCKS],
        others=other_stocks(),
        removed=[each for each in library.entries(removed=True)[0] if each.open_to(me)],
        problems=problems,
        me=me,
        has_earlier=library.has_earlier,
        is_bundled=library.is_bundled,
        headline=facts.headline,
    )
    return {"top": markup, "rest": "", "figure": None}


def _sheet(request: Request, draft: Draft, saved: library.StoredStock | None = None) -> Reply:
    """With `saved`, it shows that stock unchanged."""
    stock, problem = saved.stock if saved else None, ""
    if missing := lacking(draft):
        problem = f"Still needed: {listed(in_sentence(FIELDS[key].label) for key in missing)}."
        problem += " Type or paste them below, or add a file."
    elif stock is None:
        try:
            stock = complete(draft)
        except InputError as error:
            problem = str(error)
    name = draft.values.get("name", "New stock")
    width = width_in(request)
    mine = saved and not library.is_bundled(saved.id) and saved.open_to(visitor())
    grid = grid_of(draft, stock)
    top = render(
        "stock",
        opening=opening,
        title=stock.label if stock else name,
        headline=facts.headline(stock) if stock else "",
        problem=problem,
        notes=draft.notes + (notes_of(stock) if stock else []),
        asked=grid.get("asked"),
        assumed=facts.only_assumed(stock) if stock else "",
        warnings=warnings_of(stock) if stock else [],
        reconciled=facts.reconciled_rows(stock) if stock else [],
        saved=saved,
        mine=mine,
        stock_id=saved.id if saved and mine else library.free_id(name),
    )
    checked = (
        [facts.start_rows(stock), [facts.CHECK_HEADINGS, *facts.check_rows(stock)]] if stock else []
    )
    rest = render("stock_grid", draft=draft, checks=checked, **grid)
    return {"top": top, "rest": rest, "figure": facts.figure(stock, width) if stock else None}


def _open(request: Request) -> Reply:
    found = library.entry(request.get("id"))
    return _sheet(request, draft_to_edit(found.stock), found)


def _new(request: Request) -> Reply:
    life_history = request.get("kind") == "life-history"
    return _sheet(request, sheets.example_life_history() if life_history else Draft())


def _draft(request: Request) -> Draft:
    """The grid, and then any files."""
    draft = read_grid(checks.table("grid", request["grid"])) if request.get("grid") else Draft()
    typed, years = {}, None
    if is_read_again := draft.origins.get("biology_years") == "edited" or request.get("again"):
        # The files are read again with those years, and whatever was typed is kept.
        years = draft.values.pop("biology_years", None)
        typed = {k: v for k, v in draft.values.items() if draft.origins.get(k) == "edited"}
        draft = Draft()
    add_files(draft, request, years)
    if is_read_again and not draft.is_averaged:
        raise needs_file(years or "")
    draft.absorb(Draft(typed, dict.fromkeys(typed, "edited")))
    return draft


def _save(request: Request) -> Reply:
    refuse_if_read_only()
    stock_id = library.check_id(request.get("id"))
    stock, is_opened = complete(_draft(request)), request.get("opened") == stock_id
    library.add(stock_id, stock, visitor(), is_opened, str(request.get("stamp") or ""))
    if not request.get("compare"):
        return {"link": f"/stocks?stock={stock_id}", "reload": True}
    if request["compare"] == "limits":
        return {"link": f"/limits?stock={stock_id}"}
    return {"link": f"/control-rules{opening(stock_id)}", "run": True}


def _export(request: Request) -> Reply:
    form, found = str(request.get("kind")), library.entry(request.get("id"))
    return as_download(f"{found.id}.{form}", sheets.stock_file(found.stock, form))


def _template(request: Request) -> Reply:
    return as_download("stock-template.xlsx", sheets.draft_file(sheets.template(), "xlsx"))


def _moving(move: Callable[[str, str], None]) -> Callable[[Request], Reply]:
    def answer(request: Request) -> Reply:
        refuse_if_read_only()
        move(library.check_id(request.get("id")), visitor())
        return _list(request)

    return answer


STEPS: dict[str, Callable[[Request], Reply]] = {
    "list": _list,
    "open": _open,
    "new": _new,
    "check": lambda request: _sheet(request, _draft(request)),
    "save": _save,
    "export": _export,
    "template": _template,
    "remove": _moving(library.remove),
    "restore": _moving(library.restore),
}


def answer(request: Request) -> Reply:
    return STEPS[checks.choice("step", request.get("step"), STEPS)](request)
