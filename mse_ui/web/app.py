"""The Dash app: the shell, and the callbacks that join it to the page's script."""

import mimetypes
from collections.abc import Mapping
from typing import Any

from dash import ALL, ClientsideFunction, Dash, Input, Output, State
from dash.exceptions import PreventUpdate

from mse_core.folders import shipped_folder
from mse_core.studies.catalogue import find_study
from mse_ui.web import compression, guards, requests, visitors
from mse_ui.web.page import Page, find_pages
from mse_ui.web.runs import callback as runs
from mse_ui.web.shell import INDEX, not_found, shell
from mse_ui.web.study_page import revisit

NAME = "MSE Explorer"


def create_app() -> Dash:
    # Windows may call a script plain text, which a browser then refuses to run.
    for ending, kind in {
        ".js": "text/javascript",
        ".css": "text/css",
        ".svg": "image/svg+xml",
    }.items():
        mimetypes.add_type(kind, ending)
    pages = find_pages()
    app = Dash(
        __name__,
        title=NAME,
        update_title="",
        index_string=INDEX.replace("PREFIX", guards.prefix()),
        assets_folder=str(shipped_folder("mse_ui", "assets")),
        suppress_callback_exceptions=True,
        url_base_pathname=f"{guards.prefix()}/",
    )
    app.layout = shell(pages.values())
    app.server.config["MAX_CONTENT_LENGTH"] = requests.LARGEST_REQUEST
    app.server.add_url_rule("/health", "health", runs.health)
    compression.compress(app.server)
    visitors.recognise(app.server)
    requests.add_routes(app.server)
    _server_callbacks(app, pages)
    _browser_callbacks(app)
    runs.register(app)
    for register in dict.fromkeys(page.callbacks for page in pages.values()):
        if register:
            register(app)
    guards.guard(app.server, app.csp_hashes())
    return app


def _server_callbacks(app: Dash, pages: Mapping[str, Page]) -> None:
    when_asked: dict[str, Any] = {"prevent_initial_call": True}

    @app.callback(
        Output("page", "children"), Output("title", "data"), Input("visit", "data"), **when_asked
    )
    def open_page(visit: dict[str, str]) -> tuple[Any, str]:
        page = pages.get(visit["path"].rstrip("/") or "/")
        if page is None:
            return not_found(visit["path"]), NAME
        return page.layout(visit["search"]), f"{page.title} · {NAME}"

    @app.callback(
        Output({"frame": ALL}, "data"),
        Output({"setting": ALL}, "value"),
        Output("option-ticks", "children"),
        Input("revisit", "data"),
        State({"setting": ALL}, "id"),
        State({"setting": ALL}, "value"),
        **when_asked,
    )
    def reset_controls(visit: dict[str, str], ids: list[Any], values: list[Any]) -> Any:
        if not visit:
            raise PreventUpdate
        held = {name["setting"]: value for name, value in zip(ids, values, strict=True)}
        return revisit(find_study(visit["study"]), visit["search"], held)


def _browser_callbacks(app: Dash) -> None:
    """Each calls the function of that name in `mse.on`, which the scripts in `assets/` fill."""
    heard = {"title": "title", "runStatus": "run-status", "runOutcome": "run-outcome"}
    for function, store in heard.items():
        app.clientside_callback(
            ClientsideFunction("mse", function), Input(store, "data"), prevent_initial_call=True
        )
    app.clientside_callback(
        ClientsideFunction("mse", "graph"), Input("graph", "clickData"), prevent_initial_call=True
    )
    app.clientside_callback(
        ClientsideFunction("mse", "start"), Output("visit", "data"), Input("page", "id")
    )
    app.clientside_callback(
        ClientsideFunction("mse", "settings"),
        Output("visit", "clear_data"),  # never set: Dash makes no first call without an output
        Input({"frame": ALL}, "data"),
        Input({"setting": ALL}, "value"),
        State({"frame": ALL}, "id"),
        State({"setting": ALL}, "id"),
    )
