"""The Catch limits page: the settings at the side, and the memo. Nothing is simulated here."""

from collections.abc import Callable
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import InputError, ProductError, checks
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED, RECENT_STOCKS
from mse_core.units import PER_METRIC_TON
from mse_ui.address import address_of
from mse_ui.address.limits_address import LimitsAddress, comparison_link, read_limits, sound_part
from mse_ui.limits import form
from mse_ui.limits.memo import Memo
from mse_ui.limits.memo_blocks import Document
from mse_ui.limits.settings import LONGEST_RECOMMENDATION, PLAN, TYPED, MemoSettings
from mse_ui.limits.what_ifs import BUTTONS
from mse_ui.text.numbers import WEIGHTS
from mse_ui.views.markup import render, render_part
from mse_ui.web import edits, guards, uploads
from mse_ui.web.downloads import as_download, drawn_images
from mse_ui.web.messages import NOT_HERE, LimitsDrawing, Reply, Request, width_in

KINDS = {"docx": "Word", "html": "HTML", "xlsx": "Excel workbook", "toml": "Settings"}
CHART_HEIGHT = 250
PRESENTED_HEIGHT = 270


def layout(search: str) -> Component:
    chart = [html.Div(id="limits-chart"), html.Div(id="figure", hidden=True)]
    document = [
        html.Div(id="limits-top"),
        html.Section(chart, className="block", id="chart-block"),
        html.Div(id="limits-rest"),
    ]
    named: dict[str, Any] = {"aria-label": "Stock, proposal and assumptions"}
    parts = [
        html.Aside(id="limits-side", className="plain-form", **named),
        html.Div(document, id="memo", className="plain-form"),
        dcc.Store(id="limits-page", data={"search": search}),
    ]
    return html.Div(parts, id="limits", className="two-columns", key="limits")


def callbacks(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("mse", "limits"),
        Output(
            "limits-page", "clear_data"
        ),  # never set: Dash makes no first call without an output
        Input("limits-page", "data"),
    )


def _stock_groups() -> dict[str, list[library.StoredStock]]:
    bundled = [library.entry(each) for each in BUNDLED if library.is_bundled(each)]
    groups = {"Added here": library.entries()[0]}
    for each in sorted(bundled, key=lambda e: (*RECENT_STOCKS, *BUNDLED).index(e.id)):
        council = each.stock.provenance.council if each.id in RECENT_STOCKS else None
        groups.setdefault(council or "Earlier assessments", []).append(each)
    return groups


def _proposals(settings: MemoSettings) -> dict[str, str]:
    made = {TYPED: "ABCs that I type"}
    if settings.stock.present_biomass_ratio < 1 or settings.proposal == PLAN:
        made[PLAN] = "A rebuilding plan"
    rules = sorted(settings.proposals, key=lambda option: option not in settings.base.custom)
    return {"": "None yet", **{each.id: each.label for each in rules}, **made}


def _drawing(address: LimitsAddress, request: Request) -> LimitsDrawing:
    settings, link = address.settings, address.link
    document = Document(memo := Memo(settings))
    values, more = {"document": document, "settings": settings}, form.more(settings)
    side = render(
        "limits/side",
        settings=settings,
        stock_groups=_stock_groups(),
        proposals=_proposals(settings),
        is_rule=settings.proposal not in ("", PLAN, TYPED),
        of_proposal=form.of_proposal(memo),
        argued=form.argued(settings),
        more=more,
        changed=sum(each.own is not None for each in more),
        next_year=memo.years[0],
        comparison_link=comparison_link(memo),
    )
    units = {key: WEIGHTS[key].label.capitalize() for key in PER_METRIC_TON}
    warned = [address.warning] * bool(address.warning)
    width, is_pending = width_in(request), None in memo.results.values()
    chart = document.chart(width, PRESENTED_HEIGHT if request.get("presenting") else CHART_HEIGHT)
    return {
        "link": link,
        "problem": NOT_HERE if is_pending and guards.read_only() else "",
        "pending": is_pending and not guards.read_only(),
        "side": side,
        "top": render("limits/top", kinds=KINDS, units=units, warned=warned, **values),
        "chart": render_part("limits/parts", "chart_words", document=document),
        "rest": render("limits/rest", buttons=BUTTONS, longest=LONGEST_RECOMMENDATION, **values),
        "figure": chart,
    }


def draw(request: Request) -> LimitsDrawing:
    """With a `control`, its `text` is taken into the address first."""
    search, problem = str(request.get("search")), ""
    try:
        address = read_limits(search)
        if not request.get("control"):
            return _drawing(address, request)
    except InputError as error:
        address, problem = sound_part(search), f"{error} That part of the address is left out."
        if not request.get("control"):
            return _drawing(address, request) | {"problem": problem}
    control, text = str(request["control"]), request.get("text")
    try:
        if control == "stock":
            return _drawing(address.for_stock(str(text)), request)
        changed = form.edited(Memo(address.settings), control, None if text is None else str(text))
        return _drawing(address._replace(settings=changed, warning=""), request)
    except ProductError as error:
        named = error.named("This") if isinstance(error, InputError) and error.given else error
        return {"problem": str(error), "field_problem": str(named)}


def edit(request: Request) -> Reply:
    """The rule designer. Its rule becomes the proposal."""
    address = sound_part(str(request.get("search")))
    settings, pressed = address.settings, str(request.get("edit")).partition(" ")[2]
    start = settings.proposal if settings.proposal not in ("", PLAN, TYPED) else ""
    base = settings.base.changed(options=start or settings.base.baseline.id)

    def link_with(option: Any) -> str:
        added = edits.with_option(address_of(base, {}, ()), option)
        custom = added.comparison.settings()["custom"]
        proposed = settings.changed(custom=custom, proposal=added.display.focus)
        return address._replace(settings=proposed).link

    reply = edits.editor(address_of(base, {}, ()), pressed, request.get("value"), link_with)
    reply.pop("run", None)
    return reply


def export(request: Request) -> Reply:
    from mse_ui.briefing import memo_files as files  # slow to import, and seldom wanted

    kind = checks.choice("the kind of file", request.get("kind"), KINDS)
    settings = read_limits(str(request.get("search"))).settings
    document, name = Document(Memo(settings)), f"{settings.stock_id}-catch-limits.{kind}"
    if kind == "toml":
        return as_download(name, files.memo_settings(document).encode())
    if None in document.memo.results.values():
        guards.refuse_if_read_only()
        return {"again": True}
    if kind != "xlsx" and "images" not in request:
        return {"figures": [files.memo_chart(document)]}
    return as_download(name, files.memo_file(document, kind, drawn_images(request.get("images"))))


def _added(request: Request) -> Reply:
    address = sound_part(str(request.get("search")))
    return {"link": address.for_stock(uploads.add(request)).link}


ANSWERS: dict[str, Callable[[Request], Any]] = {
    "draw": draw,
    "edit": edit,
    "export": export,
    "upload": lambda request: _added(request) if request.get("values") else uploads.ask(request),
}
