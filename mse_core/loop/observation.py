"""The data: lognormal totals and multinomial age samples, from each fleet and the survey."""

from math import exp, log

from mse_core.kernels.stages import Array, Lanes, any_lane, stage, where
from mse_core.loop.model import Data, Future, Model, Truth
from mse_core.loop.selectivity import selectivity_at


@stage
def observe(model: Model, future: Future, truth: Truth, data: Data, year: int) -> None:
    fleets, ages = truth.selectivity.shape
    row = year - model.sampling.first_year
    if row < len(model.committee.past_totals):
        recall(model, data, row)
        return
    for source in range(fleets + 1):
        if source < fleets:
            at_age, total = truth.catch_at_age[source], truth.catch[year, source]
        else:
            # I(a, t) = q(t) s(a) N(a, t), on 1 January.
            at_age, total = data.expected, 0.0
            for age in range(ages):
                selected = selectivity_at(model.gear.survey_curve, float(age))
                at_age[age] = future.catchability[year] * selected * truth.numbers[year, age]
                total += at_age[age]
        sampled = total > 0.0
        log_total = log(where(sampled, total, 1.0)) + future.total_error[row, source]
        data.sampled[row, source] = where(sampled, 1.0, 0.0)
        data.log_total[row, source] = where(sampled, log_total, 0.0)
        size = where(sampled, model.sampling.sample_size[source], 0.0)
        draw_ages(at_age, size, future.age_uniforms[row, source], data.aged[row, source])
    weighed = future.weight[year] * weight_of(model, data.expected)
    data.survey_biomass[row] = weighed * exp(future.total_error[row, fleets])


@stage
def weight_of(model: Model, at_age: Array) -> Lanes:
    total = 0.0
    for age in range(len(at_age)):
        total += at_age[age] * model.biology.catch_weight[age]
    return total


@stage
def recall(model: Model, data: Data, row: int) -> None:
    """Data that were collected before the real assessment are the same in every future."""
    totals, ages = model.committee.past_totals[row], model.committee.past_ages[row]
    for source in range(len(totals)):
        sampled = totals[source] > 0.0
        data.sampled[row, source] = 1.0 if sampled else 0.0
        data.log_total[row, source] = log(totals[source]) if sampled else 0.0
        for age in range(ages.shape[1]):
            data.aged[row, source, age] = ages[source, age]
    survey = len(totals) - 1
    mean_weight = weight_of(model, ages[survey]) / model.sampling.sample_size[survey]
    data.survey_biomass[row] = totals[survey] * mean_weight


@stage
def draw_ages(at_age: Array, size: Lanes, uniforms: Array, counts: Array) -> None:
    """A multinomial draw, as a binomial for each age among the fish not yet assigned."""
    younger = 0.0
    for age in range(len(at_age)):
        younger += at_age[age]
        counts[age] = younger  # held here until the count replaces it
    for age in range(len(at_age) - 1, 0, -1):
        chance = at_age[age] / max(counts[age], 1e-300)
        counts[age] = binomial_quantile(uniforms[age], size, chance)
        size -= counts[age]
    counts[0] = size


@stage
def binomial_quantile(uniform: Lanes, size: Lanes, chance: Lanes) -> Lanes:
    """Inversion, so that rules that meet similar stocks also get similar samples."""
    # Counting the rarer outcome keeps (1 - p)^n from underflowing, for n up to 1,000.
    mirrored = chance > 0.5
    chance = where(mirrored, 1.0 - chance, chance)
    remaining = where(mirrored, 1.0 - uniform, uniform)
    odds = chance / (1.0 - chance)
    mass = exp(size * log(1.0 - chance))
    count, step = 0.0, 0.0
    while True:
        remaining -= mass
        beyond = (remaining > 0.0) & (size > step)
        if not any_lane(beyond):
            return where(mirrored, size - count, count)
        count += where(beyond, 1.0, 0.0)
        mass *= odds * (size - step) * (1.0 / (step + 1.0))
        step += 1.0
