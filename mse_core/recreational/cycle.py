"""The closed loop, year by year (Fay 2022, section 2)."""

from collections.abc import Iterator
from math import log, sqrt
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational import population
from mse_core.recreational.demand import (
    MRIP_STOCK_SCALE,
    Angling,
    calibrate,
    go_fishing,
    spread_effort,
)
from mse_core.recreational.inputs import YEARS, read_inputs
from mse_core.recreational.regulations import Coast
from mse_core.streams import Streams

ADVICE_INTERVAL = 2
OFL_SIGMA = sqrt(log(1 + 0.6**2))
OFL_AUTOCORRELATION = 0.707  # from one advice year to the next
ABC_OVER_OFL = np.exp(NormalDist().inv_cdf(0.4) * OFL_SIGMA)  # P* is 0.4
COMMERCIAL_SHARE = 0.55  # of the ABC
COMMERCIAL = ("commercial_landings", "commercial_discards")
MRIP_CATCH_SCALE = 0.876  # of the recreational catch of 2019, if MRIP's estimates are too high
FISH_PER_UNIT = 1000


class World(NamedTuple):
    mrip_low: bool
    shifting: bool
    own_calibration: bool
    release_mortality: float


class Future(NamedTuple):
    numbers: Array  # in 2019
    recruitment: Array  # [replicate, year] multiplier
    ofl_error: Array  # [replicate, advice year] multiplier


class Year(NamedTuple):
    """Each by replicate. Weights are metric tons, and a removal is a fish that dies."""

    angling: Angling
    spawning_biomass: Array
    biomass_ratio: Array  # over the target
    f_ratio: Array  # this year's fishing over the limit, in the same pattern
    abc: Array
    total_catch: Array
    harvest: Array  # [replicate, state, sex] in weight
    dead_discards: Array  # [replicate, state] in weight
    capped: Array  # whether some age could not supply its catch


def draw_futures(streams: Streams) -> Future:
    sigma, ages = read_inputs("stock")["recruit_sigma"], len(population.biology().survival)
    errors = OFL_SIGMA * streams.normal("ofl", YEARS // ADVICE_INTERVAL)
    for step in range(1, errors.shape[1]):
        fresh = sqrt(1 - OFL_AUTOCORRELATION**2) * errors[:, step]
        errors[:, step] = OFL_AUTOCORRELATION * errors[:, step - 1] + fresh
    return Future(
        numbers=population.starting_numbers(streams.normal("numbers", ages)),
        recruitment=np.exp(sigma * streams.normal("recruitment", YEARS) - sigma**2 / 2),
        ofl_error=np.exp(errors),
    )


def recorded_patterns(numbers: Array, mrip_low: bool) -> dict[str, Array]:
    """Each fleet's fishing in 2019."""
    fished, patterns = population.fished_at_length(numbers), {}
    for name, fleet in read_inputs("stock")["fleets"].items():
        scale = MRIP_CATCH_SCALE if mrip_low and name not in COMMERCIAL else 1
        patterns[name] = population.fleet_pattern(name, scale * fleet["catch"], fished)
    return patterns


def project(world: World, coast: Coast, future: Future) -> Iterator[Year]:
    """2020 to 2045. The ABC sets the commercial catch; nothing holds anglers to it."""
    scale = MRIP_STOCK_SCALE if world.mrip_low else 1.0
    unfished_recruits = scale * read_inputs("stock")["unfished_recruits"]
    calibration = calibrate(world.own_calibration, world.mrip_low)
    efforts = spread_effort(calibration, coast)
    recorded = {name: read_inputs("stock")["fleets"][name]["catch"] for name in COMMERCIAL}

    numbers = scale * future.numbers
    pattern = np.sum(list(recorded_patterns(numbers, world.mrip_low).values()), axis=0)
    exploited = population.exploitation(pattern)
    multiplier = population.limit_multiplier(exploited)
    for year in range(YEARS):
        numbers = population.next_year(
            numbers, exploited, unfished_recruits, future.recruitment[:, year]
        )
        fished = population.fished_at_length(numbers)

        if year % ADVICE_INTERVAL == 0:
            true_ofl = multiplier * population.weight_taken(pattern, fished).sum(axis=1)
            abc = ABC_OVER_OFL * true_ofl * future.ofl_error[:, year // ADVICE_INTERVAL]
        commercial = sum(
            population.fleet_pattern(
                name, COMMERCIAL_SHARE * abc * catch / sum(recorded.values()), fished
            )
            for name, catch in recorded.items()
        )

        angling = go_fishing(calibration, efforts, numbers, (year + 1) * world.shifting)
        available = FISH_PER_UNIT * fished.sum(axis=1, keepdims=True)
        kept = population.inches_to_bins(angling.kept) / available
        dying = world.release_mortality * population.inches_to_bins(angling.released) / available

        pattern = commercial + (kept + dying).sum(axis=1)
        exploited = population.exploitation(pattern)
        multiplier = population.limit_multiplier(exploited)
        biomass, supplied = (
            population.spawning_biomass(numbers),
            population.supplied(numbers, exploited),
        )
        yield Year(
            angling=angling,
            spawning_biomass=biomass,
            biomass_ratio=biomass / population.target_biomass(unfished_recruits),
            f_ratio=1 / multiplier,
            abc=abc,
            total_catch=np.einsum("rl,rsl->r", pattern, supplied),
            harvest=np.einsum("rpl,rsl->rps", kept, supplied),
            dead_discards=np.einsum("rpl,rsl->rp", dying, supplied),
            capped=exploited.max(axis=(1, 2)) > population.MOST_EXPLOITED,
        )
