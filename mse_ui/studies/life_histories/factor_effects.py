"""What matters most: how far each factor moves a metric, and whether it reorders the rules."""

from mse_core.analysis.sensitivity import FactorEffect, effects
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import in_sentence, listed, metric_phrase, named
from mse_ui.views.canvas import Figure, grid, intervals, plain
from mse_ui.views.headline import first_case
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK, MARKERS, tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

ROW_HEIGHT = 46
NAME_WIDTH = 130


def _effects(scene: Scene) -> list[FactorEffect]:
    metric = scene.comparison.study.metric(scene.display.metric)
    return effects(scene.groups[0], metric, scene.focus)


def figure(scene: Scene) -> Figure | None:
    metric, focus = (
        scene.comparison.study.metric(scene.display.metric),
        scene.focus,
    )
    found, scale = _effects(scene), scale_of(metric, scene.display.units)
    if not found:
        return None
    drawn, (panel,) = grid(
        [f"Under {focus.name}"], scene.width, height=ROW_HEIGHT * len(found), left=NAME_WIDTH
    )
    colour = scene.style(focus).colour
    for row, effect in enumerate(found):
        estimates = {
            level: group.estimates(metric)[focus.id] for level, group in effect.by_level.items()
        }
        ordered = sorted(
            ((each.scaled(scale.factor), level) for level, each in estimates.items() if each.n)
        )
        bar = {
            "mode": "lines",
            "line": {"color": tint(colour, 0.3), "width": 8},
            "hoverinfo": "skip",
        }
        panel.add(bar | {"x": [each.value for each, _ in ordered], "y": [row] * len(ordered)})
        for place, (each, level) in enumerate(ordered):
            side = (
                "top left"
                if place == 0
                else "top right"
                if place == len(ordered) - 1
                else "bottom center"
            )
            marker = {
                "color": colour,
                "size": 10,
                "symbol": MARKERS[list(estimates).index(level) % 3],
            }
            label = {
                "text": [plain(level.title())],
                "textposition": side,
                "textfont": {"size": 12.5},
            }
            hover = {
                "hovertext": [
                    plain(f"{effect.factor.label(level)}: {scale.one(estimates[level])}")
                ],
                "hoverinfo": "text",
            }
            point = {
                "x": [each.value],
                "y": [row],
                "mode": "markers+text",
                "error_x": intervals([each], color=INK, thickness=1.2),
            }
            panel.add(point | label | hover | {"marker": marker, "cliponaxis": False})
    names = {
        "tickvals": list(range(len(found))),
        "ticktext": [plain(each.factor.name, NAME_WIDTH) for each in found],
    }
    panel.axes(
        {"title": scale.titled(metric.name)},
        names | {"range": [len(found) - 0.4, -0.7], "showgrid": False, "ticklabelstandoff": 8},
    )
    return drawn


def swaps(scene: Scene) -> str:
    rows = []
    for effect in _effects(scene):
        pairs = [f"{named(pair)} change places." for pair in effect.swaps[:3]]
        pairs += [f"In all, {len(effect.swaps)} pairs do."] * (len(effect.swaps) > 3)
        rows.append((effect.factor.name, [Entry(" ".join(pairs) or "It holds.", wordy=True)]))
    return listings_markup(scene, Listing("", [Entry("Factor"), Entry("The rules' order")], rows))


def answer(scene: Scene) -> list[str]:
    found, metric = _effects(scene), scene.comparison.study.metric(scene.display.metric)
    if not found:
        return ["No factor is pooled, so there is nothing to weigh."]
    scale = scale_of(metric, scene.display.units, difference=True)
    span = scale.with_unit(f"{found[0].span * scale.factor:.2g}").replace("% points", "points")
    reordering = [in_sentence(effect.factor.name) for effect in found if effect.swaps]
    return [
        first_case(
            scene,
            f"{found[0].factor.name} moves {metric_phrase(metric)} most, by {span} "
            f"{scene.under(scene.focus)}.",
        ),
        f"The order of the rules changes with {listed(reordering)}."
        if reordering
        else "No factor clearly changes the order of the rules.",
    ]


def guide(scene: Scene) -> str:
    first = (
        " Only the first of the cases shown separately is drawn." if len(scene.groups) > 1 else ""
    )
    return (
        "Each point pools every scenario with that level, and has its 95% interval. Two rules "
        f"change places if each is clearly ahead of the other at some level, future by "
        f"future.{first}"
    )


FACTOR_EFFECTS = View(
    "matters",
    "What matters most?",
    guide,
    ("metric",),
    figure,
    below=swaps,
    answer=answer,
)
