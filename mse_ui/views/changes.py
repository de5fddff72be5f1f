"""How an option differs from the baseline, and whether that is enough to matter."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import CHANCE, scale_of

TOO_CLOSE = "too close to call"
NO_CHANGE = "no change"
ALIKE = "about the same"
# The least difference that is coloured, and that which gets the full colour: in points for a share,
# and otherwise as a share of the baseline's score.
MATERIAL_POINTS = (0.03, 0.2)
MATERIAL_SHARE = (0.05, 0.3)
HIGH_RISK = 0.5
IN_POINTS = ("share", "relative")
DECADE = 10  # what a difference between calendar years is a share of


class Change(NamedTuple):
    metric: Metric
    score: Estimate
    baseline: Estimate
    difference: Estimate  # between those two
    high_risk: bool
    is_choice: bool  # or else the option is a condition, such as poor data, and is never good
    shown: tuple[float, float]  # the baseline's score and the option's, rounded as in the table

    @property
    def gap(self) -> float:
        """It is of the rounded scores, so that it agrees with the two figures shown."""
        return abs(self.shown[1] - self.shown[0])

    @property
    def sign(self) -> int:
        """Zero if the difference is unclear, or too small to show."""
        return self.difference.sign if self.gap > 0 else 0

    @property
    def tie(self) -> str:
        return TOO_CLOSE if self.gap > 0 else NO_CHANGE if self.difference.is_zero else ALIKE

    @property
    def size(self) -> float:
        """In points for a share, and otherwise relative to the baseline, where that is positive."""
        if self.metric.unit in IN_POINTS:
            return round(self.gap, 9)
        base = DECADE if self.metric.unit == "year" else self.shown[0]
        return self.gap / base if base > 0 else math.inf

    @property
    def shade(self) -> float:
        """From -1, much worse, to 1. A high risk is never good, even if it is the least bad."""
        least, full = MATERIAL_POINTS if self.metric.unit in IN_POINTS else MATERIAL_SHARE
        sign = self.metric.direction * self.sign
        if not self.size >= least or (sign > 0 and (self.high_risk or not self.is_choice)):
            return 0.0
        return sign * min(0.3 + 0.7 * (self.size - least) / (full - least), 1)

    def amount(self, units: str) -> str:
        """Return the size of the difference in words, such as 4% or 3 points."""
        if self.metric.unit in IN_POINTS:
            points = round(100 * self.size, 1)
            return f"{points:g} point{'s' * (points != 1)}"
        if self.size > 1 or self.metric.unit in ("dollars", "dollars a trip", "years", "year"):
            scale = scale_of(self.metric, units, difference=True)
            return scale.with_unit(f"{float(f'{scale.factor * self.gap:.6g}'):,g}")
        return CHANCE.text(self.size, 0)


def change_of(group: Group, option: Option, metric: Metric, units: str = "t") -> Change:
    comparison, scores = group.results.comparison, group.estimates(metric)
    own, base = scores[option.id], scores[comparison.baseline.id]
    gap, high = group.gap(option, comparison.baseline, metric), is_high_risk(group, metric, own)
    scale = scale_of(metric, units)
    before, after = (scale.rounded(e.value, scale.decimals(scores.values())) for e in (base, own))
    return Change(metric, own, base, gap, high, comparison.study.ranks_options, (before, after))


def is_high_risk(group: Group, metric: Metric, score: Estimate) -> bool:
    stocks = group.results.comparison.study.managed_stocks
    is_risk = metric.is_chance or any(metric.id in stock.risks for stock in stocks)
    level = metric.threshold if metric.threshold is not None else HIGH_RISK if is_risk else math.nan
    return metric.direction * (score.value - level) < 0


def amounts(changes: Sequence[Change], units: str) -> str:
    """Return the range of their sizes, such as 2% to 5%."""
    ordered = sorted(changes, key=lambda each: each.size)
    low, high = ordered[0].amount(units), ordered[-1].amount(units)
    return (
        high if low == high else f"{low.removesuffix(' points').removesuffix(' point')} to {high}"
    )
