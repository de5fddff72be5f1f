"""The retrospective pattern: how an assessment's last year changes as more data arrive."""

import numpy as np

from mse_core.equations import spawning_biomass
from mse_core.kernels.stages import Array, stage, where
from mse_core.loop.assessment.fit import fit
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Assessments, Data, Model

FAR_STEPS = np.int64(1)
FEWEST_PEELED_YEARS = 4  # that a peel leaves
LOWEST_RHO = -0.5  # so that an adjustment at most doubles the stock


@stage
def measure_retrospective(
    model: Model,
    data: Data,
    workspace: Workspace,
    estimates: Assessments,
    assessment: int,
    years: int,
) -> None:
    """Mohn's rho is the mean, over peels, of a peel's last biomass over the full fit's, less 1.

    The workspace must hold the full fit's prediction. Each peel starts from the one before.
    """
    parameters, biomass = estimates.peeled_parameters, estimates.peeled_biomass
    for slot in range(len(parameters)):
        parameters[slot] = estimates.parameters[assessment, slot]
    record_biomass(model, workspace, biomass[0], years)
    fitted = estimates.converged[assessment] > 0.0
    total, count = 0.0 * biomass[0, 0], 0.0 * biomass[0, 0]
    for peel in range(1, min(model.schedule.peels, years - FEWEST_PEELED_YEARS) + 1):
        converged, _, _ = fit(model, data, workspace, parameters, years - peel, fitted, FAR_STEPS)
        record_biomass(model, workspace, biomass[peel], years - peel)
        last = years - peel - 1
        total += where(converged, biomass[peel, last] / biomass[0, last] - 1.0, 0.0)
        count += where(converged, 1.0, 0.0)
    rho = estimates.mohn_rho[assessment] = total / max(count, 1.0)

    if model.schedule.adjusts_for_rho:
        scale = 1.0 / (1.0 + max(rho, LOWEST_RHO))
        estimates.terminal_biomass[assessment] *= scale
        for age in range(1, workspace.layout.ages):  # the recruits to come are not estimates
            estimates.survivors[assessment, age] *= scale


@stage
def record_biomass(model: Model, workspace: Workspace, biomass: Array, years: int) -> None:
    prediction = workspace.prediction
    for year in range(years):
        biomass[year] = spawning_biomass(
            model.biology, prediction.numbers[year], prediction.total_mortality[year]
        )
