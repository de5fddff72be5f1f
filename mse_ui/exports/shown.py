"""What a view shows, as rows of numbers. Its CSV and its workbook both hold these."""

import html
import re
from collections.abc import Iterator
from typing import Any

from mse_core.analysis.groups import Group
from mse_core.analysis.summary import STATISTICS
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import MINUS, PERCENT, scale_of
from mse_ui.views.canvas import Figure
from mse_ui.views.scene import Scene
from mse_ui.views.scores import Column, ScoreTable
from mse_ui.views.view import View

Row = dict[str, Any]
NUMBER = re.compile(rf"[+{MINUS}]?\d[\d,]*(\.\d+)?%?")
MARKS = ("part", "series", "at", "measure", "value", "shown")


def shown_rows(view: View, scene: Scene) -> list[Row]:
    if view.rows:
        return view.rows(scene)
    if view.scores:
        return score_rows(scene, view.scores(scene))
    marks = [*_cells(view.above(scene)), *_points(view.figure(scene)), *_cells(view.below(scene))]
    marks = marks or [("", "", "", "", None, " ".join(view.answer(scene)))]
    return [dict(zip(MARKS, each, strict=True)) for each in marks]


def unit_name(metric: Metric, units: str) -> str:
    names = {"share": "fraction", "relative": "ratio", "weight": scale_of("weight", units).label}
    return names.get(metric.unit, metric.unit)


def score_rows(scene: Scene, tables: list[ScoreTable]) -> list[Row]:
    """The command line's columns, a unit, and the text of any that is on screen.

    Where the tables are of values, the scores that they leave out are here too.
    """
    units, parts = scene.display.units, scene.comparison.study.breakdown
    columns = [column for table in tables for column in table.columns]
    texts = {
        (column.group.key, column.metric.id, row.option.id): cell.text
        for table in tables
        for row in table.rows
        for column, cell in zip(table.columns, row.cells, strict=True)
    }
    groups = list({column.group.key: column.group for column in columns}.values()) or scene.groups
    if not any(column.against for column in columns):
        columns = [_values(group, metric, units) for group in groups for metric in group.metrics]
    has_parts = parts and any(parts.id in group.levels for group in groups)
    whole = {parts.id: "all"} if parts and has_parts else {}
    rows = []
    for group in groups:
        own = [column for column in columns if column.group.key == group.key]
        for option in scene.comparison.options:
            for column in own:
                metric, is_percent = column.metric, column.against and column.scale is PERCENT
                score, unit = column.estimates[option.id], unit_name(metric, units)
                if metric.unit == "weight" and not is_percent:
                    score, unit = score.scaled(column.scale.factor), column.scale.label
                rows.append(
                    {**group.levels, **whole, **group.levels}
                    | {"option": option.id, "metric": metric.id}
                    | {name: getattr(score, name) for name in STATISTICS}
                    | {"unit": "fraction of the baseline" if is_percent else unit}
                    | ({"change_from": column.against.id} if column.against else {})
                    | {"shown": texts.get((group.key, metric.id, option.id), "")}
                )
    return rows


def _values(group: Group, metric: Metric, units: str) -> Column:
    return Column(metric.name, group, metric, scale_of(metric, units), group.estimates(metric))


def _cells(markup: str) -> Iterator[tuple[Any, ...]]:
    """Yield each cell of the tables in a view's HTML. A percentage's value is as it is written."""
    from lxml.html import fromstring

    def words(element: Any) -> str:
        return " ".join(" ".join(element.itertext()).split())

    for table in fromstring(f"<div>{markup}</div>").iter("table"):
        title = "".join(map(words, table.xpath("preceding::h2[1]")))
        headings = [words(each) for each in table.xpath("thead/tr[last()]/th")]
        for name, *cells in table.xpath("tbody/tr"):
            for heading, cell in zip(headings[-len(cells) :], cells, strict=True):
                found = NUMBER.fullmatch((cell.text or "").strip())
                value = found and float(re.sub("[,%]", "", found[0]).replace(MINUS, "-"))
                yield title, words(name), "", heading, value, words(cell)


def _text(label: object) -> str:
    return html.unescape(re.sub("<[^>]*>", "", str(label).replace("<br>", " ")))


def _points(figure: Figure | None) -> Iterator[tuple[Any, ...]]:
    """Yield each point of a figure, in the units of its axes."""
    for trace in figure["data"] if figure else ():
        layout = figure["layout"] if figure else {}
        axes = [layout[f"{name}axis{trace[name + 'axis'][1:]}"] for name in "xy"]
        titles = [_text(axis.get("title", {}).get("text", "")) for axis in axes]
        part, name, ys = _text(trace["meta"]), _text(trace.get("name", "")), trace["y"]
        xs = trace.get("x", [trace.get("x0", 0) + step for step in range(len(ys))])
        if "z" in trace:
            for y, row in zip(ys, trace["z"], strict=True):
                for x, z in zip(xs, row, strict=True):
                    yield part, f"{titles[1]} {y:g}", x, part, z, ""
        elif "ticktext" in axes[1] or trace.get("orientation") == "h":
            labels = dict(zip(*(axes[1].get(k, ()) for k in ("tickvals", "ticktext")), strict=True))
            starts = trace.get("base") or [_text(labels.get(y, "")) for y in ys]
            yield from ((part, name, a, titles[0], x, "") for a, x in zip(starts, xs, strict=True))
        else:
            pairs = ((x, y) for x, y in zip(xs, ys, strict=True) if y is not None)
            yield from ((part, name, x, titles[1] or part, y, "") for x, y in pairs)
