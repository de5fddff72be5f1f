"""A form that changes an option's regulations: coastwide, by region or by state."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import ALL, Dash, Input, Output, State, ctx, dcc, html, no_update
from dash.development.base_component import Component
from dash.exceptions import PreventUpdate

from mse_core import STUDIES, Comparison, InputError
from mse_core.recreational.inputs import AREA_NAMES, COAST, STATES
from mse_core.recreational.regulations import MOST_SEASONS
from mse_core.recreational.seasons import LIMIT_KEYS, TIERS
from mse_core.studies.catalogue import find_study
from mse_core.studies.declarations import Option
from mse_core.studies.recreational.options import Regulations, regulations_of
from mse_ui.address import valid_part
from mse_ui.studies.recreational.calendar import HATCHING, coast_calendar
from mse_ui.views.canvas import CONFIG
from mse_ui.studies.recreational import draft as drafts
from mse_ui.web.controls import choices
from mse_ui.web.custom import with_option
from mse_ui.web.shell import ACCENT

LABELS = {
    "opens": "Opens",
    "closes": "Closes",
    "bag": "Bag",
    "min_inches": "Minimum (in)",
    "max_inches": "Under (in)",
    "second_bag": "Second bag",
    "second_min_inches": "Its minimum",
    "second_max_inches": "Its under",
}
FIELDS = {"limit": ALL, "row": ALL}
WIDEST_PREVIEW = 500


def regulation_editor(comparison: Comparison) -> Component:
    def button(label: str, name: str, kind: str = "") -> Component:
        return html.Button(label, id=f"edit-{name}", type="button", className=f"button {kind}")

    menu = {"allowDeselect": False, "maxDropdownHeight": 420}
    top = [
        dmc.Select(id="edit-start", label="Start from", **menu),
        dmc.Select(id="edit-area", label="Change", value=COAST, data=choices(AREA_NAMES), **menu),
        dmc.TextInput(id="edit-name", label="Name"),
    ]
    form = [
        html.Div(top, className="fields choices"),
        html.Div(id="edit-rows"),
        html.Div(
            [button("Add a season", "more"), button("Remove the last", "fewer")],
            id="edit-seasons",
            className="buttons",
        ),
        html.P(id="edit-warning", className="warning", role="status"),
        html.P(id="edit-problem", role="alert", className="field-problem"),
        html.Div(
            [button("Add and run", "add", "primary"), button("Undo all", "undo")],
            className="buttons",
        ),
    ]
    config = CONFIG | {"staticPlot": True}
    preview = [
        dcc.Graph(id="edit-calendar", config=config, responsive=False),
        html.P(HATCHING, className="guide"),
    ]
    dialog = dmc.Modal(
        html.Div([html.Div(form), html.Div(preview)], className="editor"),
        id="edit-dialog",
        title=html.Strong("Your own regulations"),
        size="1120px",
        yOffset=16,
        xOffset=8,
        closeOnClickOutside=False,
        closeButtonProps={"aria-label": "Close"},
    )
    return html.Div(
        [button("Edit the regulations", "open", "primary"), dialog, dcc.Store(id="edit-draft")]
    )


def _rows(area: str, rows: list[drafts.Row]) -> list[Component]:
    def field(number: int, row: drafts.Row, key: str) -> Component:
        blank = "none" if area in STATES else "as it is"
        return dmc.TextInput(
            id={"limit": key, "row": number},
            label=LABELS[key],
            value=row.get(key, ""),
            placeholder=blank,
            debounce=True,
            className="" if key.endswith(LIMIT_KEYS) else "date",
        )

    parts: list[Component] = []
    for number, row in enumerate(rows, 1):
        second = [key for key in LABELS if key.startswith(TIERS[1])]
        first = [field(number, row, key) for key in LABELS if key not in second]
        more = [
            html.Summary("A second bag, for other sizes"),
            html.Div([field(number, row, key) for key in second], className="fields"),
        ]
        legend = f"Season {number}" if area in STATES else "Fill in only what should change"
        parts.append(
            html.Fieldset(
                [
                    html.Legend(legend),
                    html.Div(first, className="fields"),
                    html.Details(more, open=any(map(row.get, second))),
                ]
            )
        )
    hint = "Type dates as May 23 and sizes in half inches. For a slot, fill in Under."
    if area not in STATES:
        hint += " Type none to lift a slot. A state that you edit by itself keeps its own rules."
    return [*(parts or [html.P("Closed all year.")]), html.P(hint, className="guide")]


def _options(request: Mapping[str, Any]) -> dict[str, Option]:
    comparison = valid_part(STUDIES["recreational"], request["search"]).comparison
    return {option.id: option for option in (*comparison.study.options, *comparison.custom)}


def _start(request: Mapping[str, Any], option_id: str) -> Regulations:
    options = _options(request)
    return regulations_of(options.get(option_id, options["alt1"]))


def _edits(draft: Mapping[str, Any], ids: list[Any], values: list[Any]) -> drafts.Edits:
    """The draft's edits, with the fields on screen. Rows left as they came are no edit."""
    edits, rows = dict(draft["edits"]), drafts.typed_rows(ids, values)
    edits[draft["area"]] = rows
    if rows == draft["untouched"]:
        del edits[draft["area"]]
    return edits


def regulation_callbacks(app: Dash) -> None:
    form = [State("request", "data"), State("edit-draft", "data"), State(FIELDS, "id")]

    @app.callback(
        Output("edit-dialog", "opened"),
        Output("edit-start", "data"),
        Output("edit-start", "value"),
        Output("edit-name", "value"),
        Input("edit-open", "n_clicks"),
        State("request", "data"),
        State("edit-start", "value"),
        State("edit-name", "value"),
        prevent_initial_call=True,
    )
    def open_editor(clicks: int, request: dict[str, Any], start: str, name: str) -> Any:
        if not clicks:
            raise PreventUpdate
        names = {option.id: option.name for option in _options(request).values()}
        fresh = next(text for n in range(1, 99) if (text := f"My rules {n}") not in names.values())
        name = name if name and name not in names.values() else fresh
        return True, choices(names), no_update if start in names else "alt1", name

    @app.callback(
        Output("edit-rows", "children"),
        Output("edit-draft", "data"),
        Output("edit-seasons", "hidden"),
        Input("edit-start", "value"),
        Input("edit-area", "value"),
        *(Input(f"edit-{name}", "n_clicks") for name in ("more", "fewer", "undo")),
        *form,
        State(FIELDS, "value"),
        prevent_initial_call=True,
    )
    def show_rows(start: str, area: str, *rest: Any) -> Any:
        request, draft, ids, values = rest[-4:]
        if not start:
            raise PreventUpdate
        edits = _edits(draft, ids, values) if draft and ctx.triggered_id != "edit-undo" else {}
        untouched = drafts.inherited(_start(request, start), {}, area)
        with suppress(InputError):  # the check reports it
            untouched = drafts.inherited(_start(request, start), edits, area)
        rows = edits.get(area, untouched)
        if area in STATES and ctx.triggered_id == "edit-more" and len(rows) < MOST_SEASONS:
            rows = [
                *rows,
                {
                    key: text
                    for row in rows[-1:]
                    for key, text in row.items()
                    if key.endswith(LIMIT_KEYS)
                },
            ]
        elif area in STATES and ctx.triggered_id == "edit-fewer":
            rows = rows[:-1]
        return (
            _rows(area, rows),
            {"area": area, "edits": edits, "untouched": untouched},
            area not in STATES,
        )

    @app.callback(
        Output(FIELDS, "error"),
        Output("edit-problem", "children"),
        Output("edit-warning", "children"),
        Output("edit-calendar", "figure"),
        Output("go", "data", allow_duplicate=True),
        Output("edit-dialog", "opened", allow_duplicate=True),
        Input(FIELDS, "value"),
        Input("edit-draft", "data"),
        Input("edit-add", "n_clicks"),
        State("request", "data"),
        State(FIELDS, "id"),
        State("edit-start", "value"),
        State("edit-name", "value"),
        prevent_initial_call=True,
    )
    def check(
        values: list[Any],
        draft: Any,
        _: int,
        request: Any,
        ids: list[Any],
        start_id: str,
        name: str,
    ) -> Any:
        if not draft:
            raise PreventUpdate
        start, link = _start(request, start_id), None
        try:
            edited = drafts.apply(start, _edits(draft, ids, values))
            if "edit-add.n_clicks" in ctx.triggered_prop_ids:
                address = valid_part(find_study(request["study"]), request["search"])
                link = with_option(address, {"name": name, **edited.settings()}).link
        except InputError as error:
            return *_placed(error, draft["area"], ids), "", no_update, no_update, no_update
        return (
            [None] * len(ids),
            "",
            drafts.no_effect_warning(start, edited),
            coast_calendar(
                edited, ACCENT[6], min(max(int(request["width"]), 300) - 24, WIDEST_PREVIEW)
            ),
            {"link": link, "run": True} if link else no_update,
            False if link else no_update,
        )


def _placed(error: InputError, area: str, ids: list[Any]) -> tuple[list[str | None], str]:
    """A message for the field at fault or, if that is not on screen, one for the whole form."""
    parts = error.field.split(".")
    message = str(InputError(LABELS.get(parts[-1], error.field), error.given, error.allowed))
    at_fields = [message if drafts.is_field(error.field, area, name) else None for name in ids]
    if any(at_fields):
        return at_fields, ""
    return at_fields, f"{AREA_NAMES[parts[1]]}: {message}" if parts[0] == drafts.FIELD else message
