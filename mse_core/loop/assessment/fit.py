"""Fisher scoring, with secant corrections, a capped step and a backtracking line search."""

from math import inf

import numpy as np

from mse_core.kernels.stages import Array, Lanes, Mask, any_lane, invert, where
from mse_core.loop.assessment.factorise import factorise
from mse_core.loop.assessment.gradient import find_gradient
from mse_core.loop.assessment.layout import recruits_slot
from mse_core.loop.assessment.likelihood import objective
from mse_core.loop.assessment.secants import corrected_step
from mse_core.loop.assessment.workspace import STEPS_PER_FACTOR, Workspace
from mse_core.loop.model import Data, Model

TOLERANCE = 0.01  # on the Newton decrement, which is twice the fall still expected
LONGEST_STEP = 1.5  # in any parameter
MOST_ITERATIONS = 100
MOST_HALVINGS = 15


# This stage is compiled apart from the rest of the loop, so `cycle.py` declares it.
def fit(
    model: Model,
    data: Data,
    workspace: Workspace,
    parameters: Array,
    years: int,
    active: Mask,
    far_steps: np.int64,
) -> tuple[Mask, Lanes, Lanes]:
    """Improve `parameters` in the active lanes, and leave their prediction in the workspace.

    The first `far_steps` steps are expected to be long, and each renews the information. The
    timetable of renewals is fixed, so that no lane depends on its neighbours.
    Returns whether each lane converged, its objective and its number of iterations.
    """
    layout, prediction = workspace.layout, workspace.prediction
    step, trial = workspace.step, workspace.trial
    count = recruits_slot(layout, years)
    value = objective(model, data, layout, prediction, parameters, years)
    converged, iterations = active & invert(active), 0.0

    for iteration in range(MOST_ITERATIONS):
        if not any_lane(active):
            break
        iterations += where(active, 1.0, 0.0)
        find_gradient(model, data, workspace, parameters, years)
        since_factor = max(iteration - int(far_steps), 0) % STEPS_PER_FACTOR
        if since_factor == 0:
            factorise(model, data, workspace, years)
        decrement = corrected_step(workspace, years, since_factor)
        converged = converged | (active & (decrement < TOLERANCE) & (value < inf))

        longest = LONGEST_STEP
        for slot in range(count):
            longest = max(longest, abs(step[slot]))
        length = where(active & (decrement < inf), LONGEST_STEP / longest, 0.0)

        # A lane whose step is accepted repeats it while the others halve theirs.
        trial_value = value
        for halving in range(MOST_HALVINGS + 2):
            for slot in range(count):
                trial[slot] = parameters[slot] + where(length > 0.0, length * step[slot], 0.0)
            trial_value = objective(model, data, layout, prediction, trial, years)
            worse = (length > 0.0) & invert(trial_value < value)
            if not any_lane(worse):
                break
            shorter = length * (0.5 if halving < MOST_HALVINGS else 0.0)
            length = where(worse, where(converged, 0.0, shorter), length)

        for slot in range(count):
            workspace.secants.moves[since_factor, slot] = trial[slot] - parameters[slot]
            parameters[slot] = trial[slot]
        value = trial_value
        active = active & invert(converged) & (length > 0.0)
    return converged, value, iterations
