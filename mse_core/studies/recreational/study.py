"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from mse_core.errors import InputError, one_of
from mse_core.recreational.inputs import (
    ADVICE_INTERVAL,
    CYCLES,
    FIRST_YEAR,
    INCHES,
    STATES,
    STOCK_ID,
    YEARS,
    fitted,
    read_inputs,
)
from mse_core.recreational.steps import REGIONS
from mse_core.stocks.bundled import bundled_stock
from mse_core.studies.control_rules.assumptions import catches_note, change_text, recorded
from mse_core.studies.control_rules.stock_of import assumed_keys
from mse_core.studies.declarations import Factor, Metric, Option, Records, Scenario, Study, Timeline
from mse_core.studies.productivity import PRODUCTIVITY
from mse_core.studies.recreational.abc_rules import ABC_RULE, KNOWN, rule_of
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
from mse_core.studies.recreational.start_factor import (
    ASSUMABLE,
    FROM_TODAY,
    START,
    abc_rule_in,
    assessment_of,
    first_year,
    is_from_today,
)

FIRST_KEY_METRICS = ("harvest_short", "harvest_limit_short", "p_over_limit_short")
NOT_COMPARABLE = (
    "Years without overfishing are not comparable. Here overfishing is leaving under 35% of the "
    "spawners per recruit. Under several options the source's stock sits at that equilibrium while "
    "its median future never overfishes, and its code for the fishing rate is not public."
)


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
            "Of the start in 2019. The study's gives its published results, and the other is "
            "closer to that year's catch.",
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
        START,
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
    model = "angler"
    block_size = 100
    seconds_per_replicate = 0.0015

    def simulate(
        self, scenario: Scenario, definitions: Sequence[Regulations], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.recreational.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def own_level(self, factor_id: str, scenario: Scenario) -> str:
        return abc_rule_in(scenario)

    def idle_factors(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        return ("calibration",) * is_from_today(scenarios)

    def check_assumptions(self, scenarios: Sequence[Scenario], assumed: Mapping[str, Any]) -> None:
        for key in (key for key in assumed if key not in ASSUMABLE):
            raise InputError("an assumption of this study", key, one_of(ASSUMABLE))
        if assumed.get("rule", next(iter(KNOWN))) not in KNOWN:
            raise InputError("the assumption rule", assumed["rule"], one_of(KNOWN))

    def inputs(self, scenario: Scenario) -> str:
        if not (stock := assessment_of(scenario)):
            return _data_digest()
        return repr([_data_digest(), stock.checksum, fitted()])

    def effective_levels(self, scenario: Scenario) -> dict[str, str]:
        levels = super().effective_levels({**scenario, "abc_rule": abc_rule_in(scenario)})
        if "abc_rule" in levels and levels["abc_rule"] not in ABC_RULE.levels:
            levels["abc_rule"] = repr(rule_of(levels["abc_rule"]).settings())  # but not its name
        return {k: level for k, level in levels.items() if k not in self.idle_factors([scenario])}

    def scored_years(self, metric: Metric, scenario: Scenario) -> range:
        if metric.id.endswith("_short"):
            return range(ADVICE_INTERVAL if assessment_of(scenario) else FIRST_YEARS)
        # Beside those of the first years, every other score needs its period too.
        years = range(YEARS) if assessment_of(scenario) else super().scored_years(metric, scenario)
        return years if metric in RULE_CHANGES else years[-SCORED_YEARS:]

    def leading_reward(self, scenarios: Sequence[Scenario]) -> str:
        return "harvest_short" if is_from_today(scenarios) else self.reward

    def leading_risks(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        return (
            ("overfishing_chance", "p_over_limit_short") if is_from_today(scenarios) else self.risks
        )

    def added_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        added = []
        if any(map(assessment_of, scenarios)):
            added += [metric.in_group("The first years") for metric in SHORT_TERM]
        if any(regulations_of(option).response for option in options):
            added += [metric.in_group("Changing rules") for metric in RULE_CHANGES]
        return added

    def opening_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        names = self.key_metrics
        if is_from_today(scenarios):
            names = (*FIRST_KEY_METRICS, "overfishing_chance", self.reward)
        if any(regulations_of(option).response for option in options):
            names = (*names[:-1], RULE_CHANGES[0].id)
        return list(map(self.metric, names))

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        found = []
        for scenario in scenarios:
            if stock := assessment_of(scenario):
                keys, own = assumed_keys(scenario["start"]), bundled_stock(STOCK_ID)
                if changes := list(filter(None, (change_text(key, stock, own) for key in keys))):
                    found.append(f"Changed assumptions: {'; '.join(changes)}.")
        return list(dict.fromkeys(found))

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        found = super().caveats(scenarios)
        for scenario in scenarios:
            first, stock = first_year(scenario), assessment_of(scenario)
            found.append(f"The options apply from {first} to {first + YEARS - 1}.")
            if stock:
                found.append(
                    f"{catches_note(stock)} The ABC and the harvest limit of {first} and "
                    f"{first + 1} are those of the Catch limits page, which are projected and not "
                    "adopted. Anglers' catches are calibrated to the surveys of 2019 and 2022, and "
                    "average shore, private and for-hire fishing."
                )
        return list(dict.fromkeys(found))

    def assumptions(self, scenarios: Sequence[Scenario]) -> dict[str, Mapping[str, Any]]:
        stock = next(filter(None, map(assessment_of, scenarios)), None)
        return {STOCK_ID: recorded(stock)} if stock else {}

    def timeline(self, scenario: Scenario) -> Timeline:
        past = read_inputs("stock")["history"]
        if stock := assessment_of(scenario):
            past = stock.history.model_dump() | {
                "target_biomass": stock.management.target_biomass,
                "f_limit": stock.provenance.stated_f_limit,
            }
        history = {
            "ssb_ratio": [each / past["target_biomass"] for each in past["spawning_biomass"]],
            "catch": past["catch"],
            "f_ratio": [each / past["f_limit"] for each in past["fishing_mortality"]],
        }
        between = len(stock.bridging_catches) if stock else 0
        return Timeline(first_year(scenario), history, years_between=between)

    def remarks(self) -> list[str]:
        from mse_core.recreational.past_years import hindcast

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
