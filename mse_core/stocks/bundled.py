"""The stocks that ship with the product. Each file in `data/` names its sources."""

import tomllib
from functools import cache
from importlib.resources import files

from mse_core.stocks.stock import Stock, read_stock

REPORT_STOCKS = ("summer_flounder", "scup", "butterfish")  # as in Wiedenmann (2019)
RECENT_STOCKS = ("summer_flounder_2025", "butterfish_2020", "atlantic_mackerel")
BUNDLED = (*REPORT_STOCKS, *RECENT_STOCKS)


@cache
def bundled_stock(stock_id: str) -> Stock:
    text = (files("mse_core.stocks") / "data" / f"{stock_id}.toml").read_text(encoding="utf-8")
    return read_stock(stock_id, tomllib.loads(text))
