"""The frame that every study stands in: settings on the left, results on the right."""

import uuid
from collections.abc import Mapping
from typing import Any

from dash import dcc, html, no_update
from dash.development.base_component import Component

from mse_core.stocks import library
from mse_core.studies.declarations import Study
from mse_ui.address import Address, defaults_of, valid_part, values_of
from mse_ui.views.catalogue import opening_search, views_of
from mse_ui.web.controls import shown_with
from mse_ui.web.messages import Frame
from mse_ui.web.page import Page
from mse_ui.web.sidebar import option_ticks, sidebar
from mse_ui.web.toolbar import tabs, title_row, toolbar


def study_page(study: Study, order: int, menu: str = "") -> Page:
    """A study with no name in the `menu` is listed under More."""

    def layout(search: str) -> Component:
        search = opening_search(study, search)
        address = valid_part(study, search)
        comparison, values = address.comparison, _control_values(address)
        with_forms = [view for view in views_of(study) if view.form]
        parts = [html.Div(id="table"), html.Div(id="figure", hidden=True), html.Div(id="notes")]
        live: dict[str, Any] = {"aria-live": "polite"}
        workspace = [html.Div(id="form", **shown_with(with_forms)), html.Div(parts, id="view")]
        results = [
            title_row(study),
            html.Div(id="answer", **live),
            html.Div([tabs(study, values["view"]), toolbar(comparison, values)], id="view-row"),
            html.Div(html.Div(workspace, className="workspace"), id="slide"),
        ]
        return html.Div(
            [
                dcc.Store(id={"frame": study.id}, data=dict(frame_of(address, search))),
                sidebar(comparison, values),
                html.Div(results, id="results"),
            ],
            className="study two-columns",
            id=f"study-{study.id}",
            key=study.id,
        )

    return Page(f"/{study.id}", study.title, order, layout, study, menu=menu, is_folded=not menu)


def _control_values(address: Address) -> dict[str, str]:
    return values_of(address) | {"focus": address.display.focused(address.comparison).id}


def frame_of(address: Address, search: str) -> Frame:
    comparison = address.comparison
    return {
        "visit": uuid.uuid4().hex,
        "search": search,
        "defaults": defaults_of(comparison),
        "model": comparison.study.version,
        "editions": {each.id: each.stock.checksum for each in library.entries()[0]},
        "options": {each.id: each.name for each in comparison.known_options},
    }


def revisit(study: Study, search: str, held: Mapping[str, Any]) -> tuple[Any, ...]:
    """Bring the controls of an open page, which hold `held`, into line with another address."""
    search = opening_search(study, search)
    address = valid_part(study, search)
    values, updates = _control_values(address), []
    for key, value in held.items():
        wanted = (
            list(filter(None, values[key].split(","))) if isinstance(value, list) else values[key]
        )
        updates.append(no_update if wanted == value else wanted)
    ticks = no_update if held["custom"] == values["custom"] else option_ticks(address.comparison)
    return [frame_of(address, search)], updates, ticks
