"""The life-histories and data-precision studies."""

import numpy as np
import pytest
from scipy.stats import spearmanr

from mse_core import STUDIES, Comparison, run, summarize
from mse_core.analysis.groups import groups
from mse_core.analysis.sensitivity import effects
from mse_core.analysis.validation import beside_published
from mse_core.loop.running import simulate
from mse_core.loop.successive_fits import successive_fits
from mse_core.studies.data_precision import simulation as data_precision
from mse_core.studies.life_histories import simulation as life_histories
from mse_core.studies.life_histories.fish import life_history
from mse_ui import figure
from mse_ui.views.catalogue import VIEWS
from mse_ui.views.display import read_display
from mse_ui.views.scene import Scene
from tests.support import RAMP, world

LIVES, PRECISION = STUDIES["life-histories"], STUDIES["data-precision"]
ONE_CASE = {"life_history": "fast", "exploitation": "moderate", "rec_share": 0.6}


def test_life_histories_agree_with_table_6():
    rows = {
        row.metric.id: row
        for row in beside_published(LIVES, run)
        if row.levels["exploitation"] == "all"
    }
    for metric, tolerance in {
        "p_overfishing": 0.0401,
        "overfishing_magnitude": 0.09,
        "avg_catch_change": 0.01,
    }.items():
        ours = {name: each.value for name, each in rows[metric].simulated.items()}
        assert ours == pytest.approx(rows[metric].published, abs=tolerance)
    assert rows["ssb_ratio_long"].rank_correlation >= 0.985
    for metric, (low, high) in {
        "ssb_ratio_long": (1.25, 1.34),
        "catch_long_ratio": (1.18, 1.2),
    }.items():
        ratios = [
            rows[metric].simulated[name].value / each
            for name, each in rows[metric].published.items()
        ]
        assert (min(ratios), max(ratios)) == pytest.approx((low, high), abs=0.01)


def test_inflated_errors_give_the_published_rise_and_printed_ones_no_upward_bias():
    rows = beside_published(PRECISION, run)

    def cells(metric, reading):
        chosen = [
            row for row in rows if row.metric.id == metric and row.levels["catch_error"] == reading
        ]
        return np.transpose(
            [
                (value, row.simulated[name].value)
                for row in chosen
                for name, value in row.published.items()
            ]
        )

    for metric, documented in {"ssb_mre": 0.92, "p_overfishing": 0.87}.items():
        assert spearmanr(*cells(metric, "inflated")).statistic == pytest.approx(
            documented, abs=0.01
        )
    assert np.median(cells("ssb_mre", "mean_unbiased")[1]) < 0


@pytest.mark.parametrize(
    ("name", "printed"),
    {
        "short": (0.25, 0.38, 0.28, 0.39),
        "medium": (0.13, 0.2, 0.13, 0.19),
        "long": (0.07, 0.11, 0.07, 0.11),
    }.items(),
)
def test_reference_points_are_those_printed(name, printed):
    low, high = (
        life_history(name, 0.6, 0.45),
        life_history(name, 0.85, 0.35),
    )
    assert (low.f_msy, high.f_msy, low.f_limit, high.f_limit) == pytest.approx(printed, abs=0.02)


def timed(rule="ofl", **timing):
    scenario = Comparison(LIVES.id, factors={"life_history": "short", **timing}).scenarios[0]
    model, futures = life_histories.set_up(LIVES, scenario, 1, range(8))
    (definition,) = (each.definition for each in LIVES.options if each.id == rule)
    (outcome,) = simulate(
        model, [definition.in_loop(1.0)], futures, lambda state: {"ofl": state.advice.ofl[80:]}
    )
    return outcome


def test_the_timing_of_advice():
    constant, projected, averaged = (
        timed(interval=5),
        timed(interval=5, projections="yes"),
        timed(interval=5, averaging="yes"),
    )
    np.testing.assert_allclose(constant.abc, constant.extras["ofl"][:, ::5].repeat(5, axis=1))
    np.testing.assert_allclose(projected.abc, projected.extras["ofl"])
    np.testing.assert_allclose(averaged.abc[:, 5], (constant.abc[:, 5] + constant.abc[:, 4]) / 2)
    assert constant.converged.shape == (8, 10)


def test_three_quarters_of_the_limit_f_takes_a_little_more_than_three_quarters_of_the_ofl():
    outcome = timed("f75")
    share = outcome.abc[:, ::2] / outcome.extras["ofl"][:, ::2]
    assert ((share > 0.75) & (share < 0.82)).all()


def test_only_futures_that_began_overfished_have_a_rebuilding_time():
    scores = run(Comparison(LIVES.id, options=["ofl"])).scores()
    assert (scores.rebuilding_years.isna() != scores.years_overfished_healthy.isna()).all()
    began = scores.groupby("exploitation").rebuilding_years.count()
    assert began.light < began.moderate < began.heavy


def test_what_matters_most_equals_a_regrouping():
    comparison, metric = Comparison(LIVES.id, by=["option"]), LIVES.metric("ssb_ratio_long")
    found = effects(groups(run(comparison))[0], metric, comparison.baseline)
    split = summarize(run(comparison.regrouped([found[0].factor.id]))).query(
        "option == 'ofl' and metric == @metric.id"
    )
    assert (len(found), found[0].factor.id) == (7, "steepness")
    assert found[0].span == pytest.approx(np.ptp(split.value))


def test_each_fleet_lands_its_share_of_the_abc_with_its_own_error():
    (scenario,) = Comparison(PRECISION.id, factors=ONE_CASE | {"catch_target": 0.8}).scenarios
    model, futures = data_precision.set_up(PRECISION, scenario, 0.4, 1, range(64))
    (outcome,) = simulate(model, [data_precision.NO_BUFFER], futures)
    strayed = (outcome.catch / outcome.abc[..., None] / [0.4, 0.6])[outcome.capped == 0]
    assert strayed.mean(axis=0) == pytest.approx([0.8, 0.8], abs=0.015)
    assert strayed.std(axis=0) / 0.8 == pytest.approx([0.1, 0.2], abs=0.015)


@pytest.mark.parametrize(
    ("change", "metric"),
    [
        ({"age_sample": 10}, "recruits_mare"),
        ({"implementation_error": "with_pse"}, "overfishing_chance"),
        ({"catch_target": 0.7}, "ssb_ratio"),
        ({"varying_m": "yes"}, "ssb_mare"),
        ({"catch_error": "median_unbiased"}, "ssb_mre"),
    ],
)
def test_each_open_question_raises_what_it_should(change, metric):
    usual, changed = (
        run(Comparison(PRECISION.id, factors=ONE_CASE | more, options=["pse80"]))
        .scores()[metric]
        .mean()
        for more in ({}, change)
    )
    assert changed > usual


def test_data_precision_names_no_winner_and_draws_no_frontier():
    results = run(Comparison(PRECISION.id, by=["option"]))
    scene = Scene(results, read_display(PRECISION, {}), 900)
    assert VIEWS["table"].answer(scene)[0].startswith("At PSE 100%, the bias in biomass is")
    assert 'class="best"' not in VIEWS["table"].above(scene)
    assert "Frontier" not in [
        trace.name for trace in figure(results, "trade-offs", y="catch_ratio").data
    ]


def test_a_look_inside_shows_the_fits_that_the_loop_used():
    model, futures = world("summer_flounder")
    inside, (outcome,) = successive_fits(model, RAMP, futures), simulate(model, [RAMP], futures)
    np.testing.assert_allclose([fit[-1] for fit in inside.fits], outcome.estimated_biomass[0])
    np.testing.assert_allclose(inside.biomass[-8:], outcome.spawning_biomass[0, :8])
