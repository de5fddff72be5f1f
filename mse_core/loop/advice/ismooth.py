"""Ismooth, the Northeast's index rule: recent catch, times the trend of the smoothed survey.

It is given the survey and the catches, and neither the true stock nor an assessment.
"""

from math import exp, log

import numpy as np

from mse_core.kernels.stages import Array, Lanes, inlined, stage, where
from mse_core.loop.advice.advise import reported_catch
from mse_core.loop.advice.rule import limit_change
from mse_core.loop.model import Data, Model, Rule
from mse_core.loop.schedule import assessment_in, has_committee

SMOOTHED_YEARS = 9
TREND_YEARS = 3
NO_CEILING = 1e30  # in place of an OFL


def loess_weights() -> Array:
    """Return the weights that turn the last nine years into the last three smoothed values.

    Each is a quadratic fitted to the nearest nine years, with tricube weights. With no year
    missing, that is what loess does with the method's span of 9.9 over the number of years.
    """
    rows = []
    for year in range(SMOOTHED_YEARS - TREND_YEARS, SMOOTHED_YEARS):
        distance = np.arange(SMOOTHED_YEARS) - year
        root = (1 - (np.abs(distance) / year) ** 3) ** 1.5
        rows.append(np.linalg.pinv(root[:, None] * np.vander(distance, 3))[-1] * root)
    return np.array(rows)


@inlined
def follows_index(rule: Rule) -> bool:
    return len(rule.smoothing) > 0


@stage
def smoothed(weights: Array, index: Array, stop: int) -> Lanes:
    total = 0.0 * index[0]
    for place in range(len(weights)):  # a short series repeats its first year
        total += weights[place] * index[max(stop - len(weights) + place, 0)]
    return total


@stage
def multiplier(smoothing: Array, index: Array, stop: int) -> Lanes:
    """exp(slope) of the logs of the last three smoothed values before `stop` that are positive."""
    count, years, squares, logs, products = 0.0, 0.0, 0.0, 0.0, 0.0
    for year in range(len(smoothing)):
        value = smoothed(smoothing[year], index, stop)
        used, logged = where(value > 0.0, 1.0, 0.0), log(where(value > 0.0, value, 1.0))
        count, years, squares = count + used, years + used * year, squares + used * year * year
        logs, products = logs + logged, products + logged * year
    # With fewer than two values there is no trend, and both terms are 0.
    return exp((count * products - years * logs) / max(count * squares - years * years, 1.0))


@stage
def advise_from_index(model: Model, rule: Rule, data: Data, abcs: Array, year: int) -> None:
    """Set one ABC until the next advice, from the data up to the year before `year`."""
    set_catches, first = model.committee.set_catches, year
    if has_committee(model):  # advice starts after the catches that are already set
        first += len(set_catches) if assessment_in(model, year) == 0 else 1
    if assessment_in(model, year) == 0:
        abcs[year - 1] = reported_catch(model, data, year - 1)
        for later in range(year, min(first, len(abcs))):
            abcs[later] = set_catches[later - year]
    if first >= len(abcs):
        return
    base = last = abcs[first - 1]
    if rule.base_years > 0:
        base = 0.0 * last
        for earlier in range(year - rule.base_years, year):
            base += reported_catch(model, data, earlier) / rule.base_years
    wanted = base * multiplier(
        rule.smoothing, data.survey_biomass, year - model.sampling.first_year
    )
    for later in range(first, min(first + model.schedule.interval, len(abcs))):
        abcs[later] = limit_change(wanted, abcs[later - 1], NO_CEILING, rule.change_limit)
