"""Each state's anglers: the fish that they meet, and whether they go.

They choose among a fluke trip, other fishing and staying home by a mixed logit. Every coefficient
is an independent normal, so a fluke trip's utility V is normal too. The mean over anglers is then
taken by quadrature, with no draws: first over the better of the two other choices,
D = log(exp(V_other) + exp(V_none)), once and for all; and then over V.
"""

from functools import cache
from math import sqrt
from typing import Any, NamedTuple

import numpy as np
from numpy.polynomial.hermite_e import hermegauss

from mse_core.kernels.stages import Array, stage
from mse_core.recreational.inputs import read_inputs

TRIPS_IN_MIND = 10  # an angler weighs the mean cost of this many trips
LOWEST_UTILITY = -30.0
UTILITY_STEP = 0.02
UTILITY_COUNT = 3001
UTILITIES = LOWEST_UTILITY + UTILITY_STEP * np.arange(UTILITY_COUNT)
GOES, SLOPE, LOG_SUM = range(3)  # the columns of `against_the_rest`
MEAN, SD = range(2)


class Anglers(NamedTuple):
    """The state is the first axis of each."""

    catch_at_length: Array  # [inch class] shares in 2019
    mean_catch: Array  # fluke a trip in 2019
    catch_size: Array  # of its negative binomial
    shift: Array  # [years of northward shift] multiplies the catch
    cost: Array  # of a trip, in dollars
    cost_variance: Array
    per_dollar: Array  # utility
    other_utility: Array  # [MEAN or SD] from a trip's cost and its other species
    kept_taste: Array  # [MEAN or SD] for the square root of the fluke kept
    released_taste: Array
    outcomes: Array  # [utility, GOES or SLOPE or LOG_SUM]


def _normal_nodes(count: int) -> tuple[Array, Array]:
    nodes, weights = hermegauss(count)
    return nodes, weights / weights.sum()


NODES, WEIGHTS = _normal_nodes(12)


@cache
def against_the_rest(region: str) -> Array:
    """At each of `UTILITIES`, the means over D of P, dP/dV and log(1 + exp(V - D))."""
    tastes, (nodes, weights) = read_inputs("anglers")["preferences"][region], _normal_nodes(20)
    other, none = (
        tastes[name][MEAN] + tastes[name][SD] * nodes for name in ("other_fishing", "opt_out")
    )
    odds = np.outer(np.exp(UTILITIES), 1 / np.add.outer(np.exp(other), np.exp(none)))
    both, goes = np.outer(weights, weights).ravel(), odds / (1 + odds)
    return np.stack([(each * both).sum(1) for each in (goes, goes / (1 + odds), np.log1p(odds))], 1)


def _of_state(angler: dict[str, Any]) -> Anglers:
    region = read_inputs("anglers")["catch_regions"][angler["catch_region"]]
    tastes = read_inputs("anglers")["preferences"][angler["preferences"]]
    (cost, cost_sd), per_dollar = angler["trip_cost"], tastes["cost"][MEAN]
    cost_variance = cost_sd**2 / TRIPS_IN_MIND
    others = np.array(
        [np.multiply(tastes.get(name, (0, 0)), root) for name, root in angler["others"].items()]
    )
    variance = per_dollar**2 * cost_variance + (others[:, SD] ** 2).sum()
    return Anglers(
        catch_at_length=np.divide(angler["catch_at_length"], sum(angler["catch_at_length"])),
        mean_catch=region["projected"][0],
        catch_size=region["projected"][1],
        shift=region["shift"],
        cost=cost,
        cost_variance=cost_variance,
        per_dollar=per_dollar,
        other_utility=np.array([per_dollar * cost + others[:, MEAN].sum(), sqrt(variance)]),
        kept_taste=tastes["fluke_kept"],
        released_taste=tastes.get("fluke_released", (0, 0)),
        outcomes=against_the_rest(angler["preferences"]),
    )


@cache
def all_anglers() -> Anglers:
    by_state = map(_of_state, read_inputs("anglers")["states"].values())
    return Anglers(*(np.array(each, float) for each in zip(*by_state, strict=True)))


@stage
def choose(
    anglers: Anglers, state: int, root_kept: float, root_released: float
) -> tuple[float, float, float]:
    """Return the chance of a fluke trip, that chance times its cost, and the log-sum in dollars.

    They are means over a state's choice occasions, given the expected square roots of the fluke
    kept and released. The log-sum lacks a constant.
    """
    other, kept, released = anglers.other_utility, anglers.kept_taste, anglers.released_taste
    mean = (
        other[state, MEAN] + kept[state, MEAN] * root_kept + released[state, MEAN] * root_released
    )
    sd = sqrt(
        other[state, SD] ** 2
        + (kept[state, SD] * root_kept) ** 2
        + (released[state, SD] * root_released) ** 2
    )
    table, goes, slope, log_sum = anglers.outcomes[state], 0.0, 0.0, 0.0
    for node in range(len(NODES)):
        # Linear interpolation; the grid is even, so no search is needed.
        place = (mean + sd * NODES[node] - LOWEST_UTILITY) * (1 / UTILITY_STEP)
        place = min(place, UTILITY_COUNT - 2.0) if place > 0.0 else 0.0
        below = int(place)
        upper = (place - below) * WEIGHTS[node]
        lower = WEIGHTS[node] - upper
        goes += table[below, GOES] * lower + table[below + 1, GOES] * upper
        slope += table[below, SLOPE] * lower + table[below + 1, SLOPE] * upper
        log_sum += table[below, LOG_SUM] * lower + table[below + 1, LOG_SUM] * upper
    # Cheap trips are taken more often: E[P cost] = E[P] E[cost] + Var(cost) E[dP / dcost].
    per_dollar = anglers.per_dollar[state]
    spends = goes * anglers.cost[state] + anglers.cost_variance[state] * per_dollar * slope
    return goes, spends, log_sum / -per_dollar
