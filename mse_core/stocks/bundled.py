"""The stocks that ship with the product. Each file in `data/` names its sources."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from mse_core.stocks.stock import Stock, read_stock

REPORT_STOCKS = ("summer_flounder", "scup", "butterfish")  # as in Wiedenmann (2019)
SUPERSEDED = ("butterfish_2020",)
RECENT_STOCKS = (
    *("summer_flounder_2025", "scup_2025", "black_sea_bass_2025", "bluefish_2025"),
    *("atlantic_mackerel", "butterfish_2024"),
    *("atlantic_herring_2024", "redfish_2025", "white_hake_2025", "gom_haddock_2024"),
)
# A user could give a stock any other id before it was bundled, and so still can. Theirs is used.
RESERVED_STOCKS = (*REPORT_STOCKS, "summer_flounder_2025", *SUPERSEDED, "atlantic_mackerel")
BUNDLED = tuple(dict.fromkeys((*RESERVED_STOCKS, *RECENT_STOCKS)))


class OtherStock(NamedTuple):
    """One whose status is published, but not enough to run it."""

    name: str
    council: str
    assessed: int
    needs: str  # the file that would let it be run
    biomass_ratio: float | None = None  # over the target
    f_ratio: float | None = None  # over the limit
    multiplier: float | None = None  # Ismooth's, if it has no model


def _data(name: str) -> dict[str, Any]:
    path = files("mse_core.stocks") / "data" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


@cache
def bundled_stock(stock_id: str) -> Stock:
    return read_stock(stock_id, _data(stock_id))


def other_stocks() -> list[OtherStock]:
    return [OtherStock(**each) for each in _data("other_stocks")["stocks"]]
