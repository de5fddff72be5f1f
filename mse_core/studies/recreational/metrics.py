"""The study's performance measures (its Table 2), under its four objectives.

Each is a yearly value, averaged over the last ten years of a future. The median future is shown.
"""

from dataclasses import replace
from typing import Any, Literal

from mse_core.recreational.inputs import STATES
from mse_core.studies.declarations import Breakdown, Metric, Series, Unit
from mse_core.studies.status import BIOMASS_RATIO, F_RATIO, OVERFISHING_CHANCE, OVERFISHING_YEARS

SCORED_YEARS = 10
FIRST_YEARS = 3  # from 2019; from an assessment, they are the two whose ABC it gives
TROPHY_INCHES = 28
EXPERIENCE = "The angler's experience"
EQUITY = "Equity among states"
STOCK = "The stock"
ECONOMY = "The economy"


def _metric(
    metric_id: str,
    name: str,
    definition: str,
    unit: Unit,
    better: Literal["higher", "lower"] | None,
    group: str | None = None,
    **more: Any,
) -> Metric:
    return Metric(metric_id, name, definition, unit, better, "median", group, **more)


SCORED = (
    _metric(
        "p_keep_one",
        "Trips that keep a fish",
        "The share of all the year's fluke trips, in open and closed seasons, that bring one home.",
        "share",
        "higher",
        EXPERIENCE,
        noun="the share of trips that keep a fish",
    ),
    _metric(
        "kept_per_trip",
        "Fish kept",
        "Fluke kept on the average trip.",
        "fish a trip",
        "higher",
        EXPERIENCE,
    ),
    _metric(
        "consumer_surplus_per_trip",
        "Angler welfare a trip",
        "Angler welfare, divided by the number of trips.",
        "dollars a trip",
        "higher",
        EXPERIENCE,
    ),
    _metric(
        "trophy_share",
        "Trophy share",
        f"The share of kept fish that are {TROPHY_INCHES} inches or longer; 0 if none is kept.",
        "share",
        "higher",
        EXPERIENCE,
    ),
    _metric(
        "trophy_fish",
        "Trophy fish kept",
        f"Kept fish of {TROPHY_INCHES} inches or longer, a year.",
        "fish",
        "higher",
        EXPERIENCE,
    ),
    _metric(
        "mean_length_kept",
        "Length of kept fish",
        "Their mean whole-inch class, about half an inch under their length; 0 if none is kept.",
        "inches",
        "higher",
        EXPERIENCE,
    ),
    _metric(
        "mean_length_released",
        "Length of released fish",
        "Their mean whole-inch class, about half an inch under their length.",
        "inches",
        None,
    ),
    _metric(
        "p_keep_one_gap",
        "Gap in trips that keep a fish",
        "The best state's share of trips that keep a fish, less the worst state's.",
        "share",
        "lower",
        EQUITY,
    ),
    _metric(
        "kept_to_released",
        "Kept for each released",
        "Fish kept for every one released.",
        "ratio",
        "higher",
        EQUITY,
    ),
    _metric(
        "kept_to_released_gap",
        "Gap in kept for each released",
        "The best state's ratio less the worst's. North Carolina, with few small fish, often sets "
        "it.",
        "ratio",
        "lower",
        EQUITY,
    ),
    _metric(
        "ssb",
        "Spawning biomass",
        "The weight of mature fish of both sexes: on 1 January or, from the latest assessment, at "
        "spawning time.",
        "weight",
        "higher",
        STOCK,
    ),
    OVERFISHING_CHANCE.in_group(STOCK),
    OVERFISHING_YEARS.in_group(STOCK),
    _metric(
        "p_not_overfishing",
        "Years without overfishing",
        "The share of years in which the true fishing rate is within its limit.",
        "share",
        "higher",
    ),
    _metric(
        "p_not_overfished",
        "Years not overfished",
        "The share of years in which spawning biomass is above half of its target.",
        "share",
        "higher",
        STOCK,
    ),
    _metric(
        "p_over_abc",
        "Years over the ABC",
        "The share of years in which the catch of all fleets exceeds the catch limit (ABC). "
        "Anglers are held to it only by rules that respond.",
        "share",
        "lower",
        STOCK,
        phrase="catch over the ABC in {} of years",
        noun="the share of years over the ABC",
    ),
    _metric(
        "released_per_trip",
        "Fish released",
        "Fluke released on the average trip, whether or not they live.",
        "fish a trip",
        "lower",
        STOCK,
    ),
    _metric(
        "harvest", "Harvest", "The weight that anglers keep, a year.", "weight", "higher", STOCK
    ),
    _metric(
        "dead_discards",
        "Dead discards",
        "The weight of anglers' released fish that die, a year.",
        "weight",
        "lower",
        STOCK,
    ),
    _metric(
        "rec_removals", "Anglers' removals", "Harvest and dead discards together.", "weight", None
    ),
    _metric(
        "total_catch",
        "Total removals",
        "The weight that commercial fishers and anglers kill, a year.",
        "weight",
        None,
        STOCK,
    ),
    _metric(
        "prop_female",
        "Female share of harvest",
        "The share of anglers' harvest, by weight, that is female; 0 if none is kept.",
        "share",
        "lower",
        STOCK,
    ),
    _metric(
        "trips",
        "Trips",
        "Trips for fluke, a year, in open and closed seasons.",
        "trips",
        "higher",
        ECONOMY,
    ),
    _metric(
        "consumer_surplus_change",
        "Angler welfare",
        "What anglers would pay, a year, to have this fishing in place of that of 2019 (the change "
        "in consumer surplus).",
        "dollars",
        "higher",
        ECONOMY,
    ),
    _metric(
        "trip_expenditure",
        "Trip costs",
        "What anglers pay for their trips, a year.",
        "dollars",
        "higher",
        ECONOMY,
    ),
    _metric(
        "sales",
        "Sales",
        "Business sales that the trips support, a year.",
        "dollars",
        "higher",
        ECONOMY,
    ),
    _metric(
        "income", "Income", "Earnings that the trips support, a year.", "dollars", "higher", ECONOMY
    ),
    _metric("jobs", "Jobs", "Jobs that the trips support.", "jobs", "higher", ECONOMY),
    _metric(
        "gdp",
        "GDP",
        "The value that the trips add to the economy, a year.",
        "dollars",
        "higher",
        ECONOMY,
    ),
)
COASTWIDE_ONLY = {
    *(
        "p_keep_one_gap",
        "kept_to_released_gap",
        "ssb",
        "total_catch",
        "harvest_limit",
        "p_over_limit",
    ),
    *("overfishing_chance", "p_overfishing", "p_not_overfishing", "p_not_overfished", "p_over_abc"),
}
# Table 2 asks for these as changes from the status quo too.
COMPARED = {
    "p_keep_one",
    "kept_per_trip",
    "kept_to_released",
    "ssb",
    "total_catch",
    "rec_removals",
    "trips",
    "consumer_surplus_change",
    "sales",
    "income",
    "jobs",
    "gdp",
}


def _lower(name: str) -> str:
    return name[0].lower() + name[1:]


# These are scored only over the first years, and all but the first only from an assessment.
AT_FIRST_ALONE = (
    _metric("fish_kept", "Fish kept a year", "The number of fluke kept, a year.", "fish", "higher"),
    _metric(
        "fish_released",
        "Throwbacks a year",
        "The number of fluke released, a year.",
        "fish",
        "lower",
        needs="start",
    ),
    _metric(
        "harvest_limit",
        "Projected harvest limit",
        "The recreational harvest limit that the Catch limits page projects.",
        "weight",
        None,
        needs="start",
    ),
    _metric(
        "p_over_limit",
        "Over the harvest limit",
        "The chance that the coast's anglers keep more than their harvest limit in a year.",
        "share",
        "lower",
        phrase="a {} chance of passing the harvest limit",
        noun="the chance of passing the harvest limit",
        needs="start",
    ),
)
# The risks are over all futures, since the middle one's share of so few years says little.
SHORT_TERM = tuple(
    replace(
        each,
        id=f"{each.id}_short",
        name=each.name if each in AT_FIRST_ALONE else f"Short-term {_lower(each.name)}",
        definition=f"{each.definition.split('. ')[0].rstrip('.')}, in the first years.",
        noun=each.noun if each in AT_FIRST_ALONE else each.noun and f"{each.noun} at first",
        group=None,
        restates=None,
        threshold=None,
        statistic="mean" if each.id in COASTWIDE_ONLY else "median",
    )
    for name in (
        *("harvest", "harvest_limit", "p_over_limit", "fish_kept", "fish_released", "trips"),
        *("p_keep_one", "p_over_abc", "overfishing_chance"),
    )
    for each in (*SCORED, *AT_FIRST_ALONE)
    if each.id == name
)
RULE_CHANGES = (
    Metric(
        "rule_changes",
        "Cycles with new rules",
        "The share of two-year cycles in which the regulations change in any state.",
        "share",
        "lower",
        "median",
    ),
    Metric(
        "rule_change_size",
        "Size of rule changes",
        "The mean change in expected harvest, up or down, in the cycles when the rules change.",
        "share",
        "lower",
        "median",
    ),
)

METRICS = (
    *SCORED,
    *SHORT_TERM,
    *RULE_CHANGES,
    *(
        _metric(
            f"{each.id}_diff",
            f"{each.name}, less the baseline's",
            f"{each.name} less that of the baseline option in the same future.",
            each.unit,
            each.better,
            difference_of=each.id,
        )
        for each in SCORED
        if each.id in COMPARED
    ),
    Metric(
        "capped_years",
        "Capped years",
        "The number of years in a future when some age of fish could not supply its catch.",
        "ratio",
        "lower",
        "mean",
        counts="had their catch capped because the stock could not supply it",
        counts_years=True,
    ),
)

BY_STATE = Breakdown(
    "state",
    "State",
    "Each state's own anglers.",
    STATES,
    tuple(
        m.id for m in (*SCORED, *SHORT_TERM) if m.id.removesuffix("_short") not in COASTWIDE_ONLY
    ),
)

SERIES = (
    Series("p_keep_one_yearly", "Trips that keep a fish", "share"),
    Series("trips_yearly", "Trips", "trips"),
    Series("rec_removals_yearly", "Anglers' removals", "weight"),
    BIOMASS_RATIO,
    Series("catch", "Total removals", "weight"),
    F_RATIO,
)
