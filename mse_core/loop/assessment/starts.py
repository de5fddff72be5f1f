"""Starting values for a fit."""

from math import exp, log

from mse_core.kernels.stages import Array, Mask, stage, where
from mse_core.loop.assessment.layout import f_slot, recruits_slot
from mse_core.loop.assessment.likelihood import fixed_penalty, objective
from mse_core.loop.assessment.workspace import Workspace
from mse_core.loop.model import Data, Model

NEUTRAL_F = 0.2  # of all fleets together


@stage
def neutral_start(
    model: Model, data: Data, workspace: Workspace, parameters: Array, years: int, lanes: Mask
) -> None:
    """In the given lanes, start from a steady stock scaled to the mean catch and index."""
    layout, start, residual = workspace.layout, workspace.trial, workspace.prediction.residual
    for slot in range(layout.constants):
        start[slot] = fixed_penalty(model, layout, slot)[0]
    log_numbers = 0.0
    for age in range(1, layout.ages):
        log_numbers -= model.biology.natural_mortality[age - 1] + NEUTRAL_F / 2
        start[layout.recruits - age] = log_numbers
    for year in range(years):
        start[recruits_slot(layout, year)] = 0.0
        for fleet in range(layout.fleets):
            start[f_slot(layout, year, fleet)] = log(
                NEUTRAL_F * model.catch_setting.allocation[fleet]
            )

    objective(model, data, layout, workspace.prediction, start, years)
    catch_gap, catches, index_gap = 0.0, 1e-9, 0.0
    for year in range(years):
        index_gap += residual[year, layout.fleets] / years
        for fleet in range(layout.fleets):
            catch_gap += residual[year, fleet]
            catches += data.sampled[year, fleet]
    log_scale = -catch_gap / catches
    start[layout.log_catchability] = -index_gap - log_scale
    for slot in range(layout.mean_log_recruits, layout.recruits):
        start[slot] += log_scale
    for year in range(years):
        start[recruits_slot(layout, year)] = log_scale

    for slot in range(recruits_slot(layout, years)):
        parameters[slot] = where(lanes, start[slot], parameters[slot])


@stage
def warm_start(
    model: Model,
    data: Data,
    workspace: Workspace,
    previous: Array,
    parameters: Array,
    years: int,
    known: int,
) -> None:
    """Carry on a fit to `known` years, with mean recruits and an F that follows the catch."""
    layout = workspace.layout
    for slot in range(recruits_slot(layout, known)):
        parameters[slot] = previous[slot]
    for year in range(known, years):
        parameters[recruits_slot(layout, year)] = previous[layout.mean_log_recruits]
        for fleet in range(layout.fleets):
            both = data.sampled[year, fleet] * data.sampled[year - 1, fleet]
            growth = both * (data.log_total[year, fleet] - data.log_total[year - 1, fleet])
            before = parameters[f_slot(layout, year - 1, fleet)]
            parameters[f_slot(layout, year, fleet)] = log(min(exp(before + growth), 3.0))
