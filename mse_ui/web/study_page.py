"""The frame that every study stands in: settings on the left, results on the right."""

import uuid
from collections.abc import Callable, Mapping
from typing import Any

from dash import Dash, dcc, html, no_update
from dash.development.base_component import Component

from mse_core.stocks import library
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.address import Address, defaults_of, valid_part, values_of
from mse_ui.views.catalogue import views_of
from mse_ui.web.controls import option_ticks, settings_panel
from mse_ui.web.page import Page
from mse_ui.web.toolbar import commands, shown_with, tabs, toolbar


def study_page(
    study: Study,
    order: int,
    editor: Callable[[Comparison], Component] = lambda comparison: html.Div(hidden=True),
    callbacks: Callable[[Dash], None] | None = None,
) -> Page:
    """`editor` lets users define an option, and `callbacks` registers what it needs."""

    def layout(search: str) -> Component:
        address = valid_part(study, search)
        comparison, values = address.comparison, values_of(address)
        with_forms = [view for view in views_of(study) if view.form]
        parts = [html.Div(id="table"), html.Div(id="figure", hidden=True), html.Div(id="notes")]
        live: dict[str, Any] = {"aria-live": "polite"}
        results = [
            html.H1(study.title),
            html.Div(id="answer", **live),
            html.Div(
                [
                    tabs(comparison, values),
                    commands(study),
                ],
                className="tab-row",
            ),
            toolbar(comparison, values),
            html.Div(
                [html.Div(id="form", **shown_with(with_forms)), html.Div(parts, id="view")],
                className="workspace",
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
        "editions": {each.id: each.stock.edition for each in library.entries()[0]},
        "options": {each.id: each.name for each in comparison.known_options},
    }


def revisit(study: Study, search: str, held: Mapping[str, Any]) -> tuple[Any, ...]:
    """Bring the controls of an open page, which hold `held`, into line with another address."""
    address = valid_part(study, search)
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
