"""The table of scores, as text. The page, its image and the command line all print this."""

import math
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.findings import worst_side
from mse_core.analysis.groups import Group
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import NO_VALUE, PERCENT, Scale, scale_of
from mse_ui.text.sentences import period_text, side_text, spread_text, year_text
from mse_ui.views.changes import NO_CHANGE, TOO_CLOSE, change_of
from mse_ui.views.display import Display

MOST_SCORE_COLUMNS = 10


class Cell(NamedTuple):
    text: str
    error: str  # the standard error; empty if the text is not a number
    detail: str
    shade: float  # from -1, much worse than the baseline, to 1, much better
    high_risk: bool
    warning: str  # if the score is not clearly on the good side of its threshold
    spread: str = ""  # what pooling hides


class Column(NamedTuple):
    name: str
    group: Group
    metric: Metric
    scale: Scale
    estimates: dict[str, Estimate]
    against: Option | None = None  # the baseline, if these are changes from it

    @property
    def remarks(self) -> list[str]:
        """Its unit, unless each cell has that, and the years that it is of."""
        unit = "" if self.scale.suffix else self.scale.under(self.name)
        unit = unit if self.scale.label or " / " in self.name else "ratio"
        pooled = self.metric.varies_with
        is_spread = (
            pooled and not self.against and len({s[pooled] for s in self.group.scenarios}) > 1
        )
        spread = f"range by {pooled}" * bool(is_spread)
        return list(filter(None, [unit, period_text(self.group, self.metric), spread]))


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
    scale = scale_of(metric, display.units, difference=paired)
    estimates = group.estimates(metric, against=baseline if paired else None)
    if display.mode == "percent" and not metric.reaches:
        base = abs(group.estimates(metric)[baseline.id].value) or math.nan
        scale, estimates = PERCENT, {name: e.scaled(1 / base) for name, e in estimates.items()}
    return Column(metric.name, group, metric, scale, estimates, baseline if paired else None)


def table_of(
    title: str, columns: list[Column], display: Display, order: Sequence[Option] = ()
) -> ScoreTable:
    options = order or _sorted(columns[0].group.results.comparison, columns, display.sort)
    rows = [Row(each, [_cell(column, each, display) for column in columns]) for each in options]
    return ScoreTable(title, columns, rows)


def score_tables(group: Group, display: Display) -> list[ScoreTable]:
    """Return one table or, if that would be too wide, one for each group of metrics."""
    study = group.results.comparison.study
    metrics = [
        study.metric(each.restates) if each.restates and display.statistics else each
        for each in study.table_metrics
    ]
    added = study.added_metrics(group.scenarios, group.results.comparison.options)
    if study.key_metrics and not display.shows_all_measures:
        metrics = study.opening_metrics(group.scenarios, group.results.comparison.options)
    else:
        metrics += added
    present = {metric.id for metric in group.metrics}
    columns = [column_of(group, metric, display) for metric in metrics if metric.id in present]
    order, sections = _sorted(group.results.comparison, columns, display.sort), [columns]
    if len(columns) > MOST_SCORE_COLUMNS:
        sections = [list(run) for _, run in groupby(columns, lambda column: column.metric.group)]
    return [
        table_of(group.title if each is sections[0] else "", each, display, order)
        for each in sections
    ]


def _sorted(comparison: Comparison, columns: list[Column], sort: str) -> Sequence[Option]:
    """Unless a column is sorted, the baseline comes first and the user's own options next."""
    options = comparison.options
    for _, _, metric, _, estimates, _ in columns:
        if sort.removeprefix("-") in (metric.id, metric.restates):
            order = (metric.direction or 1) * (1 if sort.startswith("-") else -1)
            keys = {name: order * each.value for name, each in estimates.items()}
            return sorted(options, key=lambda o: math.inf if math.isnan(keys[o.id]) else keys[o.id])
    return sorted(options, key=lambda o: (o != comparison.baseline, o not in comparison.custom))


def _cell(column: Column, option: Option, display: Display) -> Cell:
    _, group, metric, scale, estimates, _ = column
    paired, score = display.mode != "absolute", estimates[option.id]
    change, warning = change_of(group, option, metric, display.units), ""
    if metric.threshold is not None and score.n:
        side = worst_side([group], option, metric)
        warning = "" if side == metric.sides[-1] else side_text(metric, side)
    flags, detail = (change.high_risk, warning), describe(score, scale, paired)
    if paired and option == group.results.comparison.baseline and score.n:
        return Cell("0", "", "The baseline", 0.0, *flags)
    if not math.isfinite(score.value):
        why = "The baseline scores 0, so there is no percent" if score.n else "No such futures"
        return Cell(NO_VALUE, "", why, 0.0, *flags)
    if paired and score.sign == 0:
        return Cell(NO_CHANGE if score.is_zero else TOO_CLOSE, "", detail, 0.0, *flags)
    known = [score] if paired else [e for e in estimates.values() if math.isfinite(e.value)]
    text = scale.text(score.value, scale.decimals(known), paired)
    if metric.reaches and not paired:
        return Cell(year_text(group, score.value), "", metric.definition, change.shade, *flags)
    spread = "" if paired else spread_text(group, option, metric, display.units)
    return Cell(text, scale.error(score), detail, change.shade, *flags, spread)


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
