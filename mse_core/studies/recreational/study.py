"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

import hashlib
from collections.abc import Sequence
from functools import cache

from mse_core.recreational.inputs import FIRST_YEAR, INCHES, STATES, YEARS, read_inputs
from mse_core.studies.declarations import Factor, Records, Scenario, Study, Timeline
from mse_core.studies.recreational.families import FAMILIES
from mse_core.studies.recreational.metrics import BY_STATE, METRICS, SCORED_YEARS, SERIES
from mse_core.studies.recreational.options import OPTIONS, Regulations

LAST_YEAR = FIRST_YEAR + YEARS


class Recreational(Study):
    id = "recreational"
    title = "Recreational fluke rules"
    question = "What do bag, size and season limits do for anglers in each state?"
    source = "Fay (2022), the Council's summer flounder recreational discards MSE"
    caveat = (
        f"Scores are yearly means over {LAST_YEAR - SCORED_YEARS + 1} to {LAST_YEAR}, with the "
        "rules never changed. As in its source, this study emulates the stock assessment, as the "
        "true overfishing limit with an error, and nothing holds anglers to the catch limit (ABC)."
    )
    disagreements = (
        "Anglers release more fish than published. The source's final program is not public, and "
        "no timing of the stock that they meet matches both its kept and its released fish.",
        "Overfishing is more frequent than published. Here it means leaving under 35% of the "
        "spawners per recruit; how the source measures its fishing rate is not public.",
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
    )
    breakdown = BY_STATE
    options = OPTIONS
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
    series = SERIES
    profiles = dict.fromkeys(("kept", "released"), len(STATES) * len(INCHES))
    series_help = (
        "Overfishing is fishing above the limit rate, Fmsy; a stock is overfished below half of "
        "its target biomass, Bmsy. The history is the 2021 assessment's, against its own limit and "
        "target; this model measures both differently, so the lines need not meet."
    )
    status = ("ssb_ratio", "f_ratio")
    years = YEARS
    replicates = 200
    precomputed = ({"scenario": "all", "calibration": "all"},)
    block_size = 100
    seconds_per_replicate = 0.003

    def simulate(
        self, scenario: Scenario, definitions: Sequence[Regulations], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.recreational.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def inputs(self, scenario: Scenario) -> str:
        return _data_digest()

    def timeline(self, scenario: Scenario) -> Timeline:
        past = read_inputs("stock")["history"]
        history = {
            "ssb_ratio": [each / past["target_biomass"] for each in past["spawning_biomass"]],
            "catch": past["catch"],
            "f_ratio": [each / past["f_limit"] for each in past["fishing_mortality"]],
        }
        return Timeline(FIRST_YEAR + 1, history)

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
