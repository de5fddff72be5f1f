"""The table of scores, as text. The page, its image and the command line all print this."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric, Option
from mse_ui.display import Display
from mse_ui.numbers import NO_VALUE, PERCENT, Scale, scale_of

TOO_CLOSE = "too close to call"
# A column's shades span at least this many standard errors, so that noise stays pale.
FULL_SHADE_ERRORS = 6


class Cell(NamedTuple):
    text: str
    error: str  # the standard error; empty if the text is not a number
    detail: str
    shade: float  # from -1, worst, to 1, best
    best: bool
    breach: bool  # of a legal limit


class Column(NamedTuple):
    metric: Metric
    scale: Scale
    estimates: dict[str, Estimate]


class Row(NamedTuple):
    option: Option
    cells: list[Cell]


class ScoreTable(NamedTuple):
    columns: list[Column]
    rows: list[Row]


def column_of(group: Group, metric: Metric, display: Display) -> Column:
    """A percent is the paired difference over the baseline's score, and nan if that is 0."""
    if display.mode == "absolute":
        return Column(metric, scale_of(metric.unit, display.units), group.estimates(metric))
    baseline = group.results.comparison.baseline
    differences = group.estimates(metric, against=baseline)
    if display.mode == "difference":
        return Column(metric, scale_of(metric.unit, display.units, difference=True), differences)
    base = abs(group.estimates(metric)[baseline.id].value) or math.nan
    relative = {option: each.scaled(1 / base) for option, each in differences.items()}
    return Column(metric, PERCENT, relative)


def score_table(group: Group, display: Display) -> ScoreTable:
    comparison = group.results.comparison
    columns = [column_of(group, metric, display) for metric in comparison.study.table_metrics]
    cells = [_cells(group, column, display) for column in columns]
    return ScoreTable(
        columns,
        [
            Row(option, [by_option[option.id] for by_option in cells])
            for option in _sorted(comparison.options, columns, display.sort)
        ],
    )


def _sorted(options: Sequence[Option], columns: list[Column], sort: str) -> Sequence[Option]:
    for metric, _, estimates in columns:
        if metric.id == sort.removeprefix("-"):
            order = (metric.direction or 1) * (1 if sort.startswith("-") else -1)
            keys = {name: order * each.value for name, each in estimates.items()}
            return sorted(options, key=lambda o: math.inf if math.isnan(keys[o.id]) else keys[o.id])
    return options


def _cells(group: Group, column: Column, display: Display) -> dict[str, Cell]:
    metric, scale, estimates = column
    paired, baseline = display.mode != "absolute", group.results.comparison.baseline
    known = [each for each in estimates.values() if math.isfinite(each.value)]
    merits = [metric.direction * each.value for each in known] or [0.0]
    middle = 0.0 if paired else (max(merits) + min(merits)) / 2
    noise = max((each.se for each in known if each.se > 0), default=0.0)
    reach = max(max(abs(merit - middle) for merit in merits), FULL_SHADE_ERRORS * noise / 2)

    cells = {}
    for option_id, each in estimates.items():
        breach = metric.breached_by(group.estimates(metric)[option_id].value)
        merit, detail = metric.direction * each.value, describe(each, scale, paired)
        if paired and option_id == baseline.id:
            cells[option_id] = Cell("0", "", "The baseline", 0.0, False, breach)
        elif not math.isfinite(each.value):
            why = "The baseline scores 0, so there is no percent" if each.n else "No such futures"
            cells[option_id] = Cell(NO_VALUE, "", why, 0.0, False, breach)
        elif paired and each.sign == 0:
            cells[option_id] = Cell(TOO_CLOSE, "", detail, 0.0, False, breach)
        else:
            text = scale.text(each.value, scale.decimals([each] if paired else known), paired)
            shade = (merit - middle) / reach if reach else 0.0
            best = merit == max(merits) > min(merits)
            cells[option_id] = Cell(text, scale.error(each), detail, shade, best, breach)
    return cells


def describe(estimate: Estimate, scale: Scale, signed: bool = False) -> str:
    decimals = scale.decimals([estimate])
    value, low, high, q05, q95 = (
        scale.text(getattr(estimate, name), decimals, signed)
        for name in ("value", "low", "high", "q05", "q95")
    )
    return (
        f"{scale.with_unit(value)}. Monte Carlo error {scale.error(estimate)}, "
        f"95% interval {low} to {high}. Of {estimate.n:,} futures, 90% lie from {q05} to {q95}."
    )
