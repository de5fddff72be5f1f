"""Table: options by metrics, shaded from worse to better."""

from itertools import groupby

from mse_ui.scores import Cell, score_table
from mse_ui.styles import GRID, shade_colour
from mse_ui.views.canvas import LINE, Figure, blank_figure, page_text, plain
from mse_ui.views.markup import render
from mse_ui.views.view import Scene, View

HEADER_HEIGHT, NAME_WIDTH, COLUMN_WIDTH = 90, 200, 135


def markup(scene: Scene) -> str:
    metrics = scene.comparison.study.table_metrics
    return render(
        "table",
        comparison=scene.comparison,
        display=scene.display,
        headings=[(name, len(list(run))) for name, run in groupby(metrics, lambda m: m.group)],
        tables=[(group.title, score_table(group, scene.display)) for group in scene.groups],
    )


def figure(scene: Scene) -> Figure:
    comparison, errors = scene.comparison, bool(scene.display.errors)
    row_height = (4 if errors else 3) * LINE - 4
    width = NAME_WIDTH + COLUMN_WIDTH * len(comparison.study.table_metrics)
    block = 3 * LINE + HEADER_HEIGHT + row_height * len(comparison.options)
    height = block * len(scene.groups)
    drawn = blank_figure(width, height)
    for index, group in enumerate(scene.groups):
        columns, rows = score_table(group, scene.display)
        top = 1 - index * block / height
        drawn["layout"]["annotations"].append(page_text(f"<b>{plain(group.title)}</b>", 0, top))
        headings = [
            plain(each.scale.titled(each.metric.name), COLUMN_WIDTH - 20) for each in columns
        ]
        cells = list(zip(*(row.cells for row in rows), strict=True))
        look = {"align": ["left", "center"], "line": {"color": GRID}}
        drawn["data"].append(
            {
                "type": "table",
                "domain": {"y": [max(top - block / height, 0), top - 1.5 * LINE / height]},
                "columnwidth": [NAME_WIDTH] + [COLUMN_WIDTH] * len(columns),
                "header": {"values": ["", *headings], "fill": {"color": "white"}} | look,
                "cells": look
                | {
                    "values": [
                        [plain(row.option.name, NAME_WIDTH) for row in rows],
                        *([_label(cell, errors) for cell in column] for column in cells),
                    ],
                    "fill": {
                        "color": [
                            "white",
                            *([shade_colour(c.shade) for c in each] for each in cells),
                        ]
                    },
                    "height": row_height - 4,
                },
            }
        )
    return drawn


def _label(cell: Cell, errors: bool) -> str:
    lines = [f"<b>{plain(cell.text)}</b>" if cell.best else plain(cell.text)]
    if errors and cell.error:
        lines.append(f"± {plain(cell.error)}")
    if cell.breach:
        lines.append("over legal limit")
    return "<br>".join(lines)


def guide(scene: Scene) -> str:
    shading = "Blue is better, orange worse, and bold the best."
    if scene.display.mode == "absolute":
        return f"{shading} A chance counts futures; any other score is that of the middle future."
    baseline = scene.comparison.baseline.name
    share = f", as a percent of the score of {baseline}" if scene.display.mode == "percent" else ""
    return (
        f"Each score is compared with that of {baseline} in the same future{share}, so it can "
        "differ from the gap between the two values. A difference is too close to call if its 95% "
        f"interval holds zero. {shading}"
    )


TABLE = View(
    "table", "Table", figure, guide, ("mode", "baseline", "errors"), markup, figure_on_page=False
)
