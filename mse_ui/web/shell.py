"""What surrounds every page: the menu, the run bar, and the stores that the scripts use."""

from collections.abc import Iterable
from itertools import groupby
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_ui.views.styles import FONT, INK
from mse_ui.web.controls import action
from mse_ui.web.guards import prefix
from mse_ui.web.invitation import room_address
from mse_ui.web.page import Page

STORES = (
    *("visit", "revisit", "title"),  # navigation
    *("run-request", "run-status", "run-outcome"),  # the background callback
)
ACCENT = ["#eaf3f8", "#d3e6f0", "#a7cce1", "#78b1d1", "#519ac3", "#2c7fae"]
ACCENT += ["#14608c", "#105278", "#0c4464", "#083650"]
THEME = {
    "fontFamily": FONT,
    "black": INK,
    "colors": {"sea": ACCENT},
    "primaryColor": "sea",
    "defaultRadius": "sm",
    "cursorType": "pointer",
    "respectReducedMotion": True,
}
INDEX = """<!DOCTYPE html>
<html lang="en" data-prefix="PREFIX">
<head>{%metas%}<title>{%title%}</title><link rel="icon" href="PREFIX/assets/icon.svg">{%css%}</head>
<body>
<noscript>MSE Explorer needs JavaScript.</noscript>
{%app_entry%}{%config%}{%scripts%}{%renderer%}
</body>
</html>"""


def shell(pages: Iterable[Page]) -> Component:
    brand = html.A(
        [html.Img(src=f"{prefix()}/assets/icon.svg", alt=""), "MSE Explorer"],
        href="/",
        className="brand",
    )
    links: list[Component] = []
    listed = [page for page in pages if page.path != "/"]
    for is_folded, run in groupby(listed, key=lambda page: page.is_folded):
        some: list[Component] = [html.A(page.menu or page.title, href=page.path) for page in run]
        more = html.Details([html.Summary("More"), html.Div(some)], className="drop")
        links += [more] if is_folded else some
    share = action("QR code", "invite", className="link") if room_address() else None
    folded: dict[str, Any] = {"aria-expanded": "false", "id": "menu"}
    menu = action("Menu", "unfold", "menu", **folded)
    label: dict[str, Any] = {"aria-label": "Progress of the run"}
    titled: dict[str, Any] = {"aria-labelledby": "dialog-title"}
    problem = [
        html.Span(id="problem-text", role="alert"),
        action("Use the settings shown", "repair", id="repair"),
    ]
    run_bar = [
        html.Span(id="run-text", role="status"),
        html.Progress(id="run-progress", max=1, **label),
        html.Span(id="run-left"),
        action("Run", "run", id="run", className="button primary"),
        action("Cancel", "cancel", id="stop"),
    ]
    undo = [
        html.Span(id="undo-text", role="status"),
        action("Undo", "undo", className="button primary"),
        action("Dismiss", "dismiss"),
    ]
    dock = [
        html.Div(problem, id="problem", hidden=True),
        html.Div(undo, id="undo", hidden=True),
        html.Div(run_bar, id="run-bar", hidden=True),
    ]
    return dmc.MantineProvider(
        [
            html.Header(
                [
                    action("Skip to the results", "skip", className="skip"),
                    brand,
                    menu,
                    html.Nav(links),
                    share,
                ]
            ),
            html.Main([html.Div(id="page"), html.Div(dock, className="dock")]),
            html.Dialog(id="dialog", **titled),
            *(dcc.Store(id=name) for name in STORES),
        ],
        theme=THEME,
        forceColorScheme="light",
    )


def not_found(path: str) -> Component:
    parts = [
        html.H1("No such page"),
        html.P(f"There is nothing at {path[:80]}."),
        html.A("Start here", href="/"),
    ]
    return html.Div(parts, className="prose")
