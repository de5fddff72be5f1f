"""Table: options by metrics, shaded from worse to better."""

from collections.abc import Callable, Sequence

from mse_ui.views.canvas import LINE, Figure, blank_figure, page_text, plain
from mse_ui.views.markup import render
from mse_ui.views.scores import Cell, ScoreTable, score_tables
from mse_ui.views.styles import GRID, shade_colour
from mse_ui.views.view import Scene, View

HEADER_HEIGHT, NAME_WIDTH, COLUMN_WIDTH = 90, 200, 135


def tables_markup(scene: Scene, tables: Sequence[ScoreTable], sortable: bool = True) -> str:
    metrics = dict.fromkeys(column.metric for table in tables for column in table.columns)
    values = {"comparison": scene.comparison, "display": scene.display, "printed": scene.printed}
    sortable = sortable and not scene.printed
    return render("table", tables=tables, metrics=metrics, sortable=sortable, **values)


def option_list(scene: Scene) -> str:
    return render("options", comparison=scene.comparison)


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
    lines = [f"<b>{plain(cell.text)}</b>" if cell.best else plain(cell.text)]
    if errors and cell.error:
        lines.append(f"± {plain(cell.error)}")
    if cell.warning:
        lines.append(plain(cell.warning, COLUMN_WIDTH))
    return "<br>".join(lines)


def guide(scene: Scene) -> str:
    bold = ", and bold the best" if scene.comparison.study.ranks_options else ""
    shading = f"Blue is better and orange worse{bold}."
    if scene.display.mode == "absolute":
        if own := scene.comparison.study.scores_help:
            return f"{shading} {own}"
        return f"{shading} A chance is over all futures; any other score is the middle future's."
    baseline = scene.comparison.baseline.name
    share = f", as a percent of the score of {baseline}" if scene.display.mode == "percent" else ""
    return (
        f"Each score is compared with that of {baseline} in the same future{share}, so it can "
        "differ from the gap between the two values. A difference is too close to call if its 95% "
        f"interval holds zero. {shading}"
    )


def table_view(
    view_id: str,
    name: str,
    tables: Callable[[Scene], list[ScoreTable]],
    guide: Callable[[Scene], str],
    controls: tuple[str, ...],
) -> View:
    """A view that is HTML on the page, and a figure only as its image."""
    return View(
        view_id,
        name,
        guide,
        controls,
        above=lambda scene: tables_markup(scene, tables(scene)),
        image=lambda scene: tables_figure(scene, tables(scene)),
    )


def all_scores(scene: Scene) -> list[ScoreTable]:
    return [table for group in scene.groups for table in score_tables(group, scene.display)]


TABLE = table_view("table", "Table", all_scores, guide, ("mode", "baseline", "errors"))
