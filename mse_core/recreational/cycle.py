"""The closed loop, year by year (Fay 2022, section 2)."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import NOT_SET, Rule
from mse_core.recreational.abcs import find_limit_multipliers, set_abcs
from mse_core.recreational.approaches import Response
from mse_core.recreational.demand import Angling, go_fishing
from mse_core.recreational.fishery import World, fish
from mse_core.recreational.futures import AnglingFuture, recruits_in
from mse_core.recreational.inputs import ADVICE_INTERVAL, FIRST_YEAR, STATES, YEARS, read_inputs
from mse_core.recreational.population import MOST_EXPLOITED, LengthBiology
from mse_core.recreational.regulations import Coast
from mse_core.recreational.resetting import reset
from mse_core.recreational.steps import Steps, steps_of


class Year(NamedTuple):
    """Each by replicate. Weights are metric tons, and a removal is a fish that dies."""

    angling: Angling
    spawning_biomass: Array
    biomass_ratio: Array  # over the target
    f_ratio: Array  # this year's fishing over the limit, in the same pattern
    abc: Array
    harvest_limit: Array
    total_catch: Array
    harvest: Array  # [replicate, state, sex] in weight
    dead_discards: Array  # [replicate, state] in weight
    capped: Array  # whether some age could not supply its catch
    steps: Array  # [replicate, state] the regulations in force
    harvest_change: Array | None  # expected from resetting them, in a year when that is done


def limit_multiplier(biology: LengthBiology, exploited: Array) -> Array:
    """Return what this year's fishing must be multiplied by, to leave 35% of the spawners."""
    multipliers = np.empty(len(exploited))
    find_limit_multipliers(biology, exploited, multipliers)
    return multipliers


def project(
    world: World, rule: Rule, coast: Coast, response: Response | None, future: AnglingFuture
) -> Iterator[Year]:
    """The ABC sets the commercial catch. Anglers are held to it only if their rules respond.

    From an assessment, the first ABCs are the last of the rule's `first_abcs`, in every future.
    """
    choices = steps_of(coast, response.order) if response else Steps((coast,), 0)
    biology, target, count = world.biology, world.target_biomass, len(future.numbers)
    steps, abc = np.full((count, len(STATES)), choices.start), np.zeros(count)
    # Survival beyond the usual, over half a year. Neither the limit nor the assessment knows of it.
    unusual = biology.survival ** ((world.mortality_regime - 1) / 2)
    rebuilding = np.full(count, rule.rebuilding_f / read_inputs("stock")["history"]["f_limit"])
    survivors, exploited, pattern = future.numbers, future.exploited, future.pattern
    multiplier, efforts = limit_multiplier(biology, exploited), world.efforts(choices.coasts)
    conditions = world.conditions(efforts, survivors, future.year - FIRST_YEAR)
    biomass = biology.spawning_biomass(survivors, exploited)

    for year in range(YEARS):
        numbers = biology.aged(survivors, exploited)
        numbers[..., 0] = 0.5 * recruits_in(world, future, year, numbers, biomass)[:, None]

        (cycle, years_since), change = divmod(year, ADVICE_INTERVAL), None
        if world.assessment and cycle == 0:
            abc = np.full(count, rule.first_abcs[year - ADVICE_INTERVAL])
            ratio = np.full(count, world.assessment.present_biomass_ratio)
            shares = world.shares_of(abc)
        elif years_since == 0:
            assert pattern is not None
            taken = biology.weight_taken(pattern, biology.fished_at_length(numbers)).sum(axis=1)
            # This year's spawners are known only if they are counted in January.
            known = biomass if biology.spawning_time else biology.spawning_biomass(numbers)
            error = future.ofl_error[:, cycle]
            ofl, ratio = multiplier * taken * error, known / target * error
            rebuilding[ratio >= 1], abc = NOT_SET, abc.copy()
            set_abcs(rule, ofl, ratio, rebuilding, abc)
            shares = world.shares_of(abc)
        if response and years_since == 0:
            steps, error = steps.copy(), future.survey_error[:, cycle]
            change = reset(world, response, conditions, steps, shares, ratio, error)

        conditions = world.conditions(efforts, numbers, future.year + 1 + year - FIRST_YEAR)
        angling = go_fishing(conditions, steps)
        fishing = fish(world, numbers * unusual, shares.commercial, angling)
        pattern, exploited, survivors = fishing.pattern, fishing.exploited, numbers * unusual**2
        multiplier = limit_multiplier(biology, exploited)
        spawning = numbers * unusual ** (2 * biology.spawning_time)
        biomass = biology.spawning_biomass(spawning, exploited)
        yield Year(
            angling=angling,
            spawning_biomass=biomass,
            biomass_ratio=biomass / target,
            f_ratio=1 / multiplier,
            abc=abc,
            harvest_limit=shares.harvest_limit,
            total_catch=fishing.total_catch,
            harvest=fishing.harvest,
            dead_discards=fishing.dead_discards,
            capped=exploited.max(axis=(1, 2)) > MOST_EXPLOITED,
            steps=steps,
            harvest_change=change,
        )
