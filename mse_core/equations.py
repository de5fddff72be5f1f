"""The equations of an age-structured stock. The true stock and the advice both rest on them.

Lists by age run from the recruits to a plus group. From Python, the value at each age may be a
number or an array of draws; in a kernel it is lanes.
"""

from math import log
from typing import Any, NamedTuple

from mse_core.kernels.stages import Array, Lanes, any_lane, exp, inlined, stage, where

CATCH_STEPS = 200  # the most of Newton's, in solving for the F that takes a catch
CATCH_TOLERANCE = 1e-12  # relative
DIFFERENCE_STEP = 1e-6  # in F, for the slope of spawners per recruit


class LifeTable(NamedTuple):
    """What an assessment knows of the fish at each age."""

    natural_mortality: Array  # [age] the long-run mean
    catch_weight: Array  # [age] kg
    mature_weight: Array  # [age] maturity times weight at spawning, kg
    spawning_time: float  # share of the year's mortality that comes before spawning
    spawn_per_ton: float = 1.0  # roughly, if spawning biomass is in eggs or another unit


@inlined
def mean_alive(total_mortality: Any) -> Any:
    """(1 - exp(-Z)) / Z: the year's mean numbers over those at its start."""
    return (1.0 - exp(-total_mortality)) / total_mortality


@inlined
def caught(numbers: Any, fishing: Any, total_mortality: Any) -> Any:
    """Baranov's equation: C = N F (1 - exp(-Z)) / Z."""
    return numbers * fishing * mean_alive(total_mortality)


@stage
def catch_at(table: LifeTable, numbers: Array, selectivity: Array, f: Lanes) -> Lanes:
    """Return the year's catch in weight. At the limit F it is the OFL."""
    catch = 0.0
    for age in range(len(numbers)):
        fishing = f * selectivity[age]
        mortality = table.natural_mortality[age] + fishing
        catch += table.catch_weight[age] * caught(numbers[age], fishing, mortality)
    return catch


@stage
def f_for_catch(
    weight: Array,
    numbers: Array,
    selectivity: Array,
    other_mortality: Array,
    wanted: Lanes,
    f: Lanes,
    highest: float,
) -> Lanes:
    """Return the F that takes a catch in weight, starting from an `f` that takes no more.

    Catch is concave in F, so Newton's steps rise to the answer without passing it.
    """
    for _ in range(CATCH_STEPS):
        catch, slope = 0.0 * f, 0.0 * f + 1e-300
        for age in range(len(numbers)):
            fishing = f * selectivity[age]
            mortality = other_mortality[age] + fishing
            exposed, alive = weight[age] * numbers[age] * selectivity[age], mean_alive(mortality)
            catch = catch + exposed * f * alive
            slope = slope + exposed * (alive - fishing * (alive + (alive - 1.0) / mortality))
        short = (wanted - catch > CATCH_TOLERANCE * wanted) & (f < highest)
        if not any_lane(short):
            break
        shortfall = where(short, wanted - catch, 0.0)
        is_within = shortfall < (highest - f) * slope
        f = where(short, where(is_within, f + where(is_within, shortfall, 0.0) / slope, highest), f)
    return f


@inlined
def spawners_of_age(table: LifeTable, age: int, numbers: Lanes, total_mortality: Lanes) -> Lanes:
    """m(a) w(a) N(a) exp(-tau Z(a)): the weight of those that live to spawning time."""
    return table.mature_weight[age] * numbers * exp(-table.spawning_time * total_mortality)


@stage
def spawning_biomass(table: LifeTable, numbers: Array, total_mortality: Array) -> Lanes:
    biomass = 0.0
    for age in range(len(numbers)):
        biomass += spawners_of_age(table, age, numbers[age], total_mortality[age])
    return biomass


@stage
def age_one_year(numbers: Array, total_mortality: Array, recruits: Lanes, following: Array) -> None:
    """N(a+1, t+1) = N(a, t) exp(-Z(a, t)), with a plus group. `following` may be `numbers`."""
    oldest = len(numbers) - 1
    staying = numbers[oldest] * exp(-total_mortality[oldest])
    for age in range(oldest - 1, -1, -1):
        following[age + 1] = numbers[age] * exp(-total_mortality[age])
    following[oldest] += staying
    following[0] = recruits


@stage
def spawners_per_recruit(table: LifeTable, selectivity: Array, f: Lanes) -> Lanes:
    oldest = len(selectivity) - 1
    alive, spawners = 1.0, 0.0
    for age in range(oldest + 1):
        mortality = table.natural_mortality[age] + f * selectivity[age]
        survival = exp(-mortality)
        if age == oldest:
            alive /= 1.0 - survival
        spawners += spawners_of_age(table, age, alive, mortality)
        alive *= survival
    return spawners


@stage
def f_at_spawning_ratio(
    table: LifeTable, selectivity: Array, ratio: float, highest: float, steps: Any
) -> Lanes:
    """Return the F that leaves `ratio` of the unfished spawners per recruit (SPR).

    Log SPR is convex and falls with F, so Newton's steps rise steadily to the answer.
    """
    f = 0.0 * selectivity[0]
    wanted = log(ratio * spawners_per_recruit(table, selectivity, f))
    for _ in range(steps):
        here = log(spawners_per_recruit(table, selectivity, f))
        unsolved = (here - wanted > 1e-13) & (f < highest)
        if not any_lane(unsolved):
            break
        further = log(spawners_per_recruit(table, selectivity, f + DIFFERENCE_STEP))
        slope = min((further - here) / DIFFERENCE_STEP, -DIFFERENCE_STEP)
        f = where(unsolved, min(f + (wanted - here) / slope, highest), f)
    return f


@stage
def beverton_holt(spawners: Any, unfished_recruits: Any, unfished_spawners: Any, h: Any) -> Any:
    """R = 4 h R0 S / (S0 (1 - h) + S (5h - 1)), h being the curve's steepness."""
    scale = unfished_spawners * (1 - h) + spawners * (5 * h - 1)
    return 4 * h * unfished_recruits * spawners / scale


def equilibrium_recruits(spawning_ratio: Any, h: Any) -> Any:
    """Return R / R0 where that curve settles at this SPR. Below 0, the stock dies out."""
    return (4 * h - (1 - h) / spawning_ratio) / (5 * h - 1)


class RecruitmentModel(NamedTuple):
    """A year's draw is multiplied by min(S / (alpha + beta S), most), S being the parents' biomass.

    For a Beverton-Holt curve the draw has a mean of 1, and `most` is infinite. For recruits drawn
    from past years, `alpha` is the lowest biomass on record, `beta` is 0 and `most` is 1.
    """

    alpha: float
    beta: float
    lag: int  # years from spawning to recruitment
    most: float = float("inf")
    threshold: float = float("inf")  # after a year with this much biomass, other draws are used


@inlined
def recruits_of(
    model: RecruitmentModel, parents: Lanes, last_biomass: Lanes, draw: Lanes, draw_above: Lanes
) -> Lanes:
    level = parents / (model.alpha + model.beta * parents)
    usual = where(level < model.most, level, model.most) * draw
    return where(last_biomass >= model.threshold, draw_above, usual)
