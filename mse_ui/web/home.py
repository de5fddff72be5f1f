"""The home page: what the tool answers, how, and the way in."""

from typing import Any
from urllib.parse import parse_qs

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES
from mse_ui.studies.control_rules.tour import STEPS
from mse_ui.views.canvas import CONFIG

MY_STATE = "/anglers"
STAGES = {
    "The stock": "Fish grow, spawn and die, with good years and bad.",
    "The data": "Catches and surveys are sampled, with error.",
    "The assessment": "A model is fitted to the data. It errs as real ones do.",
    "The rule": "The estimate sets a catch limit, and that catch is taken.",
}


def _tour(number: int) -> Component:
    """Each step has an address, so that Back steps through them. Its figure is drawn to fit."""

    def link(label: str, href: str, kind: str = "button", **more: Any) -> Component:
        return html.A(label, href=href, className=kind, **more)

    onward: dict[str, Any] = {"data-autofocus": ""}
    buttons = [link("Back", f"/?step={number - 1}" if number > 1 else "/")]
    if number < len(STEPS):
        buttons.append(link("Next", f"/?step={number + 1}", "button primary", **onward))
    else:
        buttons.append(link("Try catch rules", "/control-rules", "button primary", **onward))
        buttons.append(link("Try anglers' rules", MY_STATE, "button primary"))
    words = [
        html.Div([*buttons, link("Close", "/", "link")], className="buttons"),
        html.Div(id="tour-text"),
    ]
    stores = [dcc.Store(id="tour-step", data=number), dcc.Store(id="tour-width")]
    return html.Section(
        [html.Div(words), html.Div(id="tour-figure"), *stores], id="tour", key=str(number)
    )


def tour_callbacks(app: Dash) -> None:
    width = "function() { return innerWidth - (innerWidth > 860 ? 480 : 28); }"
    app.clientside_callback(width, Output("tour-width", "data"), Input("tour-step", "data"))

    @app.callback(
        Output("tour-text", "children"),
        Output("tour-figure", "children"),
        Input("tour-width", "data"),
        State("tour-step", "data"),
    )
    def show(width: int | None, number: int) -> Any:
        step: Any = STEPS[int(number) % (len(STEPS) + 1) - 1](min(max(int(width or 0), 280), 750))
        place = html.P(f"Step {number} of {len(STEPS)}", className="guide")
        chart = dcc.Graph(figure=step.figure, config=CONFIG, responsive=False)
        return [place, html.H1(step.title), html.P(step.text)], chart


def home(search: str = "") -> Component:
    step = parse_qs(search.removeprefix("?")).get("step", [""])[0]
    if step in map(str, range(1, len(STEPS) + 1)):
        return html.Div(_tour(int(step)), className="home")
    introduction = [
        html.H1("What would happen if we fished by this rule?"),
        html.P(
            "A management strategy evaluation (MSE) tries each catch rule on thousands of "
            "simulated futures, and sets its risks beside its rewards. Change a rule here, and see "
            "the answer in seconds."
        ),
        html.A(
            "New to this? Follow one future, in two minutes",
            href="/?step=1",
            id="tour-start",
            className="button",
        ),
        html.P(html.A("Anglers: see your own state", href=MY_STATE), className="anglers"),
    ]
    ways_in = [
        html.A(
            [html.Strong(f"{study.title}\N{NO-BREAK SPACE}→"), html.Span(study.question)],
            href=f"/{study.id}",
            className="way-in",
        )
        for study in STUDIES.values()
    ]
    stages = [html.Li([html.Strong(name), html.Span(text)]) for name, text in STAGES.items()]
    caption = "Each future goes round this loop for decades. Every rule meets the same futures."
    loop = html.Figure([html.Ol(stages), html.Figcaption(caption)], className="loop")
    return html.Div(
        [
            html.Div(introduction, className="introduction"),
            loop,
            html.Div(ways_in, className="ways-in"),
        ],
        className="home",
    )
