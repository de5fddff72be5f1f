"""The three stages of advice, as the closed loop takes them after each assessment."""

from math import exp

from mse_core.kernels.stages import Lanes, stage, where
from mse_core.loop.advice.constraints import average, limit_change
from mse_core.loop.advice.projection import age_one_year, catch_at, spawners_at
from mse_core.loop.advice.rule import buffered, f_share
from mse_core.loop.model import Advice, Data, Estimates, Model, Rule


@stage
def advise(
    model: Model, rule: Rule, data: Data, estimates: Estimates, advice: Advice, first_year: int
) -> None:
    """Set the ABC of each year until the next assessment, projecting the stock at the limit F."""
    biology, management, numbers = model.biology, model.management, advice.projected
    history_years = len(model.history.fishing_mortality)
    assessment = (first_year - history_years) // management.interval
    selectivity, f_limit = estimates.selectivity[assessment], estimates.f_limit[assessment]
    for age in range(len(numbers)):
        numbers[age] = estimates.survivors[assessment, age]

    # If the fit failed, the last OFL and ABC stand; before any, the last reported catch is both.
    fitted = estimates.converged[assessment] > 0.0
    standing, standing_ofl = advice.abc[first_year - 1], advice.ofl[first_year - 1]
    if assessment == 0:
        standing = standing_ofl = reported_catch(model, data, first_year - 1)

    abc, ofl = standing, standing_ofl
    for year in range(first_year, min(first_year + management.interval, len(advice.abc))):
        if year == first_year or management.projections:
            ofl = catch_at(biology, numbers, selectivity, f_limit)
            spawners = spawners_at(biology, numbers, selectivity, f_limit)
            biomass_ratio = spawners / estimates.target_biomass[assessment]

            f = f_share(rule, biomass_ratio) * estimates.f_target[assessment]
            abc = min(
                buffered(rule, biomass_ratio, catch_at(biology, numbers, selectivity, f)), ofl
            )

            if management.averaging and assessment > 0:
                abc = average(abc, standing, ofl, management.plain_averaging)
            age_one_year(biology, numbers, selectivity, f_limit, estimates.survivors[assessment, 0])
        allowed = limit_change(abc, advice.abc[year - 1], ofl, rule.change_limit)
        advice.ofl[year] = where(fitted, ofl, standing_ofl)
        advice.abc[year] = where(fitted, allowed, min(standing, standing_ofl))


@stage
def reported_catch(model: Model, data: Data, year: int) -> Lanes:
    catch, row = 0.0, year - model.sampling.first_year
    for fleet in range(len(model.management.allocation)):
        catch += data.sampled[row, fleet] * exp(data.log_total[row, fleet])
    return catch
