import numpy as np
import pytest
from pydantic import ValidationError

from mse_core import STUDIES, Comparison, open_stock, project
from mse_core.stocks import library
from mse_core.stocks.bundled import BUNDLED, RECENT_STOCKS, REPORT_STOCKS, bundled_stock
from mse_core.stocks.derived import derive
from mse_core.stocks.review import checks_of
from mse_core.stocks.stock import Stock


@pytest.mark.parametrize(
    ("stock_id", "limit"), list(zip(BUNDLED[:6], (0.48, 0.23, 0.81, 0.49, 0.86, 0.2), strict=True))
)
def test_the_true_limit_follows_from_the_biology(stock_id, limit):
    assert derive(bundled_stock(stock_id)).f_limit == pytest.approx(limit, abs=0.005)


@pytest.mark.parametrize("stock_id", BUNDLED[:6])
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


@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_a_recent_stock_projects_as_it_is_and_says_what_is_weakest(stock_id):
    stock, found = bundled_stock(stock_id), project(stock_id)
    [weakness] = stock.provenance.doubts
    assert weakness in found.warnings
    assert (
        weakness
        in STUDIES["control-rules"].cautions(
            Comparison("control-rules", factors={"stock": stock_id}).scenarios
        )[0]
    )
    assert 0.5 < found.abc[1] / stock.history.catch[-1] < 5
    gap = checks_of(stock)[0].computed / stock.history.spawning_biomass[-1] - 1
    if stock_id in ("summer_flounder_2025", "atlantic_mackerel"):
        assert any(f"biomass {abs(gap):.0%} " in each for each in found.warnings)
    elif "last_numbers" in stock.provenance.estimated:
        assert abs(gap) < 0.03
    is_p_star = stock.assumptions.rule in ("council_2020", "mackerel_plan")
    assert is_p_star == (stock.provenance.council == "Mid-Atlantic")


@pytest.mark.parametrize(
    ("stock_id", "official"),
    [("redfish_2025", 1.431), ("scup_2025", 3.234), ("atlantic_herring_2024", 0.257)],
)
def test_a_retrospective_adjustment_is_applied_once(stock_id, official):
    assert bundled_stock(stock_id).present_biomass_ratio == pytest.approx(official, abs=0.001)


def test_herring_s_first_limits_are_near_the_official_ones():
    found = project("atlantic_herring_2024")
    assert (found.ofl[1], found.abc[1]) == pytest.approx((20_802, 8587), rel=0.06)
    assert "was set at 20,802" in " ".join(found.notes)


def test_a_user_s_stock_keeps_an_id_that_a_bundled_one_has_since_taken():
    own = open_stock("butterfish", name="Mine")
    carried = Comparison("control-rules", factors={"stock": "scup_2025"}, stocks={"scup_2025": own})
    assert carried.scenarios[0]["stock"].stock == own
    library.add("scup_2025", own)
    assert open_stock("scup_2025") == own
    assert Comparison("control-rules", factors={"stock": "scup_2025"}).stocks == (
        ("scup_2025", own),
    )
    library.remove("scup_2025")
    assert open_stock("scup_2025") == bundled_stock("scup_2025")
