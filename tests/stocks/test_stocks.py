import numpy as np
import pytest
from pydantic import ValidationError

from mse_core.stocks.bundled import BUNDLED, REPORT_STOCKS, bundled_stock
from mse_core.stocks.derived import derive
from mse_core.stocks.stock import Stock


@pytest.mark.parametrize(
    ("stock_id", "limit"), list(zip(BUNDLED, (0.48, 0.23, 0.81, 0.49, 0.86, 0.2), strict=True))
)
def test_the_true_limit_follows_from_the_biology(stock_id, limit):
    assert derive(bundled_stock(stock_id)).f_limit == pytest.approx(limit, abs=0.005)


@pytest.mark.parametrize("stock_id", BUNDLED)
def test_the_rebuilt_stock_is_near_the_published_one(stock_id):
    stock = bundled_stock(stock_id)
    assert derive(stock).recruit_scale == pytest.approx(
        1, abs=0.06 if stock_id in REPORT_STOCKS else 0.2
    )
    np.testing.assert_allclose(derive(stock).selectivity, stock.fishery.selectivity, atol=0.16)


def test_lists_of_unequal_length_are_refused():
    figures = bundled_stock("scup").model_dump()
    figures["history"]["catch"] = figures["history"]["catch"][1:]
    with pytest.raises(ValidationError, match="by year differ in length"):
        Stock.model_validate(figures)
