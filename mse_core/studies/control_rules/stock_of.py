"""A scenario's stock, with the factors that overrule its own values put in their place."""

from functools import lru_cache

from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Assumptions, Stock
from mse_core.studies.declarations import USUAL, Scenario, StockLevel
from mse_core.studies.status import OVERFISHED_RATIO

# The report's sigma for the yearly slide of summer flounder's selectivity, and the stocks that
# have the observed one in its place.
REPORT_SWING = 0.15
STOCKS_WITH_REPORT_SWING = ("summer_flounder", "summer_flounder_2025", "atlantic_mackerel")
REBUILDING_YEARS = 10
# Each factor that says the same thing as a stock's setting.
OVERRULES = {
    "ofl_cv": "ofl_cv",
    "projections": "constant_abc",
    "interval": "assessment_interval",
    "rebuild_by": "rebuild_by",
    "practice": "practice",
}
# The report starts from a known stock, whose recruits follow its curve, so these are not used.
OF_COMMITTEE_ALONE = (
    *("catches_set", "scale_newest", "rho", "start_sigma", "ssb_sigma", "rebuilding_exception"),
    *("recruitment", "recruits", "recruits_above", "first_recruits", "rule", "outside_catch"),
)


def stock_of(level: str) -> Stock:
    return level.stock if isinstance(level, StockLevel) else bundled_stock(level)


def stored_stock(level: str) -> Stock:
    """Return it without a comparison's assumptions."""
    return (level.stored if isinstance(level, StockLevel) else None) or stock_of(level)


def assumed_keys(level: str) -> tuple[str, ...]:
    return level.assumed if isinstance(level, StockLevel) else ()


def practice_of(scenario: Scenario) -> str:
    chosen = scenario.get("practice", USUAL)
    return stock_of(scenario["stock"]).management.practice if chosen == USUAL else chosen


def stock_in(scenario: Scenario) -> Stock:
    """A factor that is given beats an assumption of the comparison, which beats the stock's own."""
    level = scenario["stock"]
    levels = (scenario.get(factor, USUAL) for factor in OVERRULES)
    swings = scenario.get("selectivity_swing") == "report" and level in STOCKS_WITH_REPORT_SWING
    return _overruled(stock_of(level), assumed_keys(level), swings, *levels)


@lru_cache(maxsize=512)
def _overruled(
    stock: Stock,
    assumed: tuple[str, ...],
    swings: bool,
    ofl_cv: str,
    projections: str,
    interval: str,
    rebuild_by: str,
    practice: str,
) -> Stock:
    own = stock.management.practice
    management: dict[str, object] = {"practice": own if practice == USUAL else practice}
    assumptions = stock.assumptions.model_dump()
    if management["practice"] == "report":
        # A replay of the report has the report's CV and projections, whatever a committee uses.
        kept = ("ofl_cv", "constant_abc") if own == "report" else assumed
        used = {key: assumptions[key] for key in ("ofl_cv", "constant_abc") if key in kept}
        assumptions = Assumptions().model_dump() | used
    if ofl_cv != USUAL:
        assumptions["ofl_cv"] = float(ofl_cv)
    if projections != USUAL:
        assumptions["constant_abc"] = projections == "no"
    for key, level in (("assessment_interval", interval), ("rebuild_by", rebuild_by)):
        if level != USUAL:
            management[key] = int(level)
    slide = stock.variability.selectivity
    if swings:
        slide = slide.model_copy(update={"sigma": REPORT_SWING})
    return stock.with_parts(
        management=management, assumptions=assumptions, variability={"selectivity": slide}
    )


def is_rebuilding(stock: Stock) -> bool:
    """Whether it starts overfished, or below its target with a rebuilding plan."""
    return stock.present_biomass_ratio < (1 if stock.management.rebuild_by else OVERFISHED_RATIO)


def plan_years(stock: Stock) -> tuple[int, int]:
    """Return the first and last years of its plan, or else of the first ten years of new ABCs."""
    bridging = len(stock.bridging_catches) * (stock.management.practice == "ssc")
    first = stock.assumptions.rebuild_from or stock.history.last_year + bridging + 1
    return first, stock.management.rebuild_by or first + REBUILDING_YEARS - 1
