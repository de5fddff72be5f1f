"""The limits that were really adopted for the later bundled stocks."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

from mse_core.studies.declarations import UserStockLevel


@cache
def _all() -> dict[str, Any]:
    path = files("mse_core.studies.control_rules") / "data" / "adopted.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


def adopted_for(stock_level: str) -> dict[str, Any]:
    return {} if isinstance(stock_level, UserStockLevel) else dict(_all().get(stock_level, {}))
