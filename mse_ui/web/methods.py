"""The Methods page: what to trust in each study, and how each works."""

import re
from collections.abc import Sequence
from functools import cache
from typing import Any
from urllib.parse import parse_qs

import dash_mantine_components as dmc
from dash import Dash, Input, Output, State, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES, run
from mse_core.analysis.validation import PublishedScore, beside_published, by_source
from mse_core.folders import shipped_folder
from mse_core.studies.declarations import Study
from mse_ui.text.validation import agreement_lines, cells_of, rank_text
from mse_ui.views.canvas import CONFIG
from mse_ui.views.catalogue import presentation_of, study_module
from mse_ui.views.components import choices, text_table
from mse_ui.views.published import beside_published_figure, case_of
from mse_ui.web.fair_share import visitor_s_turn
from mse_ui.web.runs.callback import queue

WIDTH_SCRIPT = "function() { return Math.min(document.body.clientWidth - 36, 1040); }"
# Code and tables, which scroll sideways on a phone.
WIDE_BLOCK = re.compile(r"(^```.*?^```$|(?:^\|[^\n]*\n)+)", re.MULTILINE | re.DOTALL)


@cache
def published_rows(study: Study) -> list[PublishedScore]:
    return beside_published(study, run)


def document(name: str) -> Component:
    """Return a page of the manual, folded under its title, and without its links."""
    text = (shipped_folder("mse_ui", "docs") / f"{name}.md").read_text(encoding="utf-8")
    title, _, text = text.partition("\n")
    parts = re.sub(r"!?\[([^\]]+)\]\([^)]*\)", r"\1", text).split("```")
    parts[::2] = [re.sub(r"^#", "##", part, flags=re.MULTILINE) for part in parts[::2]]
    blocks: list[Component] = [
        html.Div(dcc.Markdown(block), className="scroller", tabIndex=0)
        if index % 2
        else dcc.Markdown(block)
        for index, block in enumerate(WIDE_BLOCK.split("```".join(parts)))
    ]
    return html.Details([html.Summary(title.strip("# ")), *blocks], className="document")


def _points(heading: str, texts: Sequence[str]) -> Component:
    return html.Div([html.H2(heading), html.Ul([html.Li(text) for text in texts])])


def methods(search: str) -> Component:
    chosen = parse_qs(search.removeprefix("?")).get("study", [""])[0]
    study = STUDIES.get(chosen, next(iter(STUDIES.values())))
    rows, own, more = published_rows(study), presentation_of(study), study_module(study, "methods")
    current: dict[str, Any] = {"aria-current": "page"}
    links = [
        html.A(each.title, href=f"/methods?study={each.id}", **(current if each is study else {}))
        for each in STUDIES.values()
    ]
    metrics = {
        r.metric.id: r.metric.name + ("" if r.comparable else " (not comparable)") for r in rows
    }
    leading = (study.metric(name).stored_as for name in (study.reward, *study.risks))
    first = next((name for name in leading if name in metrics), rows[0].metric.id)
    figures = [
        html.Li([html.Strong(f"{source}. "), " ".join(lines)])
        for source, each in by_source(rows).items()
        if (lines := agreement_lines(each))
    ]
    menu = {"data": choices(metrics), "value": first, "allowDeselect": False, "className": "menu"}
    verdicts = [_points("Trust it for", own.trust), _points("Do not rely on", own.doubt)]
    parts = [
        html.H1("Methods, and how far to trust them"),
        html.Div(links, className="studies"),
        html.Div(verdicts, className="verdicts"),
        *(more.lead(rows) if more and hasattr(more, "lead") else []),
        html.H2("Does it match the published results?"),
        html.P(f"The published results are those of {study.published_in or study.source}."),
        html.Ul([html.Li(text) for text in study.disagreements]),
        dmc.Select(id="methods-metric", label="Metric", **menu),
        dcc.Graph(id="methods-figure", config=CONFIG, responsive=False),
        html.P(
            "Points on the dotted line agree. Bars are 95% Monte Carlo intervals, of this "
            "product's values only.",
            className="guide",
        ),
        html.Details([html.Summary("The same, as a table"), html.Div(id="methods-table")]),
        html.Details([html.Summary("Measures of agreement"), html.Ul(figures)], hidden=not figures),
        *(more.sections() if more and hasattr(more, "sections") else []),
        html.H2("How it works"),
        *map(document, (study.documentation, "statistics")),
        dcc.Store(id="methods-study", data=study.id),
        dcc.Store(id="methods-width"),
    ]
    return html.Div(parts, className="methods", key=study.id)


def _table(study: Study, rows: Sequence[PublishedScore]) -> Component:
    options = [each for each in study.options if any(each.id in row.published for row in rows)]
    body = [
        [
            f"{row.source}: {case_of(study, row)}",
            *(
                [f"{ours} ", html.Small(f"±{error}; published {theirs}")] if theirs else ""
                for theirs, ours, error in (cells_of(row, each.id) for each in options)
            ),
            *([rank_text(row)] if row.ranked else []),
        ]
        for row in rows
    ]
    ranks = ["Rank correlation"] if study.ranks_published else []
    return text_table(["Case", *(each.name for each in options), *ranks], body)


def methods_callbacks(app: Dash) -> None:
    app.clientside_callback(
        WIDTH_SCRIPT, Output("methods-width", "data"), Input("methods-study", "data")
    )

    @app.callback(
        Output("methods-figure", "figure"),
        Output("methods-table", "children"),
        Input("methods-metric", "value"),
        Input("methods-width", "data"),
        State("methods-study", "data"),
    )
    def show_metric(metric: str, width: int | None, study_id: str) -> Any:
        study = STUDIES[study_id]
        rows = [row for row in published_rows(study) if row.metric.id == metric]
        return beside_published_figure(study, rows, width or 900), _table(study, rows)

    for study in STUDIES.values():
        if register := getattr(study_module(study, "methods"), "callbacks", None):
            register(app, lambda: queue().ready, visitor_s_turn)
