"""The study's rules and metrics, and its agreement with the report."""

import numpy as np
import pytest

from mse_core import Comparison, run, summarize
from mse_core.analysis.validation import agreement, beside_published, by_source
from mse_core.loop.running import Outcome, simulate
from mse_core.stocks.bundled import BUNDLED, REPORT_STOCKS, bundled_stock
from mse_core.stocks.derived import derive
from mse_core.studies.control_rules.conditions import reference_points
from mse_core.studies.control_rules.simulation import score, set_up
from mse_core.studies.records import decode, encode
from mse_ui.text.sentences import caveats
from tests.support import CONTROL_RULES, small


@pytest.fixture(scope="module")
def everything():
    return run(Comparison("control-rules", factors={"stock": REPORT_STOCKS, "productivity": "all"}))


def test_the_results_agree_with_table_6():
    rows = by_source(beside_published(CONTROL_RULES, run))["Table 6"]
    assert sum(len(row.published) for row in rows) == 224
    found = agreement(rows)
    assert found.rank_correlation >= 0.92
    assert found.same_sign >= 0.92
    assert found.probability_gap < 0.10


@pytest.mark.parametrize(
    ("swing", "documented"),
    {"observed": (0.35, 0.21, 0.0002, 0.002), "report": (0.42, 0.40, 0.008, 0.010)}.items(),
)
def test_summer_flounder_s_assessments_err_as_documented(swing, documented):
    comparison = Comparison("control-rules", factors={"selectivity_swing": swing})
    model, futures = set_up(CONTROL_RULES, comparison.scenarios[0], 1, range(1000))
    outcomes = simulate(model, [o.definition.in_loop(1.0) for o in comparison.options], futures)
    errors = np.log([each.estimated_biomass / each.assessed_biomass for each in outcomes])
    low, capped = np.mean(errors < np.log(0.3)), np.mean([each.capped for each in outcomes])
    assert (errors.std(), np.diff(errors).std()) == pytest.approx(documented[:2], abs=0.006)
    assert (low, capped) == pytest.approx(documented[2:], abs=0.0005)


@pytest.mark.parametrize("stock", BUNDLED)
def test_the_report_s_swing_changes_only_the_slide_of_the_flounders_and_mackerel(stock):
    scenarios = small(factors={"stock": stock, "selectivity_swing": "all"}).scenarios
    observed, report = (set_up(CONTROL_RULES, each, 1, range(8))[1] for each in scenarios)
    changed = [
        name for name in report._fields if (getattr(observed, name) != getattr(report, name)).any()
    ]
    assert changed == ["selectivity_shift"] * ("flounder" in stock or "mackerel" in stock)


def test_a_user_s_stock_keeps_its_own_swing():
    factors = {"stock": "mine", "selectivity_swing": "all"}
    results = run(small(factors=factors, stocks={"mine": bundled_stock("summer_flounder")}))
    observed, report = (
        each.catch_long.tolist() for _, each in results.scores().groupby("selectivity_swing")
    )
    assert observed == report


def test_the_chance_of_overfishing_is_the_mean_of_its_years(everything):
    summary = summarize(everything).set_index("metric")
    assert summary.value["overfishing_chance"].tolist() == summary["mean"]["p_overfishing"].tolist()


@pytest.mark.parametrize("stock", BUNDLED)
def test_only_butterfish_is_said_to_outrun_its_projection(stock):
    about = " ".join(caveats(small(factors={"stock": stock})))
    assert ("outruns a" in about) == ("butterfish" in stock)


def test_few_fits_fail_and_every_score_is_finite(everything):
    scores = everything.scores()
    fewest_fits = 10
    assert scores.groupby(["stock", "productivity"]).failed_fits.mean().max() < 0.005 * fewest_fits
    assert np.isfinite(
        scores[
            [metric.id for metric in CONTROL_RULES.metrics if not (metric.needs or metric.reaches)]
        ]
    ).all(axis=None)


def test_productivity_and_caution_act_in_the_right_direction(everything):
    values = summarize(everything).set_index(["metric", "stock", "productivity", "option"]).value
    catch = values["catch_long"].unstack("productivity")
    assert ((catch.poor < catch.average) & (catch.average < catch.good)).all()
    biomass = values["ssb_ratio_long"].unstack("option")
    assert ((biomass.alt7 >= biomass.alt1) & (biomass.alt1 > biomass.alt2)).all()


@pytest.mark.parametrize(
    ("option_id", "chances"),
    [
        ("alt1", [0, 0.4 * 4 / 9, 0.4, 0.4, 0.4]),
        ("alt5", [0.35, 0.35, 0.45, 0.45, 0.45]),
        ("alt7", [0, 0.4 * 2 / 7, 0.4, 0.4, 0.4]),
        ("council_2020", [0, 0.2, 0.45, 0.47, 0.49]),
    ],
)
def test_rules(option_id, chances):
    (rule,) = (option.definition for option in CONTROL_RULES.options if option.id == option_id)
    assert [rule.p_star(ratio) for ratio in (0.05, 0.5, 1, 1.25, 3)] == pytest.approx(chances)


def test_metrics_of_a_future_worked_by_hand():
    stock = bundled_stock("scup")
    catch = np.array([[100.0] * 5 + [0] * 5 + [200] * 20])
    outcome = Outcome(
        spawning_biomass=stock.management.target_biomass * np.array([[0.49] + [1.5] * 29]),
        catch=catch[..., None],
        fishing_mortality=derive(stock).f_limit * np.array([[1.01] * 6 + [0.99] * 24])[..., None],
        abc=catch,
        ofl=catch,
        capped=np.array([[1, 1] + [0] * 28]),
        converged=np.array([[1, 0, 1]]),
        iterations=np.ones((1, 3)),
        estimated_biomass=np.array([[15, np.nan, 9]]),
        assessed_biomass=np.full((1, 3), 10),
    )
    expected = {
        "catch_short": 100,
        "catch_long": 200,
        "avg_catch_change": 300 / 4500,
        "max_catch_change": 1,
        "p_overfishing": 0.2,
        "p_overfished": 1,
        "p_closure": 1,
        "ssb_ratio_long": 1.5,
        "biomass_error": 0.2,
        "failed_fits": 1,
        "capped_years": 2,
    }
    [scenario] = Comparison("control-rules", factors={"stock": stock.provenance.futures}).scenarios
    model = set_up(CONTROL_RULES, scenario, 1, range(1))[0]
    model = model._replace(schedule=model.schedule._replace(skipped=0 * outcome.converged[0]))
    outcome = outcome._replace(extras={"rho": 0 * outcome.converged})
    (record,) = score(CONTROL_RULES, scenario, model, outcome, *reference_points(stock, scenario))
    assert {name: record[name] for name in expected} == pytest.approx(expected)


def test_a_fishery_that_never_opens_has_finite_scores():
    summary = summarize(run(small(options=["shut"], custom={"shut": {"points": [[0, 0]]}})))
    assert np.isfinite(summary.value).all()
    values = summary.set_index("metric").value
    assert values[["catch_long", "avg_catch_change", "p_closure"]].tolist() == [0, 0, 1]


def test_trajectories_are_kept_to_three_parts_in_a_thousand_and_on_the_right_side_of_one():
    values = np.r_[0, np.geomspace(1e-9, 1e9, 5000), 1 - 1e-12, 1, 1 + 1e-12]
    np.testing.assert_allclose(decode(encode(values)), values, rtol=0.003)
    np.testing.assert_array_equal(decode(encode(values)) > 1, values > 1)


def test_trajectories_agree_with_scores():
    results = run(small())
    late = (
        results.trajectories().query("year >= 2027").groupby(["option", "replicate"]).catch.mean()
    )
    np.testing.assert_allclose(late, results.scores().catch_long, rtol=0.003)
