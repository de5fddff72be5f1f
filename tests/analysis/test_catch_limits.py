"""The ABC calculator."""

import pytest

from mse_core import Comparison, InputError
from mse_core.analysis.catch_limits import catch_curve, catch_limits
from mse_core.studies.rules.p_star import PStarRule
from mse_ui.studies.control_rules.calculator import read_form, read_numbers
from mse_ui.web.drawing import draw
from tests.support import CONTROL_RULES

POLICY = CONTROL_RULES.options[-1].definition


# NOAA Fisheries bulletin of 17 November 2023, in million lb: scup, and black sea bass.
@pytest.mark.parametrize(("ofls", "abcs"), [([44.74, 40.58], [43.82, 39.74]), ([17.01], [16.66])])
def test_the_policy_gives_the_published_abcs(ofls, abcs):
    found = catch_limits(POLICY, ofls, [2] * len(ofls), 1.0)
    assert [round(each.abc, 2) for each in found] == abcs


# Free and others (2023), Fish and Fisheries 24: the buffers of 2022, most of them rounded.
@pytest.mark.parametrize(
    ("chance", "cv", "ratio", "tolerance"),
    [
        (0.49, 1.0, 0.979394, 1e-4),
        (0.435, 0.6, 0.912687, 1e-3),
        (0.35, 1.0, 0.73, 5e-3),
        (0.47, 1.5, 0.92, 5e-3),
        (0.49, 1.0, 0.979, 5e-3),
    ],
)
def test_buffers_are_as_published(chance, cv, ratio, tolerance):
    [found] = catch_limits(PStarRule("step", ((0, chance),)), [1.0], [1.0], cv)
    assert 1 - found.buffer == found.abc == pytest.approx(ratio, abs=tolerance)


def test_a_limit_on_change_yields_to_the_ofl_and_to_a_closure():
    rule = PStarRule("step", ((0, 0.5),), closure=0.2, change_limit=0.1)
    found = catch_limits(rule, [100, 200, 50, 50, 80], [1, 1, 1, 0.19, 0.2], 1.0)
    assert [each.abc for each in found] == pytest.approx([100, 110, 50, 0, 80])


def test_the_atypical_p_star_is_offered_for_alt1_alone():
    table = draw(CONTROL_RULES, "?view=abc&biomass=1.2&atypical=yes", "", 900)["table"]
    assert table.count("atypical life history") == table.count(">0.350<") == 1
    assert (
        "atypical"
        not in draw(CONTROL_RULES, "?view=abc&options=alt2&atypical=yes", "", 900)["table"]
    )


@pytest.mark.parametrize("text", ["22,980 1.5", "22980, 1.5", " 22980;1.5 "])
def test_numbers_are_read_as_people_type_them(text):
    assert read_numbers("ofl", text) == [22980, 1.5]


@pytest.mark.parametrize("text", ["2,2,9", "", "nan", "-1", "0", "1 2 3 4 5 6"])
def test_doubtful_numbers_are_refused(text):
    with pytest.raises(InputError, match="OFL"):
        read_numbers("ofl", text)


def test_a_year_s_own_field_takes_a_spaced_number_and_percents():
    assert read_form('{"years": [["12 500", "80%"]], "cv": "60%"}') == ([12500], [0.8], 0.6)


def test_a_rule_that_sets_f_gives_more_than_its_share_of_the_ofl():
    """Catch is concave in F, so 75% of the limit F catches more than 75% of the OFL."""
    comparison = Comparison("control-rules", options=["f75"])
    [found] = catch_limits(comparison.baseline.definition, [100], [1], 1.0, catch_curve(comparison))
    assert found.p_star is None
    assert 76 < found.abc < 80


def test_a_plan_is_in_force_below_the_target():
    comparison = Comparison("control-rules", factors={"stock": "atlantic_mackerel"})
    plan, curve = comparison.baseline.definition, catch_curve(comparison)
    low, high = catch_limits(plan, [100, 100], [0.8, 1.2], 1.0, curve)
    assert low.abc == pytest.approx(100 * 0.11 / 0.2, rel=0.06)
    assert high.abc == catch_limits(POLICY, [100], [1.2], 1.0)[0].abc
