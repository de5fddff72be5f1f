"""The three stages of advice, as the closed loop takes them after each assessment."""

from math import exp, inf

from mse_core.kernels.stages import Lanes, stage, where
from mse_core.loop.advice.constraints import average, constant_abc, limit_change
from mse_core.loop.advice.projection import age_one_year, catch_at, spawners_at
from mse_core.loop.advice.rule import wanted_abc
from mse_core.loop.advice.specifications import specify
from mse_core.loop.model import Advice, Basis, Data, Estimates, Model, Rule

HIGHEST_F = 5.0  # in a projection that takes a given catch


@stage
def advise(
    model: Model, rule: Rule, data: Data, estimates: Estimates, advice: Advice, year: int
) -> None:
    """Set the ABCs that follow from the data up to the year before `year`."""
    management = model.management
    assessment = (year - len(model.history.fishing_mortality)) // management.interval
    basis = basis_of(model, estimates, advice, assessment, year)
    if management.as_committee:
        advise_as_committee(model, rule, basis, advice, estimates.converged[assessment], year)
        return
    # If the fit failed, the last OFL and ABC stand; before any, the last reported catch is both.
    standing, standing_ofl = advice.abc[year - 1], advice.ofl[year - 1]
    if assessment == 0:
        standing = standing_ofl = reported_catch(model, data, year - 1)
    stop = min(year + management.interval, len(advice.abc))
    advise_as_reported(model, rule, basis, advice, year, stop, assessment > 0)
    keep_unless(estimates.converged[assessment], advice, year, stop, standing, standing_ofl)


@stage
def basis_of(
    model: Model, estimates: Estimates, advice: Advice, assessment: int, year: int
) -> Basis:
    management, target = model.management, estimates.target_biomass[assessment]
    biomass, fitted = estimates.terminal_biomass[assessment], estimates.converged[assessment] > 0.0
    if management.as_committee:
        # The published target, times the change in the simulated assessments' own estimate of it.
        change = where(estimates.converged[0] > 0.0, target / estimates.typical_target[0], 1.0)
        target = management.published_target * change
    rebuilt = where(fitted & (biomass >= target), 1.0, 0.0)
    if management.as_committee and assessment == 0:
        known = 1.0 if management.published_biomass >= management.published_target else 0.0
        rebuilt = 0.0 * rebuilt + known
    advice.rebuilding[year] = 1.0 - rebuilt
    if assessment > 0:
        advice.rebuilding[year] *= advice.rebuilding[year - management.interval]
    for later in range(year, min(year + management.interval + 2, len(advice.recruits))):
        advice.recruits[later] = estimates.survivors[assessment, 0]
    return Basis(
        estimates.survivors[assessment],
        estimates.selectivity[assessment],
        estimates.f_limit[assessment],
        estimates.f_target[assessment],
        target,
        advice.rebuilding[year],
        advice.recruits,
        advice.recruits,
        inf,
        HIGHEST_F * management.f_headroom,
    )


@stage
def advise_as_reported(
    model: Model, rule: Rule, basis: Basis, advice: Advice, first: int, stop: int, is_later: bool
) -> None:
    """As in the reports: advice applies at once, and the stock is projected at the limit F."""
    biology, management, numbers = model.biology, model.management, advice.projected
    for age in range(len(numbers)):
        numbers[age] = basis.numbers[age]
    abc, ofl = advice.abc[first - 1], advice.ofl[first - 1]
    for year in range(first, stop):
        if year == first or management.projections:
            ofl = catch_at(biology, numbers, basis.selectivity, basis.f_limit)
            spawners = spawners_at(biology, numbers, basis.selectivity, basis.f_limit)
            abc = wanted_abc(biology, rule, basis, numbers, spawners / basis.target_biomass, ofl)
            if management.averaging and is_later:
                abc = average(abc, advice.abc[first - 1], ofl, management.plain_averaging)
            age_one_year(biology, numbers, basis.selectivity, basis.f_limit, basis.numbers[0])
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
    model: Model, rule: Rule, basis: Basis, advice: Advice, fitted: Lanes, year: int
) -> None:
    """The assessment is made in `year`, whose catch is already set. New ABCs start in the next."""
    management, managed = model.management, year - len(model.history.fishing_mortality)
    stop = min(year + 1 + management.interval, len(advice.abc))
    if managed == 0:  # the real assessment's advice
        for later in range(year, stop):
            advice.ofl[later] = rule.first_ofls[later - year]
            advice.abc[later] = rule.first_abcs[later - year]
        return
    first_free = year + 1
    while first_free < stop and managed + first_free - year < len(management.set_catches):
        advice.abc[first_free] = management.set_catches[managed + first_free - year]
        first_free += 1
    standing_ofl = advice.ofl[year]
    constant = rule.constant_abc or not management.projections
    specify(
        model.biology, rule, basis, advice, year, first_free, stop, constant, management.averaging
    )
    advice.ofl[year] = standing_ofl
    for later in range(year + 1, first_free):
        advice.ofl[later] = where(fitted > 0.0, advice.ofl[later], standing_ofl)
    keep_unless(fitted, advice, first_free, stop, advice.abc[first_free - 1], standing_ofl)


@stage
def keep_unless(
    fitted: Lanes, advice: Advice, first: int, stop: int, abc: Lanes, ofl: Lanes
) -> None:
    """Where the assessment failed or was skipped, the last OFL and ABC stand."""
    for year in range(first, stop):
        advice.ofl[year] = where(fitted > 0.0, advice.ofl[year], ofl)
        advice.abc[year] = where(fitted > 0.0, advice.abc[year], min(abc, ofl))


@stage
def reported_catch(model: Model, data: Data, year: int) -> Lanes:
    catch, row = 0.0, year - model.sampling.first_year
    for fleet in range(len(model.management.allocation)):
        catch += data.sampled[row, fleet] * exp(data.log_total[row, fleet])
    return catch
