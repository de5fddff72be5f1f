"""The Python interface, as it is used in a notebook."""

import numpy as np
import pytest

from mse_core import Comparison, InputError, run, summarize

SCUP = Comparison("control-rules", factors={"stock": "scup"})


def test_changing_one_factor_keeps_the_others():
    poor = SCUP.changed(factors={"productivity": "poor"})
    assert poor == Comparison("control-rules", factors={"stock": "scup", "productivity": "poor"})


def test_a_factor_that_gains_levels_is_not_pooled():
    two = {"stock": ["scup", "butterfish"]}
    assert SCUP.changed(factors=two).by == ("stock",)
    assert SCUP.changed(factors=two).changed(factors={"stock": "scup"}) == SCUP
    assert SCUP.changed(factors=two, by=["option"]).by == ()


def test_what_was_pooled_or_split_on_purpose_stays_so():
    mixed = SCUP.changed(factors={"productivity": "all"}, by=["assessment_error"])
    assert mixed.changed(factors={"stock": "all"}).by == ("assessment_error", "stock")


def test_new_options_keep_the_baseline_only_if_it_is_among_them():
    chosen = SCUP.changed(baseline="alt3")
    assert chosen.changed(options=["alt2", "alt3"]).baseline.id == "alt3"
    assert chosen.changed(options=["alt2", "alt4"]).baseline.id == "alt2"


def test_results_and_comparisons_print_briefly():
    assert repr(run(SCUP)) == (
        "<Results of control-rules: scenarios=1, options=9, replicates=1000, seed=1>"
    )
    assert eval(repr(SCUP)) == SCUP


@pytest.mark.parametrize(
    "points",
    [np.array([[0, 0], [1, 0.5]]), [np.array([0, 0]), (np.int64(1), np.float32(0.5))]],
)
def test_a_rule_takes_numpy_points(points):
    (option,) = SCUP.changed(custom={"a": {"points": points}}).custom
    assert option.definition.points == ((0, 0), (1, 0.5))


def test_a_summary_can_be_regrouped_and_put_in_pounds():
    comparison = SCUP.changed(factors={"productivity": "all"})
    results = run(comparison)
    pooled, pounds = summarize(results, by="option"), summarize(results, by=[], units="mlb")
    assert pooled.equals(summarize(run(comparison.changed(by=["option"]))))
    ratio = (pounds.value / pooled.value).groupby(pooled.metric).first()
    assert (ratio.catch_long, ratio.p_overfished) == pytest.approx((2204.62e-6, 1), rel=1e-5)
    with pytest.raises(InputError, match="units"):
        summarize(results, units="lb")
