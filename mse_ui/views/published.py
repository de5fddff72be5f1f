"""Figures for the methods page: results beside the published, and an assessment's workings."""

from collections.abc import Sequence

import numpy as np

from mse_core.analysis.validation import Row, by_source
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.text.numbers import scale_of
from mse_ui.views.canvas import Figure, grid, intervals, option_trace, plain, series
from mse_ui.views.styles import COLOURS, INK, MUTED, style_of, tint


def beside_published_figure(study: Study, rows: Sequence[Row], width: int) -> Figure:
    """Of one metric: a panel for each published table."""
    comparison, scale, sources = (
        Comparison(study.id),
        scale_of(rows[0].metric.unit),
        by_source(rows),
    )
    options = [each for each in study.options if any(each.id in row.published for row in rows)]
    drawn, panels = grid(
        list(sources), width, height=280, narrowest=330, legend=[each.name for each in options]
    )
    for its_rows, panel in zip(sources.values(), panels, strict=True):
        seen = []
        for option in options:
            held = [row for row in its_rows if option.id in row.published]
            theirs = [scale.factor * row.published[option.id] for row in held]
            ours = [row.simulated[option.id].scaled(scale.factor) for row in held]
            faint = tint(style_of(comparison, option).colour, 0.5)
            points = {
                "x": theirs,
                "y": [each.value for each in ours],
                "error_y": intervals(ours, color=faint, thickness=1),
                "mode": "markers",
            }
            hover = {
                "text": [plain(", ".join(row.levels.values())) for row in held],
                "hovertemplate": "%{text}<br>Published %{x:.3r}, here %{y:.3r}",
            }
            trace: Figure = option_trace(comparison, option) | points | hover
            trace["marker"]["size"] = 8
            panel.add(trace, panel is panels[0])
            seen += [*theirs, *(each.value for each in ours if each.n)]
        ends = [min(seen), max(seen)]
        panel.add(
            {
                "x": ends,
                "y": ends,
                "mode": "lines",
                "line": {"color": MUTED, "width": 1, "dash": "dot"},
                "hoverinfo": "skip",
            }
        )
        panel.axes({"title": scale.titled("Published")}, {"title": scale.titled("This product")})
    return drawn


def fits_figure(stock: str, replicate: int, width: int) -> Figure:
    """One of the futures behind the control-rules results, under the first rule."""
    from mse_core.loop.successive_fits import successive_fits
    from mse_core.studies.closed_loop import loop_rule
    from mse_core.studies.control_rules.simulation import set_up

    comparison = Comparison("control-rules", factors={"stock": stock})
    study, (scenario,) = comparison.study, comparison.scenarios
    model, futures = set_up(study, scenario, comparison.seed, range(replicate, replicate + 1))
    rule = loop_rule(comparison.baseline.definition, float(scenario["ofl_cv"]))  # type: ignore[arg-type]
    inside = successive_fits(model, rule, futures)

    names = ["Truth", "Successive fits", "Last fit", "Data"]
    titles = ["Spawning biomass (metric tons)", "Catch (metric tons)", "Survey index"]
    drawn, panels = grid(titles, width, height=260, narrowest=300, legend=names, across=(1, 3))
    managed = study.timeline(scenario).first_year
    start = {"x0": managed - len(model.history.recruits), "hovertemplate": "%{x}: %{y:,.3r}"}
    looks = [
        {"mode": "lines", "line": {"color": INK, "width": 3}},
        {"mode": "lines", "line": {"color": tint(COLOURS[1], 0.45), "width": 1}},
        {"mode": "lines", "line": {"color": COLOURS[6], "width": 2, "dash": "6px,3px"}},
        {"mode": "markers", "marker": {"color": MUTED, "size": 5}},
    ]
    truth, earlier, last, data = (
        {"name": name} | start | look for name, look in zip(names, looks, strict=True)
    )
    for index, fit in enumerate(inside.fits[:-1]):
        panels[0].add(earlier | {"y": series(fit)}, index == 0)
    panels[0].add(last | {"y": series(inside.fits[-1])}, True)
    panels[0].add(truth | {"y": series(inside.biomass)}, True)
    panels[1].add(truth | {"y": series(inside.catch)})
    for panel, fitted, seen in zip(
        panels[1:], np.transpose(inside.fitted), np.transpose(inside.observed), strict=True
    ):
        panel.add(last | {"y": series(fitted)})
        panel.add(data | {"y": series(seen)}, panel is panels[1])
    for panel in panels:
        panel.axes({"title": "Year", "tickformat": "d"}, {"rangemode": "tozero"})
        panel.reference("x", managed - 0.5)
    return drawn
