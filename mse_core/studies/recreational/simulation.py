"""Wiring the study to its model, and scoring what comes out."""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational.cycle import Future, Year, draw_futures, project
from mse_core.recreational.fishery import Past, World, past_years
from mse_core.recreational.inputs import CYCLES, INCHES, OFL_CV, STATES, read_inputs
from mse_core.recreational.steps import REGIONS
from mse_core.streams import Streams
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.productivity import REGIMES
from mse_core.studies.records import make_records
from mse_core.studies.recreational.abc_rules import STUDY_RULE, rule_of
from mse_core.studies.recreational.metrics import (
    BY_STATE,
    FIRST_YEARS,
    SCORED_YEARS,
    TROPHY_INCHES,
)
from mse_core.studies.recreational.options import Regulations
from mse_core.studies.status import OVERFISHED_RATIO

IMPACTS = ("sales", "income", "jobs", "gdp")
ROUNDING = 1e-9


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[Regulations],
    seed: int,
    replicates: range,
) -> list[Records]:
    level, regime = scenario["scenario"], REGIMES[scenario.get("productivity", "average")]
    world = World(
        mrip_low=level == "mrip_bias",
        small_stock=level in ("mrip_bias", "shift_as_published"),
        shifting=level in ("shift", "shift_as_published"),
        own_calibration=scenario["calibration"] == "own",
        release_mortality=float(scenario["release_mortality"]),
        recruitment_regime=regime[0],
        mortality_regime=regime[1],
        from_latest=scenario.get("start") == "latest",
    )
    rule = rule_of(scenario.get("abc_rule", STUDY_RULE.id)).in_loop(OFL_CV)
    futures, past = _start(world, Streams(seed, study.stream_key(scenario), replicates))
    return [
        score(study, list(project(world, rule, each.coast, each.response, futures, past)))
        for each in definitions
    ]


@lru_cache(maxsize=4)
def _start(world: World, streams: Streams) -> tuple[Future, list[Past]]:
    """These are kept, since every step on the anglers' page starts from the same ones."""
    futures = draw_futures(streams)
    return futures, list(past_years(world, futures.numbers))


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


def score(study: Study, years: list[Year]) -> Records:
    scored, first = years[-SCORED_YEARS:], years[:FIRST_YEARS]
    by_place, at_first = (list(map(angling_scores, each)) for each in (scored, first))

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
    scores |= changes | {
        "p_over_abc_short": mean([year.total_catch > year.abc for year in first]),
        "overfishing_chance_short": mean([year.f_ratio > 1 for year in first]),
    }
    for name in BY_STATE.metrics:
        span = at_first if name.endswith("_short") else by_place
        places = mean([each[name.removesuffix("_short")] for each in span])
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
