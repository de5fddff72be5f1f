"""The frame that every study stands in: settings on the left, results on the right."""

import uuid
from collections.abc import Callable
from typing import Any

from dash import Dash, dcc, html
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.web.address import defaults_of, salvage, search_of, values_of
from mse_ui.web.controls import action, settings_panel, tabs, toolbar
from mse_ui.web.page import Page

# The tool bar holds a button that uploads the figure to a cloud service.
GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False}


def study_page(
    study: Study,
    order: int,
    editor: Callable[[Comparison], Component],
    callbacks: Callable[[Dash], None],
) -> Page:
    """`editor` lets users define an option, and `callbacks` registers what it needs."""

    def layout(search: str) -> Component:
        address = salvage(study, search)
        comparison, values = address.comparison, values_of(address)
        frame = {
            "visit": uuid.uuid4().hex,
            "defaults": defaults_of(comparison),
            "search": search_of(address),
            "model": study.version,
            "options": {each.id: each.name for each in (*study.options, *comparison.custom)},
        }
        downloads = [action("CSV", "export", "csv"), action("Image", "export", "png")]
        live: dict[str, Any] = {"aria-live": "polite"}
        results = [
            html.H1(study.title),
            html.Div(id="answer", **live),
            html.Div(
                [
                    tabs(comparison, values),
                    html.Div(["Download", *downloads], className="downloads"),
                ],
                className="tab-row",
            ),
            toolbar(comparison, values),
            html.Div(
                [
                    html.Div(id="table"),
                    html.Div(
                        dcc.Graph(id="graph", config=GRAPH_CONFIG, responsive=False),
                        id="figure",
                        hidden=True,
                    ),
                    html.Div(id="notes"),
                ],
                id="view",
            ),
        ]
        return html.Div(
            [
                dcc.Store(id={"frame": study.id}, data=frame),
                html.Aside(settings_panel(comparison, values, editor(comparison))),
                html.Div(results, id="results"),
            ],
            className="study",
            id=f"visit-{frame['visit']}",
            key=str(frame["visit"]),
        )

    return Page(f"/{study.id}", study.title, order, layout, study, callbacks)
