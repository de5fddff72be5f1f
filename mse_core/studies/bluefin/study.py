"""The study's declaration. The model is imported only to simulate, since SciPy is slow to load."""

import hashlib
import itertools
from collections.abc import Sequence
from functools import cache

from mse_core.bluefin import inputs
from mse_core.bluefin.inputs import AREAS, FIRST_MANAGED, YEARS, fitted_values, read_inputs
from mse_core.bluefin.observations import real_observations
from mse_core.studies.bluefin.metrics import LOWEST_SAFE, METRICS, SERIES, SHORT_YEARS, SIDES
from mse_core.studies.bluefin.options import FAMILIES, OPTIONS, Procedure
from mse_core.studies.declarations import Factor, Metric, Records, Scenario, Study, Timeline

TUNINGS = {
    "pgk60": [["pgk_east", 0.6], ["pgk_west", 0.6]],
    "br30": [["br30_east", 1.5], ["br30_west", 1.25]],
}
POOLED_CATCH = (
    "Catch depends greatly on the level of recruitment, so a median over the levels hides a wide "
    "spread. The table gives the lowest and the highest level's median beside it."
)
GRID = (
    Factor(
        "recruitment",
        "Recruitment",
        "It may have shifted to a new regime, and may shift back in 2030.",
        {"1": "Shifted regime", "2": "One regime", "3": "Shifts back"},
        tuple(inputs.RECRUITMENT),
    ),
    Factor(
        "biology",
        "Biology",
        "A: early maturity. B: later maturity, and more deaths in old age.",
        {"A": "Biology A", "B": "Biology B"},
        tuple(inputs.BIOLOGY),
    ),
    Factor(
        "scale",
        "Scale",
        "ICCAT's aims for past spawning biomass: 15 or 50 kt in the West, 200 or 400 in the East.",
        {
            "--": "Small West, small East",
            "-+": "Small West, large East",
            "+-": "Large West, small East",
            "++": "Large West, large East",
        },
        tuple(inputs.SCALE),
    ),
)


class Bluefin(Study):
    id = "bluefin"
    title = "Bluefin tuna"
    question = "Which procedure best sets catch limits for two stocks that mix?"
    source = "ICCAT (2021), Mathematical descriptions for candidate management procedures"
    published_in = "ICCAT (2022), papers for the May and October meetings of Panel 2"
    caveat = "This is an illustrative model, not ICCAT's. It gives neither stock status nor advice."
    ranks_published = False
    disagreements = (
        "Only the adopted procedure has a matching published result. The others were revised after "
        "the specification that is followed here, so their published catches check the magnitude "
        "alone.",
        "The published order is no test. In May 2022, six of the eight procedures caught between "
        "29.2 and 31.2 kt a year in the East.",
        "The model is calibrated to ICCAT's, so agreement is no validation. Under the adopted "
        "procedure the risks and the West's catch are close to ICCAT's, and the East's median "
        "catch is about a quarter higher. The cause of that gap is not known.",
    )
    documentation = "bluefin"
    version = 2
    factors = (
        Factor(
            "tuning",
            "Tuning",
            "Procedures are compared fairly only at equal risk.",
            {"pgk60": "Tuned to 60% healthy", "br30": "Tuned to final biomass"},
            ("pgk60",),
            describes_world=False,
        ),
        *GRID,
    )
    pooled = tuple(factor.id for factor in GRID)
    weighted = True
    options = OPTIONS
    featured_option = "br"
    option_noun = "procedure"
    option_help = "Each turns abundance indices into an East and a West catch limit (TAC)."
    definition_type = Procedure
    families = FAMILIES
    usual_search = {
        "limits": [
            [f"{name}_{area}", ">=", v]
            for name, v in (("pgk", 0.6), ("ld", LOWEST_SAFE))
            for area in AREAS
        ]
    }
    usual_tuning = {"targets": [["pgk_east", 0.7], ["pgk_west", 0.7]]}
    metrics = METRICS
    scores_help = (
        "Healthy counts futures, a low point is the 15th percentile, and any other score is the "
        "middle future's. Operating models count by their weights."
    )
    sides = SIDES
    reward, risks, status = SIDES[0].reward, SIDES[0].risks, SIDES[0].status
    stability = "varc_east"
    key_metrics = ("avc30_east", "avc30_west", "pgk_east", "pgk_west", "ld_east", "ld_west")
    series = SERIES
    series_help = "Biomass is by stock and catch by area. MSY is the maximum sustainable yield."
    years = YEARS
    model = "bluefin"
    replicates = block_size = 48
    precomputed = ({"tuning": "all"},)
    seconds_per_replicate = 0.001

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        return [self.caveat]

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        pooled = len({each["recruitment"] for each in scenarios}) > 1
        return [*super().caveats(scenarios), *([POOLED_CATCH] if pooled else [])]

    def simulate(
        self, scenario: Scenario, definitions: Sequence[Procedure], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.bluefin.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def prepare(self) -> None:
        from mse_core.bluefin.operating_model import operating_model

        for levels in itertools.product(*(factor.levels for factor in GRID)):
            operating_model(*levels)
        Procedure("dfo_f01").steps(real_observations(), Procedure("dfo_f01").values("pgk60"))

    def scored_years(self, metric: Metric, scenario: Scenario) -> range:
        first = {"pgk": self.years - 1, "ld": SHORT_YEARS}.get(metric.id.partition("_")[0])
        return range(0) if first is None else range(first, self.years)

    def leading_risks(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        return (*self.risks, "ld_east")

    def weight(self, scenario: Scenario) -> float:
        recruitment, biology, scale = (scenario[factor.id] for factor in GRID)
        return inputs.RECRUITMENT[recruitment] * inputs.BIOLOGY[biology] * inputs.SCALE[scale]

    def inputs(self, scenario: Scenario) -> str:
        return _data_digest()

    def timeline(self, scenario: Scenario) -> Timeline:
        past = read_inputs("observed")["catch"]
        return Timeline(FIRST_MANAGED, {f"catch_{area}": past[area] for area in AREAS})


@cache
def _data_digest() -> str:
    parts = [
        read_inputs("biology"),
        read_inputs("observed"),
        read_inputs("calibration"),
        *map(fitted_values, ("conditioned", "network", "tuned")),
    ]
    return hashlib.sha256(repr(parts).encode()).hexdigest()
