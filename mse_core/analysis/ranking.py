"""Ranking options by a weighted sum of their scaled scores.

In each case, an objective is scaled from 0 for the worst option compared to 100 for the best.
Objectives are then averaged by their weights, and cases by their plausibility.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from mse_core.analysis.bootstrap import bootstrap, scores_of
from mse_core.analysis.estimates import FEWEST_FOR_INTERVAL, Values
from mse_core.analysis.groups import Group
from mse_core.analysis.priorities import HIGHEST_WEIGHT, Priorities, WeightSet
from mse_core.analysis.score_limits import Limit
from mse_core.studies.declarations import Metric, Option

BEST = 100.0
TIE = 1e-9


def scaled(scores: Values, metric: Metric) -> Values:
    """Along the last axis, the options. If none differs, all are as good as the best."""
    merit = metric.direction * scores
    best, worst = (ends.reduce(merit, axis=-1, keepdims=True) for ends in (np.fmax, np.fmin))
    shortfall = np.divide(best - merit, best - worst, np.zeros(merit.shape), where=best > worst)
    return BEST * (1 - np.nan_to_num(shortfall, nan=1.0))


class Tipping(NamedTuple):
    """The nearest weight at which another option draws level with the winner."""

    metric: Metric
    weight: float
    rival: Option


@dataclass(frozen=True)
class Ranking:
    """Arrays end with the axis of options, in the comparison's order."""

    cases: Sequence[Group]  # those of some plausibility
    shares: Values  # [case] plausibility, summing to 1
    weight_set: WeightSet

    @property
    def options(self) -> tuple[Option, ...]:
        return self.cases[0].results.comparison.options

    @cached_property
    def weights(self) -> dict[Metric, float]:
        """Of the objectives that count, summing to 1."""
        total = sum(self.weight_set.weights.values())
        return {metric: each / total for metric, each in self.weight_set.weights.items() if each}

    def merit(self, metric: Metric) -> Values:
        return self.shares @ scaled(scores_of(self.cases, metric), metric)

    @cached_property
    def contributions(self) -> dict[Metric, Values]:
        return {metric: weight * self.merit(metric) for metric, weight in self.weights.items()}

    @cached_property
    def by_case(self) -> Values:
        parts = [w * scaled(scores_of(self.cases, m), m) for m, w in self.weights.items()]
        return np.sum(parts, axis=0)

    @cached_property
    def totals(self) -> Values:
        return self.shares @ self.by_case

    @cached_property
    def broken(self) -> list[list[Limit]]:
        """For each option, the limits that it breaks in any case."""
        breaks = {
            limit: (limit.excess(scores_of(self.cases, limit.metric)) > 0).any(axis=0)
            for limit in self.weight_set.limits
        }
        return [[each for each in breaks if breaks[each][i]] for i in range(len(self.options))]

    @cached_property
    def order(self) -> list[int]:
        """The options that keep to the limits, best first."""
        eligible = (index for index, limits in enumerate(self.broken) if not limits)
        return sorted(eligible, key=lambda index: -self.totals[index])

    def place(self, index: int) -> int:
        """Equal totals share a place."""
        return 1 + int(np.sum(self.totals[self.order] > self.totals[index] + TIE))

    @cached_property
    def regret(self) -> Values:
        """The furthest that each falls, in any one case, behind that case's best eligible."""
        best = self.by_case[:, self.order or slice(None)].max(axis=1, keepdims=True)
        return np.maximum(best - self.by_case, 0).max(axis=0)

    @cached_property
    def chance_first(self) -> Values:
        """The share of redraws in which each keeps to the limits, and none that does beats it."""
        results = self.cases[0].results
        if results.replicates < FEWEST_FOR_INTERVAL:
            return np.full(len(self.options), np.nan)
        parts = [w * scaled(bootstrap(self.cases, m), m) for m, w in self.weights.items()]
        totals = self.shares @ np.sum(parts, axis=0)
        for limit in self.weight_set.limits:
            totals[(limit.excess(bootstrap(self.cases, limit.metric)) > 0).any(axis=1)] = -np.inf
        return np.mean(np.isfinite(totals) & (totals >= totals.max(axis=1)[:, None] - TIE), axis=0)

    def tipping(self, metric: Metric) -> Tipping | None:
        """With the other weights held. None if no allowed weight changes the winner."""
        if len(self.order) < 2:
            return None
        winner, *others = self.order
        merit, weights = self.merit(metric), self.weight_set.weights
        lead = sum(weights.values()) * (self.totals[winner] - self.totals)
        found = [
            Tipping(metric, weights[metric] + lead[other] / gain, self.options[other])
            for other in others
            if abs(gain := merit[other] - merit[winner]) > TIE
        ]
        within = [each for each in found if TIE < each.weight <= HIGHEST_WEIGHT]
        return min(within, key=lambda each: abs(each.weight - weights[metric]), default=None)


def rank(cases: Sequence[Group], priorities: Priorities) -> list[Ranking | None]:
    """One for each set of weights; None where no objective, or no case, has any weight."""
    plausible = [case for case in cases if priorities.plausibility_of(case)]
    shares = np.array([priorities.plausibility_of(case) for case in plausible], float)
    return [
        Ranking(plausible, shares / shares.sum(), each)
        if plausible and any(each.weights.values())
        else None
        for each in priorities.sets
    ]


def common_ground(rankings: Sequence[Ranking]) -> dict[int, float]:
    """The options that no group rules out, with the most that any group gives up, least first."""
    losses = {
        index: max(float(each.totals[each.order[0]] - each.totals[index]) for each in rankings)
        for index in rankings[0].order
        if all(index in each.order for each in rankings)
    }
    return dict(sorted(losses.items(), key=lambda item: item[1]))
