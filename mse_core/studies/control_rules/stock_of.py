"""A scenario's stock, whether bundled or a user's."""

from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Stock
from mse_core.studies.declarations import UserStockLevel

# The report's sigma for the yearly slide of summer flounder's selectivity, and the stocks that
# have the observed one in its place.
REPORT_SWING = 0.15
STOCKS_WITH_REPORT_SWING = ("summer_flounder", "summer_flounder_2025", "atlantic_mackerel")


def stock_of(level: str) -> Stock:
    return level.stock if isinstance(level, UserStockLevel) else bundled_stock(level)


def with_report_swing(stock: Stock) -> Stock:
    slide = stock.variability.selectivity.model_copy(update={"sigma": REPORT_SWING})
    variability = stock.variability.model_copy(update={"selectivity": slide})
    return stock.model_copy(update={"variability": variability})
