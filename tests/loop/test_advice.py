"""From an assessment to the ABC."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import norm

from mse_core import Comparison
from mse_core.kernels import lanes
from mse_core.loop.advice import rule as advice
from mse_core.loop.advice.rule import limit_change
from mse_core.stocks import dynamics
from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.stocks.derived import derive
from mse_core.studies.rules.p_star import PStarRule, ofl_sigma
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
    ratio = advice.abc_over_ofl(p_star, ofl_sigma(cv))
    assert ratio == pytest.approx(exact, abs=1e-6)
    assert ratio == pytest.approx(
        published, abs=0.005 if published == round(published, 2) else 0.001
    )


@given(st.floats(1e-30, 0.5) | st.just(0.0), st.floats(0.05, 3))
def test_the_buffer_is_the_lognormal_quantile(p_star, cv):
    expected = np.exp(norm.ppf(p_star) * ofl_sigma(cv))
    assert advice.abc_over_ofl(p_star, ofl_sigma(cv)) == pytest.approx(expected, 1e-10)


# F over its limit, by B over its trigger: Free and others (2023), and ICES's advice rule.
OTHER_COUNCILS = {
    "herring": {0.05: 0, 0.1: 0, 0.3: 0.4, 0.5: 0.8, 1.2: 0.8},
    "tier3": {0.05: 0, 0.5: 0.4737, 1: 1, 1.4: 1},
    "ices": {0.6: 0.6, 1: 1, 1.5: 1},
    "f75": {0.2: 0.3 / 0.4, 1.5: 0.3 / 0.4},
}


@pytest.mark.parametrize(("option", "values"), OTHER_COUNCILS.items(), ids=OTHER_COUNCILS)
def test_other_councils_rules_set_the_f_that_they_state(option, values):
    rule = Comparison("control-rules", options=[option]).baseline.definition.in_loop(1.0)
    assert {b: advice.f_share(rule, b) for b in values} == pytest.approx(values, abs=1e-4)


def test_a_rule_that_sets_f_takes_the_catch_at_that_f_with_no_buffer():
    model, futures = world("scup")
    rule = Comparison("control-rules", options=["f75"]).baseline.definition.in_loop(1.0)
    state, biology = finished_state(model, futures, rule), bundled_stock("scup").biology
    estimates = one_lane(state.estimates)
    f = 0.75 * estimates.f_limit[0] * estimates.selectivity[0]
    z = biology.natural_mortality + f
    catch = np.sum(f / z * (1 - np.exp(-z)) * estimates.survivors[0] * biology.catch_weight)
    assert one_lane(state.advice).abc[len(model.history.recruits)] == pytest.approx(catch)


hundredths = st.integers(0, 300).map(lambda number: number / 100)


@given(
    st.sampled_from(["linear", "step"]),
    st.dictionaries(hundredths, st.floats(0, 0.5), min_size=1),
    hundredths,
)
def test_a_curve_ramps_or_steps_between_its_points_and_holds_beyond(shape, points, biomass):
    rule = PStarRule(shape, tuple(sorted(points.items())))
    ratios, values = np.array(rule.points).T
    stepped = values[max(np.searchsorted(ratios, biomass, "right") - 1, 0)]
    expected = stepped if shape == "step" else np.interp(biomass, ratios, values)
    assert advice.p_star(rule.in_loop(1.0), biomass) == pytest.approx(expected)


@pytest.mark.parametrize("stock_id", BUNDLED)
def test_reference_points_and_the_ofl_follow_from_the_estimates(stock_id):
    model, futures = world(stock_id)
    state, stock = finished_state(model, futures), bundled_stock(stock_id)
    estimates, given_advice, biology = (
        one_lane(state.estimates),
        one_lane(state.advice),
        derive(stock).biology,
    )
    selectivity, first = estimates.selectivity[0], len(model.history.recruits)

    limit = stock.management.f_limit or dynamics.f_at_spawning_ratio(
        biology, selectivity, stock.management.spr_limit
    )
    target = estimates.mean_recruits[0] * dynamics.spawners_per_recruit(biology, selectivity, limit)
    assert (estimates.f_limit[0], estimates.target_biomass[0]) == pytest.approx((limit, target))

    numbers, z = estimates.survivors[0], biology.natural_mortality + limit * selectivity
    for year in range(first, first + model.schedule.interval):
        ofl = np.sum(limit * selectivity / z * (1 - np.exp(-z)) * numbers * biology.catch_weight)
        ratio = dynamics.spawning_biomass(biology, numbers, z) / target
        buffer = advice.abc_over_ofl(np.interp(ratio, [0.1, 1], [0, 0.4]), RAMP.ofl_sigma)
        assert (given_advice.ofl[year], given_advice.abc[year]) == pytest.approx(
            (ofl, ofl * buffer)
        )
        survivors = numbers * np.exp(-z)
        numbers = np.r_[estimates.mean_recruits[0], survivors[:-2], survivors[-2:].sum()]


def test_the_limit_on_change_and_the_closure_act_in_the_loop_as_in_the_calculator():
    rule = PStarRule("linear", ((0.1, 0.2), (1.0, 0.45)), closure=0.6, change_limit=0.1)
    model, futures = world("summer_flounder", years=30)
    state = finished_state(model, futures, rule.in_loop(1.0))
    abc, ofl = (lanes.unpack(each)[:, -30:] for each in state.advice[1::-1])
    last, this, limit = abc[:, :-1], abc[:, 1:], ofl[:, 1:]
    fished = last * this > 0
    assert 0 < fished.mean() < 1
    assert (this <= 1.1001 * last)[fished].all()
    assert (this >= 0.9999 * np.minimum(0.9 * last, limit))[fished].all()
    assert (this <= 1.0001 * limit).all()
    assert np.isclose(this, 1.1 * last)[fished].any()
    cases = [(50, 100, 200), (50, 100, 70), (150, 100, 200), (0, 100, 200), (50, 0, 200)]
    assert [limit_change(*case, 0.1) for case in cases] == pytest.approx([90, 70, 110, 0, 50])
