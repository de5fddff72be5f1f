"""The arrays that a fit works in, made once and reused."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.assessment.layout import Layout, lay_out, recruits_slot
from mse_core.loop.model import Model

# Near the optimum the information hardly changes, so one factorisation serves this many steps.
STEPS_PER_FACTOR = 6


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
    excess_f: Array  # [year, fleet] the log of F over its bound, or 0 within the bound
    expected: Array  # [year, source, age] numbers caught, per unit of F or of catchability
    abundance: Array  # [year, source] their sum
    total: Array  # [year, source] their weight, or for the survey their sum
    residual: Array  # [year, source] log of predicted over observed total


class Dynamics(NamedTuple):
    """How one year's numbers lead to the next, to first order."""

    selectivity_slopes: Array  # [source, curve parameter, age] of log selectivity
    f_at_age: Array  # [year, fleet, age]
    staying: Array  # [year] the share of next year's plus group that is in it already


class Adjoint(NamedTuple):
    """The slope of the objective, from some year on, with respect to each of these."""

    variables: Array  # [variable]
    mortality: Array  # [age]
    log_selectivity: Array  # [source, age]


class Factorisation(NamedTuple):
    """The factorised information. A gain is a parameter's response to an earlier variable."""

    dynamics: Dynamics  # as they were when it was made
    gains: Array  # [year, control, variable]
    first_gains: Array  # [variable, variable] of the constants and the first year's numbers
    per_pivot: Array  # [parameter]


class Slopes(NamedTuple):
    """Derivatives. A driver is a variable of the year, other than numbers, that has an effect."""

    mortality_drivers: Array  # [driver] positions of the fleets' curves and log F
    survey_drivers: Array  # [driver] positions of the survey's curve and log q
    mortality: Array  # [driver, age] of Z
    catch: Array  # [driver, age] of one fleet's log catch at age
    survey: Array  # [driver, age] of the log index at age
    coupling: Array  # [driver, variable] curvature times `mortality`
    number_share: Array  # [age] of one source's numbers
    total_share: Array  # [age] of one source's total
    spread: Array  # [age] n p (g - G), for one driver
    total_slope: Array  # [driver] J


class Secants(NamedTuple):
    """The steps taken since the last factorisation."""

    moves: Array  # [step, parameter] s
    changes: Array  # [step, parameter] y, in the gradient
    per_curvature: Array  # [step] 1 / (s . y), or 0 for a step that is ignored
    weights: Array  # [step] scratch space
    gradient: Array  # [parameter] at the start of the last step


class Workspace(NamedTuple):
    layout: Layout
    prediction: Prediction
    dynamics: Dynamics
    adjoint: Adjoint
    factor: Factorisation
    slopes: Slopes
    secants: Secants
    curvature: Array  # [variable, variable] lower triangle; of the objective from some year on
    gradient: Array  # [parameter]
    step: Array  # [parameter]
    trial: Array  # [parameter]


def make_workspace(model: Model, years: int, zeros: Callable[..., Array]) -> Workspace:
    """`zeros` makes arrays of lanes, or of doubles to fit one replicate."""
    layout = lay_out(len(model.biology.catch_weight), model.gear.fleet_curves)
    ages, fleets, size = layout.ages, layout.fleets, layout.size
    sources, parameters = fleets + 1, recruits_slot(layout, years)
    mortality_drivers = np.r_[: layout.survey_curve, layout.recruits + 1 : size]
    survey_drivers = np.r_[layout.survey_curve : layout.log_catchability + 1]
    drivers = len(mortality_drivers)
    columns = size + 2  # the factorisation reads four at a time, and may pass the last

    def dynamics() -> Dynamics:
        return Dynamics(
            selectivity_slopes=zeros(sources, layout.curve_size, ages),
            f_at_age=zeros(years, fleets, ages),
            staying=zeros(years),
        )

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
            excess_f=zeros(years, fleets),
            expected=zeros(years, sources, ages),
            abundance=zeros(years, sources),
            total=zeros(years, sources),
            residual=zeros(years, sources),
        ),
        dynamics=dynamics(),
        adjoint=Adjoint(
            variables=zeros(size), mortality=zeros(ages), log_selectivity=zeros(sources, ages)
        ),
        factor=Factorisation(
            dynamics=dynamics(),
            gains=zeros(years, 1 + fleets, size),
            first_gains=zeros(size, size),
            per_pivot=zeros(parameters),
        ),
        slopes=Slopes(
            mortality_drivers=mortality_drivers,
            survey_drivers=survey_drivers,
            mortality=zeros(drivers, ages),
            catch=zeros(drivers, ages),
            survey=zeros(len(survey_drivers), ages),
            coupling=zeros(drivers, columns),
            number_share=zeros(ages),
            total_share=zeros(ages),
            spread=zeros(ages),
            total_slope=zeros(max(drivers, len(survey_drivers))),
        ),
        secants=Secants(
            moves=zeros(STEPS_PER_FACTOR, parameters),
            changes=zeros(STEPS_PER_FACTOR, parameters),
            per_curvature=zeros(STEPS_PER_FACTOR),
            weights=zeros(STEPS_PER_FACTOR),
            gradient=zeros(parameters),
        ),
        curvature=zeros(size, columns),
        gradient=zeros(parameters),
        step=zeros(parameters),
        trial=zeros(parameters),
    )
