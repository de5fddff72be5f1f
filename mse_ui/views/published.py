"""This product's results beside the published ones, for the Methods page."""

from collections.abc import Sequence

from mse_core.analysis.validation import PublishedScore, by_source
from mse_core.studies.declarations import Study
from mse_ui.text.numbers import scale_of
from mse_ui.views.canvas import Figure, grid, intervals, plain
from mse_ui.views.styles import COLOURS, MARKERS, MUTED, tint

MOST_CASES = 6


def case_of(study: Study, row: PublishedScore, most: int = 99) -> str:
    levels = [(name, level) for name, level in row.levels.items() if level != "all"][:most]
    return ", ".join(study.column(name).label(level) for name, level in levels) or "All"


def beside_published_figure(study: Study, rows: Sequence[PublishedScore], width: int) -> Figure:
    """Draw one metric, with a panel for each published table and a colour for each case."""
    scale, sources = scale_of(rows[0].metric.unit), by_source(rows)
    depth = next(n for n in (2, 1, 0) if len({case_of(study, r, n) for r in rows}) <= MOST_CASES)
    cases, keyed = list(dict.fromkeys(case_of(study, row, depth) for row in rows)), set[str]()
    drawn, panels = grid(list(sources), width, height=280, narrowest=330, legend=cases)
    names = {option.id: option.name for option in study.options}
    for its_rows, panel in zip(sources.values(), panels, strict=True):
        seen = []
        for row in its_rows:
            case = case_of(study, row, depth)
            colour = COLOURS[(1 + 5 * cases.index(case)) % len(COLOURS)]
            theirs = [scale.factor * value for value in row.published.values()]
            ours = [row.simulated[option].scaled(scale.factor) for option in row.published]
            trace = {
                "name": plain(case),
                "x": theirs,
                "y": [each.value for each in ours],
                "error_y": intervals(ours, color=tint(colour, 0.5), thickness=1),
                "mode": "markers",
                "marker": {"color": colour, "symbol": MARKERS[cases.index(case)], "size": 8},
                "text": [plain(f"{names[o]}: {case_of(study, row)}") for o in row.published],
                "hovertemplate": "%{text}<br>Published %{x:.3r}, here %{y:.3r}<extra></extra>",
            }
            panel.add(trace, case not in keyed)
            keyed.add(case)
            seen += [*theirs, *(each.value for each in ours if each.n)]
        ends, line = [min(seen), max(seen)], {"color": MUTED, "width": 1, "dash": "dot"}
        panel.add({"x": ends, "y": ends, "mode": "lines", "line": line, "hoverinfo": "skip"})
        panel.axes({"title": scale.titled("Published")}, {"title": scale.titled("This product")})
    return drawn
