"""The limits that were really set for the later bundled stocks."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.stocks.stock import Stock


class Adopted(NamedTuple):
    limits: dict[int, dict[str, float]] = {}  # by year, and by the names of a projection's columns
    source: str = ""
    why: str = ""  # ours differ


@cache
def _all() -> dict[str, Any]:
    path = files("mse_core.studies.control_rules") / "data" / "adopted.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def bundled_id(stock: Stock) -> str:
    """Return the id of the bundled stock that this is, under whatever assumptions."""
    name = stock.provenance.futures
    return name if name in BUNDLED and bundled_stock(name).history == stock.history else ""


def adopted_for(stock: Stock) -> Adopted:
    found = dict(_all().get(bundled_id(stock), {}))
    rows = map(dict, found.pop("limits", ()))
    return Adopted({row.pop("year"): row for row in rows}, **found)
