"""Whether anglers go: a mixed logit among a fluke trip, other fishing and staying home.

Every coefficient is an independent normal, so a fluke trip's utility V is normal too. The mean over
anglers is then taken by quadrature, with no draws: first over the better of the two other choices,
D = log(exp(V_other) + exp(V_none)), once and for all; and then over V.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from mse_core.kernels.stages import Array
from mse_core.recreational.inputs import read_inputs

TRIPS_IN_MIND = 10  # an angler weighs the mean cost of this many trips
UTILITIES = np.linspace(-30, 30, 3001)


class Choice(NamedTuple):
    """Means over a state's choice occasions."""

    goes: Array  # the chance of a fluke trip
    spends: Array  # that chance times the trip's cost, in dollars
    welfare: Array  # the log-sum, in dollars, less a constant


def _normal_nodes(count: int) -> tuple[Array, Array]:
    nodes, weights = hermegauss(count)
    return nodes, weights / weights.sum()


NODES, WEIGHTS = _normal_nodes(12)


@cache
def _against_the_rest(region: str) -> tuple[Array, Array, Array]:
    """At each of `UTILITIES`, the means over D of P, dP/dV and log(1 + exp(V - D))."""
    tastes, (nodes, weights) = read_inputs("anglers")["preferences"][region], _normal_nodes(20)
    other, none = (
        tastes[name][0] + tastes[name][1] * nodes for name in ("other_fishing", "opt_out")
    )
    odds = np.outer(np.exp(UTILITIES), 1 / np.add.outer(np.exp(other), np.exp(none)))
    both, goes = np.outer(weights, weights).ravel(), odds / (1 + odds)
    return (goes * both).sum(1), (goes / (1 + odds) * both).sum(1), (np.log1p(odds) * both).sum(1)


def choose(state: str, root_kept: Array, root_released: Array) -> Choice:
    """Given the expected square roots of the fluke kept and released."""
    angler = read_inputs("anglers")["states"][state]
    tastes = read_inputs("anglers")["preferences"][angler["preferences"]]
    (cost, cost_sd), per_dollar = angler["trip_cost"], tastes["cost"][0]
    cost_variance = cost_sd**2 / TRIPS_IN_MIND

    mean, variance = per_dollar * cost, per_dollar**2 * cost_variance
    catches = {"fluke_kept": root_kept, "fluke_released": root_released, **angler["others"]}
    for name, root in catches.items():
        taste, taste_sd = tastes.get(name, (0.0, 0.0))
        mean, variance = mean + taste * root, variance + (taste_sd * root) ** 2

    utility = mean[..., None] + np.sqrt(variance)[..., None] * NODES
    # Linear interpolation; the grid is even, so no search is needed.
    place = np.clip((utility - UTILITIES[0]) / (UTILITIES[1] - UTILITIES[0]), 0, len(UTILITIES) - 2)
    below = place.astype(int)
    upper = (place - below) * WEIGHTS
    goes, slope, log_sum = (
        (table[below] * (WEIGHTS - upper) + table[below + 1] * upper).sum(axis=-1)
        for table in _against_the_rest(angler["preferences"])
    )
    # Cheap trips are taken more often: E[P cost] = E[P] E[cost] + Var(cost) E[dP / dcost].
    return Choice(goes, goes * cost + cost_variance * per_dollar * slope, log_sum / -per_dollar)
