"""The stock of the latest assessment, in this model's terms."""

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.recreational.inputs import STOCK_ID, fitted
from mse_core.recreational.population import Growth, LengthBiology, length_biology, sex_shares
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.derived import derive


def latest_biology(growth: Growth | None = None) -> LengthBiology:
    """Spawners are counted as the assessment counts them, so that the two can be compared."""
    known, growth = bundled_stock(STOCK_ID).biology, growth or Growth(**fitted()["growth"])
    return length_biology(growth, known.spawning_time, known.maturity)


def by_sex(numbers: Array) -> Array:
    """The assessment pools the sexes, so its [replicate, age] are split as in 2019."""
    return numbers[:, None] * sex_shares()


def exploited_at(f: Array, selectivity: Array) -> Array:
    """Return [replicate, 1, age]: the pulse of fishing that leaves as many fish as this F."""
    return np.asarray(-np.expm1(-np.outer(f, selectivity))[:, None])


def assessed_year(year: int) -> tuple[Array, Array]:
    """Return the numbers and the share of them that was fished, as one replicate."""
    stock = bundled_stock(STOCK_ID)
    known, row = derive(stock), [year - stock.history.first_year]
    return by_sex(known.numbers[row]), exploited_at(known.fishing_mortality[row], known.selectivity)
