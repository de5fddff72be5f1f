"""The loop as a committee would start it: from the real assessment and the catches set."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import Comparison, InputError, open_stock, project, run
from mse_core.analysis.groups import groups
from mse_core.kernels import lanes
from mse_core.loop.running import simulate
from mse_core.projections.projection import under_rule
from mse_core.projections.start import EXACT, assessed
from mse_core.runs.plan import Plan
from mse_core.stocks.bundled import RECENT_STOCKS, bundled_stock
from mse_core.stocks.derived import derive
from mse_core.streams import Streams
from mse_core.studies.control_rules.practice import true_survivors
from mse_core.studies.control_rules.simulation import kept, loop_rule, set_up
from mse_core.studies.records import decode
from mse_ui.web.drawing import draw
from tests.stocks.asap_files import rdat
from tests.stocks.test_reading import read
from tests.support import CONTROL_RULES, ROOT, finished_state, one_lane, without_process_noise

MACKEREL, FLOUNDER = "atlantic_mackerel", "summer_flounder_2025"
RAMP = [[0.1, 0], [1, 0.45], [1.5, 0.49]]


def prepared(stock, replicates=32, rule=None, assume=None, **factors):
    """Returns the model, the rule and the futures. The rule is the 2020 policy, as changed."""
    carried = {} if isinstance(stock, str) else {"own": stock}
    comparison = Comparison(
        "control-rules",
        factors={"stock": "own" if carried else stock, **factors},
        stocks=carried,
        custom={"rule": {"points": RAMP, **(rule or {})}},
        options=["rule"],
        assume=assume,
    )
    [scenario] = comparison.scenarios
    model, futures = set_up(CONTROL_RULES, scenario, 1, range(replicates))
    return model, loop_rule(scenario, model, comparison.baseline.definition), futures


def outcome_of(*arguments, **settings):
    model, rule, futures = prepared(*arguments, **settings)
    return simulate(model, [rule], futures)[0]


@pytest.mark.parametrize(("stock_id", "catch"), [(MACKEREL, 3200), (FLOUNDER, 8763)])
def test_the_catch_set_is_taken_from_a_stock_that_is_uncertain(stock_id, catch):
    outcome = outcome_of(stock_id, 256)
    np.testing.assert_allclose(outcome.catch[:, 0, 0], catch, rtol=1e-9)
    biomass = outcome.spawning_biomass[:, 0]
    assert 0.3 < np.log(biomass).std() < 0.55
    assert np.median(biomass) == pytest.approx(project(stock_id).rows()[0]["ssb"], rel=0.1)


@st.composite
def stocks_and_assumptions(draw):
    stock_id = draw(st.sampled_from(RECENT_STOCKS))
    history = bundled_stock(stock_id).history
    last, mean, catch = history.last_year, np.mean(history.recruits), history.catch[-1]
    values = {
        "rule": st.sampled_from(["council_2020", "alt7", "f75", "mackerel_plan"]),
        "ofl_cv": st.sampled_from([0.6, 1.5]),
        "constant_abc": st.booleans(),
        "scale_newest": st.sampled_from([0.1, 0.5, 1.5]),
        "rho": st.sampled_from([-0.2, 0.4]),
        "recruitment": st.sampled_from(["curve", "typical_years"]),
        "recruits": st.sampled_from([f"{last - 11}-{last - 1}", 0.6 * mean]),
        "recruits_above": st.just(f"{history.spawning_biomass[-1] * 2}={last - 20}-{last}"),
        "first_recruits": st.just(0.5 * mean),
        "catches_set": st.just({last + 1: catch, last + 2: catch / 2}),
        "assessment_interval": st.sampled_from([2, 3]),
        "rebuilding_exception": st.booleans(),
    }
    return stock_id, draw(st.fixed_dictionaries({}, optional=values))


@settings(max_examples=20)
@given(stocks_and_assumptions())
def test_the_loop_starts_as_the_projection_does_under_any_assumptions(chosen):
    stock_id, assume = chosen
    comparison = Comparison("control-rules", factors={"stock": stock_id}, assume=assume)
    [records] = run(comparison.changed(options=[comparison.baseline.id])).cells.values()
    expected = project(stock_id, **assume)
    for name, values in (("abc", expected.abc), ("ofl", expected.ofl)):
        first = decode(records[name])[:, : len(values)]
        np.testing.assert_allclose(first, [values] * 1000, rtol=0.003)
    biomass = np.median(decode(records["ssb_ratio"])[:, :3], axis=0) * expected.start.target_biomass
    assert biomass == pytest.approx(expected.table().ssb[:3], rel=0.07)


def test_assumed_recruits_are_the_true_stock_s_too():
    def outcome(**assume):
        model, rule, futures = prepared(FLOUNDER, 128, assume=assume)
        return simulate(model, [rule], futures, kept)[0]

    usual, poor = outcome(), outcome(recruits="2011-2022")
    recruits = [each.extras["numbers"][..., 0].mean() for each in (poor, usual)]
    assert recruits[0] / recruits[1] == pytest.approx(0.71, abs=0.03)
    assert poor.abc[0, 2] < usual.abc[0, 2]
    overfishing = [(each.fishing_mortality > 0.48).mean() for each in (poor, usual)]
    assert overfishing[0] == pytest.approx(overfishing[1], abs=0.12)


def test_true_recruits_keep_the_stock_s_autocorrelation():
    for rho in (0, 0.8):
        futures = prepared(FLOUNDER, 256, assume={"recruitment_rho": rho})[2]
        logs = np.log(futures.recruitment[:, -30:])
        assert np.corrcoef(logs[:, 1:].flat, logs[:, :-1].flat)[0, 1] == pytest.approx(
            rho, abs=0.06
        )


def test_the_true_stock_has_the_selectivity_as_given():
    model, rule, futures = prepared(FLOUNDER, 8)
    truth = one_lane(finished_state(model, without_process_noise(futures), rule).truth)
    given = np.array(bundled_stock(FLOUNDER).fishery.selectivity)
    assert truth.selectivity[0] == pytest.approx(given / given.max())


@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_the_second_assessment_remembers_the_real_one(stock_id):
    outcome = outcome_of(stock_id, 1000)
    errors = np.log(outcome.estimated_biomass / outcome.assessed_biomass)
    first, *later = (np.corrcoef(errors[:, i], errors[:, i + 1])[0, 1] for i in range(7))
    assert first == pytest.approx(np.mean(later), abs=0.2)
    assert np.exp(np.median(errors[:, 1])) == pytest.approx(1, abs=0.15)
    assert np.ptp(outcome.estimated_biomass[:, 0]) == 0


def test_the_real_cv_is_reported_beside_the_assumed_one(mse):
    printed = " ".join(mse("compare", "control-rules", "--set", f"stock={FLOUNDER}")[1].split())
    found = re.search(
        r"miss the true OFL with a CV of ([0-9]+)%, where the advice assumes 60%", printed
    )
    assert 50 < int(found[1]) < 75
    exact = {"start_sigma": 0, "catchability_step": 0, "survey_sigma": 0.05, "catch_sigma": 0.05}
    calm = Comparison("control-rules", factors={"stock": FLOUNDER}, assume=exact, replicates=32)
    assert run(calm.changed(options=["alt1"])).scores().ofl_error.mean() < 0.3


def test_butterfish_is_overfished_unfished_only_because_it_may_start_so():
    model, rule, futures = prepared("butterfish_2020", 400, {"points": [[0, 0]]})
    overfished = simulate(model, [rule], futures)[0].spawning_biomass < 42427 / 2
    assert (overfished[:, 0].mean() > 0.3, overfished[:, 4:].any(axis=1).mean() < 0.05) == (
        True,
        True,
    )


@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_every_future_s_past_takes_the_real_catches(stock_id):
    model, rule, futures = prepared(stock_id, 8)
    truth, catches = (
        finished_state(model, futures, rule).truth,
        bundled_stock(stock_id).history.catch,
    )
    np.testing.assert_allclose(
        lanes.unpack(truth.catch)[:, : len(catches), 0], [catches] * 8, rtol=1e-5
    )


def test_the_youngest_fish_are_the_least_certain():
    survivors = true_survivors(bundled_stock(MACKEREL), Streams(1, "", range(1000)))
    spread = np.log(survivors[:, 1:]).std(axis=0)
    assert spread[[0, 1, -1]] == pytest.approx(np.hypot(0.3, [0.5, 0.25, 0.1]), rel=0.07)


@pytest.mark.parametrize("constant", [False, True])
@pytest.mark.parametrize("stock_id", [MACKEREL, FLOUNDER])
def test_with_no_noise_later_advice_is_a_projection_from_the_true_numbers(stock_id, constant):
    exact = {
        "catch_sigma": 0.02,
        "survey_sigma": 0.02,
        "catch_sample_size": 1000,
        "survey_sample_size": 1000,
    }
    stock = open_stock(stock_id, start_sigma=0, constant_abc=constant, **exact)
    model, rule, futures = prepared(stock, 8, {"constant_abc": constant})
    steady = np.full_like(futures.recruitment, np.mean(stock.history.recruits))
    futures = without_process_noise(futures)._replace(
        total_error=0 * futures.total_error, recruitment=steady
    )
    state, known = finished_state(model, futures, rule), derive(stock)
    year = len(stock.history.catch) + 2
    truth, abc = one_lane(state.truth), lanes.unpack(state.advice.abc).mean(axis=0)
    recruits = np.r_[stock.history.recruits, truth.numbers[year - 2 : year, 0]]
    start = assessed(open_stock(stock_id, recruits=np.exp(np.log(recruits).mean())))._replace(
        survivors=truth.numbers[year],
        selectivity=known.selectivity,
        f_limit=known.f_limit,
        target_biomass=stock.management.target_biomass * recruits.mean() / recruits[:-2].mean(),
    )
    expected = under_rule(start, EXACT, [abc[year]], rule, 2, 3).abc
    assert abc[year + 1 : year + 3] == pytest.approx(expected[1:], rel=0.02)


def test_advice_takes_a_year_longer_than_in_the_report():
    model, rule, futures = prepared(FLOUNDER, 8)
    [calm] = simulate(model, [rule], futures)
    futures.natural_mortality[:, len(model.history.recruits) + 2] *= 4
    [shocked] = simulate(model, [rule], futures)
    np.testing.assert_array_equal(shocked.abc[:, :5], calm.abc[:, :5])
    assert (shocked.abc[:, 5] != calm.abc[:, 5]).all()


def test_later_assessments_keep_near_the_published_target():
    model, rule, futures = prepared(MACKEREL, 8)
    estimates = finished_state(model, futures, rule).estimates
    own, first = (
        lanes.unpack(each) for each in (estimates.target_biomass, estimates.typical_target)
    )
    assert np.median(own[:, 1]) > 1.1 * 169_139
    assert np.median(own[:, 1] / first[:, 0]) == pytest.approx(1, abs=0.07)


@pytest.mark.parametrize("practice", ["report", "ssc"])
@pytest.mark.parametrize("interval", [1, 3, 10])
def test_an_abc_may_be_held_for_any_interval(practice, interval):
    outcome = outcome_of(FLOUNDER, 16, {"constant_abc": True}, interval=interval, practice=practice)
    abc = outcome.abc[:, practice == "ssc" :][:, : 2 * interval].reshape(16, 2, interval)
    highest = abc.max(axis=2, keepdims=True)
    assert ((abc == highest) | (abc == 0)).all()
    assert (highest[:, 0] != highest[:, 1]).all()
    assert (outcome.abc <= outcome.ofl)[:, 1:].all()


def test_an_interval_is_a_whole_number_from_one_to_ten():
    for wrong in (0, 11, 2.5, "often"):
        with pytest.raises(InputError, match="usual, or a whole number from 1 to 10"):
            Comparison("control-rules", factors={"interval": wrong})


def test_a_plan_holds_its_f_until_an_assessment_finds_the_stock_rebuilt():
    stock = open_stock(FLOUNDER, target_biomass=90_000, start_sigma=0)
    model, rule, futures = prepared(stock, 8, {"kind": "rebuilding", "rebuilding_f": 0.05})
    state = finished_state(model, futures, rule)
    first = len(model.history.recruits)
    planned = lanes.unpack(state.advice.rebuilding)[:, first::2]
    share = (lanes.unpack(state.advice.abc) / (lanes.unpack(state.advice.ofl) + 1e-9))[
        :, first + 1 :: 2
    ]
    assert (np.diff(planned) <= 0).all()
    assert (planned[:, 0].all(), planned[:, -1].any()) == (True, False)
    assert share[planned > 0].max() < 0.2 < np.median(share[planned == 0])
    with pytest.raises(InputError, match="rebuilding_f is missing"):
        prepared(FLOUNDER, rule={"kind": "rebuilding"})


def test_the_chance_of_rebuilding_is_by_the_year_chosen():
    comparison = Comparison(
        "control-rules",
        factors={"stock": "butterfish_2020", "rebuild_by": [2021, 2030]},
        options=["alt1"],
        replicates=64,
    )
    for year, group in zip((2021, 2030), groups(run(comparison)), strict=True):
        records = group.results.records(group.scenarios[0], comparison.baseline)
        at_target = decode(records["ssb_ratio"]) >= 1
        assert (records["p_rebuilt"] == at_target[:, year - 2020]).all()
        rebuilt = group.estimates(CONTROL_RULES.metric("rebuilding_year"))["alt1"].value
        assert np.ceil(rebuilt) == 2020 + np.argmax(at_target.mean(axis=0) >= 0.5)
        assert records["rebuilding_years"].min() >= 1


def test_a_stock_that_is_rebuilding_leads_with_that():
    drawn = draw(CONTROL_RULES, f"?stock={MACKEREL}", "", 900)
    assert "Chance of being rebuilt" in drawn["notes"]
    assert "Chance of being overfished" not in drawn["notes"]
    assert "Year rebuilt" in drawn["table"]
    assert "rebuil" not in draw(CONTROL_RULES, f"?stock={FLOUNDER}", "", 900)["table"]


def test_the_usual_practice_is_the_stock_s_own():
    def keys(stock, practice):
        chosen = Comparison(
            "control-rules", factors={"stock": "own", "practice": practice}, stocks={"own": stock}
        )
        return list(Plan(chosen, use_cache=False).keys.values())

    traits = {"mortality": 0.2, "growth_rate": 0.2, "largest_weight": 3, "maturity_age": 3}
    for stock, usual in (
        (bundled_stock("scup"), "report"),
        (open_stock(ROOT / "tests/released/stock.toml"), "report"),
        (open_stock(steepness=0.7, depletion=0.4, **traits), "report"),
        (bundled_stock(MACKEREL), "ssc"),
        (read(rdat(), "run.rdat"), "ssc"),
    ):
        assert [p for p in ("report", "ssc") if keys(stock, p) == keys(stock, "usual")] == [usual]


@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_the_projection_s_chance_of_overfishing_is_the_closed_loop_s(stock_id):
    comparison, found = Comparison("control-rules", factors={"stock": stock_id}), project(stock_id)
    [records] = run(comparison.changed(options=[comparison.baseline.id])).cells.values()
    in_loop = (decode(records["f_ratio"]) > 1).mean(axis=0)[: len(found.abc)]
    assert found.p_overfishing == pytest.approx(in_loop, abs=0.06)
