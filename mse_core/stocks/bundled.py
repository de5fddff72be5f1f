"""The stocks that ship with the product. Each file in `data/` names its sources."""

import tomllib
from functools import cache
from importlib.resources import files

from mse_core.stocks.stock import Stock

BUNDLED = ("summer_flounder", "scup", "butterfish")


@cache
def bundled_stock(stock_id: str) -> Stock:
    text = (files("mse_core.stocks") / "data" / f"{stock_id}.toml").read_text(encoding="utf-8")
    return Stock.model_validate(tomllib.loads(text))
