"""The table of scores, as text. The page, its image and the command line all print this."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import NO_VALUE, PERCENT, Scale, scale_of
from mse_ui.text.sentences import side_text
from mse_ui.views.display import Display

TOO_CLOSE, NO_CHANGE = "too close to call", "no change"
MOST_COLUMNS = 10
# A column's shades span at least this many standard errors, so that noise stays pale.
FULL_SHADE_ERRORS = 6


class Cell(NamedTuple):
    text: str
    error: str  # the standard error; empty if the text is not a number
    detail: str
    shade: float  # from -1, worst, to 1, best
    best: bool
    warning: str  # if the score is not clearly on the good side of its threshold


class Column(NamedTuple):
    name: str
    group: Group
    metric: Metric
    scale: Scale
    estimates: dict[str, Estimate]


class Row(NamedTuple):
    option: Option
    cells: list[Cell]


class ScoreTable(NamedTuple):
    title: str
    columns: list[Column]
    rows: list[Row]

    @property
    def headings(self) -> list[tuple[str | None, int]]:
        """The groups of metrics, and how many columns each spans."""
        runs = groupby(self.columns, lambda column: column.metric.group)
        return [(name, len(list(run))) for name, run in runs]


def column_of(group: Group, metric: Metric, display: Display) -> Column:
    """A percent is the paired difference over the baseline's score, and nan if that is 0."""
    paired, baseline = display.mode != "absolute", group.results.comparison.baseline
    scale = scale_of(metric.unit, display.units, difference=paired)
    estimates = group.estimates(metric, against=baseline if paired else None)
    if display.mode == "percent":
        base = abs(group.estimates(metric)[baseline.id].value) or math.nan
        scale, estimates = (
            PERCENT,
            {name: each.scaled(1 / base) for name, each in estimates.items()},
        )
    return Column(metric.name, group, metric, scale, estimates)


def table_of(
    title: str, columns: list[Column], display: Display, order: Sequence[Option] = ()
) -> ScoreTable:
    options = order or _sorted(columns[0].group.results.comparison.options, columns, display.sort)
    cells = [_cells(column, display) for column in columns]
    rows = [Row(option, [by_option[option.id] for by_option in cells]) for option in options]
    return ScoreTable(title, columns, rows)


def score_tables(group: Group, display: Display) -> list[ScoreTable]:
    """One table or, if that would be too wide, one for each group of metrics."""
    table_metrics = group.results.comparison.study.table_metrics
    columns = [
        column_of(group, metric, display) for metric in table_metrics if metric in group.metrics
    ]
    order = _sorted(group.results.comparison.options, columns, display.sort)
    sections = [columns]
    if len(columns) > MOST_COLUMNS:
        sections = [list(run) for _, run in groupby(columns, lambda column: column.metric.group)]
    return [
        table_of(group.title if each is sections[0] else "", each, display, order)
        for each in sections
    ]


def _sorted(options: Sequence[Option], columns: list[Column], sort: str) -> Sequence[Option]:
    for _, _, metric, _, estimates in columns:
        if sort.removeprefix("-") in (metric.id, metric.restates):
            order = (metric.direction or 1) * (1 if sort.startswith("-") else -1)
            keys = {name: order * each.value for name, each in estimates.items()}
            return sorted(options, key=lambda o: math.inf if math.isnan(keys[o.id]) else keys[o.id])
    return options


def _cells(column: Column, display: Display) -> dict[str, Cell]:
    _, group, metric, scale, estimates = column
    paired, baseline = display.mode != "absolute", group.results.comparison.baseline
    study = group.results.comparison.study
    known = [each for each in estimates.values() if math.isfinite(each.value)]
    # Yardsticks are far from the rest by design, and would leave them all one shade.
    yardsticks = {o.id for o in group.results.comparison.options if o.yardstick}
    ranked = [e for name, e in estimates.items() if name not in yardsticks and e in known]
    merits = [metric.direction * each.value for each in ranked or known] or [0.0]
    middle = 0.0 if paired else (max(merits) + min(merits)) / 2
    noise = max((each.se for each in known if each.se > 0), default=0.0)
    reach = max(max(abs(merit - middle) for merit in merits), FULL_SHADE_ERRORS * noise / 2)

    cells = {}
    for option_id, each in estimates.items():
        warning = _warning(metric, group.estimates(metric)[option_id])
        merit, detail = metric.direction * each.value, describe(each, scale, paired)
        if paired and option_id == baseline.id and each.n:
            cells[option_id] = Cell("0", "", "The baseline", 0.0, False, warning)
        elif not math.isfinite(each.value):
            why = "The baseline scores 0, so there is no percent" if each.n else "No such futures"
            cells[option_id] = Cell(NO_VALUE, "", why, 0.0, False, warning)
        elif paired and each.sign == 0:
            cells[option_id] = Cell(
                NO_CHANGE if each.is_zero else TOO_CLOSE, "", detail, 0.0, False, warning
            )
        else:
            text = scale.text(each.value, scale.decimals([each] if paired else known), paired)
            shade = min(max((merit - middle) / reach, -1), 1) if reach else 0.0
            best = study.ranks_options and merit == max(merits) > min(merits)
            cells[option_id] = Cell(text, scale.error(each), detail, shade, best, warning)
    return cells


def _warning(metric: Metric, score: Estimate) -> str:
    if metric.threshold is None or not score.n:
        return ""
    side = metric.side_of_threshold(score.low, score.high)
    return "" if side == ("above" if metric.direction > 0 else "below") else side_text(metric, side)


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
