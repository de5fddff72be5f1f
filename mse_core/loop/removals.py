"""Fishing: the Baranov catch equation, forward from F and backward from a catch."""

from math import exp, inf

from mse_core.kernels.stages import Lanes, any_lane, stage, where
from mse_core.loop.advice.projection import mean_alive
from mse_core.loop.model import Future, Model, Truth
from mse_core.loop.selectivity import selectivity_at

# Unless a study has its own cap, an ABC is cut to at most this share of the catch at this F.
CAP_SHARE = 0.9
CAP_F = 3.0
CATCH_TOLERANCE = 1e-12  # relative
MOST_STEPS = 200


@stage
def slide_selectivity(model: Model, future: Future, truth: Truth, year: int) -> None:
    fleets, ages = truth.selectivity.shape
    for fleet in range(fleets):
        curve, peak = model.gear.fleet_curves[fleet], model.gear.fleet_peaks[fleet]
        for age in range(ages):
            shifted = age - future.selectivity_shift[year, fleet]
            truth.selectivity[fleet, age] = selectivity_at(curve, shifted) / peak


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
            catch[fleet] += caught * model.biology.catch_weight[age]


@stage
def fish_as_recorded(model: Model, future: Future, truth: Truth, year: int) -> None:
    for fleet in range(len(truth.selectivity)):
        truth.fishing_mortality[year, fleet] = future.past_f[year, fleet]
    fish(model, future, truth, year)


@stage
def take_catch(model: Model, future: Future, truth: Truth, year: int, abc: Lanes) -> None:
    """Find the F of each fleet at which, under one shared Z, it lands its share of the ABC."""
    allocation, f = model.management.allocation, truth.fishing_mortality[year]
    fleets, implementation = len(allocation), future.implementation[year]
    cap = largest_abc(model, future, truth, year)
    truth.capped[year] = where(abc > cap, 1.0, 0.0)
    target = min(abc, cap)

    # Catch is concave in F, so Newton's steps from zero rise to the answer without passing it.
    for fleet in range(fleets):
        f[fleet] = 0.0
    for _ in range(MOST_STEPS):
        fish(model, future, truth, year)
        unfinished = False
        for fleet in range(fleets):
            shortfall = (
                allocation[fleet] * implementation[fleet] * target - truth.catch[year, fleet]
            )
            short = shortfall > CATCH_TOLERANCE * target
            if any_lane(short):
                f[fleet] += where(short, shortfall / catch_slope(model, truth, year, fleet), 0.0)
                unfinished = True
        if not unfinished:
            break


@stage
def largest_abc(model: Model, future: Future, truth: Truth, year: int) -> Lanes:
    """Beyond this, the fleets' catches are all cut in proportion."""
    allocation, implementation = model.management.allocation, future.implementation[year]
    exploitable, taken = 0.0, 0.0
    for fleet in range(len(allocation)):
        taken += allocation[fleet] * implementation[fleet]
        for age in range(truth.selectivity.shape[1]):
            biomass = truth.numbers[year, age] * model.biology.catch_weight[age]
            exploitable += allocation[fleet] * truth.selectivity[fleet, age] * biomass
    truth.exploitable_biomass[year] = exploitable
    if model.management.biomass_cap > 0.0:
        return model.management.biomass_cap * exploitable / taken

    for fleet in range(len(allocation)):
        truth.fishing_mortality[year, fleet] = (
            CAP_F * model.management.f_headroom * allocation[fleet]
        )
    fish(model, future, truth, year)
    cap = inf
    for fleet in range(len(allocation)):
        share = allocation[fleet] * implementation[fleet]
        cap = min(cap, CAP_SHARE * truth.catch[year, fleet] / share)
    return cap


@stage
def catch_slope(model: Model, truth: Truth, year: int, fleet: int) -> Lanes:
    """The derivative of a fleet's catch with respect to its own F."""
    slope = 0.0
    for age in range(truth.selectivity.shape[1]):
        selected, mortality = truth.selectivity[fleet, age], truth.total_mortality[year, age]
        alive = mean_alive(mortality)
        own_share = selected * truth.fishing_mortality[year, fleet] / mortality
        biomass = truth.numbers[year, age] * model.biology.catch_weight[age]
        slope += biomass * selected * (alive + own_share * (exp(-mortality) - alive))
    return slope
