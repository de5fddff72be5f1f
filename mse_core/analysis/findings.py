"""What one group's results say of all the options: who leads, and who is on the frontier."""

import math
from typing import NamedTuple

from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric, Option


class Leader(NamedTuple):
    option: Option
    rivals: list[Option]  # not clearly behind it, future by future


def leader_on(group: Group, metric: Metric) -> Leader | None:
    """Return the best, yardsticks apart, or None if some option has no replicate in the group."""
    options, scores = group.results.comparison.options, group.estimates(metric)
    if any(each.n == 0 for each in scores.values()):
        return None
    contenders = [option for option in options if not option.yardstick] or options
    best = max(contenders, key=lambda option: metric.direction * scores[option.id].value)
    gaps = group.estimates(metric, against=best)
    return Leader(
        best, [o for o in contenders if o != best and gaps[o.id].sign != -metric.direction]
    )


def worst_side(groups: list[Group], option: Option, metric: Metric) -> str:
    """Return the side of the metric's threshold on which the option lies in its worst case."""
    scores = (group.estimates(metric)[option.id] for group in groups)
    sides = [metric.side_of_threshold(each.low, each.high) for each in scores if each.n]
    return min(sides, key=metric.sides.index, default="close")


def frontier(points: dict[str, tuple[float, float]]) -> list[str]:
    """Return the points that no other betters on both axes, higher being better, left to right."""
    known = {name: point for name, point in points.items() if not math.isnan(sum(point))}
    kept = [
        name
        for name, (x, y) in known.items()
        if not any(a >= x and b >= y and (a, b) != (x, y) for a, b in known.values())
    ]
    return sorted(kept, key=known.__getitem__)
