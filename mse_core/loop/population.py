"""The true stock: recruitment, ageing and spawning."""

from math import exp

from mse_core.kernels.compiler import inlined, stage
from mse_core.kernels.lanes import Array, Lanes
from mse_core.loop.model import Biology, Future, Model, Truth


@stage
def recruit_and_age(model: Model, future: Future, truth: Truth, year: int) -> None:
    """N(a, t) = N(a-1, t-1) exp(-Z(a-1, t-1)), with a plus group; R = S / (alpha + beta S)."""
    numbers, history = truth.numbers[year], model.history
    oldest = len(numbers) - 1
    if year == 0:
        for age in range(oldest + 1):
            numbers[age] = history.initial_numbers[age]
        return
    before, mortality = truth.numbers[year - 1], truth.total_mortality[year - 1]
    for age in range(oldest):
        numbers[age + 1] = before[age] * exp(-mortality[age])
    numbers[oldest] += before[oldest] * exp(-mortality[oldest])

    if year < len(history.recruits):
        numbers[0] = history.recruits[year]
    else:
        alpha, beta, lag = model.recruitment
        spawners = truth.spawning_biomass[max(year - lag, 0)]
        numbers[0] = spawners / (alpha + beta * spawners) * future.recruitment[year]


@inlined
def spawners_of_age(biology: Biology, age: int, numbers: Lanes, total_mortality: Lanes) -> Lanes:
    """m(a) w(a) N(a) exp(-tau Z(a)): the weight of those that live to spawning time."""
    return biology.mature_weight[age] * numbers * exp(-biology.spawning_time * total_mortality)


@stage
def spawning_biomass(biology: Biology, numbers: Array, total_mortality: Array) -> Lanes:
    biomass = 0.0
    for age in range(len(numbers)):
        biomass += spawners_of_age(biology, age, numbers[age], total_mortality[age])
    return biomass
