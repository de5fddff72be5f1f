"""The first stage of advice: the assessed stock, carried forward under a fishing rate."""

from mse_core.kernels.stages import Array, Lanes, exp, inlined, stage
from mse_core.loop.model import Biology


@inlined
def mean_alive(total_mortality: Lanes) -> Lanes:
    """(1 - exp(-Z)) / Z: the year's mean numbers over those at its start. Catch is F times this."""
    return (1.0 - exp(-total_mortality)) / total_mortality


@inlined
def spawners_of_age(biology: Biology, age: int, numbers: Lanes, total_mortality: Lanes) -> Lanes:
    """m(a) w(a) N(a) exp(-tau Z(a)): the weight of those that live to spawning time."""
    return biology.mature_weight[age] * numbers * exp(-biology.spawning_time * total_mortality)


@stage
def catch_at(biology: Biology, numbers: Array, selectivity: Array, f: Lanes) -> Lanes:
    """Return the year's catch in weight, by Baranov's equation. At the limit F it is the OFL."""
    catch = 0.0
    for age in range(len(numbers)):
        fishing = f * selectivity[age]
        caught = numbers[age] * fishing * mean_alive(biology.natural_mortality[age] + fishing)
        catch += biology.catch_weight[age] * caught
    return catch


@stage
def spawners_at(biology: Biology, numbers: Array, selectivity: Array, f: Lanes) -> Lanes:
    spawners = 0.0
    for age in range(len(numbers)):
        mortality = biology.natural_mortality[age] + f * selectivity[age]
        spawners += spawners_of_age(biology, age, numbers[age], mortality)
    return spawners


@stage
def age_one_year(
    biology: Biology, numbers: Array, selectivity: Array, f: Lanes, recruits: Lanes
) -> None:
    """Turn `numbers` into next year's."""
    oldest = len(numbers) - 1
    for age in range(oldest + 1):
        numbers[age] *= exp(-(biology.natural_mortality[age] + f * selectivity[age]))
    numbers[oldest] += numbers[oldest - 1]
    for age in range(oldest - 1, 0, -1):
        numbers[age] = numbers[age - 1]
    numbers[0] = recruits
