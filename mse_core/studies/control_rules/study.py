"""The study's declaration. The model is imported only to simulate, since numba is slow to load."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.bundled import BUNDLED, RECENT_STOCKS, REPORT_STOCKS, SUPERSEDED, bundled_stock
from mse_core.stocks.stock import OFL_CVS, USUAL_RULE
from mse_core.studies.advice_timing import timing_factors
from mse_core.studies.control_rules.assumptions import recorded
from mse_core.studies.control_rules.cautions import cautions_of, conditions_of
from mse_core.studies.control_rules.metrics import METRICS, SCORED_YEARS, SERIES, YEARS, real_ofl_cv
from mse_core.studies.control_rules.options import MORE_OPTIONS, OPTIONS
from mse_core.studies.control_rules.stock_of import (
    OF_COMMITTEE_ALONE,
    OVERRULES,
    STOCKS_WITH_REPORT_SWING,
    is_rebuilding,
    practice_of,
    stock_in,
    stock_of,
)
from mse_core.studies.control_rules.stresses import (
    NO_STRESS,
    STRESS_FACTORS,
    folded_factor,
    stress_of,
)
from mse_core.studies.declarations import (
    USUAL,
    Factor,
    Metric,
    Option,
    Records,
    Scenario,
    Split,
    Study,
    Timeline,
    UserStockLevel,
)
from mse_core.studies.productivity import PRODUCTIVITY
from mse_core.studies.rules import ControlRule
from mse_core.studies.rules.families import RULE_FAMILIES

# Each with the report's stocks that it is about.
DISAGREEMENTS = {
    "Summer flounder's catch varies a little more from year to year than published. It would vary "
    "much more with the report's own swings in selectivity, which are three times those observed "
    "and are not the default here.": ("summer_flounder",),
    "The catches of scup and butterfish vary more from year to year than published. The cause is "
    "not known.": ("scup", "butterfish"),
    "Stocks become overfished more often than published, above all under poor productivity. The "
    "cause is not known; the report gives neither its biomass targets nor all its inputs.": ("",),
    "Butterfish under good productivity has fewer years of overfishing than published. The cause "
    "is not known.": ("butterfish",),
}
REPORT_VERSIONS = {3: 2}  # versions that left the report's practice as it was in an earlier one


class ControlRules(Study):
    id = "control-rules"
    title = "ABC control rules"
    question = "How cautious should the catch limit be, and what does caution cost?"
    source = "Wiedenmann (2019), Fine-tuning the ABC control rule for Mid-Atlantic fisheries"
    caveat = (
        "Futures start where the stock's assessment ends, and unless a stress says otherwise "
        "the ABC is caught exactly. "
        "They compare rules, and are for exploring. Official advice comes from the agency's own "
        "projections."
    )
    disagreements = tuple(DISAGREEMENTS)
    documentation = "model"
    readings = ({}, {"selectivity_swing": "report", "stock": "summer_flounder"})
    version = 3
    factors = (
        Factor(
            "stock",
            "Stock",
            "The councils' latest assessments, and the three stocks of Wiedenmann's 2019 report.",
            {stock_id: bundled_stock(stock_id).label for stock_id in BUNDLED},
            default=("summer_flounder",),
            takes_stocks=True,
        ),
        PRODUCTIVITY,
        Factor(
            "ofl_cv",
            "OFL CV",
            "How uncertain the overfishing limit (OFL) is taken to be. More means a wider buffer.",
            {"0.6": "OFL CV 0.6", "1.0": "OFL CV 1.0", "1.5": "OFL CV 1.5"},
            default=("1.0",),
            describes_world=False,
            bounds=OFL_CVS,
            follows_stock=True,
        ),
        *timing_factors(projections="yes", interval=USUAL),
        Factor(
            "selectivity_swing",
            "Swings in selectivity",
            "How far the ages caught shift from year to year. The report's swings are three times "
            "those seen in summer flounder's real catch. This affects only the two summer "
            "flounder stocks and mackerel.",
            {"observed": "Swings as observed", "report": "Swings as in the report"},
            default=("observed",),
            describes_world=False,
            advanced=True,
            neutral="observed",
        ),
        folded_factor(
            "practice",
            "Practice",
            "A committee starts from the real assessment and the catches already set, and its "
            "advice takes a year to apply. The report starts from a known stock, and its advice "
            "applies at once.",
            {
                USUAL: "The stock's usual practice",
                "report": "Advice as in the report",
                "ssc": "Advice as the committee gives it",
            },
        ),
        folded_factor(
            "rebuild_by",
            "Rebuilding year",
            "The year by which a stock counts as rebuilt in time. The usual one is that of its "
            "plan, or else the tenth year of new ABCs.",
            {USUAL: "The stock's usual rebuilding year"},
            bounds=(1, 2300),
            whole_label="Rebuilt by {}",
        ),
        *STRESS_FACTORS,
    )
    splits = (
        Split(
            "assessment_error",
            "Assessment error",
            "Whether a future's assessments put biomass too low or too high on average.",
            {"under": "Biomass underestimated", "over": "Biomass overestimated"},
            lambda records: np.where(records["biomass_error"] > 0, "over", "under"),
        ),
    )
    options, more_options = OPTIONS, MORE_OPTIONS
    featured_option = "alt1"
    option_noun = "rule"
    option_help = (
        "A rule sets the catch limit (ABC) from the stock's size, most often by choosing P*, the "
        "accepted risk of overfishing."
    )
    definition_type = ControlRule
    families = RULE_FAMILIES
    usual_search = {"limits": [["overfishing_chance", "<=", 0.3], ["p_overfished", "<=", 0.25]]}
    usual_tuning = {"family": "scaled", "targets": [["overfishing_chance", 0.2]]}
    metrics = METRICS
    reward = "catch_long"
    risks = ("overfishing_chance", "p_overfished")
    series = SERIES
    series_help = (
        "Overfishing is fishing above the limit rate, Fmsy; a stock is overfished below half of "
        "its target biomass, Bmsy. Past fishing rates are the published ones over this model's "
        "limit, which can differ from the assessment's."
    )
    status = ("ssb_ratio", "f_ratio")
    stability = "avg_catch_change"
    key_metrics = (reward, *risks, "catch_short", stability)
    years = YEARS
    replicates = 1000
    precomputed = (
        {"stock": REPORT_STOCKS, "productivity": "all"},
        {
            "stock": REPORT_STOCKS,
            "practice": "ssc",
            "options": USUAL_RULE,
        },  # for their catch limits
        {"stock": RECENT_STOCKS[0], "productivity": "all"},
        *({"stock": stock_id} for stock_id in (*RECENT_STOCKS[1:], *SUPERSEDED)),
        {"stock": "summer_flounder", "productivity": "all", "selectivity_swing": "report"},
    )
    block_size = 64
    seconds_per_replicate = 0.0009

    def simulate(
        self, scenario: Scenario, definitions: Sequence[ControlRule], seed: int, replicates: range
    ) -> list[Records]:
        from mse_core.studies.control_rules.simulation import simulate_scenario

        return simulate_scenario(self, scenario, definitions, seed, replicates)

    def example(self) -> dict[str, Any]:
        from mse_core.studies.control_rules.example import one_future

        return one_future(self)

    def own_level(self, factor_id: str, scenario: Scenario) -> str:
        assumed = stock_in(scenario).assumptions
        projections = "no" if assumed.constant_abc else "yes"
        return {"ofl_cv": repr(assumed.ofl_cv), "projections": projections}[factor_id]

    def option_in_force(self, scenarios: Sequence[Scenario]) -> str:
        if any(practice_of(each) == "report" for each in scenarios):
            return self.options[0].id
        rules = {stock_in(each).assumptions.rule for each in scenarios}
        return rules.pop() if len(rules) == 1 else USUAL_RULE

    def baseline_phrase(self, baseline: Option, scenarios: Sequence[Scenario]) -> str:
        is_in_force = all(
            practice_of(each) == "ssc" and stock_in(each).assumptions.rule == baseline.id
            for each in scenarios
        )
        return "the rule in force" if is_in_force else super().baseline_phrase(baseline, scenarios)

    def scored_years(self, metric: Metric, scenario: Scenario) -> range:
        return SCORED_YEARS.get(metric.id) or super().scored_years(metric, scenario)

    def check_assumptions(self, scenarios: Sequence[Scenario], assumed: Mapping[str, Any]) -> None:
        if all(practice_of(each) == "report" for each in scenarios):
            for key in (key for key in assumed if key in OF_COMMITTEE_ALONE):
                allowed = "a recent stock, or practice=ssc, since the report's practice ignores it"
                raise InputError(f"the assumption {key}", assumed[key], allowed)

    def results_version(self, scenario: Scenario) -> int:
        earlier = REPORT_VERSIONS if practice_of(scenario) == "report" else {}
        return earlier.get(self.version, self.version)

    def inputs(self, scenario: Scenario) -> str:
        level = scenario["stock"]
        if practice_of(scenario) == "ssc":  # the rule in force is only the usual baseline
            return stock_in(scenario).with_parts(assumptions={"rule": USUAL_RULE}).checksum
        return (
            stock_of(level).checksum
            if isinstance(level, UserStockLevel)
            else stock_of(level).model_inputs
        )

    def effective_levels(self, scenario: Scenario) -> dict[str, str]:
        levels = super().effective_levels(scenario)
        if scenario["stock"] not in STOCKS_WITH_REPORT_SWING:
            levels.pop("selectivity_swing", None)
        levels.pop("practice", None)
        levels |= {name: self.own_level(name, scenario) for name in ("ofl_cv", "projections")}
        if practice_of(scenario) == "ssc":  # these are then among the stock's `inputs`
            levels = {name: level for name, level in levels.items() if name not in OVERRULES}
            levels["practice"] = "ssc"
        if stress_of(scenario)[0] == NO_STRESS:
            levels.pop("stress", None)
            levels.pop("severity", None)
        return levels

    def leading_risks(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        if all(is_rebuilding(stock_in(scenario)) for scenario in scenarios):
            return ("p_rebuilt", "rebuilding_year", "overfishing_chance")
        return self.risks

    def added_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        added = []
        if any(
            is_rebuilding(stock_in(s)) or s.get("rebuild_by", USUAL) != USUAL for s in scenarios
        ):
            added += [
                self.metric(each).in_group("Rebuilding")
                for each in ("p_rebuilt", "rebuilding_year")
            ]
        if any(each.get("retrospective", "ignored") != "ignored" for each in scenarios):
            added.append(self.metric("mohn_rho").in_group("Assessment"))
        return added

    def stream_key(self, scenario: Scenario) -> str:
        stock = stock_of(scenario["stock"])
        named = UserStockLevel(stock.provenance.futures)
        named.stock = stock
        return super().stream_key({**scenario, "stock": named})

    def effort(self, scenario: Scenario) -> float:
        stock = stock_of(scenario["stock"])
        years, ages = len(stock.history.recruits), len(stock.biology.maturity)
        ages = min(ages, stock.biology.model_ages or ages)
        usual = stock.management.assessment_interval
        fits = usual / (usual if scenario["interval"] == USUAL else int(scenario["interval"]))
        fits *= 1 if scenario.get("retrospective", "ignored") == "ignored" else 4
        return fits * (years + 15) / 51 * ((ages + 9) / 17) ** 2  # 1 for summer flounder

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        found = [self.caveat, *self.cautions(scenarios), *conditions_of(scenarios)]
        for level in dict.fromkeys(scenario["stock"] for scenario in scenarios):
            stock = stock_of(level)
            if stock.provenance.history == "synthetic":
                about = "has a made-up history, and is no real stock"
            else:
                about = f"is assessed to {stock.history.last_year}"
            if level not in REPORT_STOCKS and (count := len(stock.provenance.assumed)):
                verb = "is" if count == 1 else "are"
                about += f"; {count} of its values {verb} assumed, as its fact sheet shows"
            found.append(f"{stock.name} {about}.")
        return found

    def disagreements_in(self, scenarios: Sequence[Scenario]) -> list[str]:
        stocks = {scenario["stock"] for scenario in scenarios}
        return [t for t, about in DISAGREEMENTS.items() if any(s.startswith(about) for s in stocks)]

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        return cautions_of(scenarios)

    def assumptions(self, scenarios: Sequence[Scenario]) -> dict[str, Mapping[str, Any]]:
        found: dict[str, Mapping[str, Any]] = {}
        for scenario in scenarios:
            own = recorded(stock_in(scenario))
            shared = found.get(level := str(scenario["stock"]), own)
            found[level] = {key: value for key, value in shared.items() if own.get(key) == value}
        return found

    def diagnoses(self, scenario: Scenario, records: Records) -> list[str]:
        stock, cv = stock_in(scenario), real_ofl_cv(records)
        if math.isnan(cv):
            return []
        return [
            f"For {stock.name}, the simulated assessments miss the true OFL with a CV of "
            f"{cv:.0%}, where the advice assumes {stock.assumptions.ofl_cv:.0%}."
        ]

    def timeline(self, scenario: Scenario) -> Timeline:
        from mse_core.stocks.derived import derive, published_f

        stock = stock_in(scenario)
        history, derived = stock.history, derive(stock)
        target = stock.management.target_biomass
        return Timeline(
            first_year=history.last_year + 1,
            history={
                "ssb_ratio": [
                    *(each / target for each in history.spawning_biomass[:-1]),
                    stock.present_biomass_ratio,
                ],
                "catch": history.catch,
                "f_ratio": (published_f(stock) / derived.f_limit).tolist(),
            },
            label="Synthetic" if stock.provenance.history == "synthetic" else "Published",
        )
