"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

from collections.abc import Mapping, Sequence

from mse_core.studies.advice_timing import timing_factors
from mse_core.studies.declarations import Factor, Option, Records, Scenario, Study
from mse_core.studies.life_histories.metrics import METRICS, SERIES, YEARS
from mse_core.studies.rules import ControlRule, PStarRule
from mse_core.studies.rules.families import RULE_FAMILIES

CVS = {0.37: "9%", 0.7: "15%", 1.0: "19%"}  # each with its buffer below the OFL, at a P* of 0.4
NO_BUFFER = ((0.0, 0.5),)
# The scenarios of the paper's runs on the timing of advice.
SENSITIVITY = {"life_history": "medium", "rho_r": "0.44", "steepness": "0.85", "spr_limit": "0.35"}
PAPERS_AVERAGING = (
    "Averaging here follows the paper, so an averaged ABC can exceed the overfishing limit (OFL), "
    "and can keep open a fishery that the rule would close. Real advice can do neither."
)
EVERY_TIMING = dict.fromkeys(("projections", "averaging", "interval"), "all")


def every_level(factor_id: str, name: str, help: str, levels: Mapping[str, str]) -> Factor:
    return Factor(factor_id, name, help, levels, default=tuple(levels))


EXPLOITATION = every_level(
    "exploitation",
    "Past fishing",
    "How hard the stock was fished before management began.",
    {"light": "Lightly fished", "moderate": "Moderately fished", "heavy": "Heavily fished"},
)
WORLD = (
    every_level(
        "life_history",
        "Life history",
        "Fish that live to about 7, 12 or 20 years.",
        {"short": "Short-lived", "medium": "Medium-lived", "long": "Long-lived"},
    ),
    EXPLOITATION,
    every_level(
        "assessment_uncertainty",
        "Assessment uncertainty",
        "High: poorer data, and lasting changes that the assessment misses.",
        {"low": "Low uncertainty", "high": "High uncertainty"},
    ),
    every_level(
        "sigma_r",
        "Recruitment variability",
        "The SD of log recruitment.",
        {"0.77": "Variability 0.77", "1.25": "Variability 1.25"},
    ),
    every_level(
        "rho_r",
        "Recruitment autocorrelation",
        "How much good years follow good ones.",
        {"0": "Autocorrelation 0", "0.44": "Autocorrelation 0.44"},
    ),
    every_level(
        "steepness",
        "Steepness",
        "The share of recruits left at a fifth of unfished biomass.",
        {"0.6": "Steepness 0.6", "0.85": "Steepness 0.85"},
    ),
    every_level(
        "spr_limit",
        "Overfishing limit",
        "The limit F leaves this share of spawners per recruit.",
        {"0.35": "Limit at 35%", "0.45": "Limit at 45%"},
    ),
)


class LifeHistories(Study):
    id = "life-histories"
    title = "Life histories"
    question = "Which kind of rule is robust, whatever the fish?"
    source = "Wiedenmann, Wilberg, Sylvia and Miller (2017)"
    caveat = "The fish are generic, and the ABC is caught exactly. Pooled scenarios count equally."
    disagreements = (
        "Biomass and catch, over their MSY levels, run higher than published for every rule alike. "
        "The cause is not known: stochastic MSY levels would widen the gap, not close it.",
        "More years are overfished than published, where past fishing was light or moderate. The "
        "paper does not define the true target, and the one assumed here may be higher than the "
        "paper's.",
    )
    documentation = "generic-fish"
    version = 2
    factors = (*WORLD, *timing_factors(projections="no", interval="2"))
    pooled = tuple(factor.id for factor in WORLD)
    options = (
        Option("ofl", "No buffer", PStarRule("step", NO_BUFFER), "The ABC is the OFL."),
        *(
            Option(
                f"ramp_cv{100 * cv:.0f}",
                f"Buffer of {CVS[cv]} or more",
                PStarRule("linear", ((0.1, 0.0), (1.0, 0.4)), cv),
                "The buffer widens as the stock falls below its target.",
                gives_way=True,
                tag=f"Ramp, CV {cv}",
            )
            for cv in CVS
        ),
        *(
            Option(
                f"fixed_cv{100 * cv:.0f}",
                f"Fixed buffer of {CVS[cv]}",
                PStarRule("step", ((0.0, 0.4),), cv),
                gives_way=True,
                tag=f"CV {cv}",
            )
            for cv in CVS
        ),
        Option("f75", "75% of limit F", PStarRule("step", NO_BUFFER, f_share=0.75)),
    )
    featured_option = "ofl"
    option_noun = "rule"
    option_help = (
        "A ramp cuts P*, the accepted chance of overfishing, as the stock falls. A larger CV "
        "widens the buffer."
    )
    definition_type = ControlRule
    families = RULE_FAMILIES
    usual_search = {"start": "ramp_cv100", "limits": [["overfishing_chance", "<=", 0.3]]}
    usual_tuning = {
        "family": "scaled",
        "start": "ramp_cv100",
        "targets": [["overfishing_chance", 0.2]],
    }
    metrics = METRICS
    reward = "catch_long_ratio"
    risks = ("years_overfished", "overfishing_chance")
    series = SERIES
    series_help = (
        "Overfishing is fishing above the limit rate. The target is spawners per recruit at that "
        "limit times the mean recruits so far, and a stock is overfished below half of it."
    )
    status = ("ssb_ratio", "f_ratio")
    stability = "avg_catch_change"
    key_metrics = (reward, "overfishing_chance", "years_overfished", "ssb_ratio_long", stability)
    years = YEARS
    replicates = block_size = 48
    shipped_trajectories = 16
    precomputed = ({}, {**SENSITIVITY, **EVERY_TIMING})
    seconds_per_replicate = 0.003

    def simulate(
        self, scenario: Scenario, definitions: Sequence[ControlRule], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.life_histories.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        return [PAPERS_AVERAGING] if any(each["averaging"] == "yes" for each in scenarios) else []
