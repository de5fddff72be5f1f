"""The frame that every study stands in: settings on the left, results on the right."""

import uuid
from collections.abc import Callable, Mapping
from typing import Any

from dash import Dash, dcc, html, no_update
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.web.address import Address, defaults_of, salvage, values_of
from mse_ui.web.controls import action, option_ticks, settings_panel, tabs, toolbar
from mse_ui.web.page import Page


def study_page(
    study: Study,
    order: int,
    editor: Callable[[Comparison], Component] = lambda comparison: html.Div(hidden=True),
    callbacks: Callable[[Dash], None] | None = None,
) -> Page:
    """`editor` lets users define an option, and `callbacks` registers what it needs."""

    def layout(search: str) -> Component:
        address = salvage(study, search)
        comparison, values = address.comparison, values_of(address)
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
                    html.Div(id="figure", hidden=True),
                    html.Div(id="notes"),
                ],
                id="view",
            ),
        ]
        return html.Div(
            [
                dcc.Store(id={"frame": study.id}, data=frame_of(address)),
                html.Aside(settings_panel(comparison, values, editor(comparison))),
                html.Div(results, id="results"),
            ],
            className="study",
            id=f"study-{study.id}",
            key=study.id,
        )

    return Page(f"/{study.id}", study.title, order, layout, study, callbacks)


def frame_of(address: Address) -> dict[str, Any]:
    """What the page's script needs to write addresses. A new `visit` marks an arrival."""
    comparison = address.comparison
    return {
        "visit": uuid.uuid4().hex,
        "defaults": defaults_of(comparison),
        "model": comparison.study.version,
        "options": {each.id: each.name for each in (*comparison.study.options, *comparison.custom)},
    }


def revisit(study: Study, search: str, held: Mapping[str, Any]) -> tuple[Any, ...]:
    """Bring the controls of an open page, which hold `held`, into line with another address."""
    address = salvage(study, search)
    values, updates = values_of(address), []
    for key, value in held.items():
        wanted = (
            list(filter(None, values[key].split(","))) if isinstance(value, list) else values[key]
        )
        updates.append(no_update if wanted == value else wanted)
    same_options = held["custom"] == values["custom"]
    return (
        [frame_of(address)],
        updates,
        no_update if same_options else option_ticks(address.comparison),
    )
