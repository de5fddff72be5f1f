"""A scientific committee's OFLs and ABCs, year by year. `mse project` and the loop both use this.

From Python, the numbers at each age are an array of draws, and advice rests on their median.
"""

from typing import Any

import numpy as np

from mse_core.equations import (
    LifeTable,
    age_one_year,
    catch_at,
    f_for_catch,
    recruits_of,
    spawning_biomass,
)
from mse_core.kernels.stages import Array, Lanes, Mask, any_lane, median_draw, stage, where
from mse_core.loop.advice.rule import average, constant_abc, limit_change, wanted_abc
from mse_core.loop.model import Advice, ProjectionInputs, Rule

NO: Any = np.False_  # not a literal, for which numba would compile a stage a second time
HALVINGS = 14  # in finding the highest constant ABC that no OFL is below


@stage
def set_abcs(
    table: LifeTable,
    rule: Rule,
    inputs: ProjectionInputs,
    advice: Advice,
    start: int,
    first_abc_year: int,
    stop: int,
    constant: bool,
    averaged: bool,
) -> None:
    """Project from `start` to `stop`. The ABCs before `first_abc_year` are already set."""
    project(table, rule, inputs, advice, start, first_abc_year, stop, averaged)
    if not (constant and first_abc_year < stop):
        return
    mean = constant_abc(advice.abc, first_abc_year, stop)
    level = limit_change(
        mean, advice.abc[first_abc_year - 1], advice.ofl[first_abc_year], rule.change_limit
    )
    # No year's P* may pass 0.5, so a level above any OFL is lowered until it is above none.
    too_high = project_constant_abc(table, rule, inputs, advice, start, first_abc_year, stop, level)
    if any_lane(too_high):
        low, high = where(too_high, 1e-9 * level, level), level
        for _ in range(HALVINGS):
            middle = 0.5 * (low + high)
            over = project_constant_abc(
                table, rule, inputs, advice, start, first_abc_year, stop, middle
            )
            low, high = where(over, low, middle), where(over, middle, high)
        project_constant_abc(table, rule, inputs, advice, start, first_abc_year, stop, low)


@stage
def project_constant_abc(
    table: LifeTable,
    rule: Rule,
    inputs: ProjectionInputs,
    advice: Advice,
    start: int,
    first_abc_year: int,
    stop: int,
    level: Lanes,
) -> Mask:
    """Project again with this ABC in every open year, and return whether it passes an OFL."""
    for year in range(first_abc_year, stop):
        advice.abc[year] = where(advice.abc[year] > 0.0, level, 0.0)
    project(table, rule, inputs, advice, start, stop, stop, NO)
    over = advice.abc[first_abc_year] > advice.ofl[first_abc_year]
    for year in range(first_abc_year + 1, stop):
        over = over | (advice.abc[year] > advice.ofl[year])
    return over


@stage
def project(
    table: LifeTable,
    rule: Rule,
    inputs: ProjectionInputs,
    advice: Advice,
    start: int,
    first_abc_year: int,
    stop: int,
    averaged: bool,
) -> None:
    """Each year's OFL is the catch at the limit F, and P* is read from the year before's biomass.

    The ABC, and not the OFL, is then removed.
    """
    numbers = advice.projected
    for age in range(len(numbers)):
        numbers[age] = inputs.numbers[age]
    for year in range(start, stop):
        ofl = median_draw(catch_at(table, numbers, inputs.selectivity, inputs.f_limit))
        advice.ofl[year] = ofl = ofl + rule.outside_catch
        if year >= first_abc_year:
            ratio = median_draw(advice.projected_biomass[year - 1]) / inputs.target_biomass
            abc = wanted_abc(table, rule, inputs, numbers, ratio, ofl)
            if averaged:
                abc = average(abc, advice.abc[first_abc_year - 1], ofl, NO)
            advice.abc[year] = limit_change(abc, advice.abc[year - 1], ofl, rule.change_limit)
        f = f_taking(table, inputs, numbers, advice.abc[year])
        if year >= inputs.first_rate_year:
            f = median_draw(f)
        fish_one_year(table, inputs, advice, year, f)


@stage
def f_taking(table: LifeTable, inputs: ProjectionInputs, numbers: Array, catch: Lanes) -> Lanes:
    weight, natural, none = table.catch_weight, table.natural_mortality, 0.0 * numbers[0]
    return f_for_catch(weight, numbers, inputs.selectivity, natural, catch, none, inputs.highest_f)


@stage
def biomass_at(table: LifeTable, inputs: ProjectionInputs, advice: Advice, f: Lanes) -> Lanes:
    """Return the projected year's spawning biomass at this F, and keep its mortality at age."""
    mortality = advice.projected_mortality
    for age in range(len(mortality)):
        mortality[age] = table.natural_mortality[age] + f * inputs.selectivity[age]
    return spawning_biomass(table, advice.projected, mortality)


@stage
def fish_one_year(
    table: LifeTable, inputs: ProjectionInputs, advice: Advice, year: int, f: Lanes
) -> None:
    """Record the year's F, catch and biomass, and turn the projected numbers into the next's."""
    numbers, mortality = advice.projected, advice.projected_mortality
    biomass = biomass_at(table, inputs, advice, f)
    advice.projected_f[year], advice.projected_biomass[year] = f, biomass
    advice.projected_catch[year] = catch_at(table, numbers, inputs.selectivity, f)

    born, following = year + 1 - inputs.recruitment.lag, min(year + 1, len(inputs.recruits) - 1)
    parents = advice.projected_biomass[born] if born >= 0 else inputs.past_biomass[year + 1]
    draws = inputs.recruits[following], inputs.recruits_above[following]
    age_one_year(
        numbers, mortality, recruits_of(inputs.recruitment, parents, biomass, *draws), numbers
    )
