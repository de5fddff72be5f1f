"""All objectives: a line for each option, across an axis for each objective."""

import numpy as np

from mse_core.analysis.bootstrap import scores_of
from mse_core.analysis.ranking import BEST, scaled
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import score_text
from mse_ui.views.canvas import Figure, grid, plain, series
from mse_ui.views.changes import change_of
from mse_ui.views.headline import finding, first_case
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK
from mse_ui.views.view import Tool, View

ROW = 44  # pixels
SCALING = (
    "Each objective is scaled from 0, for the worst of the options compared, to 100, for the best. "
    "So a small gap counts as much as a large one, and adding an option can rescale the rest."
)


def figure(scene: Scene) -> Figure:
    comparison, units = scene.comparison, scene.display.units
    metrics, left = comparison.study.objectives, min(190, 0.36 * scene.width)
    titles, rows = [group.title for group in scene.groups], list(range(len(metrics)))
    drawn, panels = grid(
        titles, scene.width, height=ROW * len(metrics), left=left, legend=scene.legend
    )
    for group, panel in zip(scene.groups, panels, strict=True):
        merits = np.concatenate([scaled(scores_of([group], metric), metric) for metric in metrics])
        names = [plain(scale_of(m.unit, units).titled(m.name), left) for m in metrics]
        panel.axes(
            {"range": [-4, BEST + 4], "tickvals": [0, BEST], "ticktext": ["Worst", "Best"]},
            {"range": [len(rows) - 0.7, -0.7], "tickvals": rows, "ticktext": names},
        )
        texts = [[score_text(group, o, m, units) for o in comparison.options] for m in metrics]
        for option in scene.drawing_order:
            index = comparison.options.index(option)
            hover = [plain(f"{option.name}: {row[index]}") for row in texts]
            line = {"x": series(merits[:, index]), "y": rows, "hovertext": hover}
            trace: Figure = scene.trace(option) | line | {"hoverinfo": "text"}
            trace["marker"]["size"] -= 3
            panel.add(trace | {"mode": "lines+markers"})
        for row in rows:
            for index in {int(merits[row].argmin()), int(merits[row].argmax())}:
                at = float(merits[row, index])
                look = {"bgcolor": "rgba(255,255,255,0.8)", "font": {"size": 13, "color": INK}}
                side = {"xanchor": "right" if at else "left", "yshift": 14}
                panel.note(texts[row][index], at, row, "xy", **look | side)
    scene.add_legend(panels[0])
    return drawn


def answer(scene: Scene) -> list[str]:
    if scene.focus == scene.baseline:
        return finding(scene)
    metrics, group = scene.comparison.study.objectives, scene.groups[0]
    signs = [m.direction * change_of(group, scene.focus, m).difference.sign for m in metrics]
    counts = f"{signs.count(1)} of the {len(signs)} objectives, and worse on {signs.count(-1)}"
    return [
        first_case(
            scene, f"{scene.focus.name} does clearly better than {scene.baseline.name} on {counts}."
        )
    ]


def guide(scene: Scene) -> str:
    return f"A line that keeps to the right does well on everything. {SCALING}"


OBJECTIVES = Tool(
    View("objectives", "All objectives", guide, figure=figure, answer=answer),
    lambda study: study.ranks_options,
)
