"""The methods page: how far to trust each study, and how each works."""

import math
import re
from collections.abc import Sequence
from functools import cache
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES, Comparison, InputError, run
from mse_core.analysis.groups import groups
from mse_core.analysis.validation import Row, beside_published, by_source
from mse_core.checks import whole_number
from mse_core.folders import shipped_folder
from mse_core.studies.declarations import Study
from mse_ui.text.sentences import score_text
from mse_ui.text.validation import agreement_lines, cells_of
from mse_ui.views.canvas import CONFIG
from mse_ui.views.published import beside_published_figure, fits_figure
from mse_ui.web.controls import choices
from mse_ui.web.runs import callback as jobs

WIDTH = "function() { return Math.min(document.body.clientWidth - 36, 1040); }"
# Code and tables, which scroll sideways on a phone.
WIDE_BLOCK = re.compile(r"(^```.*?^```$|(?:^\|[^\n]*\n)+)", re.MULTILINE | re.DOTALL)


@cache
def published_rows(study: Study) -> list[Row]:
    return beside_published(study, run)


def document(name: str) -> Component:
    """A page of the manual, one heading level down, and without its links to other files."""
    text = (shipped_folder("mse_ui", "docs") / f"{name}.md").read_text(encoding="utf-8")
    parts = re.sub(r"\[([^\]]+)\]\([^)]*\)", r"\1", text).split("```")
    parts[::2] = [re.sub(r"^#", "##", part, flags=re.MULTILINE) for part in parts[::2]]
    blocks: list[Component] = [
        html.Div(dcc.Markdown(block), className="scroller", tabIndex=0)
        if index % 2
        else dcc.Markdown(block)
        for index, block in enumerate(WIDE_BLOCK.split("```".join(parts)))
    ]
    return html.Div(blocks, className="document")


def methods(search: str) -> Component:
    chosen = parse_qs(search.removeprefix("?")).get("study", [""])[0]
    study = STUDIES.get(chosen, next(iter(STUDIES.values())))
    rows = published_rows(study)
    current: dict[str, Any] = {"aria-current": "page"}
    links = [
        html.A(each.title, href=f"/methods?study={each.id}", **(current if each is study else {}))
        for each in STUDIES.values()
    ]
    metrics = {row.metric.id: row.metric.name for row in rows}
    first = next(
        (name for name in (study.reward, *study.risks) if name in metrics), rows[0].metric.id
    )
    figures = [
        html.Li([html.Strong(f"{source}. "), " ".join(agreement_lines(each))])
        for source, each in by_source(rows).items()
    ]
    parts = [
        html.H1("Methods, and how far to trust them"),
        html.Div(links, className="studies"),
        html.H2("Does it match the published results?"),
        html.P(
            f"These figures are computed from this product's results, beside those of "
            f"{study.published_in or study.source}."
        ),
        html.Ul(figures),
        html.H3("Known disagreements"),
        html.Ul([html.Li(text) for text in study.disagreements]),
        dmc.Select(
            id="trust-metric",
            label="Metric",
            data=choices(metrics),
            value=first,
            allowDeselect=False,
            className="menu",
        ),
        dcc.Graph(id="trust-figure", config=CONFIG, responsive=False),
        html.P(
            "Points on the dotted line agree. Bars are 95% Monte Carlo intervals, of this "
            "product's values only.",
            className="guide",
        ),
        html.Details(
            [
                html.Summary("The same, as a table"),
                html.Div(id="trust-table", className="scroller", tabIndex=0),
            ]
        ),
        *([_swings(), _inside()] if study.id == "control-rules" else []),
        document(study.documentation),
        document("statistics"),
        document("glossary"),
        dcc.Store(id="trust-study", data=study.id),
        dcc.Store(id="trust-width"),
    ]
    return html.Div(parts, className="methods", key=study.id)


def _swings() -> Component:
    comparison = Comparison(
        "control-rules", factors={"selectivity_swing": "all"}, options=["council_2020"]
    )
    study, found = comparison.study, groups(run(comparison))
    rows = [
        (metric.name, [score_text(group, comparison.baseline, metric, "t") for group in found])
        for metric in study.table_metrics
        if metric.unit == "share"
    ]
    capped = (each.estimates(study.metric("capped_years"))["council_2020"] for each in found)
    rows.append(("Years with catch capped", [f"{each.value / study.years:.1%}" for each in capped]))
    head = html.Tr([html.Th(name) for name in ("Score", *(group.title for group in found))])
    body = [html.Tr([html.Th(name), *map(html.Td, cells)]) for name, cells in rows]
    return html.Div(
        [
            html.H2("Swings in selectivity"),
            html.P(
                "The report lets the ages caught shift from year to year three times as far as "
                "they do in summer flounder's real catch. That makes assessments jump far more "
                "than real ones, so the default here is the observed swing. This is what each "
                "gives for the report's summer flounder under the 2020 policy, on the same futures."
            ),
            html.Table([html.Thead(head), html.Tbody(body)], className="scores beside"),
        ]
    )


def _inside() -> Component:
    stocks = choices(STUDIES["control-rules"].column("stock").levels)
    controls = [
        dmc.Select(
            id="inside-stock",
            label="Stock",
            data=stocks,
            value=stocks[0]["value"],
            allowDeselect=False,
            className="menu",
        ),
        dmc.TextInput(id="inside-future", label="Future", value="1", className="menu number"),
    ]
    return html.Div(
        [
            html.H2("Inside the assessment"),
            html.P(
                "One future under Alt. 1. The assessment sees only the data, and is fitted again "
                "each time more arrive. The gap between its last year and the truth is the error "
                "that the rule must live with."
            ),
            html.Div(controls, className="toolbar"),
            html.P("Preparing the model.", id="inside-note", role="status", className="guide"),
            html.Div(id="inside-figure"),
            dcc.Interval(id="inside-wait", interval=3000),
        ]
    )


def _table(study: Study, rows: Sequence[Row]) -> Component:
    options = [each for each in study.options if any(each.id in row.published for row in rows)]
    head = html.Tr(
        [html.Th(name) for name in ("Case", *(each.name for each in options), "Rank correlation")]
    )
    body = []
    for row in rows:
        cells = [
            html.Td([f"{ours} ", html.Small(f"±{error}; published {theirs}")] if theirs else "")
            for theirs, ours, error in (cells_of(row, each.id) for each in options)
        ]
        rank = "" if math.isnan(row.rank_correlation) else f"{row.rank_correlation:.2f}"
        body.append(
            html.Tr(
                [html.Th(f"{row.source}: {', '.join(row.levels.values())}"), *cells, html.Td(rank)]
            )
        )
    return html.Table([html.Thead(head), html.Tbody(body)], className="scores beside")


def methods_callbacks(app: Dash) -> None:
    app.clientside_callback(WIDTH, Output("trust-width", "data"), Input("trust-study", "data"))

    @app.callback(
        Output("trust-figure", "figure"),
        Output("trust-table", "children"),
        Input("trust-metric", "value"),
        Input("trust-width", "data"),
        State("trust-study", "data"),
    )
    def show_metric(metric: str, width: int | None, study_id: str) -> Any:
        study = STUDIES[study_id]
        rows = [row for row in published_rows(study) if row.metric.id == metric]
        return beside_published_figure(study, rows, width or 900), _table(study, rows)

    @app.callback(
        Output("inside-figure", "children"),
        Output("inside-note", "children"),
        Output("inside-wait", "disabled"),
        Input("inside-stock", "value"),
        Input("inside-future", "value"),
        Input("inside-wait", "n_intervals"),
        Input("trust-width", "data"),
    )
    def show_inside(stock: str, future: str, _: int, width: int | None) -> Any:
        if not jobs.models_ready():
            return (
                None,
                "Preparing the model. After installing, this takes up to a minute, once.",
                False,
            )
        try:
            number = whole_number("future", future, 1, 1, STUDIES["control-rules"].replicates)
            figure: Any = fits_figure(stock, number - 1, width or 900)
        except InputError as error:
            return None, str(error), True
        return dcc.Graph(figure=figure, config=CONFIG, responsive=False), "", True
