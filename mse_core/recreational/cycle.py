"""The closed loop, year by year (Fay 2022, section 2)."""

from collections.abc import Iterator, Sequence
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import NOT_SET, Rule
from mse_core.recreational import population
from mse_core.recreational.approaches import Response
from mse_core.recreational.demand import Angling, go_fishing
from mse_core.recreational.fishery import COMMERCIAL_SHARE, Past, World, fish
from mse_core.recreational.inputs import ADVICE_INTERVAL, CYCLES, OFL_CV, STATES, YEARS, read_inputs
from mse_core.recreational.latest import latest
from mse_core.recreational.limits import find_limit_multipliers, set_abcs
from mse_core.recreational.regulations import Coast
from mse_core.recreational.resetting import HARVEST_CV, reset
from mse_core.recreational.steps import Steps, steps_of
from mse_core.streams import Streams

OFL_SIGMA = sqrt(log(1 + OFL_CV**2))
OFL_AUTOCORRELATION = 0.707  # from one advice year to the next


class Future(NamedTuple):
    numbers: Array  # in 2019
    recruitment: Array  # [replicate, year] multiplier
    ofl_error: Array  # [replicate, advice year] multiplies the true OFL, and the true biomass
    survey_error: Array  # [replicate, advice year] multiplies anglers' true catch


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
    steps: Array  # [replicate, state] the regulations in force
    harvest_change: Array | None  # expected from resetting them, in a year when that is done


def draw_futures(streams: Streams) -> Future:
    """The first advice errs as later advice does, or the first years would look free of risk."""
    sigma, ages = read_inputs("stock")["recruit_sigma"], len(population.biology().survival)
    errors = OFL_SIGMA * streams.normal("ofl", CYCLES)
    for step in range(1, errors.shape[1]):
        fresh = sqrt(1 - OFL_AUTOCORRELATION**2) * errors[:, step]
        errors[:, step] = OFL_AUTOCORRELATION * errors[:, step - 1] + fresh
    return Future(
        numbers=population.starting_numbers(streams.normal("numbers", ages)),
        recruitment=np.exp(sigma * streams.normal("recruitment", YEARS) - sigma**2 / 2),
        ofl_error=np.exp(errors),
        survey_error=np.exp(HARVEST_CV * streams.normal("angler survey", CYCLES)),
    )


def limit_multiplier(exploited: Array) -> Array:
    """What this year's fishing must be multiplied by, to leave 35% of the spawners per recruit."""
    multipliers = np.empty(len(exploited))
    find_limit_multipliers(population.biology(), exploited, multipliers)
    return multipliers


def project(
    world: World,
    rule: Rule,
    coast: Coast,
    response: Response | None,
    future: Future,
    past: Sequence[Past],
) -> Iterator[Year]:
    """The ABC sets the commercial catch. Anglers are held to it only if their rules respond."""
    choices = steps_of(coast, response.order) if response else Steps((coast,), 0)
    (numbers, pattern, _), count = past[-1], len(future.numbers)
    steps = np.full((count, len(STATES)), choices.start)
    target = population.target_biomass(world.unfished_recruits)
    # Survival beyond the usual, over half a year. Neither the limit nor the assessment knows of it.
    unusual = population.biology().survival ** ((world.mortality_regime - 1) / 2)
    set_years = int(world.from_latest)  # whose ABC is already set
    abc = np.full(count, latest().next_abc * set_years)
    rebuilding = np.full(count, rule.rebuilding_f / read_inputs("stock")["history"]["f_limit"])
    exploited, survivors = population.exploitation(pattern), numbers
    multiplier, efforts = limit_multiplier(exploited), world.efforts(choices.coasts)
    conditions = world.conditions(efforts, numbers, len(past) - 1)

    for year in range(YEARS):
        deviation = world.recruitment_regime * future.recruitment[:, year]
        numbers = population.next_year(survivors, exploited, world.unfished_recruits, deviation)
        biomass, change = population.spawning_biomass(numbers), None

        cycle, years_since = divmod(year - set_years, ADVICE_INTERVAL)
        if years_since == 0:
            true_ofl = multiplier * population.weight_taken(
                pattern, population.fished_at_length(numbers)
            ).sum(axis=1)
            ofl, ratio = (
                each * future.ofl_error[:, cycle] for each in (true_ofl, biomass / target)
            )
            rebuilding[ratio >= 1], abc = NOT_SET, abc.copy()
            set_abcs(rule, ofl, ratio, rebuilding, abc)
            if response:
                steps, error = steps.copy(), future.survey_error[:, cycle]
                change = reset(
                    response, conditions, steps, abc, ratio, error, world.release_mortality
                )

        conditions = world.conditions(efforts, numbers, len(past) + year)
        angling = go_fishing(conditions, steps)
        fishing = fish(numbers * unusual, COMMERCIAL_SHARE * abc, angling, world.release_mortality)
        pattern, exploited, survivors = fishing.pattern, fishing.exploited, numbers * unusual**2
        multiplier = limit_multiplier(exploited)
        yield Year(
            angling=angling,
            spawning_biomass=biomass,
            biomass_ratio=biomass / target,
            f_ratio=1 / multiplier,
            abc=abc,
            total_catch=fishing.total_catch,
            harvest=fishing.harvest,
            dead_discards=fishing.dead_discards,
            capped=exploited.max(axis=(1, 2)) > population.MOST_EXPLOITED,
            steps=steps,
            harvest_change=change,
        )
