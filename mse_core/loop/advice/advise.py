"""Advice, as the closed loop gives it after each assessment."""

from math import exp, inf

from mse_core.equations import RecruitmentModel, catch_at
from mse_core.kernels.stages import Lanes, stage, where
from mse_core.loop.advice.rule import average, constant_abc, limit_change, wanted_abc
from mse_core.loop.advice.specifications import biomass_at, fish_one_year, set_abcs
from mse_core.loop.model import Advice, Assessments, Data, Model, ProjectionInputs, Rule
from mse_core.loop.schedule import assessment_in, assessment_year, has_committee

HIGHEST_PROJECTED_F = 5.0  # in taking a given catch
# Recruits are the year's draw, however few the spawners.
AS_DRAWN = RecruitmentModel(alpha=1e-100, beta=0.0, lag=1, most=1.0, threshold=inf)


@stage
def advise(
    model: Model, rule: Rule, data: Data, estimates: Assessments, advice: Advice, year: int
) -> None:
    """Set the ABCs that follow from the data up to the year before `year`."""
    assessment = assessment_in(model, year)
    inputs = estimated_inputs(model, estimates, advice, assessment, year)
    fitted = estimates.converged[assessment]
    if has_committee(model):
        advise_as_committee(model, rule, inputs, advice, fitted, year)
        return
    # If the fit failed, the last OFL and ABC stand; before any, the last reported catch is both.
    standing, standing_ofl = advice.abc[year - 1], advice.ofl[year - 1]
    if assessment == 0:
        standing = standing_ofl = reported_catch(model, data, year - 1)
    stop = min(year + model.schedule.interval, len(advice.abc))
    advise_as_reported(model, rule, inputs, advice, year, stop, assessment > 0)
    keep_last_advice_if_failed(fitted, advice, year, stop, standing, standing_ofl)


@stage
def estimated_inputs(
    model: Model, estimates: Assessments, advice: Advice, assessment: int, year: int
) -> ProjectionInputs:
    target = estimates.target_biomass[assessment]
    biomass, fitted = estimates.terminal_biomass[assessment], estimates.converged[assessment] > 0.0
    if has_committee(model):
        # The published target, times the change in the simulated assessments' own estimate of it.
        change = where(estimates.converged[0] > 0.0, target / estimates.typical_target[0], 1.0)
        target = model.committee.published_target * change
    advice.rebuilding[year] = where(fitted & (biomass >= target), 0.0, 1.0)
    if assessment > 0:
        advice.rebuilding[year] *= advice.rebuilding[assessment_year(model, assessment - 1)]
    elif has_committee(model):
        advice.rebuilding[year] = 1.0 if model.committee.is_below_target else 0.0
    for later in range(year, min(year + model.schedule.interval + 2, len(advice.recruits))):
        advice.recruits[later] = estimates.survivors[assessment, 0]
    return ProjectionInputs(
        estimates.survivors[assessment],
        estimates.selectivity[assessment],
        estimates.f_limit[assessment],
        estimates.f_target[assessment],
        target,
        advice.rebuilding[year],
        AS_DRAWN,
        advice.recruits,
        advice.recruits,
        advice.projected_biomass,
        HIGHEST_PROJECTED_F * model.references.f_headroom,
        len(advice.abc),
    )


@stage
def advise_as_reported(
    model: Model,
    rule: Rule,
    inputs: ProjectionInputs,
    advice: Advice,
    first: int,
    stop: int,
    is_later: bool,
) -> None:
    """As in the reports: advice applies at once, and the stock is projected at the limit F."""
    table, numbers = model.biology, advice.projected
    for age in range(len(numbers)):
        numbers[age] = inputs.numbers[age]
    abc, ofl = advice.abc[first - 1], advice.ofl[first - 1]
    for year in range(first, stop):
        if year == first or model.catch_setting.projections:
            ofl = catch_at(table, numbers, inputs.selectivity, inputs.f_limit)
            ratio = biomass_at(table, inputs, advice, inputs.f_limit) / inputs.target_biomass
            abc = wanted_abc(table, rule, inputs, numbers, ratio, ofl)
            if model.catch_setting.averaging and is_later:
                abc = average(abc, advice.abc[first - 1], ofl, model.catch_setting.plain_averaging)
            fish_one_year(table, inputs, advice, year, inputs.f_limit)
        advice.ofl[year] = ofl
        advice.abc[year] = limit_change(abc, advice.abc[year - 1], ofl, rule.change_limit)
    if rule.constant_abc:
        level = constant_abc(advice.abc, first, stop)
        level = limit_change(level, advice.abc[first - 1], advice.ofl[first], rule.change_limit)
        for year in range(first, stop):
            level = min(level, advice.ofl[year])
        for year in range(first, stop):
            advice.abc[year] = where(advice.abc[year] > 0.0, level, 0.0)


@stage
def advise_as_committee(
    model: Model, rule: Rule, inputs: ProjectionInputs, advice: Advice, fitted: Lanes, year: int
) -> None:
    """The assessment is made in `year`, whose catch is already set. New ABCs start in the next."""
    if year == assessment_year(model, 0):  # the real assessment's advice
        for later in range(year, min(year + len(rule.first_abcs), len(advice.abc))):
            advice.ofl[later] = rule.first_ofls[later - year]
            advice.abc[later] = rule.first_abcs[later - year]
        return
    stop, standing_ofl = min(year + 1 + model.schedule.interval, len(advice.abc)), advice.ofl[year]
    constant, averaged = rule.constant_abc, model.catch_setting.averaging
    set_abcs(model.biology, rule, inputs, advice, year, year + 1, stop, constant, averaged)
    advice.ofl[year] = standing_ofl
    keep_last_advice_if_failed(fitted, advice, year + 1, stop, advice.abc[year], standing_ofl)


@stage
def keep_last_advice_if_failed(
    fitted: Lanes, advice: Advice, first: int, stop: int, abc: Lanes, ofl: Lanes
) -> None:
    """Where the assessment failed or was skipped, the last OFL and ABC stand."""
    for year in range(first, stop):
        advice.ofl[year] = where(fitted > 0.0, advice.ofl[year], ofl)
        advice.abc[year] = where(fitted > 0.0, advice.abc[year], min(abc, ofl))


@stage
def reported_catch(model: Model, data: Data, year: int) -> Lanes:
    catch, row = 0.0, year - model.sampling.first_year
    for fleet in range(len(model.catch_setting.allocation)):
        catch += data.sampled[row, fleet] * exp(data.log_total[row, fleet])
    return catch
