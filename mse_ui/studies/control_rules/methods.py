"""What the Methods page has for this study alone."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

import dash_mantine_components as dmc
import numpy as np
from dash import Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES, Comparison, ProductError, run
from mse_core.analysis.groups import groups
from mse_core.checks import whole_number
from mse_core.projections.agency_check import agency_cases
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_core.studies.control_rules.cautions import conditions_of
from mse_ui.studies.control_rules.retrospective_plot import retrospective_figure
from mse_ui.studies.control_rules.rules import rule_of
from mse_ui.text.sentences import score_text
from mse_ui.views.canvas import CONFIG, Figure, grid, series
from mse_ui.views.components import choices, text_table
from mse_ui.views.styles import COLOURS, INK, MUTED, tint

STUDY = STUDIES["control-rules"]
PREPARING = "Preparing the model. After installing, this takes up to a minute, once."


def lead(rows: object) -> list[Component]:
    """The published results below are of the report's practice, which the opening stock is not."""
    scenario = Comparison(STUDY.id, factors={"stock": RECENT_STOCKS[0]}).scenarios
    return [
        html.H2("How a recent stock is simulated"),
        html.P(
            "A recent stock, or one of your own, follows the practice of a scientific committee. "
            "The first ABCs are those of the Catch limits page. After them a simulated assessment "
            "is fitted to noisy catches and surveys, and its advice takes a year to apply. The "
            "report's three stocks start from a known stock instead, and take advice at once."
        ),
        *map(html.P, conditions_of(scenario)),
    ]


def sections() -> list[Component]:
    return [*_agency_projections(), *_swings(), *_successive_fits()]


def _agency_projections() -> list[Component]:
    cases = agency_cases()
    ranges = cases[0].first_range, cases[0].agency_first_range
    ours, theirs = ("{:,.0f} to {:,.0f}".format(*each) for each in ranges)
    headings = ["Year", "Catch here", "The agency's", "Biomass here", "The agency's"]
    parts: list[Component] = [
        html.H2("Does it match the agency's projections?"),
        html.P(
            "Atlantic mackerel is projected here from the numbers at age of its 2023 assessment, "
            "and set beside the medians that the Northeast Fisheries Science Center published, in "
            f"metric tons. The largest gap is {max(each.largest_gap for each in cases):.0%}. The "
            "agency's first recruits were not published, so they are taken here as the median. "
            "With an assumed SD of 0.45 in the log of the starting biomass, 90% of the first "
            f"year's draws lie from {ours}, and the agency's from {theirs}."
        ),
    ]
    for name, years, *columns, _, _ in cases:
        rows = [
            [year, *(f"{v:,.0f}" for v in values)]
            for year, *values in zip(years, *columns, strict=True)
        ]
        parts.append(
            html.Details(
                [html.Summary(name), text_table(headings, rows)], open=name == cases[0].name
            )
        )
    return parts


def _swings() -> list[Component]:
    factors, policy = {"selectivity_swing": "all"}, "council_2020"
    comparison = Comparison(STUDY.id, factors=factors, options=[policy])
    found = groups(run(comparison))
    rows = [
        [metric.name, *(score_text(group, comparison.baseline, metric, "t") for group in found)]
        for metric in STUDY.table_metrics
        if metric.unit == "share"
    ]
    capped = (group.estimates(STUDY.metric("capped_years"))[policy].value for group in found)
    rows.append(["Years with catch capped", *(f"{each / STUDY.years:.1%}" for each in capped)])
    return [
        html.H2("Swings in selectivity"),
        html.P(
            "The report lets the ages caught shift from year to year three times as far as they do "
            "in summer flounder's real catch. That makes assessments jump far more than real ones, "
            "so the default here is the observed swing. This is what each gives for the report's "
            "summer flounder under the 2020 policy, on the same futures."
        ),
        text_table(["Score", *(group.title for group in found)], rows),
    ]


def _successive_fits() -> list[Component]:
    stocks = choices(STUDY.column("stock").levels)
    levels = STUDY.column("stress").levels
    stresses = choices({key: name for key, name in levels.items() if key != "missed_assessments"})
    look = {"allowDeselect": False, "className": "menu"}
    controls = [
        dmc.Select(id="fits-stock", label="Stock", data=stocks, value=stocks[0]["value"], **look),
        dmc.TextInput(id="fits-future", label="Future", value="1", className="menu number"),
        dmc.Select(
            id="fits-stress", label="Stress", data=stresses, value=stresses[0]["value"], **look
        ),
    ]
    return [
        html.H2("Inside the assessment"),
        html.P(
            "This is one future under the pre-2020 policy. The assessment sees only the data, and "
            "is fitted again each time more arrive. The gap between its last year and the truth is "
            "the error that the rule must live with. The last plot is the retrospective pattern "
            "that a committee would see: one assessment, refitted without its last one to five "
            "years. Choose a stress to see whether that would give it away."
        ),
        html.Div(controls, className="toolbar"),
        html.P(PREPARING, id="fits-note", role="status", className="guide"),
        html.Div(id="fits-figure"),
        dcc.Interval(id="fits-wait", interval=3000),
    ]


def fits_figure(stock: str, replicate: int, width: int, stress: str = "none") -> Figure:
    from mse_core.loop.successive_fits import successive_fits
    from mse_core.studies.control_rules.simulation import loop_rule, set_up

    comparison = Comparison(STUDY.id, factors={"stock": stock, "stress": stress})
    (scenario,) = comparison.scenarios
    model, futures = set_up(STUDY, scenario, comparison.seed, range(replicate, replicate + 1))
    rule = loop_rule(scenario, model, rule_of(comparison.baseline))
    found = successive_fits(model, rule, futures)

    names = ["Truth", "Successive fits", "Last fit", "Data"]
    titles = ["Spawning biomass (metric tons)", "Catch (metric tons)", "Survey index"]
    drawn, panels = grid(titles, width, height=260, narrowest=300, legend=names, across=(1, 3))
    managed = STUDY.timeline(scenario).first_year
    start = {
        "x0": managed - len(model.history.fishing_mortality),
        "hovertemplate": "%{x}: %{y:,.3r}",
    }
    looks = [
        {"mode": "lines", "line": {"color": INK, "width": 3}},
        {"mode": "lines", "line": {"color": tint(COLOURS[1], 0.45), "width": 1}},
        {"mode": "lines", "line": {"color": COLOURS[6], "width": 2, "dash": "6px,3px"}},
        {"mode": "markers", "marker": {"color": MUTED, "size": 5}},
    ]
    truth, earlier, last, data = (
        {"name": name} | start | look for name, look in zip(names, looks, strict=True)
    )
    for index, fit in enumerate(found.fits[:-1]):
        panels[0].add(earlier | {"y": series(fit)}, index == 0)
    panels[0].add(last | {"y": series(found.fits[-1])}, True)
    panels[0].add(truth | {"y": series(found.biomass)}, True)
    panels[1].add(truth | {"y": series(found.catch)})
    sources = zip(panels[1:], np.transpose(found.fitted), np.transpose(found.observed), strict=True)
    for panel, fitted, seen in sources:
        panel.add(last | {"y": series(fitted)})
        panel.add(data | {"y": series(seen)}, panel is panels[1])
    for panel in panels:
        panel.axes({"title": "Year", "tickformat": "d"}, {"rangemode": "tozero"})
        panel.reference("x", managed - 0.5)
    return drawn


def callbacks(
    app: Dash, models_ready: Callable[[], bool], turn: Callable[[], AbstractContextManager[None]]
) -> None:
    @app.callback(
        Output("fits-figure", "children"),
        Output("fits-note", "children"),
        Output("fits-wait", "disabled"),
        Input("fits-stock", "value"),
        Input("fits-future", "value"),
        Input("fits-stress", "value"),
        Input("fits-wait", "n_intervals"),
        Input("methods-width", "data"),
    )
    def show_fits(stock: str, future: str, stress: str, _: int, width: int | None) -> Any:
        if not models_ready():
            return None, PREPARING, False
        try:
            number = whole_number("future", future, 1, 1, STUDY.replicates)
            with turn():
                figures: list[Any] = [
                    fits_figure(stock, number - 1, width or 900, stress),
                    retrospective_figure(stock, stress, number - 1, width or 900),
                ]
        except ProductError as error:
            return None, str(error), True
        return (
            [dcc.Graph(figure=each, config=CONFIG, responsive=False) for each in figures],
            "",
            True,
        )
