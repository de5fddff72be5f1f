"""Table: options by metrics, shaded by their difference from the baseline."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from markupsafe import Markup

from mse_ui.text.sentences import overview
from mse_ui.views import headline
from mse_ui.views.canvas import LINE, Figure, blank_figure, page_text, plain
from mse_ui.views.markup import render, render_part
from mse_ui.views.scene import Scene
from mse_ui.views.scores import Cell, ScoreTable, score_tables
from mse_ui.views.styles import GRID, shade_colour
from mse_ui.views.view import View

HEADER_HEIGHT = 90
NAME_WIDTH = 200
COLUMN_WIDTH = 135


def tables_markup(scene: Scene, tables: Sequence[ScoreTable], sortable: bool = True) -> str:
    sortable = sortable and not scene.printed
    return render("table", scene=scene, tables=tables, sortable=sortable)


def option_list(scene: Scene) -> str:
    return render_part("option", "definitions", scene=scene)


def tables_figure(scene: Scene, tables: Sequence[ScoreTable]) -> Figure:
    errors, widest = bool(scene.display.errors), max(len(table.columns) for table in tables)
    row_height = (4 if errors else 3) * LINE - 4
    block = 3 * LINE + HEADER_HEIGHT + row_height * len(scene.comparison.options)
    height = block * len(tables)
    drawn = blank_figure(NAME_WIDTH + COLUMN_WIDTH * widest, height)
    for index, (title, columns, rows) in enumerate(tables):
        top = 1 - index * block / height
        drawn["layout"]["annotations"].append(page_text(f"<b>{plain(title)}</b>", 0, top))
        headings = [plain(each.scale.titled(each.name), COLUMN_WIDTH - 20) for each in columns]
        cells = list(zip(*(row.cells for row in rows), strict=True))
        names = [plain(row.option.name, NAME_WIDTH) for row in rows]
        names = [
            f"<b>{n}</b>" if r.option in scene.pair else n for n, r in zip(names, rows, strict=True)
        ]
        labels = [[_label(cell, errors) for cell in column] for column in cells]
        shades = [[shade_colour(cell.shade) for cell in column] for column in cells]
        look = {"align": ["left", "center"], "line": {"color": GRID}}
        body = {"values": [names, *labels], "fill": {"color": ["white", *shades]}}
        drawn["data"].append(
            {
                "type": "table",
                "domain": {"y": [max(top - block / height, 0), top - 1.5 * LINE / height]},
                "columnwidth": [NAME_WIDTH] + [COLUMN_WIDTH] * len(columns),
                "header": {"values": ["", *headings], "fill": {"color": "white"}} | look,
                "cells": body | look | {"height": row_height - 4},
            }
        )
    return drawn


def _label(cell: Cell, errors: bool) -> str:
    lines = [plain(cell.text)]
    if errors and cell.error:
        lines.append(f"± {plain(cell.error)}")
    lines += [plain(each, COLUMN_WIDTH) for each in (cell.warning, cell.spread) if each]
    return "<br>".join(lines)


def guide(scene: Scene) -> str:
    baseline, study = scene.called(scene.baseline), scene.comparison.study
    shading = (
        f"Blue is better than {baseline} and orange worse, where the difference is clear and is "
        "at least 5%, or 3 points for a chance. A high risk is in red, and is never blue."
    )
    if scene.display.mode == "absolute":
        usual = "A chance is over all futures; any other score is the middle future's."
        if scene.display.statistics:
            usual += " Overfishing is given as in the report, for the middle future."
        return f"{shading} {study.scores_help or usual}"
    share = f", as a percent of the score of {baseline}" if scene.display.mode == "percent" else ""
    return (
        f"Each figure is the typical change from {baseline} in the same future{share}. It can "
        "differ a little from the gap between the two values. A change is too close to call if "
        f"its 95% interval holds zero. {shading}"
    )


def table_view(
    view_id: str,
    name: str,
    tables: Callable[[Scene], list[ScoreTable]],
    guide: Callable[[Scene], str],
    controls: tuple[str, ...],
) -> View:
    """Return a view that is HTML on the page, and a figure only as its image."""
    return View(
        view_id,
        name,
        guide,
        controls,
        above=lambda scene: tables_markup(scene, tables(scene)),
        image=lambda scene: tables_figure(scene, tables(scene)),
        scores=tables,
    )


def all_scores(scene: Scene) -> list[ScoreTable]:
    if "scores" not in scene.memo:
        scene.memo["scores"] = [t for g in scene.groups for t in score_tables(g, scene.display)]
    found: list[ScoreTable] = scene.memo["scores"]
    return found


def _overview(scene: Scene) -> str:
    """What can be said of all the options is for those who ask for all the measures."""
    if not (scene.printed or scene.display.shows_all_measures):
        return ""
    return Markup("<p>{}</p>").format(" ".join(overview(scene.groups, scene.display.units)))


TABLE = replace(
    table_view("table", "Table", all_scores, guide, ("measures", "mode", "errors")),
    key_figures=headline.key_figures,
    below=_overview,
)
