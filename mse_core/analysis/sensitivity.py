"""How far each factor moves a metric, and whether it changes the order of the options."""

from itertools import combinations
from typing import NamedTuple

from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Factor, Metric, Option


class FactorEffect(NamedTuple):
    factor: Factor
    by_level: dict[str, Group]  # each pooled over the other factors
    span: float  # from the lowest level to the highest, under the option chosen
    swaps: list[tuple[Option, Option]]  # each clearly ahead of the other at some level


def effects(group: Group, metric: Metric, option: Option) -> list[FactorEffect]:
    """Of the factors that the group pools, the largest first."""
    comparison, found = group.results.comparison, []
    for factor, levels in zip(comparison.study.factors, comparison.levels, strict=True):
        if len(levels) > 1 and factor.id not in group.levels:
            by_level = {level: group.within(factor.id, level) for level in levels}
            known = [each.estimates(metric)[option.id] for each in by_level.values()]
            values = [each.value for each in known if each.n] or [0.0]
            pairs = combinations(comparison.options, 2)
            swaps = [pair for pair in pairs if _swap(list(by_level.values()), metric, *pair)]
            found.append(FactorEffect(factor, by_level, max(values) - min(values), swaps))
    return sorted(found, key=lambda effect: -effect.span)


def _swap(groups: list[Group], metric: Metric, first: Option, second: Option) -> bool:
    gaps = [
        each.estimates(metric)[first.id].value - each.estimates(metric)[second.id].value
        for each in groups
    ]
    if not (any(gap > 0 for gap in gaps) and any(gap < 0 for gap in gaps)):
        return False
    return {1, -1} <= {each.estimates(metric, against=second)[first.id].sign for each in groups}
