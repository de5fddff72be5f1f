"""From an assessment to the ABC."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core.kernels import lanes
from mse_core.loop import advice
from mse_core.loop.advice import limit_change
from mse_core.stocks import derived
from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.studies.closed_loop import loop_rule
from mse_core.studies.rules.p_star import PStarRule, abc_over_ofl, ofl_sigma
from tests.support import RAMP, finished_state, one_lane, world

# (P*, OFL CV, ABC / OFL as published and by the formula); NOAA (2023), Free et al. (2023).
REAL_CASES = {
    "scup 2024": (0.49, 1.0, 43.82 / 44.74, 0.979345),
    "scup 2025": (0.49, 1.0, 39.74 / 40.58, 0.979345),
    "black sea bass 2024": (0.49, 1.0, 16.66 / 17.01, 0.979345),
    "scup and black sea bass 2022": (0.49, 1.0, 0.979394, 0.979345),
    "summer flounder 2022": (0.435, 0.6, 0.912687, 0.913245),
    "butterfish 2022": (0.35, 1.0, 0.73, 0.725568),
    "surfclam 2022": (0.47, 1.5, 0.92, 0.921532),
    "ocean quahog 2022": (0.49, 1.0, 0.979, 0.979345),
}


@pytest.mark.parametrize(
    ("p_star", "cv", "published", "exact"), REAL_CASES.values(), ids=REAL_CASES
)
def test_the_abc_matches_real_advice(p_star, cv, published, exact):
    for ratio in (abc_over_ofl(p_star, cv), advice.abc_over_ofl(p_star, ofl_sigma(cv))):
        assert ratio == pytest.approx(exact, abs=1e-6)
        assert ratio == pytest.approx(
            published, abs=0.005 if published == round(published, 2) else 0.001
        )


@given(st.floats(1e-30, 0.5) | st.just(0.0), st.floats(0.05, 3))
def test_the_loop_and_the_plots_use_the_same_buffer(p_star, cv):
    assert advice.abc_over_ofl(p_star, ofl_sigma(cv)) == pytest.approx(
        abc_over_ofl(p_star, cv), 1e-10
    )


hundredths = st.integers(0, 300).map(lambda number: number / 100)


@given(
    st.sampled_from(["linear", "step"]),
    st.dictionaries(hundredths, st.floats(0, 0.5), min_size=1),
    hundredths,
)
def test_the_loop_and_the_plots_read_a_rule_alike(shape, points, biomass):
    rule = PStarRule(shape, tuple(sorted(points.items())))
    assert advice.p_star(loop_rule(rule, 1.0), biomass) == pytest.approx(rule.p_star(biomass))


@pytest.mark.parametrize("stock_id", BUNDLED)
def test_reference_points_and_the_ofl_follow_from_the_estimates(stock_id):
    model, futures = world(stock_id)
    state, stock = finished_state(model, futures), bundled_stock(stock_id)
    estimates, given_advice, biology = (
        one_lane(state.estimates),
        one_lane(state.advice),
        stock.biology,
    )
    selectivity, first = estimates.selectivity[0], len(model.history.recruits)

    limit = stock.management.f_limit or derived.f_at_spawning_ratio(
        biology, selectivity, stock.management.spr_limit
    )
    target = estimates.mean_recruits[0] * derived.spawners_per_recruit(biology, selectivity, limit)
    assert (estimates.f_limit[0], estimates.target_biomass[0]) == pytest.approx((limit, target))

    numbers, z = estimates.survivors[0], biology.natural_mortality + limit * selectivity
    for year in range(first, first + model.management.interval):
        ofl = np.sum(limit * selectivity / z * (1 - np.exp(-z)) * numbers * biology.catch_weight)
        ratio = derived.spawning_biomass(biology, numbers, z) / target
        buffer = advice.abc_over_ofl(np.interp(ratio, [0.1, 1], [0, 0.4]), RAMP.ofl_sigma)
        assert (given_advice.ofl[year], given_advice.abc[year]) == pytest.approx(
            (ofl, ofl * buffer)
        )
        survivors = numbers * np.exp(-z)
        numbers = np.r_[estimates.mean_recruits[0], survivors[:-2], survivors[-2:].sum()]


def test_the_limit_on_change_and_the_closure_act_in_the_loop_as_in_the_calculator():
    rule = PStarRule("linear", ((0.1, 0.2), (1.0, 0.45)), closure=0.6, change_limit=0.1)
    model, futures = world("summer_flounder", years=30)
    state = finished_state(model, futures, loop_rule(rule, 1.0))
    abc, ofl = (lanes.unpack(each)[:, -30:] for each in state.advice[1::-1])
    last, this, limit = abc[:, :-1], abc[:, 1:], ofl[:, 1:]
    fished = last * this > 0
    assert 0 < fished.mean() < 1
    assert (this <= 1.1001 * last)[fished].all()
    assert (this >= 0.9999 * np.minimum(0.9 * last, limit))[fished].all()
    assert (this <= 1.0001 * limit).all()
    assert np.isclose(this, 1.1 * last)[fished].any()
    for case in [(50, 100, 200), (50, 100, 70), (150, 100, 200), (0, 100, 200), (50, 0, 200)]:
        assert limit_change(*map(float, case), 0.1) == rule.limited(*case)
