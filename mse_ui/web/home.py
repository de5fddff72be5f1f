"""The home page: what the tool answers, how, and the way in."""

from typing import Any
from urllib.parse import parse_qs

from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES
from mse_core.stocks.bundled import RECENT_STOCKS, bundled_stock
from mse_core.studies.status import BIOMASS_RATIO, OVERFISHED_RATIO
from mse_ui.studies.control_rules.tour import STEPS
from mse_ui.views.canvas import CONFIG

MY_STATE = "/anglers"
WAYS_IN = {
    "/control-rules": ("Compare rules", "Risk and reward for many rules, side by side."),
    "/recreational": ("Recreational rules", "Bag, size and season limits, state by state."),
    MY_STATE: ("For anglers", "Try your own state's rules on a phone."),
}
MORE_STUDIES = ("life-histories", "data-precision", "bluefin")
STAGES = {
    "The stock": "Fish grow, spawn and die, with good years and bad.",
    "The data": "Catches and surveys are sampled, with error.",
    "The assessment": "A model is fitted to the data. It errs as real ones do.",
    "The rule": "The estimate sets a catch limit, and that catch is taken.",
}


def _loop() -> Component:
    stages = [html.Li([html.Strong(name), html.Span(text)]) for name, text in STAGES.items()]
    return html.Figure(html.Ol(stages), className="loop")


def _tour(number: int) -> Component:
    """Each step has an address, so that Back steps through them. Its figure is drawn to fit."""

    def link(label: str, href: str, kind: str = "button", **more: Any) -> Component:
        return html.A(label, href=href, className=kind, **more)

    onward: dict[str, Any] = {"data-autofocus": ""}
    buttons = [link("Back", f"/?step={number - 1}" if number > 1 else "/")]
    if number < len(STEPS):
        buttons.append(link("Next", f"/?step={number + 1}", "button primary", **onward))
    else:
        buttons.append(link("Compare these rules", "/control-rules", "button primary", **onward))
        buttons.append(link("Try anglers' rules", MY_STATE))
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
        words = [place, html.H1(step.title), html.P(step.text)]
        if not step.figure:
            return words, _loop()
        return words, dcc.Graph(figure=step.figure, config=CONFIG, responsive=False)


def _status(stock_id: str) -> Component:
    stock = bundled_stock(stock_id)
    ratio = stock.present_biomass_ratio
    colour = "sea" if ratio >= 1 else "caution" if ratio >= OVERFISHED_RATIO else "alert"
    parts = [
        html.Span(stock.common_name, className="name"),
        html.I(style={"--ratio": ratio, "--colour": f"var(--{colour})"}),
        html.Span(f"{ratio:.0%}", className="share"),
    ]
    title = f"{stock.common_name} was at {ratio:.0%} of its target in {stock.history.last_year}"
    return html.Li(html.A(parts, href=f"/limits?stock={stock_id}", title=title))


def _statuses() -> Component:
    ratios = {each: bundled_stock(each).present_biomass_ratio for each in RECENT_STOCKS}
    unread: dict[str, Any] = {"aria-hidden": "true", "className": "level"}
    levels = [
        html.Li(html.Span(name), style={"--ratio": level}, **unread)
        for level, name in sorted(BIOMASS_RATIO.lines.items())
    ]
    rows = [*levels, *map(_status, sorted(ratios, key=lambda each: -ratios[each]))]
    about = html.Span(" Spawning biomass at its last assessment", className="quiet")
    chart = html.Ul(rows, className="statuses", style={"--widest": max(ratios.values())})
    return html.Div([html.H2("Pick a stock"), about, chart], className="pick-a-stock")


def home(search: str = "") -> Component:
    step = parse_qs(search.removeprefix("?")).get("step", [""])[0]
    if step in map(str, range(1, len(STEPS) + 1)):
        return html.Div(_tour(int(step)), className="home")
    buttons = [
        html.A("Set catch limits", href="/limits", className="button primary"),
        html.A("New to this? Take the tour", href="/?step=1", id="tour-start", className="button"),
    ]
    introduction = [
        html.H1("What would happen if we fished by this rule?"),
        html.P(
            "Pick a stock or bring its assessment, and change its catch rule. See the limits, the "
            "rewards and the risks over a thousand simulated futures, and send them as a memo."
        ),
        html.Div(buttons, className="buttons"),
    ]
    ways_in = [
        html.A(
            [html.Strong(f"{name}\N{NO-BREAK SPACE}→"), html.Span(text)],
            href=path,
            className="way-in",
        )
        for path, (name, text) in WAYS_IN.items()
    ]
    first, second, third = (html.A(STUDIES[each].title, href=f"/{each}") for each in MORE_STUDIES)
    more = [html.Strong("More studies"), html.Span([first, ", ", second, " and ", third, "."])]
    parts = [
        html.Div(introduction, className="introduction"),
        _statuses(),
        html.Div([*ways_in, html.Div(more, className="way-in")], className="ways-in"),
    ]
    return html.Div(parts, className="home")
