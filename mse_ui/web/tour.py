"""The guided example's place on the home page."""

from typing import Any

from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_ui.studies.control_rules.tour import STEPS
from mse_ui.views.canvas import CONFIG
from mse_ui.web.controls import action

# The step asked for, and the room for its figure; see assets/tour.js.
STORE = "tour-step"


def tour() -> Component:
    live: dict[str, Any] = {"aria-live": "polite"}
    buttons = [
        action("Back", "tour", "-1", id="tour-back"),
        action("Next", "tour", "1", id="tour-next", className="button primary"),
        html.A("Try it yourself", href="/control-rules", id="tour-end", className="button primary"),
        action("Close", "tour", "0", className="link"),
    ]
    words = html.Div([html.Div(id="tour-text", **live), html.Div(buttons, className="buttons")])
    steps: dict[str, Any] = {"data-steps": len(STEPS)}
    parts = [words, html.Div(id="tour-figure"), dcc.Store(id=STORE)]
    return html.Section(parts, id="tour", hidden=True, **steps)


def tour_callbacks(app: Dash) -> None:
    @app.callback(
        Output("tour-text", "children"),
        Output("tour-figure", "children"),
        Input(STORE, "data"),
        prevent_initial_call=True,
    )
    def show(request: dict[str, int]) -> Any:
        number = min(max(int(request["step"]), 1), len(STEPS))
        step: Any = STEPS[number - 1](min(max(int(request["width"]), 280), 900))
        place = html.P(f"Step {number} of {len(STEPS)}", className="guide")
        chart = dcc.Graph(figure=step.figure, config=CONFIG, responsive=False)
        return [place, html.H1(step.title), html.P(step.text)], chart
