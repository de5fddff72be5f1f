"""Wiring the study to its model, and scoring what comes out."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational.cycle import Year, project
from mse_core.recreational.fishery import World
from mse_core.recreational.futures import draw_futures
from mse_core.recreational.inputs import (
    ADVICE_INTERVAL,
    CYCLES,
    INCHES,
    OFL_CV,
    STATES,
    read_inputs,
)
from mse_core.recreational.steps import REGIONS
from mse_core.streams import Streams
from mse_core.studies.control_rules.practice import with_first_advice
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.productivity import REGIMES
from mse_core.studies.records import make_records
from mse_core.studies.recreational.abc_rules import rule_of
from mse_core.studies.recreational.metrics import (
    BY_STATE,
    FIRST_YEARS,
    SCORED_YEARS,
    SHORT_TERM,
    TROPHY_INCHES,
)
from mse_core.studies.recreational.options import Regulations
from mse_core.studies.recreational.start_factor import abc_rule_in, assessment_of
from mse_core.studies.status import OVERFISHED_RATIO

IMPACTS = ("sales", "income", "jobs", "gdp")
ROUNDING = 1e-9

# Every step on the anglers' page starts from the same futures.
_futures = lru_cache(maxsize=4)(draw_futures)


def world_of(scenario: Scenario) -> World:
    level, regime = scenario["scenario"], REGIMES[scenario.get("productivity", "average")]
    return World(
        mrip_low=level == "mrip_bias",
        small_stock=level in ("mrip_bias", "shift_as_published"),
        shifting=level in ("shift", "shift_as_published"),
        own_calibration=scenario["calibration"] == "own",
        release_mortality=float(scenario["release_mortality"]),
        recruitment_regime=regime[0],
        mortality_regime=regime[1],
        assessment=assessment_of(scenario),
    )


def years_under(
    study: Study, scenario: Scenario, rules: Regulations, seed: int, replicates: range
) -> Iterator[Year]:
    world, definition = world_of(scenario), rule_of(abc_rule_in(scenario))
    stock = world.assessment
    rule = with_first_advice(definition, stock) if stock else definition.in_loop(OFL_CV)
    futures = _futures(world, Streams(seed, study.stream_key(scenario), replicates))
    return project(world, rule, rules.coast, rules.response, futures)


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[Regulations],
    seed: int,
    replicates: range,
) -> list[Records]:
    return [
        score(study, scenario, list(years_under(study, scenario, each, seed, replicates)))
        for each in definitions
    ]


def first_scores(scenario: Scenario, years: Iterator[Year]) -> dict[str, Array]:
    """Return the scores of the first years, which need none of the later ones to be simulated."""
    is_assessed = assessment_of(scenario) is not None
    first = list(islice(years, ADVICE_INTERVAL if is_assessed else FIRST_YEARS))
    by_place = list(map(angling_scores, first))
    coastwide = {
        "harvest_limit": [year.harvest_limit for year in first],
        "p_over_limit": [year.harvest.sum(axis=(1, 2)) > year.harvest_limit for year in first],
        "p_over_abc": [year.total_catch > year.abc for year in first],
        "overfishing_chance": [year.f_ratio > 1 for year in first],
    }
    scores = {}
    for metric in SHORT_TERM:
        name, unknown = metric.id.removesuffix("_short"), metric.needs and not is_assessed
        found = np.mean(coastwide.get(name) or [each[name] for each in by_place], axis=0)
        found = np.full(found.shape, np.nan) if unknown else found
        if name in coastwide:
            scores[metric.id] = found
        else:
            scores[BY_STATE.field(metric.id)], scores[metric.id] = found[:, :-1], found[:, -1]
    return scores


def angling_scores(year: Year) -> dict[str, Array]:
    """[replicate, place]: each state, and then the coast."""

    def with_coast(by_state: Array) -> Array:
        return np.concatenate([by_state, by_state.sum(axis=1, keepdims=True)], axis=1)

    def per_fish(amount: Array, fish: Array) -> Array:
        """Under one fish a year counts as one, so that a closed fishery scores 0 and not 0 / 0."""
        return amount / np.maximum(fish, 1)

    trips, successful, spending, welfare, kept_by_length, released_by_length = map(
        with_coast, year.angling
    )
    kept, released = kept_by_length.sum(axis=2), released_by_length.sum(axis=2)
    trophies = kept_by_length[..., INCHES >= TROPHY_INCHES].sum(axis=2)
    by_sex, dead_discards = with_coast(year.harvest), with_coast(year.dead_discards)
    harvest, anglers = by_sex.sum(axis=2), read_inputs("anglers")["states"].values()
    return {
        "p_keep_one": successful / trips,
        "kept_per_trip": kept / trips,
        "fish_kept": kept,
        "fish_released": released,
        "consumer_surplus_per_trip": welfare / trips,
        "trophy_share": per_fish(trophies, kept),
        "trophy_fish": trophies,
        "mean_length_kept": per_fish((kept_by_length * INCHES).sum(axis=2), kept),
        "mean_length_released": per_fish((released_by_length * INCHES).sum(axis=2), released),
        "kept_to_released": per_fish(kept, released),
        "released_per_trip": released / trips,
        "harvest": harvest,
        "dead_discards": dead_discards,
        "rec_removals": harvest + dead_discards,
        "prop_female": by_sex[..., 0] / np.maximum(harvest, np.finfo(float).tiny),
        "trips": trips,
        "consumer_surplus_change": welfare,
        "trip_expenditure": spending,
        **{
            name: with_coast(
                year.angling.trips
                * [each["spending_per_trip"] * each["impacts"][name] for each in anglers]
            )
            for name in IMPACTS
        },
    }


def rule_change_scores(years: list[Year]) -> tuple[dict[str, Array], Array]:
    """Return the scores, and each region's step in each cycle."""
    cycles = [year for year in years if year.harvest_change is not None]
    # A step that gains nothing is never taken, so the rules change just when expected harvest does.
    sizes = np.abs(np.array([year.harvest_change for year in cycles] or [0 * years[0].abc]))
    changed = (sizes > ROUNDING).sum(axis=0)
    scores = {
        "rule_changes": changed / CYCLES,
        "rule_change_size": sizes.sum(axis=0) / np.maximum(changed, 1),
    }
    leaders = [list(STATES).index(states[0]) for states in REGIONS]
    steps = np.stack([year.steps[:, leaders] for year in cycles or years[:CYCLES]], axis=2)
    return scores, steps.reshape(len(steps), -1)


def score(study: Study, scenario: Scenario, years: list[Year]) -> Records:
    scored = years[-SCORED_YEARS:]
    by_place = list(map(angling_scores, scored))

    def mean(values: list[Array]) -> Array:
        return np.mean(values, axis=0)

    scores = {
        "ssb": mean([year.spawning_biomass for year in scored]),
        "total_catch": mean([year.total_catch for year in scored]),
        "p_overfishing": mean([year.f_ratio > 1 for year in scored]),
        "p_not_overfishing": mean([year.f_ratio <= 1 for year in scored]),
        "p_not_overfished": mean([year.biomass_ratio > OVERFISHED_RATIO for year in scored]),
        "p_over_abc": mean([year.total_catch > year.abc for year in scored]),
        "capped_years": np.sum([year.capped for year in years], axis=0),
    }
    changes, steps = rule_change_scores(years)
    scores |= changes | first_scores(scenario, iter(years))
    for name in (name for name in BY_STATE.metrics if name not in scores):
        places = mean([each[name] for each in by_place])
        scores[BY_STATE.field(name)], scores[name] = places[:, :-1], places[:, -1]
    for name in ("p_keep_one", "kept_to_released"):
        scores[f"{name}_gap"] = np.ptp(scores[BY_STATE.field(name)], axis=1)

    def yearly(values: list[Array]) -> Array:
        """[replicate, year], summed over states and sexes."""
        return np.transpose([each.reshape(len(each), -1).sum(axis=1) for each in values])

    trips = yearly([year.angling.trips for year in years])
    coded = {
        "p_keep_one_yearly": yearly([year.angling.successful_trips for year in years]) / trips,
        "trips_yearly": trips,
        "rec_removals_yearly": yearly(
            [year.harvest.sum(axis=2) + year.dead_discards for year in years]
        ),
        "ssb_ratio": yearly([year.biomass_ratio for year in years]),
        "catch": yearly([year.total_catch for year in years]),
        "f_ratio": yearly([year.f_ratio for year in years]),
    }
    coded["steps"] = steps
    for name in ("kept", "released"):
        # Rounded, so that what is left of a subtraction is not kept as a millionth of a fish.
        fish = mean([getattr(year.angling, name) for year in scored])
        coded[name] = np.where(fish > 1e-3, fish, 0).reshape(len(trips), -1)
    return make_records(study, scores, coded)
