"""Estimates, synthetic histories and warnings."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import Comparison, InputError, open_stock, run
from mse_core.equations import beverton_holt
from mse_core.stocks import derived
from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.stocks.completion import complete
from mse_core.stocks.draft import draft_of
from mse_core.stocks.estimation import fit_recruitment
from mse_core.stocks.review import checks_of, warnings_of


@pytest.mark.parametrize("steepness", [0.45, 0.85])
def test_the_fit_recovers_the_mean_curve(steepness):
    random = np.random.default_rng(4)
    spawners = random.uniform(50, 2000, 3000)
    noise = random.lognormal(-0.18, 0.6, 3000)
    recruits = beverton_holt(spawners, 1000, 2000, steepness) * noise
    assert fit_recruitment(spawners, recruits, 2.0) == pytest.approx((steepness, 1000), rel=0.04)


def test_without_contrast_steepness_is_near_its_prior():
    recruits = np.random.default_rng(4).lognormal(7, 0.3, 30)
    assert fit_recruitment(np.full(30, 900.0), recruits, 2.0)[0] == pytest.approx(0.79, abs=0.02)


@settings(max_examples=12)
@given(st.floats(0.08, 1.2), st.floats(0.1, 0.9), st.floats(0.4, 1), st.floats(0.7, 1.5))
def test_a_life_history_ends_at_its_depletion_and_can_be_assessed(m, depletion, h, late):
    traits = {"growth_rate": m / 1.2, "largest_weight": 4, "maturity_age": late / m + 0.5}
    try:
        stock = open_stock(mortality=m, depletion=depletion, steepness=h, **traits)
    except InputError as error:
        message = str(error)
        stock = None
    if stock is None:
        assert "this fishery can take" in message
        return
    assert derived.rebuilt(stock)[0][-1] == pytest.approx(
        depletion * derived.derive(stock).unfished_biomass, rel=0.01
    )
    assert stock.label.endswith("(synthetic history)")
    chosen = {"factors": {"stock": "own"}, "stocks": {"own": stock}, "options": ["alt1"]}
    scores = run(Comparison("control-rules", replicates=8, **chosen), use_cache=False).scores()
    assert np.isfinite(scores.drop(columns=["mohn_rho", "ofl_error"]).select_dtypes("number")).all(
        axis=None
    )
    assert scores.failed_fits.mean() < 0.5


@pytest.mark.parametrize("stock_id", BUNDLED[3:])
def test_the_recent_stocks_pass_every_check_of_their_figures(stock_id):
    failed = [check.name for check in checks_of(bundled_stock(stock_id)) if check.warning]
    # Butterfish's target goes with a far higher limit F, and its selectivity is a mean over years.
    known = ["Catch", "Target"] * (stock_id == "butterfish_2024")
    assert [name.split()[0] for name in failed] == known


@pytest.mark.parametrize(
    ("key", "factor", "message"),
    [
        ("recruits", 1000, "factor of 1,000"),
        ("recruits", 0.001, "factor of 1,000"),
        ("catch", 2.2046, "factor of 2.2046"),
        ("spawning_biomass", 1.5, "computes 0.703"),
    ],
)
def test_slips_of_units_are_pointed_out(key, factor, message):
    draft = draft_of(bundled_stock("summer_flounder"))
    draft.values[key] = {year: factor * value for year, value in draft.values[key].items()}
    assert message in warnings_of(complete(draft))[0]
    assert ("units" in warnings_of(complete(draft))[0]) == ("factor" in message)
