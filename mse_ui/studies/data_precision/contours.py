"""Contours of a metric, over the PSE and the anglers' share of the catch."""

import numpy as np

from mse_core.analysis.estimates import Values
from mse_core.analysis.groups import Group
from mse_core.studies.comparison import Comparison
from mse_core.studies.data_precision.options import pse_of
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import metric_phrase
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import Display
from mse_ui.views.headline import first_case
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK
from mse_ui.views.view import View

SHARE_FACTOR = "rec_share"
PALE_WORSE = "#f2bd7d"  # Plotly fills contours with opaque colours only
PALE_BETTER = "#8cc5df"


def surface(group: Group, metric: Metric) -> tuple[list[float], list[float], Values]:
    """The PSEs, the shares, and the [share, PSE] scores."""
    comparison = group.results.comparison
    options, shares = sorted(comparison.options, key=pse_of), comparison.factors[SHARE_FACTOR]
    by_share = [group.within(SHARE_FACTOR, share).estimates(metric) for share in shares]
    scores = np.array([[each[option.id].value for option in options] for each in by_share])
    return [pse_of(option) for option in options], [float(share) for share in shares], scores


def figure(scene: Scene) -> Figure:
    metric = scene.comparison.study.metric(scene.display.metric)
    scale, surfaces = scale_of(metric), [surface(group, metric) for group in scene.groups]
    titles = [
        " · ".join(filter(None, [scale.titled(metric.name), each.title])) for each in scene.groups
    ]
    drawn, panels = grid(titles, scene.width, height=scene.panel_height - 20)
    every = scale.factor * np.array([scores for _, _, scores in surfaces])
    reach = np.abs(every).max()
    # A bias is best at zero, and shaded by its size.
    limits = (every.min(), every.max()) if metric.better else (-reach, reach)
    ends = (PALE_WORSE, PALE_BETTER)[:: metric.direction] if metric.better else (PALE_WORSE,) * 2
    colours = [[0, ends[0]], [0.5, "#ffffff"], [1, ends[1]]]
    for (pses, shares, _), scores, panel in zip(surfaces, every, panels, strict=True):
        axes = {"x": series(100 * np.array(pses)), "y": series(100 * np.array(shares))}
        look = {
            "colorscale": colours,
            "zmin": limits[0],
            "zmax": limits[1],
            "showscale": False,
            "ncontours": 16,
            "line": {"color": "#56626e"},
        }
        labels = {
            "contours": {"showlabels": True, "labelfont": {"size": 14, "color": INK}},
            "hovertemplate": "PSE %{x}%, share %{y}%: %{z:.3r}<extra></extra>",
        }
        panel.add({"type": "contour", "z": [series(row) for row in scores]} | axes | look | labels)
        panel.axes(
            {"title": "PSE of anglers' catch (%)", "tickvals": axes["x"]},
            {"title": "Anglers' share of the catch (%)", "tickvals": axes["y"]},
        )
    return drawn


def answer(scene: Scene) -> list[str]:
    metric = scene.comparison.study.metric(scene.display.metric)
    pses, shares, scores = surface(scene.groups[0], metric)
    ends = [
        scale_of(metric).text(each, 2 * (metric.unit == "ratio")) for each in scores[[0, -1], -1]
    ]
    text = (
        f"At a PSE of {pses[-1]:.0%}, {metric_phrase(metric)} is {ends[0]} if anglers take "
        f"{shares[0]:.0%} of the catch, and {ends[1]} if they take {shares[-1]:.0%}."
    )
    return [first_case(scene, text)]


def guide(scene: Scene) -> str:
    metric = scene.comparison.study.metric(scene.display.metric)
    return (
        f"{metric.definition} The simulated points are at the ticks, and the lines are "
        f"interpolated between them."
    )


def every_share(comparison: Comparison, display: Display) -> Comparison:
    return comparison.regrouped(
        [column for column in comparison.by if column != SHARE_FACTOR], rec_share="all"
    )


CONTOURS = View(
    "contours", "Contours", guide, ("metric",), figure, answer=answer, derive=every_share
)
