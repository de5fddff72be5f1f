"""Spread: how one metric varies between futures."""

from mse_core.analysis.estimates import Estimate
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import capital, metric_phrase, score_text, threshold_text
from mse_ui.views.canvas import CHARACTER, LINE, Figure, grid, intervals, lines_in, plain
from mse_ui.views.headline import first_case, under_both
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, describe, table_of
from mse_ui.views.styles import INK, tint
from mse_ui.views.view import View

WIDEST_NAME = 180


def figure(scene: Scene) -> Figure:
    comparison, display = scene.comparison, scene.display
    paired, sides = display.mode != "absolute", comparison.study.for_each_stock(display.metric)
    pairs = [(group, metric) for group in scene.groups for [metric] in sides]
    widest = min(WIDEST_NAME, 0.3 * scene.width)
    names = [plain(name, widest) for name in scene.option_names]
    drawn, panels = grid(
        [group.titled(metric.name if len(sides) > 1 else "") for group, metric in pairs],
        scene.width,
        height=max(scene.panel_height, len(names) * (LINE * max(map(lines_in, names)) + 4)),
        left=12 + min(CHARACTER * max(map(len, scene.option_names)), widest),
    )
    for (group, metric), panel in zip(pairs, panels, strict=True):
        *_, scale, estimates, _ = column_of(group, metric, display)
        title = (
            f"{metric.name}, less that {scene.under(comparison.baseline)}"
            if paired
            else metric.name
        )
        rows = {"tickvals": list(range(len(names))), "ticktext": names, "showgrid": False}
        # Stocks differ too much in size to share an axis of weight.
        shared = {} if metric.unit == "weight" or panel is panels[0] else {"matches": "x"}
        panel.axes(
            {"title": scale.titled(title), "rangemode": "tozero"} | shared,
            rows | {"range": [len(names) - 0.5, -0.5], "ticklabelstandoff": 6},
        )
        for row, option in enumerate(comparison.options):
            estimate, colour = estimates[option.id], scene.style(option).colour
            if estimate.n == 0:
                continue
            shown, mark = estimate.scaled(scale.factor), _bar if metric.is_chance else _box
            name = {"name": plain(option.name), "y": [row]}
            panel.add(mark(shown, colour) | name | {"orientation": "h", "hoverinfo": "skip"})
            detail = plain(f"{option.name}: {describe(estimate, scale, paired)}", 300)
            hover = {"hovertext": [detail], "hoverinfo": "text", "mode": "markers"}
            panel.add(
                hover
                | name
                | {"x": [shown.value], "marker": {"color": tint(colour, 0), "size": 24}}
            )
            if metric.restates:
                mean = {"x": [shown.value], "mode": "markers", "hoverinfo": "skip"}
                panel.add(name | mean | {"marker": {"color": colour, "symbol": "diamond"}})
        if paired:
            panel.reference("x", 0)
        elif metric.threshold is not None:
            panel.reference(
                "x",
                metric.threshold * scale.factor,
                threshold_text(metric),
                yanchor="bottom",
                yshift=-8,
            )
    drawn["layout"]["barmode"] = "overlay"
    return drawn


def plotted_scores(scene: Scene, *metric_ids: str) -> list[ScoreTable]:
    """Return the scores behind a chart of these metrics, for its downloads."""
    sides, display = scene.comparison.study.for_each_stock(*metric_ids), scene.display
    metrics = dict.fromkeys(metric for side in sides for metric in side)
    return [
        table_of(group.title, [column_of(group, metric, display) for metric in metrics], display)
        for group in scene.groups
    ]


def _box(shown: Estimate, colour: str) -> Figure:
    return {
        "type": "box",
        "lowerfence": [shown.q05],
        "q1": [shown.q25],
        "median": [shown.q50],
        "q3": [shown.q75],
        "upperfence": [shown.q95],
        "width": 0.62,
        "line": {"color": colour, "width": 2},
        "fillcolor": tint(colour, 0.22),
    }


def _bar(shown: Estimate, colour: str) -> Figure:
    return {
        "type": "bar",
        "x": [shown.value],
        "width": 0.62,
        "marker": {"color": tint(colour, 0.6)},
        "error_x": intervals([shown], color=INK, thickness=1.2),
    }


def answer(scene: Scene) -> list[str]:
    group, metric = scene.groups[0], scene.comparison.study.metric(scene.display.metric)
    name, units = metric_phrase(metric), scene.display.units
    if metric.is_chance:
        chances = [score_text(group, option, metric, units) for option in scene.pair]
        return [first_case(scene, f"{capital(name)} is {under_both(scene, chances)}.")]
    scale, scores = scale_of(metric, units), group.estimates(metric)
    decimals = min(scale.decimals(scores.values()), 0 if scale.suffix else 9)
    spans = [
        scale.with_unit(" to ".join(scale.text(end, decimals) for end in (each.q05, each.q95)))
        for each in (scores[option.id] for option in scene.pair)
    ]
    return [first_case(scene, f"In 9 futures of 10, {name} is {under_both(scene, spans)}.")]


def guide(scene: Scene) -> str:
    metric = scene.comparison.study.metric(scene.display.metric)
    if metric.is_chance:
        marks = "In each future it happens or not, so a bar shows the share, with its 95% interval."
    else:
        marks = (
            "A box holds the middle half of the futures, its whiskers 90%, and its line the median."
        )
    if metric.restates:
        marks += " The diamond is their mean, which is the score."
    better = f" {metric.better.capitalize()} is better." if metric.better else ""
    return f"{metric.definition}{better} {marks}"


SPREAD = View(
    "spread",
    "Spread",
    guide,
    ("metric", "mode"),
    figure,
    answer=answer,
    scores=lambda scene: plotted_scores(scene, scene.display.metric),
)
