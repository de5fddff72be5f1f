"""The true stock's recruitment and ageing."""

from mse_core.equations import age_one_year, recruits_of
from mse_core.kernels.stages import stage
from mse_core.loop.model import Future, Model, Truth


@stage
def recruit_and_age(model: Model, future: Future, truth: Truth, year: int) -> None:
    numbers = truth.numbers[year]
    if year == 0:
        for age in range(len(numbers)):
            numbers[age] = future.initial_numbers[age]
        return
    if year < len(future.past_recruits):
        recruits = future.past_recruits[year]
    else:
        recruits = recruits_of(
            model.recruitment,
            truth.spawning_biomass[max(year - model.recruitment.lag, 0)],
            truth.spawning_biomass[year - 1],
            future.recruitment[year],
            future.recruitment_above[year],
        )
    age_one_year(truth.numbers[year - 1], truth.total_mortality[year - 1], recruits, numbers)
