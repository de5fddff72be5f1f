"""The true stock: recruitment, ageing and spawning."""

from math import exp

from mse_core.kernels.stages import Array, Lanes, stage
from mse_core.loop.advice.projection import spawners_of_age
from mse_core.loop.model import Biology, Future, Model, Truth


@stage
def recruit_and_age(model: Model, future: Future, truth: Truth, year: int) -> None:
    """N(a, t) = N(a-1, t-1) exp(-Z(a-1, t-1)), with a plus group; R = S / (alpha + beta S)."""
    numbers = truth.numbers[year]
    oldest = len(numbers) - 1
    if year == 0:
        for age in range(oldest + 1):
            numbers[age] = future.initial_numbers[age]
        return
    before, mortality = truth.numbers[year - 1], truth.total_mortality[year - 1]
    for age in range(oldest):
        numbers[age + 1] = before[age] * exp(-mortality[age])
    numbers[oldest] += before[oldest] * exp(-mortality[oldest])

    if year < len(future.past_recruits):
        numbers[0] = future.past_recruits[year]
    else:
        alpha, beta, lag = model.recruitment
        spawners = truth.spawning_biomass[max(year - lag, 0)]
        numbers[0] = spawners / (alpha + beta * spawners) * future.recruitment[year]


@stage
def spawning_biomass(biology: Biology, numbers: Array, total_mortality: Array) -> Lanes:
    biomass = 0.0
    for age in range(len(numbers)):
        biomass += spawners_of_age(biology, age, numbers[age], total_mortality[age])
    return biomass
