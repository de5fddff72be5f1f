"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

from mse_core.errors import InputError, one_of
from mse_core.studies.data_precision.metrics import DATA_YEARS, METRICS, YEARS
from mse_core.studies.declarations import Definition, Factor, Option, Records, Scenario, Study
from mse_core.studies.life_histories.metrics import SERIES
from mse_core.studies.life_histories.study import EXPLOITATION, every_level
from mse_core.studies.status import BIOMASS_RATIO, F_RATIO

PSES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
LOWEST_PSE, HIGHEST_PSE = 0.05, 1.5
BOTH_READINGS = ("mean_unbiased", "inflated")


@dataclass(frozen=True)
class Precision(Definition):
    pse: float  # the standard error of anglers' catch, over the estimate

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        for key in settings.keys() - {"pse"}:
            raise InputError(f"a key of {field}", key, one_of(["name", "pse"]))
        pse = settings.get("pse")
        if (
            isinstance(pse, bool)
            or not isinstance(pse, int | float)
            or not LOWEST_PSE <= pse <= HIGHEST_PSE
        ):
            raise InputError(f"{field}.pse", pse, f"a fraction from {LOWEST_PSE} to {HIGHEST_PSE}")
        return cls(float(pse))

    def settings(self) -> dict[str, Any]:
        return {"pse": self.pse}

    def describe(self) -> str:
        return f"Anglers' catch is estimated with a standard error of {self.pse:.0%}"

    def outline(self) -> list[tuple[float, float]]:
        return [(0.5 - self.pse / 3, 0.5), (0.5 + self.pse / 3, 0.5)]


def pse_of(option: Option) -> float:
    assert isinstance(option.definition, Precision)
    return option.definition.pse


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
        "here only if catch estimates are inflated: see the Two readings view."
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
    documentation = "data-precision"
    readings = tuple({"catch_error": level} for level in BOTH_READINGS)
    version = 2
    factors = (
        Factor(
            "catch_error",
            "Catch errors",
            "As printed, errors average out. Inflated ones run high, and give the report's tables.",
            {
                "mean_unbiased": "Errors as printed",
                "median_unbiased": "Errors unbiased in the median",
                "inflated": "Inflated errors",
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
    options = tuple(Option(f"pse{100 * pse:.0f}", f"PSE {pse:.0%}", Precision(pse)) for pse in PSES)
    featured_option = "pse100"
    ranks_options = False
    option_noun = "precision level"
    option_help = (
        "The percent standard error (PSE) of anglers' estimated catch. Lower is more precise."
    )
    definition_type = Precision
    metrics = METRICS
    reward = "ssb_mre"
    risks = ("overfishing_chance",)
    series = (replace(BIOMASS_RATIO, id="status"), SERIES[1], F_RATIO)
    profiles = dict.fromkeys(["last_fit"], DATA_YEARS + YEARS)  # estimated over true biomass
    series_help = (
        "Overfishing is fishing above the limit rate. The target is the equilibrium at that rate, "
        "and a stock is overfished below half of it."
    )
    status = ("status", "f_ratio")
    own_views = ("check", "readings", "contours", "errors")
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
