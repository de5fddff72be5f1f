"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from mse_core.studies.data_precision.metrics import DATA_YEARS, METRICS, YEARS
from mse_core.studies.data_precision.options import OPTIONS, Precision
from mse_core.studies.declarations import Factor, Records, Scenario, Study
from mse_core.studies.life_histories.metrics import SERIES
from mse_core.studies.life_histories.study import EXPLOITATION, every_level
from mse_core.studies.status import BIOMASS_RATIO, F_RATIO

WHY_LESS_OVERFISHING = (
    "Poor data are not safer. If errors average out, most estimates of catch are low, so limits "
    "are set low and overfishing falls. If they run high, it rises steeply."
)
BOTH_READINGS = ("mean_unbiased", "inflated")


def _extra(factor_id: str, name: str, help: str, levels: Mapping[str, str], **more: Any) -> Factor:
    """Off by default, which is its first level."""
    return Factor(
        factor_id,
        name,
        help,
        levels,
        tuple(levels)[:1],
        describes_world=False,
        advanced=True,
        **more,
    )


class DataPrecision(Study):
    id = "data-precision"
    title = "Data precision"
    question = "How imprecise can recreational catch estimates be before management suffers?"
    source = "Wiedenmann (2014), in the proceedings of the ACCSP workshop on percent standard error"
    caveat = (
        "The fish are generic. The report's main finding, that bias grows with the PSE, appears "
        "here only if catch estimates run high."
    )
    disagreements = (
        "With catch errors as the report prints them, biomass is biased slightly down at every "
        "PSE, where the report finds it biased up. Its tables are matched only with a sign "
        "reversed.",
        "Errors in recruits and in F are larger than published, and biomass and catch are lower. "
        "The report does not state how much recruitment varies, and it may have varied less there.",
        "For the slow life history, the report's printed limit F is lower than its other "
        "parameters give. This product computes the limit.",
    )
    documentation = "generic-fish"
    readings = tuple({"catch_error": level} for level in BOTH_READINGS)
    version = 2
    factors = (
        Factor(
            "catch_error",
            "Catch errors",
            "The report says that they average out, but its tables are matched if they run high.",
            {
                "mean_unbiased": "Errors average out",
                "median_unbiased": "Half of errors are high",
                "inflated": "Errors run high",
            },
            default=("mean_unbiased",),
            describes_world=False,
        ),
        every_level(
            "life_history",
            "Life history",
            "How fast the fish grow, mature and die.",
            {
                "fast": "Fast life history",
                "medium": "Medium life history",
                "slow": "Slow life history",
            },
        ),
        EXPLOITATION,
        every_level(
            "rec_share",
            "Anglers' share",
            "Their share of the catch.",
            {share: f"Anglers take {float(share):.0%}" for share in ("0.3", "0.6", "0.9")},
        ),
        _extra(
            "varying_m",
            "Natural mortality",
            "The assessment always takes it as constant.",
            {"no": "Constant M", "yes": "Varying M"},
        ),
        _extra(
            "age_sample",
            "Anglers' fish aged",
            "The report ages 120 to 200 a year.",
            {"report": "As in the report", **{n: f"{n} fish aged" for n in ("40", "20", "10")}},
        ),
        _extra(
            "implementation_error",
            "Implementation error",
            "How far anglers' catch strays from their share of the limit.",
            {"fixed": "Strays by 20%", "with_pse": "Strays by the PSE"},
        ),
        _extra(
            "catch_target",
            "Catch target",
            "The catch aimed at, as a share of the ABC.",
            {"1.0": "Catch target 1.0"},
            bounds=(0.25, 1.0),
        ),
    )
    pooled = ("life_history", "exploitation", "rec_share")
    options = OPTIONS
    featured_option = "pse100"
    ranks_options = False
    option_noun = "precision level"
    option_help = (
        "The percent standard error (PSE) of anglers' estimated catch. Lower is more precise."
    )
    definition_type = Precision
    metrics = METRICS
    reward = "ssb_mre"
    stability = "ssb_mare"
    risks = ("overfishing_chance",)
    key_metrics = ("ssb_mre", "ofl_mre", "ssb_mare", "catch_ratio", "overfishing_chance")
    series = (replace(BIOMASS_RATIO, id="status"), SERIES[1], F_RATIO)
    profiles = dict.fromkeys(["last_fit"], DATA_YEARS + YEARS)  # estimated over true biomass
    series_help = (
        "Overfishing is fishing above the limit rate. The target is the equilibrium at that rate, "
        "and a stock is overfished below half of it."
    )
    status = ("status", "f_ratio")
    years = YEARS
    replicates, block_size = 192, 96
    shipped_trajectories = 48
    precomputed = (
        {"catch_error": BOTH_READINGS},
        {
            "catch_error": BOTH_READINGS,
            "varying_m": "yes",
            "life_history": "medium",
            "exploitation": "moderate",
        },
    )
    seconds_per_replicate = 0.002

    def simulate(
        self, scenario: Scenario, definitions: Sequence[Precision], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.data_precision.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        even = all(scenario["catch_error"] == "mean_unbiased" for scenario in scenarios)
        return [WHY_LESS_OVERFISHING] if even else []
