"""Correcting the scoring step for the curvature that the last steps met (limited-memory BFGS).

The assessment's model is not the true one, so expected information is not the objective's true
curvature, and plain scoring can take dozens of steps. Each step s and the change y that it made in
the gradient measure the true curvature along s. The two loops are those of Nocedal (1980), with
the factorised information as the first guess.
"""

from mse_core.kernels.stages import Array, Lanes, inlined, stage, where
from mse_core.loop.assessment.layout import recruits_slot
from mse_core.loop.assessment.step import find_step
from mse_core.loop.assessment.workspace import Workspace

# A step is ignored if the slope along it eased by less than this share, as on a concave stretch.
LEAST_EASING = 0.05


@stage
def corrected_step(workspace: Workspace, years: int, known: int) -> Lanes:
    """Fill `workspace.step`, and return its decrement. This uses up `workspace.gradient`.

    `known` steps have been taken since the factorisation, and are in `workspace.secants.moves`.
    """
    moves, changes, per_curvature, weights, slope = workspace.secants
    gradient, step = workspace.gradient, workspace.step
    count = recruits_slot(workspace.layout, years)
    if known > 0:
        move, change = moves[known - 1], changes[known - 1]
        for slot in range(count):
            change[slot] = gradient[slot] - slope[slot]
        curvature = dot(move, change, count)
        convex = curvature > -LEAST_EASING * dot(move, slope, count)
        per_curvature[known - 1] = where(convex, 1.0 / curvature, 0.0)
    for slot in range(count):
        slope[slot] = gradient[slot]

    for index in range(known - 1, -1, -1):
        weights[index] = per_curvature[index] * dot(moves[index], gradient, count)
        subtract(gradient, weights[index], changes[index], count)
    find_step(workspace, years)
    for index in range(known):
        weight = weights[index] + per_curvature[index] * dot(changes[index], step, count)
        subtract(step, weight, moves[index], count)
    return -dot(slope, step, count)


@inlined
def dot(first: Array, second: Array, count: int) -> Lanes:
    total = 0.0
    for slot in range(count):
        total += first[slot] * second[slot]
    return total


@inlined
def subtract(target: Array, weight: Lanes, vector: Array, count: int) -> None:
    for slot in range(count):
        target[slot] -= weight * vector[slot]
