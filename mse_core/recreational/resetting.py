"""Resetting the regulations: each region takes the step that comes nearest to the change wanted."""

import numpy as np

from mse_core.kernels.compiler import kernel
from mse_core.kernels.stages import Array, stage
from mse_core.recreational.approaches import Response
from mse_core.recreational.demand import Angling, Conditions, blank_angling, fish_state, go_fishing
from mse_core.recreational.fishery import Shares, World
from mse_core.recreational.inputs import STATES
from mse_core.recreational.steps import REGIONS

# The SD of expected harvest over its mean, in the real setting of measures for 2024 and 2025.
HARVEST_CV = 0.531 / 8.827
REGION_OF = np.array([next(i for i, each in enumerate(REGIONS) if s in each) for s in STATES])
NO_GAIN = 1e-9  # a step that is no nearer than this share is not taken


def reset(
    world: World,
    response: Response,
    last_year: Conditions,
    steps: Array,
    shares: Shares,
    biomass_ratio: Array,
    survey_error: Array,
) -> Array:
    """Move `steps`, [replicate, state], in place, and return the change in expected harvest.

    Managers know last year's fishing only through the angler survey, and not this year's stock.
    From an assessment, the harvest limit is that of the Catch limits page. Otherwise it is the
    anglers' share of the ABC, less the dead discards that the survey leads managers to expect.
    """
    unchanged, weights = go_fishing(last_year, steps), world.biology.inch_weights()
    harvest, released = (
        (each * weights).sum(axis=(1, 2)) for each in (unchanged.kept, unchanged.released)
    )
    expected = survey_error * harvest
    discards = survey_error * world.release_mortality * released
    limit = shares.harvest_limit if world.assessment else shares.recreational - discards
    change = response.change(limit, expected, HARVEST_CV * expected, biomass_ratio)
    reached = np.zeros(len(steps))
    move_regions(last_year, weights, change, steps, reached, blank_angling(len(steps)))
    return np.where(harvest > 0, reached / np.maximum(harvest, 1e-300) - 1, 0.0)


@stage
def harvest_at(
    conditions: Conditions, weights: Array, row: int, region: int, step: int, scratch: Angling
) -> float:
    harvest = 0.0
    for state in range(len(REGION_OF)):
        if REGION_OF[state] == region:
            fish_state(conditions, row, state, step, True, scratch)
            for inch in range(len(weights)):
                harvest += scratch.kept[row, state, inch] * weights[inch]
    return harvest


@stage
def nearest_step(
    conditions: Conditions,
    weights: Array,
    row: int,
    region: int,
    step: int,
    change: float,
    scratch: Angling,
) -> tuple[int, float]:
    """Return the step and its harvest. Harvest falls from each step to the next, so this bisects.

    Of steps that give the same harvest, as when a closed month had no trips, it takes the nearest.
    """
    harvest = harvest_at(conditions, weights, row, region, step, scratch)
    if change == 0.0:
        return step, harvest
    far = 0 if change > 0 else len(conditions.efforts.occasions) - 1
    wanted, near = (1 + change) * harvest, step
    at_near, at_far = harvest, harvest_at(conditions, weights, row, region, far, scratch)
    if (at_far - wanted) * change < 0:  # no step goes far enough
        wanted = at_far
    while abs(far - near) > 1:
        middle = (near + far) // 2
        found = harvest_at(conditions, weights, row, region, middle, scratch)
        if (found - wanted) * change < -NO_GAIN * harvest:
            near, at_near = middle, found
        else:
            far, at_far = middle, found
    best, at_best = (
        (far, at_far) if abs(at_far - wanted) < abs(at_near - wanted) else (near, at_near)
    )
    return (best, at_best) if abs(at_best - harvest) > NO_GAIN * harvest else (step, harvest)


@kernel
def move_regions(
    conditions: Conditions,
    weights: Array,
    change: Array,
    steps: Array,
    reached: Array,
    scratch: Angling,
) -> None:
    for row in range(len(steps)):
        for state in range(len(REGION_OF)):
            region = REGION_OF[state]
            if state > 0 and REGION_OF[state - 1] == region:
                steps[row, state] = steps[row, state - 1]
                continue
            steps[row, state], harvest = nearest_step(
                conditions, weights, row, region, steps[row, state], change[row], scratch
            )
            reached[row] += harvest
