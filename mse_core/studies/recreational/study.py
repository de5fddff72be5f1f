"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

import hashlib
from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from mse_core.recreational.inputs import CYCLES, FIRST_YEAR, INCHES, STATES, YEARS, read_inputs
from mse_core.recreational.latest import STOCK_ID, latest
from mse_core.recreational.steps import REGIONS
from mse_core.stocks.bundled import bundled_stock
from mse_core.studies.declarations import Factor, Metric, Option, Records, Scenario, Study, Timeline
from mse_core.studies.productivity import PRODUCTIVITY
from mse_core.studies.recreational.abc_rules import ABC_RULE, rule_of
from mse_core.studies.recreational.families import FAMILIES
from mse_core.studies.recreational.metrics import (
    BY_STATE,
    FIRST_YEARS,
    METRICS,
    RULE_CHANGES,
    SCORED_YEARS,
    SERIES,
    SHORT_TERM,
)
from mse_core.studies.recreational.options import (
    LATEST_RULES,
    OPTIONS,
    RESPONSIVE,
    Regulations,
    regulations_of,
)

# The settings for a question about the coming seasons, with the ABC rule that is in force.
FROM_TODAY = {"start": "latest", "calibration": "own", "abc_rule": "council_2020"}
NOT_COMPARABLE = (
    "Years without overfishing are not comparable. Here overfishing is leaving under 35% of the "
    "spawners per recruit. Under several options the source's stock sits at that equilibrium while "
    "its median future never overfishes, and its code for the fishing rate is not public."
)


def first_year(scenario: Scenario) -> int:
    """Return the first year in which the options apply."""
    return 1 + (latest().last_year if scenario.get("start") == "latest" else FIRST_YEAR)


class Recreational(Study):
    id = "recreational"
    title = "Recreational fluke rules"
    question = "What do bag, size and season limits do for anglers in each state?"
    source = "Fay (2022), the Council's summer flounder recreational discards MSE"
    caveat = (
        f"Scores are yearly means over the last {SCORED_YEARS} of {YEARS} years, unless they say "
        "otherwise. As in its source, this study emulates the stock assessment: the true "
        "overfishing limit and biomass are multiplied by one error. Anglers are held to the catch "
        "limit (ABC) only under options whose rules are reset."
    )
    disagreements = (
        "Anglers release more fish than published. The source's final program is not public, and "
        "no timing of the stock that they meet matches both its kept and its released fish.",
        NOT_COMPARABLE,
        "With fish shifting north, biomass and removals are far above the published ones. The "
        "published run probably kept the smaller stock of the scenario before it, and with that "
        "stock they agree. Both readings are shown.",
        "Biomass and total removals run a little high. An earlier version of that program bases "
        "the fishing limit on females alone, which would account for the removals.",
    )
    documentation = "recreational"
    version = 1
    # As in the source, every scenario meets the same recruitments and errors.
    factors = (
        Factor(
            "scenario",
            "Scenario",
            "Less catch: MRIP, the angler survey, overstates catch, so the stock is smaller too.",
            {
                "base": "Base case",
                "mrip_bias": "Less catch than surveyed",
                "shift": "Fish shift north",
                "shift_as_published": "Shift, with a smaller stock",
            },
            default=("base",),
            describes_world=False,
        ),
        Factor(
            "calibration",
            "Calibration",
            "The study's gives its published results. The other is closer to the catch of 2019.",
            {"source": "The study's calibration", "own": "Fitted to 2019"},
            default=("source",),
            describes_world=False,
        ),
        Factor(
            "release_mortality",
            "Release mortality",
            "The share of released fish that die.",
            {"0.1": "Release mortality 0.1"},
            default=("0.1",),
            describes_world=False,
            bounds=(0.0, 1.0),
        ),
        replace(PRODUCTIVITY, describes_world=False, advanced=True, neutral="average"),
        ABC_RULE,
        Factor(
            "start",
            "Start",
            "The study starts in 2019. From the latest assessment, the years since then follow the "
            "real recruits and regulations, and the options apply after them.",
            {str(FIRST_YEAR): f"From {FIRST_YEAR}", "latest": "From the latest assessment"},
            default=(str(FIRST_YEAR),),
            describes_world=False,
            advanced=True,
            neutral=str(FIRST_YEAR),
        ),
    )
    breakdown = BY_STATE
    options, more_options = OPTIONS, RESPONSIVE
    featured_option = "alt2"
    option_noun = "option"
    option_help = "Each sets every state's bag, size and season for fluke (summer flounder)."
    definition_type = Regulations
    families = FAMILIES
    usual_search = {"aim": "consumer_surplus_change", "limits": [["rec_removals", "<=", 5000]]}
    usual_tuning = {"family": "season", "targets": [["rec_removals", 5000]]}
    metrics = METRICS
    reward = "p_keep_one"
    risks = ("p_over_abc", "overfishing_chance")
    key_metrics = ("p_keep_one", *risks, "kept_per_trip", "trips")
    in_force = {LATEST_RULES: "the latest rules"}
    series = SERIES
    profiles = dict.fromkeys(("kept", "released"), len(STATES) * len(INCHES)) | {
        "steps": len(REGIONS) * CYCLES
    }
    series_help = (
        "Overfishing is fishing above the limit rate, Fmsy; a stock is overfished below half of "
        "its target biomass, Bmsy. The history is a real assessment's, against its own limit and "
        "target; this model measures both differently, so the lines need not meet."
    )
    status = ("ssb_ratio", "f_ratio")
    years = YEARS
    replicates = 200
    precomputed = (
        {"scenario": ("base", "mrip_bias", "shift"), "calibration": "all"},
        {"scenario": "shift_as_published"},
        FROM_TODAY,
    )
    block_size = 100
    seconds_per_replicate = 0.0015

    def simulate(
        self, scenario: Scenario, definitions: Sequence[Regulations], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.recreational.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def inputs(self, scenario: Scenario) -> str:
        if scenario.get("start") != "latest":
            return _data_digest()
        return repr([_data_digest(), latest(), read_inputs("past_regulations")])

    def effective_levels(self, scenario: Scenario) -> dict[str, str]:
        levels = super().effective_levels(scenario)
        if "abc_rule" in levels and levels["abc_rule"] not in ABC_RULE.levels:
            levels["abc_rule"] = repr(rule_of(levels["abc_rule"]).settings())  # but not its name
        return levels

    def scored_years(self, metric: Metric) -> range:
        if metric in SHORT_TERM:
            return range(FIRST_YEARS)
        return super().scored_years(metric)[-SCORED_YEARS:]

    def added_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        added = []
        if any(each.get("start") == "latest" for each in scenarios):
            added += [metric.in_group("The first three years") for metric in SHORT_TERM]
        if any(regulations_of(option).response for option in options):
            added += [metric.in_group("Changing rules") for metric in RULE_CHANGES]
        return added

    def opening_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        metrics = super().opening_metrics(scenarios, options)
        if any(regulations_of(option).response for option in options):
            metrics[-1] = RULE_CHANGES[0]
        return metrics

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        found = super().caveats(scenarios)
        for first in sorted(set(map(first_year, scenarios))):
            text = f"The options apply from {first} to {first + YEARS - 1}."
            if first > FIRST_YEAR + 1:
                text += (
                    f" Only total catches are at hand for {FIRST_YEAR + 1} to {first - 1}, so 55% "
                    "of each is taken to be commercial."
                )
            found.append(text)
        return found

    def timeline(self, scenario: Scenario) -> Timeline:
        past = read_inputs("stock")["history"]
        if scenario.get("start") == "latest":
            stock = bundled_stock(STOCK_ID)
            past = stock.history.model_dump() | {
                "target_biomass": stock.management.target_biomass,
                "f_limit": stock.provenance.stated_f_limit,
            }
        history = {
            "ssb_ratio": [each / past["target_biomass"] for each in past["spawning_biomass"]],
            "catch": past["catch"],
            "f_ratio": [each / past["f_limit"] for each in past["fishing_mortality"]],
        }
        return Timeline(first_year(scenario), history)

    def remarks(self) -> list[str]:
        from mse_core.recreational.hindcast import hindcast

        sentences = []
        for level, label in self.column("calibration").levels.items():
            harvest, releases = hindcast(own=level == "own").coastwide_errors()
            sentences.append(f"{label}: harvest {harvest:+.0%}, releases {releases:+.0%}.")
        compared = " ".join(sentences).replace("-", "\N{MINUS SIGN}")
        return [f"The model's catch in {FIRST_YEAR}, against MRIP's estimates. {compared}"]


@cache
def _data_digest() -> str:
    """Of the figures alone, so that a comment or a label can change."""
    rules = {
        key: (table["states"], table.get("stand_ins"))
        for key, table in read_inputs("regulations").items()
    }
    return hashlib.sha256(
        repr([read_inputs("stock"), read_inputs("anglers"), rules]).encode()
    ).hexdigest()
