"""A scenario's stock, whether bundled or a user's."""

from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Stock
from mse_core.studies.declarations import Scenario, UserStockLevel
from mse_core.studies.status import OVERFISHED_RATIO
from mse_core.studies.timing import USUAL

# The report's sigma for the yearly slide of summer flounder's selectivity, and the stocks that
# have the observed one in its place.
REPORT_SWING = 0.15
STOCKS_WITH_REPORT_SWING = ("summer_flounder", "summer_flounder_2025", "atlantic_mackerel")
REBUILDING_YEARS = 10


def stock_of(level: str) -> Stock:
    return level.stock if isinstance(level, UserStockLevel) else bundled_stock(level)


def practice_of(scenario: Scenario) -> str:
    chosen = scenario.get("practice", USUAL)
    return stock_of(scenario["stock"]).management.practice if chosen == USUAL else chosen


def is_rebuilding(stock: Stock) -> bool:
    """Whether it starts overfished, or below its target with a rebuilding plan."""
    return stock.present_biomass_ratio < (1 if stock.management.rebuild_by else OVERFISHED_RATIO)


def rebuilding_year(scenario: Scenario) -> int:
    """Return the year chosen, or that of the stock's plan, or else the tenth of new ABCs."""
    stock, chosen = stock_of(scenario["stock"]), scenario.get("rebuild_by", USUAL)
    bridging = len(stock.bridging_catches) * (practice_of(scenario) == "ssc")
    usual = stock.management.rebuild_by or stock.history.last_year + bridging + REBUILDING_YEARS
    return usual if chosen == USUAL else int(chosen)


def with_report_swing(stock: Stock) -> Stock:
    slide = stock.variability.selectivity.model_copy(update={"sigma": REPORT_SWING})
    variability = stock.variability.model_copy(update={"selectivity": slide})
    return stock.model_copy(update={"variability": variability})
