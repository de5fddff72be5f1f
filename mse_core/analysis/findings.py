"""What one group's results say: who leads, who is beaten on every count, and who is at risk."""

import math
from typing import NamedTuple

from mse_core.analysis.groups import Group
from mse_core.studies.declarations import ManagedStock, Metric, Option


class Findings(NamedTuple):
    leader: Option  # on the study's reward
    rivals: list[Option]  # not clearly behind the leader, future by future
    safest: Option  # on the sum of the study's risks
    beaten: list[Option]
    sides: dict[Metric, dict[Option, str]]  # of each threshold; see `Metric.side_of_threshold`


def find(group: Group, side: ManagedStock | None = None) -> Findings | None:
    """None if some option has no replicate in the group."""
    study, options = group.results.comparison.study, group.results.comparison.options
    side = side or study.managed_stocks[0]
    reward, risks = study.metric(side.reward), [study.metric(risk) for risk in side.risks]
    contenders = [option for option in options if not option.yardstick] or options
    if any(each.n == 0 for each in group.estimates(reward).values()):
        return None

    def merit(option: Option, metric: Metric) -> float:
        return metric.direction * group.estimates(metric)[option.id].value

    leader = max(contenders, key=lambda option: merit(option, reward))
    gaps = group.estimates(reward, against=leader)
    return Findings(
        leader=leader,
        rivals=[o for o in contenders if o != leader and gaps[o.id].sign != -reward.direction],
        safest=max(
            options, key=lambda o: (sum(merit(o, risk) for risk in risks), merit(o, reward))
        ),
        beaten=[option for option in options if any(beats(group, o, option) for o in options)],
        sides={
            metric: {option: side_of_threshold(group, option, metric) for option in options}
            for metric in study.metrics
            if metric.threshold is not None
        },
    )


def side_of_threshold(group: Group, option: Option, metric: Metric) -> str:
    score = group.estimates(metric)[option.id]
    return metric.side_of_threshold(score.low, score.high)


def beats(group: Group, first: Option, second: Option) -> bool:
    """No worse on any metric of the table, and clearly better on at least one."""
    ahead = []
    for metric in group.results.comparison.study.table_metrics:
        estimates = group.estimates(metric)
        lead = metric.direction * (estimates[first.id].value - estimates[second.id].value)
        if lead < 0:
            return False
        if lead > 0:
            ahead.append(metric)
    return any(
        group.estimates(metric, against=second)[first.id].sign == metric.direction
        for metric in ahead
    )


def frontier(points: dict[str, tuple[float, float]]) -> list[str]:
    """The points that no other betters on both axes, higher being better, from left to right."""
    known = {name: point for name, point in points.items() if not math.isnan(sum(point))}
    kept = [
        name
        for name, (x, y) in known.items()
        if not any(a >= x and b >= y and (a, b) != (x, y) for a, b in known.values())
    ]
    return sorted(kept, key=known.__getitem__)
