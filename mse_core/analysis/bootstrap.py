"""What scores might have been on other seeds, for judging anything computed from several of them.

This is a bootstrap to first order. Each future's pull on a statistic is multiplied by a normal
draw, the same for every option, metric and scenario that meets that future, so that the redrawn
scores are correlated as the real ones are.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np

from mse_core.analysis.estimates import LEVELS, Values, evenly_ranked
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric

DRAWS = 1000
BATCHES = 1000  # futures are summed into this many, which keeps the variance and bounds the work


@cache
def _multipliers() -> Values:
    half = np.random.default_rng(0).standard_normal((DRAWS // 2, BATCHES))
    return np.concatenate([half, -half])


def scores_of(cases: Sequence[Group], metric: Metric) -> Values:
    """[case, option]"""
    return np.array([[each.value for each in case.estimates(metric).values()] for case in cases])


def bootstrap(cases: Sequence[Group], metric: Metric) -> Values:
    """[draw, case, option]"""
    return np.stack([_of_case(case, metric) for case in cases], axis=1)


def _of_case(case: Group, metric: Metric) -> Values:
    comparison, replicates = case.results.comparison, case.results.replicates
    stream_keys = np.array(
        [case.results.stream_keys[comparison.study.stream_key(s)] for s in case.scenarios]
    )
    # [replicate, scenario], so that ties are broken evenly among the scenarios
    batch = ((stream_keys * replicates + np.arange(replicates)[:, None]) % BATCHES).ravel()
    weights = (
        None if case.weights is None else np.tile(case.weights / case.weights.mean(), replicates)
    )
    level, pulls, ordered = LEVELS.get(metric.statistic, 0.5), [], []
    for option in comparison.options:
        values = case.scores(option, metric).T
        present = ~np.isnan(values)
        order = np.argsort(values, axis=None, kind="stable")[: present.sum()]
        pull, counted = (
            np.zeros(values.size),
            np.ones(len(order)) if weights is None else weights[order],
        )
        if metric.statistic == "mean":
            pull[order] = values.ravel()[order] / len(order)
        else:
            pull[order] = np.cumsum(counted) > level * counted.sum()  # one above lifts the rank
        pull[order] = counted * (pull[order] - pull.sum() / max(len(order), 1))
        # Each scenario has a fixed number of futures, so their differences add no error.
        centred = pull.reshape(values.shape) - pull.reshape(values.shape).mean(axis=0)
        pulls.append(np.bincount(batch, centred.ravel(), BATCHES))
        ordered.append(evenly_ranked(values.reshape(1, -1), weights)[0, : len(order)])

    shifts = _multipliers() @ np.transpose(pulls)
    if metric.statistic == "mean":
        return scores_of([case], metric) + shifts
    return np.transpose(
        [
            np.interp((len(each) - 1) * level + shift, np.arange(len(each)), each)
            if len(each)
            else np.full(DRAWS, np.nan)
            for each, shift in zip(ordered, shifts.T, strict=True)
        ]
    )
