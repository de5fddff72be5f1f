"""Trade-offs: one metric against another. Better is always up and to the right."""

import math
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.findings import frontier
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import listed, metric_phrase, named, threshold_text
from mse_ui.views.canvas import CHARACTER, LINE, PHONE, Figure, Panel, grid, intervals, plain
from mse_ui.views.headline import finding, first_case
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable
from mse_ui.views.spread import plotted_scores
from mse_ui.views.styles import INK, MUTED, tint
from mse_ui.views.view import View

PADDING = 0.12  # of an axis's span
# Where a label may go, and which way that moves it.
PLACES = {
    "top right": (1, 1),
    "bottom left": (-1, -1),
    "bottom right": (1, -1),
    "top left": (-1, 1),
}


class Axis(NamedTuple):
    metric: Metric
    estimates: Mapping[str, Estimate]  # by option
    marks: Mapping[float, str] = {}  # lines that are kept in sight


def figure(scene: Scene) -> Figure:
    sides = scene.comparison.study.for_each_stock(scene.display.x, scene.display.y)
    pairs = [(group, metrics) for group in scene.groups for metrics in sides]
    titles = [group.title for group, _ in pairs]
    # A few options in one large panel all have room for their labels.
    is_roomy = len(pairs) == 1 and len(scene.comparison.options) <= 5 and scene.width > PHONE
    legend = () if is_roomy else scene.legend
    drawn, panels = grid(titles, scene.width, height=scene.panel_height, legend=legend)
    for (group, metrics), panel in zip(pairs, panels, strict=True):
        axes = [Axis(metric, group.estimates(metric)) for metric in metrics]
        draw_trade_off(scene, panel, axes, first=panel is panels[0] and not is_roomy)
    return drawn


def draw_trade_off(
    scene: Scene, panel: Panel, axes: Sequence[Axis], first: bool, clicks: Mapping[str, Any] = {}
) -> None:
    """`clicks` holds, by option, the page's action for a click on its point, if not to focus it."""
    if first:
        scene.add_legend(panel, "markers")
    comparison, units = scene.comparison, scene.display.units
    metrics = [axis.metric for axis in axes]
    scales = [scale_of(metric, units) for metric in metrics]
    across, up = (
        {name: each.scaled(scale.factor) for name, each in axis.estimates.items()}
        for axis, scale in zip(axes, scales, strict=True)
    )
    marks = [[value * s.factor for value in a.marks] for a, s in zip(axes, scales, strict=True)]
    ranges = list(map(_range, metrics, (across.values(), up.values()), marks))
    panel.axes(
        *(
            {"title": scale.titled(metric.name), "range": ends} | _ticks(each.values())
            for metric, scale, ends, each in zip(metrics, scales, ranges, (across, up), strict=True)
        )
    )
    for name, axis, scale, ends in zip("xy", axes, scales, ranges, strict=True):
        level = axis.metric.threshold
        threshold = {} if level is None else {level: threshold_text(axis.metric)}
        for value, words in (axis.marks or threshold).items():
            if min(ends) < value * scale.factor < max(ends):
                panel.reference(name, value * scale.factor, words)

    (left, right), (bottom, top) = ranges
    pixels = {
        name: (
            panel.width * (across[name].value - left) / (right - left),
            panel.height * (up[name].value - bottom) / (top - bottom),
        )
        for name in across
    }
    if comparison.study.ranks_options and all(metric.better for metric in metrics):
        edge = frontier(pixels)
        points = {
            "x": [across[name].value for name in edge],
            "y": [up[name].value for name in edge],
        }
        line = {"color": tint(MUTED, 0.28), "width": 6}
        panel.add(points | {"mode": "lines", "line": line, "hoverinfo": "skip", "name": "Frontier"})
        panel.note("Better ↗", 1, 1, xanchor="right", yanchor="top", font={"color": INK})
    if metrics[0].better == "lower":  # the axis runs backwards, so its ends are named
        for text, end, anchor in (("← higher", 0, "left"), ("lower →", 1, "right")):
            panel.note(text, end, 0, xanchor=anchor, yanchor="bottom")

    order = scene.drawing_order[::-1]  # the two that matter get their labels first
    places = _place_labels([pixels[o.id] for o in order], [o.name for o in order], panel)
    for option, place in reversed(list(zip(order, places, strict=True))):
        faint = tint(scene.style(option).colour, 0.45)
        scores = (
            f"{axis.metric.name}: {scale.with_unit(scale.one(axis.estimates[option.id]))}"
            for axis, scale in zip(axes, scales, strict=True)
        )
        point = {
            "x": [across[option.id].value],
            "y": [up[option.id].value],
            "error_x": intervals([across[option.id]], color=faint, thickness=1.2),
            "error_y": intervals([up[option.id]], color=faint, thickness=1.2),
            "mode": "markers",
            "hovertext": ["<br>".join(map(plain, [option.name, *scores]))],
            "hoverinfo": "text",
            "customdata": [
                clicks.get(option.id, None if clicks else ("set", f"focus {option.id}"))
            ],
        }
        panel.add(scene.trace(option) | point)
        if place:
            label: Figure = {
                "text": [plain(option.name)],
                "textposition": place,
                "mode": "markers+text",
            }
            label["textfont"] = {
                "color": scene.style(option).text_colour,
                "weight": 700 if option in scene.pair else 400,
            }
            unseen = {"marker": {"size": 9, "opacity": 0}, "hoverinfo": "skip"}
            panel.add({"x": point["x"], "y": point["y"]} | label | unseen)


def _range(metric: Metric, estimates: Collection[Estimate], marks: list[float]) -> list[float]:
    """From worse to better."""
    ends = [v for each in estimates for v in (each.low, each.value, each.high) if math.isfinite(v)]
    low, high = min(ends + marks, default=0), max(ends + marks, default=0)
    room = PADDING * (high - low or abs(high) or 1)
    return [low - room, high + room][:: metric.direction or 1]


def _ticks(estimates: Collection[Estimate]) -> Figure:
    """If nothing varies, as when every chance is 100%, other ticks would be impossible values."""
    values = {value for each in estimates for value in (each.low, each.value, each.high)}
    return {"tickvals": list(values)} if len(values) == 1 else {}


def _place_labels(
    points: Sequence[tuple[float, float]], names: Sequence[str], panel: Panel
) -> list[str | None]:
    """The first free place beside each point. A label with none is left out."""
    taken = [(x, y, 6.0, 6.0) for x, y in points]  # boxes, as centres and half sizes
    places: list[str | None] = []
    for (x, y), name in zip(points, names, strict=True):
        places.append(None)
        half = CHARACTER * len(name) / 2
        for place, (rightward, upward) in PLACES.items():
            middle, level = x + rightward * (half + 7), y + upward * LINE * 0.75
            clear = all(
                abs(middle - a) >= half + w or abs(level - b) >= 8 + h for a, b, w, h in taken
            )
            if clear and half < middle < panel.width - half:
                taken.append((middle, level, half, 8))
                places[-1] = place
                break
    return places


def answer(scene: Scene) -> list[str]:
    study, group, focus = scene.comparison.study, scene.groups[0], scene.focus
    metrics = [study.metric(name) for name in dict.fromkeys((scene.display.y, scene.display.x))]
    if not (
        study.ranks_options and all(m.better for m in metrics) and scene.comparison.options[1:]
    ):
        return finding(scene)
    gaps = [(metric.direction, group.estimates(metric, against=focus)) for metric in metrics]
    ahead = [
        option
        for option in scene.comparison.options
        if all(direction * each[option.id].sign > 0 for direction, each in gaps)
    ]
    who = named(ahead) if ahead else f"No other {study.option_noun}"
    names = ("both " if metrics[1:] else "") + listed(map(metric_phrase, metrics))
    verb = "beat" if ahead[1:] else "beats"
    return [first_case(scene, f"{who} clearly {verb} {scene.called(focus)} on {names}.")]


def guide(scene: Scene) -> str:
    study = scene.comparison.study
    metrics = [study.metric(name) for name in dict.fromkeys((scene.display.y, scene.display.x))]
    parts = [
        "Crosses are 95% Monte Carlo intervals. Options meet the same futures, so overlapping "
        "crosses can hide a clear difference; the table shows it."
    ]
    if study.ranks_options and all(metric.better for metric in metrics):
        parts.append(
            "Each axis runs from worse to better. The grey line is the efficient frontier: it "
            f"joins each {study.option_noun} that no other betters on both counts."
        )
    return " ".join([*parts, *(f"{metric.name}: {metric.definition}" for metric in metrics)])


def scores(scene: Scene) -> list[ScoreTable]:
    display = replace(scene.display, mode="absolute")
    return plotted_scores(replace(scene, display=display, known=scene.groups), display.x, display.y)


TRADE_OFFS = View(
    "trade-offs", "Trade-offs", guide, ("y", "x"), figure, answer=answer, scores=scores
)
