"""Where each parameter sits.

The parameters are one vector: the constants, the log numbers at age in the first year, and then,
year after year, log recruits and each fleet's log F. Ages run from oldest to youngest, so that the
recruits come last and the start of the vector is also the layout of any one year's variables:

    [ fleet curves | survey curve | log q | mean log R | log N, oldest to 1 | log R | log F ]
      <--------------------- carried from year to year -------------------->  <- controls ->
"""

from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array, inlined
from mse_core.loop.selectivity import LOGISTIC_SIZE
from mse_core.stocks.derived import curve_at_age


class Layout(NamedTuple):
    ages: int
    fleets: int
    curve_size: int
    survey_curve: int
    log_catchability: int
    mean_log_recruits: int
    constants: int  # how many
    recruits: int  # the first control; age a is at `recruits - a`
    size: int  # of one year's variables
    peak_ages: Array  # [fleet] the age at which F is bounded: the top of the fleet's mean curve


def lay_out(ages: int, fleet_curves: Array) -> Layout:
    fleets, curve_size = fleet_curves.shape
    survey_curve = fleets * curve_size
    log_catchability = survey_curve + LOGISTIC_SIZE
    constants = log_catchability + 2
    return Layout(
        ages=ages,
        fleets=fleets,
        curve_size=curve_size,
        survey_curve=survey_curve,
        log_catchability=log_catchability,
        mean_log_recruits=log_catchability + 1,
        constants=constants,
        recruits=constants + ages - 1,
        size=constants + ages + fleets,
        peak_ages=np.array([curve_at_age(curve, ages).argmax() for curve in fleet_curves]),
    )


@inlined
def recruits_slot(layout: Layout, year: int) -> int:
    """Also the number of parameters that the years before `year` need."""
    return layout.recruits + year * (1 + layout.fleets)


@inlined
def f_slot(layout: Layout, year: int, fleet: int) -> int:
    return recruits_slot(layout, year) + 1 + fleet


@inlined
def curve_slots(layout: Layout, source: int) -> slice:
    start = source * layout.curve_size
    return slice(start, min(start + layout.curve_size, layout.log_catchability))
