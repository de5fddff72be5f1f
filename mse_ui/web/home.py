"""The home page: what the tool answers, how, and the way in."""

from dash import html
from dash.development.base_component import Component

from mse_core import STUDIES
from mse_ui.web.controls import action
from mse_ui.web.tour import tour

MY_STATE = "/recreational?view=state"
STAGES = {
    "The stock": "Fish grow, spawn and die, with good years and bad.",
    "The data": "Catches and surveys are sampled, with error.",
    "The assessment": "A model is fitted to the data. It errs as real ones do.",
    "The rule": "The estimate sets a catch limit, and that catch is taken.",
}


def home() -> Component:
    introduction = [
        html.H1("What would happen if we fished by this rule?"),
        html.P(
            "A management strategy evaluation (MSE) tries each catch rule on thousands of "
            "simulated futures, and sets its risks beside its rewards. Change a rule here, and see "
            "the answer in seconds."
        ),
        action("New to this? Follow one future, in two minutes", "tour", "1", id="tour-start"),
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
            tour(),
            html.Div(introduction, className="introduction"),
            loop,
            html.Div(ways_in, className="ways-in"),
        ],
        className="home",
    )
