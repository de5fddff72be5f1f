"""The arrays that a fit works in, made once and reused."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mse_core.kernels.lanes import Array
from mse_core.loop.assessment.layout import Layout, lay_out, recruits_slot
from mse_core.loop.model import Model


class Prediction(NamedTuple):
    """The population that a set of parameters implies."""

    selectivity: Array  # [source, age]
    log_selectivity: Array  # [source, age]
    log_numbers: Array  # [age] this year's
    numbers: Array  # [year + 1, age]
    total_mortality: Array  # [year, age]
    survival: Array  # [year, age]
    alive: Array  # [year, age] mean numbers in the year over those at its start
    f: Array  # [year, fleet] 0 in a closure
    residual: Array  # [year, source] log of predicted over observed total


class Quadratic(NamedTuple):
    """The objective from one year on, to second order in that year's variables."""

    curvature: Array  # [variable, variable] lower triangle
    gradient: Array  # [variable]
    carried_curvature: Array  # the same, for the year after
    carried_gradient: Array
    gains: Array  # [year, control, variable] a control's best response to the earlier variables
    offsets: Array  # [parameter] its best step when they stay put


class Slopes(NamedTuple):
    """Derivatives. A driver is a variable of the year, other than numbers, that has an effect."""

    selectivity: Array  # [source, curve parameter, age] of log selectivity
    mortality_drivers: Array  # [driver] positions of the fleets' curves and log F
    survey_drivers: Array  # [driver] positions of the survey's curve and log q
    mortality: Array  # [driver, age] of Z
    catch: Array  # [driver, age] of one fleet's log catch at age
    survey: Array  # [driver, age] of the log index at age
    coupling: Array  # [driver, variable] curvature times `mortality`
    inheritance: Array  # [age] its survivors' share of next year's numbers at their age
    number_share: Array  # [age] of one source's numbers
    total_share: Array  # [age] of one source's total
    mean_slope: Array  # [driver] by number share
    total_slope: Array  # [driver] by total share


class Workspace(NamedTuple):
    layout: Layout
    prediction: Prediction
    quadratic: Quadratic
    slopes: Slopes
    step: Array  # [parameter]
    trial: Array  # [parameter]
    change: Array  # [variable] of the year that the forward sweep has reached


def model_layout(model: Model) -> Layout:
    return lay_out(len(model.biology.catch_weight), *model.gear.fleet_curves.shape)


def make_workspace(model: Model, years: int, zeros: Callable[..., Array]) -> Workspace:
    """`zeros` makes arrays of lanes, or of doubles to fit one replicate."""
    layout = model_layout(model)
    ages, fleets, size = layout.ages, layout.fleets, layout.size
    sources, parameters = fleets + 1, recruits_slot(layout, years)
    mortality_drivers = np.r_[: layout.survey_curve, layout.recruits + 1 : size]
    survey_drivers = np.r_[layout.survey_curve : layout.log_catchability + 1]
    drivers = len(mortality_drivers)
    return Workspace(
        layout=layout,
        prediction=Prediction(
            selectivity=zeros(sources, ages),
            log_selectivity=zeros(sources, ages),
            log_numbers=zeros(ages),
            numbers=zeros(years + 1, ages),
            total_mortality=zeros(years, ages),
            survival=zeros(years, ages),
            alive=zeros(years, ages),
            f=zeros(years, fleets),
            residual=zeros(years, sources),
        ),
        quadratic=Quadratic(
            curvature=zeros(size, size),
            gradient=zeros(size),
            carried_curvature=zeros(size, size),
            carried_gradient=zeros(size),
            gains=zeros(years, 1 + fleets, size),
            offsets=zeros(parameters),
        ),
        slopes=Slopes(
            selectivity=zeros(sources, layout.curve_size, ages),
            mortality_drivers=mortality_drivers,
            survey_drivers=survey_drivers,
            mortality=zeros(drivers, ages),
            catch=zeros(drivers, ages),
            survey=zeros(len(survey_drivers), ages),
            coupling=zeros(drivers, size),
            inheritance=zeros(ages),
            number_share=zeros(ages),
            total_share=zeros(ages),
            mean_slope=zeros(drivers),
            total_slope=zeros(drivers),
        ),
        step=zeros(parameters),
        trial=zeros(parameters),
        change=zeros(size),
    )
