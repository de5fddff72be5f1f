"""Where a scenario starts: in 2019 as the study did, or from the latest assessment as assumed."""

from collections.abc import Sequence

from mse_core.recreational.inputs import FIRST_YEAR, STOCK_ID
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Stock
from mse_core.studies.declarations import USUAL, Factor, Scenario, StockLevel
from mse_core.studies.recreational.abc_rules import STUDY_RULE

LATEST = "latest"
FROM_TODAY = {"start": LATEST}
START = Factor(
    "start",
    "Start",
    "The study starts in 2019. From the latest assessment, the stock and the first catch limits "
    "are those of the Catch limits page, and anglers are fitted to 2019 and 2022.",
    {str(FIRST_YEAR): f"From {FIRST_YEAR}", LATEST: "From the latest assessment"},
    default=(str(FIRST_YEAR),),
    describes_world=False,
    advanced=True,
    stock_ids=((LATEST, STOCK_ID),),
    neutral=str(FIRST_YEAR),
)
# The stock's other settings are of a biology or a schedule that this model has its own of.
ASSUMABLE = (
    *("rule", "ofl_cv", "constant_abc", "catches_set", "scale_newest", "rho", "start_sigma"),
    *("recruitment", "recruits", "recruits_above", "first_recruits", "target_biomass"),
    *("first_typical_year", "last_typical_year", "deduction", "commercial_share", "price"),
    *(
        f"{sector}_{key}"
        for sector in ("commercial", "recreational")
        for key in ("buffer", "discard_share", "discards")
    ),
)


def assessment_of(scenario: Scenario) -> Stock | None:
    level = scenario.get("start")
    if level != LATEST:
        return None
    return level.stock if isinstance(level, StockLevel) else bundled_stock(STOCK_ID)


def first_year(scenario: Scenario) -> int:
    """Return the first year in which the options apply: the first with no catch already set."""
    stock = assessment_of(scenario)
    return 1 + (stock.history.last_year + len(stock.bridging_catches) if stock else FIRST_YEAR)


def abc_rule_in(scenario: Scenario) -> str:
    level, stock = scenario.get("abc_rule", USUAL), assessment_of(scenario)
    return level if level != USUAL else stock.assumptions.rule if stock else STUDY_RULE.id


def is_from_today(scenarios: Sequence[Scenario]) -> bool:
    return all(map(assessment_of, scenarios))
