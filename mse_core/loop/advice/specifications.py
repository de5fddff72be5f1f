"""A scientific committee's OFLs and ABCs, year by year. `mse project` and the loop both use this.

From Python, the numbers at each age are an array of draws, and advice rests on their median.
"""

from typing import Any

import numpy as np

from mse_core.kernels.stages import Lanes, Mask, any_lane, median_draw, stage, where
from mse_core.loop.advice.constraints import average, constant_abc, limit_change
from mse_core.loop.advice.projection import age_one_year, catch_at, f_for_catch, spawners_at
from mse_core.loop.advice.rule import wanted_abc
from mse_core.loop.model import Advice, Basis, Biology, Rule

NO: Any = np.False_  # not a literal, for which numba would compile a stage a second time
HALVINGS = 14  # in finding the highest constant ABC that no OFL is below


@stage
def specify(
    biology: Biology,
    rule: Rule,
    basis: Basis,
    advice: Advice,
    start: int,
    first_free: int,
    stop: int,
    constant: bool,
    averaged: bool,
) -> None:
    """Project from `start` to `stop`, and set the ABCs from `first_free`. Earlier ones stand."""
    project(biology, rule, basis, advice, start, first_free, stop, averaged)
    if not (constant and first_free < stop):
        return
    mean = constant_abc(advice.abc, first_free, stop)
    level = limit_change(
        mean, advice.abc[first_free - 1], advice.ofl[first_free], rule.change_limit
    )
    # No year's P* may pass 0.5, so a level above any OFL is lowered until it is above none.
    too_high = hold(biology, rule, basis, advice, start, first_free, stop, level)
    if any_lane(too_high):
        low, high = where(too_high, 1e-9 * level, level), level
        for _ in range(HALVINGS):
            middle = 0.5 * (low + high)
            over = hold(biology, rule, basis, advice, start, first_free, stop, middle)
            low, high = where(over, low, middle), where(over, middle, high)
        hold(biology, rule, basis, advice, start, first_free, stop, low)


@stage
def hold(
    biology: Biology,
    rule: Rule,
    basis: Basis,
    advice: Advice,
    start: int,
    first_free: int,
    stop: int,
    level: Lanes,
) -> Mask:
    """Project again with this ABC in every open year, and return whether it passes an OFL."""
    for year in range(first_free, stop):
        advice.abc[year] = where(advice.abc[year] > 0.0, level, 0.0)
    project(biology, rule, basis, advice, start, stop, stop, NO)
    over = advice.abc[first_free] > advice.ofl[first_free]
    for year in range(first_free + 1, stop):
        over = over | (advice.abc[year] > advice.ofl[year])
    return over


@stage
def project(
    biology: Biology,
    rule: Rule,
    basis: Basis,
    advice: Advice,
    start: int,
    first_free: int,
    stop: int,
    averaged: bool,
) -> None:
    """Each year's OFL is the catch at the limit F, and P* is read from the year before's biomass.

    The ABC, and not the OFL, is then removed.
    """
    numbers = advice.projected
    for age in range(len(numbers)):
        numbers[age] = basis.numbers[age]
    for year in range(start, stop):
        ofl = median_draw(catch_at(biology, numbers, basis.selectivity, basis.f_limit))
        advice.ofl[year] = ofl
        if year >= first_free:
            ratio = median_draw(advice.projected_biomass[year - 1]) / basis.target_biomass
            abc = wanted_abc(biology, rule, basis, numbers, ratio, ofl)
            if averaged:
                abc = average(abc, advice.abc[first_free - 1], ofl, NO)
            advice.abc[year] = limit_change(abc, advice.abc[year - 1], ofl, rule.change_limit)
        f = f_for_catch(biology, numbers, basis.selectivity, advice.abc[year], basis.highest_f)
        fish_one_year(biology, basis, advice, year, f)


@stage
def fish_one_year(biology: Biology, basis: Basis, advice: Advice, year: int, f: Lanes) -> None:
    """Record the year's F, catch and biomass, and turn the projected numbers into the next's."""
    numbers, selectivity = advice.projected, basis.selectivity
    biomass = spawners_at(biology, numbers, selectivity, f)
    advice.projected_f[year], advice.projected_biomass[year] = f, biomass
    advice.projected_catch[year] = catch_at(biology, numbers, selectivity, f)
    following = min(year + 1, len(basis.recruits) - 1)
    above = biomass >= basis.threshold
    recruits = where(above, basis.recruits_above[following], basis.recruits[following])
    age_one_year(biology, numbers, selectivity, f, recruits)
