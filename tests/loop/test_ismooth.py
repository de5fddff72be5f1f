"""Ismooth, and the stresses on weight and on the data."""

import inspect

import numpy as np
import pytest

from mse_core import STUDIES, Comparison, InputError, project, run
from mse_core.loop.advice.ismooth import advise_from_index, loess_weights, multiplier
from mse_core.loop.cycle import run_years
from mse_core.loop.running import make_state, pack_futures, simulate
from mse_core.studies.control_rules.metrics import YEARS, real_ofl_cv
from mse_core.studies.control_rules.simulation import set_up
from mse_core.studies.records import decode
from mse_core.studies.rules import ControlRule, IndexRule

# Georges Bank cod in kg a tow, 2002-2019, and the multipliers published for 2010-2019, from
# Legault's PlanBsmooth_missing_data repository.
INDEX = np.array(
    [
        3.5672,
        7.733,
        8.2094,
        5.2162,
        3.818,
        3.8548,
        2.7112,
        3.1848,
        3.9984,
        2.1658,
        3.2549,
        3.6651,
        2.7562,
        1.4115,
        3.8303,
        8.1746,
        2.0836,
        3.9714,
    ]
)
PUBLISHED = [1.142, 0.9686, 0.9997, 1.067, 0.982, 0.7617, 1.0513, 1.5173, 1.048, 0.9362]
FLOUNDER = {"stock": "summer_flounder_2025"}
STUDY = STUDIES["control-rules"]


def set_out(**factors):
    [scenario] = Comparison("control-rules", factors=FLOUNDER | factors).scenarios
    return set_up(STUDY, scenario, 1, range(8))


def test_the_published_multipliers():
    found = [multiplier(loess_weights(), INDEX, stop) for stop in range(9, 19)]
    assert found == pytest.approx(PUBLISHED, rel=0.01)


def test_a_smoothed_value_that_is_not_positive_is_left_out():
    falling = np.array([80.0, 70, 60, 50, 40, 30, 20, 10, 0]) - 5
    assert multiplier(loess_weights(), falling, 9) == pytest.approx(5 / 15)
    assert multiplier(loess_weights(), np.zeros(9), 9) == 1


@pytest.mark.parametrize("base", ["catch", "abc"])
def test_its_abc_is_its_base_times_the_multiplier(base):
    model, futures = set_out()
    rule, past = IndexRule(base=base).in_loop(1), len(model.history.fishing_mortality)
    [found] = simulate(
        model, [rule], futures, lambda s: {"i": s.data.survey_biomass, "c": s.data.log_total}
    )
    index, catches = found.extras["i"][3], np.exp(found.extras["c"][3, :, 0])
    start = catches[past + 1 : past + 4].mean() if base == "catch" else found.abc[3, 4]
    assert found.abc[3, 0] == 8763
    assert found.abc[3, 5:7] == pytest.approx(
        start * multiplier(loess_weights(), index, past + 4), 1e-4
    )


def test_a_limit_on_change_holds_each_year_and_the_base_is_the_last_abc_set():
    model, futures = set_out()
    rule = IndexRule(base="abc", change_limit=0.03).in_loop(1)
    past = len(model.history.fishing_mortality)
    [found] = simulate(model, [rule], futures, lambda state: {"i": state.data.survey_biomass})
    assert np.abs(found.abc[:, 1:] / found.abc[:, :-1] - 1).max() == pytest.approx(0.03)
    for abc, index in zip(found.abc, found.extras["i"], strict=True):
        for year in range(2, YEARS - 2, 2):
            wanted = abc[year] * multiplier(loess_weights(), index, past + year)
            assert abc[year + 1] == pytest.approx(
                np.clip(wanted, 0.97 * abc[year], 1.03 * abc[year])
            )


def test_it_reads_neither_the_truth_nor_a_fit():
    assert list(inspect.signature(advise_from_index).parameters) == [
        *("model", "rule", "data", "abcs", "year")
    ]
    model, futures = set_out()
    rule, [future] = IndexRule().in_loop(1), pack_futures(futures)
    first, years = len(model.history.fishing_mortality), futures.recruitment.shape[1]

    def abcs(spoil):
        state = make_state(model, years)
        run_years(model, rule, future, *state, 0, first + 4)
        assert not state.estimates.iterations[1:].view(np.uint8).any()
        spoil(state)
        run_years(model, rule, future, *state, first + 4, first + 5)
        return state.advice.abc[first + 5 : first + 7].tobytes()

    def all_but_the_data(state):
        for array in (*state.estimates, *state.truth):
            array.view(np.float32)[:] = 2

    def the_survey(state):
        state.data.survey_biomass[first + 3 :].view(np.float32)[:] = 2

    assert abcs(all_but_the_data) == abcs(lambda state: None) != abcs(the_survey)


def test_it_has_no_ofl_and_changes_no_other_rule_s_results():
    def results(*options):
        chosen = Comparison(
            "control-rules", factors=FLOUNDER, options=options, replicates=8, seed=5
        )
        return list(run(chosen, use_cache=False).cells.values())

    index, beside = results("ismooth", "f75")
    assert beside.tobytes() == results("f75")[0].tobytes()
    assert np.isnan(decode(index["ofl"])).all()
    assert not index["failed_fits"].any()
    projected = project("summer_flounder_2025", rule="ismooth")
    assert np.isnan(projected.ofl[1:]).all()
    assert decode(index["abc"][:, :3]) == pytest.approx(np.tile(projected.abc, (8, 1)), rel=0.005)
    assert "Ismooth has no OFL" in " ".join(projected.notes)


def test_it_is_written_and_read_as_a_kind_of_rule():
    settings = {"kind": "ismooth", "base": "abc", "change_limit": 0.2}
    assert ControlRule.parse(settings, "rule").settings() == settings
    for wrong in ({"base": "ofl"}, {"points": [[0, 1]]}, {"rebuilding_f": 0.1}):
        with pytest.raises(InputError, match=next(iter(wrong))):
            ControlRule.parse(settings | wrong, "rule")


def test_lighter_fish_weigh_less_and_more_of_them_are_caught():
    rule = IndexRule().in_loop(1)
    calm, light = (
        simulate(model, [rule], futures)[0]
        for model, futures in (set_out(), set_out(stress="lighter_fish"))
    )
    assert light.catch[:, 0, 0] == pytest.approx(8763, rel=1e-4)
    f_ratio = light.fishing_mortality[:, 0, 0] / calm.fishing_mortality[:, 0, 0]
    assert f_ratio == pytest.approx(1 / 0.97, abs=0.015)
    assert (light.spawning_biomass[:, 0] < 0.97 * calm.spawning_biomass[:, 0]).all()
    assert set_out(stress="lighter_fish")[1].weight[0, -YEARS + 9 :] == pytest.approx(0.7)


def test_noisier_assessments_are_described_by_the_cv_that_results():
    factors = FLOUNDER | {"stress": ["none", "noisier_assessments"]}
    results = run(Comparison("control-rules", factors=factors, options=["f75"], replicates=64))
    calm, noisy = results.cells.values()
    assert real_ofl_cv(noisy) > 1.15 * real_ofl_cv(calm)
    [sentence] = STUDY.diagnoses(results.comparison.scenarios[1], noisy)
    assert f"a CV of {real_ofl_cv(noisy):.0%}" in sentence
