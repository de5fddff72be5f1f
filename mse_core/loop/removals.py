"""Fishing: the Baranov catch equation, forward from F and backward from a catch."""

from math import inf

from mse_core.equations import CATCH_STEPS, f_for_catch, mean_alive
from mse_core.kernels.stages import Lanes, any_lane, stage, where
from mse_core.loop.model import Future, Model, Truth
from mse_core.loop.selectivity import selectivity_at

# Unless a study has its own cap, an ABC is cut to at most this share of the catch at this F.
CAP_SHARE = 0.9
CAP_F = 3.0


@stage
def slide_selectivity(model: Model, future: Future, truth: Truth, year: int) -> None:
    fleets, ages = truth.selectivity.shape
    for fleet in range(fleets):
        curve, peak = model.gear.fleet_curves[fleet], model.gear.fleet_peaks[fleet]
        for age in range(ages):
            shifted = age - future.selectivity_shift[year, fleet]
            shape = model.gear.fleet_shapes[fleet, age]
            truth.selectivity[fleet, age] = shape * selectivity_at(curve, shifted) / peak


@stage
def fish(model: Model, future: Future, truth: Truth, year: int) -> None:
    """From this year's F: Z = M + sum of s F over fleets, and C = s F N (1 - exp(-Z)) / Z."""
    fleets, ages = truth.selectivity.shape
    f, catch = truth.fishing_mortality[year], truth.catch[year]
    for fleet in range(fleets):
        catch[fleet] = 0.0
    for age in range(ages):
        mortality = model.biology.natural_mortality[age] * future.natural_mortality[year]
        for fleet in range(fleets):
            mortality += truth.selectivity[fleet, age] * f[fleet]
        truth.total_mortality[year, age] = mortality
        exposed = truth.numbers[year, age] * mean_alive(mortality)
        for fleet in range(fleets):
            caught = truth.selectivity[fleet, age] * f[fleet] * exposed
            truth.catch_at_age[fleet, age] = caught
            catch[fleet] += caught * model.biology.catch_weight[age] * future.weight[year]


@stage
def fish_as_recorded(model: Model, future: Future, truth: Truth, year: int) -> None:
    for fleet in range(len(truth.selectivity)):
        truth.fishing_mortality[year, fleet] = future.past_f[year, fleet]
    fish(model, future, truth, year)


@stage
def take_catch(model: Model, future: Future, truth: Truth, year: int, abc: Lanes) -> None:
    """Find the F of each fleet at which, under one shared Z, it lands its share of the ABC."""
    allocation, f = model.catch_setting.allocation, truth.fishing_mortality[year]
    fleets, implementation = len(allocation), future.implementation[year]
    cap = largest_abc(model, future, truth, year)
    truth.capped[year] = where(abc > cap, 1.0, 0.0)
    target = min(abc, cap) / future.weight[year]  # at the usual weights

    # Each fleet in turn takes its share, beside what the others take so far.
    for fleet in range(fleets):
        f[fleet] = 0.0
    weight, numbers, other = model.biology.catch_weight, truth.numbers[year], truth.other_mortality
    for _ in range(CATCH_STEPS if fleets > 1 else 1):
        has_moved = False
        for fleet in range(fleets):
            for age in range(len(numbers)):
                other[age] = model.biology.natural_mortality[age] * future.natural_mortality[year]
                for each in range(fleets):
                    if each != fleet:
                        other[age] += truth.selectivity[each, age] * f[each]
            share, selectivity = allocation[fleet] * implementation[fleet], truth.selectivity[fleet]
            found = f_for_catch(weight, numbers, selectivity, other, share * target, f[fleet], inf)
            has_moved = has_moved or any_lane(found > f[fleet])
            f[fleet] = found
        if not has_moved:
            break
    fish(model, future, truth, year)


@stage
def largest_abc(model: Model, future: Future, truth: Truth, year: int) -> Lanes:
    """Beyond this, the fleets' catches are all cut in proportion."""
    allocation, implementation = model.catch_setting.allocation, future.implementation[year]
    exploitable, taken = 0.0, 0.0
    for fleet in range(len(allocation)):
        taken += allocation[fleet] * implementation[fleet]
        for age in range(truth.selectivity.shape[1]):
            biomass = truth.numbers[year, age] * model.biology.catch_weight[age]
            exploitable += allocation[fleet] * truth.selectivity[fleet, age] * biomass
    exploitable *= future.weight[year]
    truth.exploitable_biomass[year] = exploitable
    if model.catch_setting.biomass_cap > 0.0:
        return model.catch_setting.biomass_cap * exploitable / taken

    for fleet in range(len(allocation)):
        truth.fishing_mortality[year, fleet] = (
            CAP_F * model.references.f_headroom * allocation[fleet]
        )
    fish(model, future, truth, year)
    cap = inf
    for fleet in range(len(allocation)):
        share = allocation[fleet] * implementation[fleet]
        cap = min(cap, CAP_SHARE * truth.catch[year, fleet] / share)
    return cap
