"""What the latest assessment says of the years since the study's start."""

from functools import cache
from typing import NamedTuple

from mse_core.recreational.inputs import FIRST_YEAR, read_inputs
from mse_core.stocks.bundled import bundled_stock

STOCK_ID = "summer_flounder_2025"
REAL_RULES = ("rules_2020", "rules_2021", "rules_2022", "rules_2022", "rules_2024")  # from 2020


class Latest(NamedTuple):
    """Lists run from 2019 to its last year, in thousands of fish or metric tons."""

    scale: float  # its biomass in 2019, over that in the assessment that the study started from
    recruits: tuple[float, ...]
    catch: tuple[float, ...]
    spawning_biomass: tuple[float, ...]
    next_abc: float  # already set, for the year after

    @property
    def last_year(self) -> int:
        return FIRST_YEAR + len(self.catch) - 1


@cache
def latest() -> Latest:
    stock = bundled_stock(STOCK_ID)
    history, since = stock.history, slice(FIRST_YEAR - stock.history.first_year, None)
    biomass = history.spawning_biomass[since]
    scale = biomass[0] / read_inputs("stock")["history"]["spawning_biomass"][-1]
    return Latest(
        scale, history.recruits[since], history.catch[since], biomass, stock.bridging_catches[0]
    )
