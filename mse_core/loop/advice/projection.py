"""The first stage of advice: the assessed stock, carried forward under a fishing rate."""

from mse_core.kernels.stages import Array, Lanes, any_lane, exp, inlined, stage, where
from mse_core.loop.model import Biology

MOST_STEPS, CATCH_TOLERANCE = 60, 1e-9  # in solving for F; the tolerance is relative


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
def f_for_catch(
    biology: Biology, numbers: Array, selectivity: Array, wanted: Lanes, highest: float
) -> Lanes:
    """Catch is concave in F, so Newton's steps from zero rise to the answer without passing it."""
    f = 0.0 * numbers[0]
    for _ in range(MOST_STEPS):
        catch, slope = 0.0 * f, 0.0 * f + 1e-300
        for age in range(len(numbers)):
            fishing = f * selectivity[age]
            mortality = biology.natural_mortality[age] + fishing
            biomass, alive = biology.catch_weight[age] * numbers[age], mean_alive(mortality)
            catch = catch + biomass * fishing * alive
            gain = alive + fishing / mortality * (exp(-mortality) - alive)
            slope = slope + biomass * selectivity[age] * gain
        short = (wanted - catch > CATCH_TOLERANCE * wanted) & (f < highest)
        if not any_lane(short):
            break
        room = (highest - f) * slope
        f = where(short, where(wanted - catch < room, f + (wanted - catch) / slope, highest), f)
    return f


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
