"""A form that adds a P* rule to the comparison."""

import re
from contextlib import suppress
from typing import Any

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, html, no_update
from dash.development.base_component import Component

from mse_core import Comparison, InputError
from mse_ui.web.custom import link_with_option

EXAMPLE = "0.2, 0\n1.0, 0.45"


def rule_editor(comparison: Comparison) -> Component:
    shapes = [{"value": "linear", "label": "Ramps"}, {"value": "step", "label": "Steps"}]
    fields = [
        dmc.TextInput(id="rule-name", label="Name", value=f"My rule {len(comparison.custom) + 1}"),
        dmc.Textarea(
            id="rule-points",
            label="Points",
            description="One a line: biomass over its target, then P*. A P* of 0 is a closure.",
            value=EXAMPLE,
            autosize=True,
        ),
        dmc.SegmentedControl(
            id="rule-shape", data=shapes, value="linear", **{"aria-label": "Shape"}
        ),
        dmc.TextInput(id="rule-cv", label="Its own OFL CV", placeholder="The usual one"),
        html.P(id="rule-problem", role="alert", className="field-problem"),
        html.Button("Add and run", id="rule-add", type="button", className="button primary"),
    ]
    return html.Details([html.Summary("Add your own rule"), *fields], className="fold")


def read_points(text: str) -> list[list[float]]:
    points = []
    for line in filter(str.strip, text.splitlines()):
        try:
            ratio, chance = map(float, re.split(r"[\s,;]+", line.strip()))
        except ValueError:
            raise InputError("points", line, "two numbers a line, such as 1.0, 0.45") from None
        points.append([ratio, chance])
    return points


def rule_callbacks(app: Dash) -> None:
    @app.callback(
        Output("go", "data", allow_duplicate=True),
        Output("rule-problem", "children"),
        Input("rule-add", "n_clicks"),
        State("request", "data"),
        *(State(f"rule-{field}", "value") for field in ("name", "shape", "points", "cv")),
        prevent_initial_call=True,
    )
    def add(
        clicks: int, request: dict[str, Any], name: str, shape: str, points: str, cv: str
    ) -> Any:
        if not clicks:
            return no_update, no_update
        try:
            option: dict[str, Any] = {
                "name": name,
                "shape": shape,
                "points": read_points(points or ""),
            }
            if cv and cv.strip():
                option["ofl_cv"] = cv
                with suppress(ValueError):  # the rule's own check says what is allowed
                    option["ofl_cv"] = float(cv)
            return {"link": link_with_option(request, option), "run": True}, ""
        except InputError as error:
            return no_update, str(error)
