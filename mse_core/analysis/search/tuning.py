"""Tuning parameters to targets, one each, by Brent's method."""

import math
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from mse_core.analysis.score_limits import PRECISION
from mse_core.analysis.search.budget import sweeps
from mse_core.analysis.search.trials import Trials
from mse_core.studies.declarations import Definition

TOLERANCE = 0.002  # of a parameter's range
MOST_STEPS = 15


class Tuned(NamedTuple):
    definition: Definition
    unreached: list[str]  # the metrics whose target lies beyond their parameter's range


def tune(trials: Trials) -> Tuned:
    question = trials.question
    position, unreached = np.full(len(question.targets), 0.5), list[str]()

    def miss(share: float, index: int) -> float:
        position[index] = share
        [trial] = trials.at([position], question.comparison.replicates)
        score, wanted = float(np.nan_to_num(trial.scores[index, 0])), question.targets[index].value
        return 0.0 if math.isclose(score, wanted, rel_tol=PRECISION) else score - wanted

    for _ in range(sweeps(question)):
        unreached = []
        for index, target in enumerate(question.targets):
            low, high = miss(0.0, index), miss(1.0, index)
            if low * high > 0:
                position[index] = float(abs(high) < abs(low))
                unreached.append(target.metric.id)
            else:
                position[index] = brentq(
                    miss, 0.0, 1.0, (index,), xtol=TOLERANCE, maxiter=MOST_STEPS, disp=False
                )
    return Tuned(question.definition_at(position.tolist()), unreached)
