"""A scenario's stock, whether bundled or a user's."""

from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Stock
from mse_core.studies.declarations import OwnLevel


def stock_of(level: str) -> Stock:
    return level.stock if isinstance(level, OwnLevel) else bundled_stock(level)
