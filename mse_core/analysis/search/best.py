"""The best option within limits, and others along the efficient frontier.

Simulation is dear, so SciPy's optimiser works on a smooth stand-in: radial basis functions through
the trials so far. Each round tries its optima for looser and tighter limits, on few futures. The
finalists are tried on many. Fresh futures will put the limits a little to one side or the other, so
the search names up to five contenders, each with more room for error than the last.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np
from scipy.interpolate import RBFInterpolator
from scipy.optimize import differential_evolution
from scipy.stats import qmc

from mse_core.analysis.estimates import Values
from mse_core.analysis.findings import frontier
from mse_core.analysis.search.budget import (
    FINALISTS,
    LEADERS,
    MOST_WINNERS,
    ROUND,
    ROUNDS,
    first_trials,
)
from mse_core.analysis.search.question import Question
from mse_core.analysis.search.trials import Trial, Trials, rough_replicates
from mse_core.studies.declarations import Definition, Parameter

MARGINS = (
    -0.5,
    0.3,
    1.0,
    1.7,
    2.33,
)  # standard errors; fresh futures agree with the last 19 times in 20
WIDEST = (-0.5, 3.5)  # the margins between which finalists are spread; the stand-in errs too
PENALTY = 20.0  # on a strain of 1, in standard deviations of the aim
SMOOTHING = 1e-3


class Judge:
    """Reduces [..., metric, case] scores to a merit and a strain, in units of their spread."""

    def __init__(self, question: Question, trials: Sequence[Trial]) -> None:
        self.question = question
        scores = np.nan_to_num([each.scores for each in trials])
        spread = scores.std(axis=0).mean(axis=1)
        self.spread = np.where(spread > 0, spread, 1.0)

    def merit(self, scores: Values) -> Values:
        aim = np.nan_to_num(scores[..., 0, :]).mean(axis=-1)
        return self.question.aim.direction * aim / self.spread[0]

    def strain(self, scores: Values, room: Values | float = 0.0) -> Values:
        """The worst excess over a limit, in any case: above 0 if one is broken."""
        worst, room = np.full(scores.shape[:-2], -1e3), np.broadcast_to(room, scores.shape)
        for row, limit in enumerate(self.question.limits, 1):
            excess = (limit.excess(scores[..., row, :]) + room[..., row, :]) / self.spread[row]
            worst = np.fmax(worst, np.fmax.reduce(excess, axis=-1))
        return worst

    def standing(self, margin: float, trial: Trial) -> tuple[float, float]:
        """Lowest for the best that has room for error or, if none has, for the nearest."""
        strain = self.strain(trial.scores, margin * trial.errors)
        return max(float(strain), 0.0), -float(self.merit(trial.scores))


class StandIn:
    def __init__(self, judge: Judge, trials: Sequence[Trial], seed: int) -> None:
        self.judge, self.random = judge, np.random.default_rng(seed)
        positions = np.array([each.position for each in trials])
        scores = np.nan_to_num([each.scores for each in trials])
        self.size = positions.shape[1]
        # A plane needs more points than a family with few distinct members may have.
        shape = {} if len(trials) > 2 * self.size else {"kernel": "linear"}
        self.predict = RBFInterpolator(positions, scores, smoothing=SMOOTHING, **shape)

    def optimum(
        self, slack: float, offset: Values | float = 0.0, room: Values | float = 0.0
    ) -> Values:
        """Within limits loosened by `slack`, with `offset` added to every predicted score."""

        def loss(positions: Values) -> Values:
            scores = self.predict(positions.T) + offset
            over = np.maximum(self.judge.strain(scores, room) - slack, 0)
            return PENALTY * over - self.judge.merit(scores)

        found = differential_evolution(
            loss,
            [(0, 1)] * self.size,
            maxiter=40,
            tol=1e-4,
            polish=False,
            vectorized=True,
            updating="deferred",
            seed=self.random,
        )
        return np.asarray(found.x)


def find_best(trials: Trials) -> tuple[list[Definition], list[Definition]]:
    """The contenders, boldest first, and the others."""
    question = trials.question
    few, many = rough_replicates(question.comparison), question.comparison.replicates
    size = len(question.parameters)
    positions = list(qmc.LatinHypercube(size, seed=0).random(first_trials(question)))
    positions += [
        np.array(list(map(Parameter.position, question.parameters, values)))
        for values in question.family.known
    ]
    rough = trials.at(positions, few)
    judge = Judge(question, rough)

    for number in range(ROUNDS):
        stand_in = StandIn(judge, rough, number)
        strains = judge.strain(np.array([each.scores for each in rough]))
        near = max(strains.min(), 0) + np.linspace(-0.4, 0.4, ROUND // 2)
        along = np.linspace(strains.min(), strains.max(), ROUND // 2)
        positions += [stand_in.optimum(slack) for slack in (*near, *along)]
        rough = trials.at(positions, few)

    # Few futures shift every trial's scores alike; the first finalists measure by how much.
    leaders = sorted(rough, key=lambda t: (max(judge.strain(t.scores), 0), -judge.merit(t.scores)))
    finalists = trials.at([each.position for each in leaders[:LEADERS]], many)
    offset = np.mean([a.scores - b.scores for a, b in zip(finalists, leaders, strict=False)], 0)
    stand_in, errors = StandIn(judge, rough, ROUNDS), finalists[0].errors
    bold, safe = (stand_in.optimum(0, np.nan_to_num(offset), each * errors) for each in WIDEST)
    finalists += trials.at(list(np.linspace(bold, safe, FINALISTS)), many)
    best = (min(finalists, key=partial(judge.standing, margin)) for margin in MARGINS)
    contenders = {each.definition: each for each in best}
    others = [each for each in rough if each.definition not in contenders]
    return list(contenders), _along_frontier(judge, others, list(contenders.values()))


def _along_frontier(judge: Judge, others: list[Trial], contenders: list[Trial]) -> list[Definition]:
    """Spread as widely as may be, from the contenders and from each other; safest first."""
    points = np.array(
        [[-judge.strain(t.scores), judge.merit(t.scores)] for t in others + contenders]
    )
    named = {str(index): tuple(point) for index, point in enumerate(points)}
    edge = [int(name) for name in frontier(named) if int(name) < len(others)]
    chosen = list(range(len(others), len(points)))
    while edge and len(chosen) < MOST_WINNERS:
        gaps = np.linalg.norm(points[edge, None] - points[chosen], axis=2).min(axis=1)
        chosen.append(edge.pop(int(gaps.argmax())))
    picked = sorted(chosen[len(contenders) :], key=lambda index: -points[index, 0])
    return [others[index].definition for index in picked]
