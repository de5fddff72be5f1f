"""Each stress does what its name says, and the assessment's pattern shows some of them."""

import csv
import io
import json

import numpy as np
import pytest

from mse_core import Comparison, run
from mse_core.analysis.estimates import Estimate
from mse_core.analysis.stress import RiskCurve
from mse_core.kernels import lanes
from mse_core.loop.successive_fits import peels_of
from mse_core.studies.control_rules.conditions import reference_points
from mse_core.studies.control_rules.stock_of import stock_of
from mse_core.studies.control_rules.stresses import STRESSES, skipped_assessments
from tests.studies.test_practice import FLOUNDER, outcome_of, prepared
from tests.support import CONTROL_RULES, finished_state

FIRST = 43  # summer flounder's first year under management


def state_of(**factors):
    model, rule, futures = prepared(FLOUNDER, 8, **factors)
    return finished_state(model, futures, rule)


def scores_of(replicates=96, **factors):
    comparison = Comparison(
        "control-rules", factors=factors, options=["council_2020"], replicates=replicates
    )
    return run(comparison, use_cache=False).scores()


def test_natural_mortality_rises_over_ten_years_as_a_power_of_severity():
    calm, usual, double = (
        prepared(FLOUNDER, 8, stress="rising_m", severity=each)[2].natural_mortality
        for each in (0, 1, 2)
    )
    rise = (usual / calm)[0, [FIRST - 1, FIRST + 4, FIRST + 9, -1]]
    assert rise == pytest.approx([1, 1.3, 1.6, 1.6])
    np.testing.assert_allclose(double / calm, (usual / calm) ** 2)


def test_recruits_fall_to_a_lower_regime():
    calm, low = (
        lanes.unpack(state_of(stress=s).truth.numbers)[..., 0] for s in ("none", "low_recruitment")
    )
    np.testing.assert_allclose((low / calm)[:, FIRST - 1 : FIRST + 1], [[1, 0.71]] * 8)


def reported_over_true(state):
    catch = lanes.unpack(state.truth.catch)[:, -1, 0]
    return np.exp(lanes.unpack(state.data.log_total)[:, -1, 0]) / np.where(catch > 0, catch, np.nan)


def test_unreported_catch_is_taken_but_not_seen():
    calm, hidden = state_of(), state_of(stress="unreported_catch")
    assert np.nanmedian(reported_over_true(hidden) / reported_over_true(calm)) == pytest.approx(
        0.44
    )
    outcome = outcome_of(FLOUNDER, stress="unreported_catch")
    assert np.median(outcome.abc[:, 12:] / (outcome.catch[:, 12:, 0] + 1e-9)) == pytest.approx(0.44)


def test_the_survey_catches_more_of_the_same_stock():
    calm, drifting = state_of(), state_of(stress="survey_drift")
    early = slice(FIRST, FIRST + 3)  # before advice can change the stock
    index = [lanes.unpack(each.data.log_total)[:, early, 1] for each in (drifting, calm)]
    np.testing.assert_allclose(np.exp(index[0] - index[1]), [1.02 ** np.arange(1, 4)] * 8)


def test_catch_misses_the_abc_with_a_bias_and_with_noise():
    outcome = outcome_of(FLOUNDER, 64, stress="overage")
    free = (outcome.capped == 0) & (outcome.abc > 0)
    miss = np.log(outcome.catch[..., 0][free] / outcome.abc[free])
    assert (miss.mean(), miss.std()) == pytest.approx((np.log(1.1), 0.15), abs=0.012)


@pytest.mark.parametrize(("practice", "held"), [("report", slice(1, 6)), ("ssc", slice(2, 7))])
def test_the_last_advice_stands_while_assessments_are_missed(practice, held):
    outcome = outcome_of(FLOUNDER, 8, stress="missed_assessments", severity=2, practice=practice)
    assert outcome.converged[0, :7].tolist() == [1, 0, 0, 1, 0, 0, 1]
    for advice in (outcome.abc, outcome.ofl):
        assert (advice[:, held] == advice[:, held][:, :1]).all()
        assert (advice[:, held.stop] != advice[:, held.start]).all()
    assert skipped_assessments(
        {"stress": "missed_assessments", "severity": "0.5"}, 15
    ).mean() == pytest.approx(1 / 3)
    assert scores_of(8, stress="missed_assessments").failed_fits.sum() == 0


def test_at_no_severity_every_number_is_that_of_no_stress():
    [calm] = Comparison("control-rules", factors={"stock": FLOUNDER}).scenarios
    rule = [CONTROL_RULES.options[0].definition]
    expected = CONTROL_RULES.simulate(calm, rule, 1, range(8))[0].tobytes()
    for stress in STRESSES:
        scenario = {**calm, "stress": stress, "severity": "0.0"}
        assert CONTROL_RULES.simulate(scenario, rule, 1, range(8))[0].tobytes() == expected
        assert CONTROL_RULES.stream_key(scenario | {"severity": "2.0"}) == CONTROL_RULES.stream_key(
            calm
        )


def test_prevailing_reference_points_follow_the_conditions():
    def points(**factors):
        [scenario] = Comparison("control-rules", factors=factors).scenarios
        return np.array(reference_points(stock_of(scenario["stock"]), scenario))[:, -1]

    today = points(stress="rising_m")
    assert (points(reference_points="prevailing") == today).all()
    assert points(reference_points="prevailing", stress="low_recruitment") / today == pytest.approx(
        [1, 0.71]
    )
    limit, target = points(reference_points="prevailing", stress="rising_m") / today
    assert (limit > 1.3, target < 0.6) == (True, True)


def test_assessments_on_recent_recruits_lower_their_target_when_recruits_fall():
    targets = [
        np.median(
            lanes.unpack(
                state_of(
                    stress="low_recruitment", severity=2, assessed_recruits=each
                ).estimates.target_biomass
            )[:, -1]
        )
        for each in ("all_years", "recent")
    ]
    assert targets[1] < 0.75 * targets[0]


def test_rho_shows_what_the_assessment_cannot_see_and_adjusting_helps():
    scores = scores_of(stress=["none", "rising_m", "unreported_catch"], retrospective="all")
    means = scores.groupby(["stress", "retrospective"])[
        ["mohn_rho", "p_overfishing", "catch_long"]
    ].mean()
    assert abs(means.mohn_rho["none", "measured"]) < 0.06
    for stress in ("rising_m", "unreported_catch"):
        assert means.mohn_rho[stress, "measured"] > 0.2
        assert (
            means.p_overfishing[stress, "adjusted"] < means.p_overfishing[stress, "measured"] - 0.05
        )
        assert means.catch_long[stress, "measured"] == means.catch_long[stress, "ignored"]
        assert np.isnan(means.mohn_rho[stress, "ignored"])


def test_rho_is_the_mean_gap_of_the_peels_that_are_drawn():
    found = peels_of(*prepared(FLOUNDER, 1, stress="rising_m", retrospective="measured"), 6)
    full, *peels = found.fits
    assert [len(full) - len(each) for each in peels] == [1, 2, 3, 4, 5]
    assert found.mohn_rho == pytest.approx(
        np.mean([each[-1] / full[len(each) - 1] - 1 for each in peels])
    )


@pytest.mark.parametrize(
    ("risks", "expected"),
    [
        ([0.3, 0.4, 0.6], (1.5, 1.25, 1.75)),
        ([0.3, 0.4, 0.48], (None, 1.625, None)),
        ([0.6, 0.4, 0.7], (0, 0, 0)),
    ],
)
def test_a_breaking_point_is_where_the_risk_first_passes_the_limit(risks, expected):
    estimates = [Estimate(each, *[0] * 8, each - 0.05, each + 0.05) for each in risks]
    assert RiskCurve([0, 1, 2], estimates).breaking_point(0.5) == pytest.approx(expected)


def test_the_command_gives_effects_and_breaking_points(mse):
    flags = [
        "control-rules",
        "--options",
        "alt4,alt7,alt3",
        "--replicates",
        32,
        "--set",
        "stress=rising_m",
    ]
    rows = list(
        csv.DictReader(
            io.StringIO(
                mse(
                    "stress",
                    *flags,
                    "--focus",
                    "alt7",
                    "--risk",
                    "overfishing_chance",
                    "--format",
                    "csv",
                )[1]
            )
        )
    )
    bold, cautious, other = (row for row in rows if row["stress"] == "rising_m")
    assert float(bold["breaking_point"]) < float(cautious["breaking_point"])
    assert (
        float(bold["risk_change"]) > 0.1,
        float(bold["catch_change"]) < -0.2,
        other["breaks"],
    ) == (True, True, "")
    assert "“40% or 45% risk” breaks if natural mortality rises by" in mse("stress", *flags)[1]
    assert len(json.loads(mse("stress", *flags, "--format", "json")[1])["stress"]) == 6
    assert (
        mse("stress", "bluefin")[0] == mse("stress", "control-rules", "--set", "stock=all")[0] == 2
    )


def test_low_recruitment_breaks_a_rule_by_the_rise_in_being_overfished(mse):
    flags = (
        f"control-rules --set stock={FLOUNDER} --set stress=low_recruitment --options council_2020"
    )

    def row(*more):
        printed = mse("stress", *flags.split(), "--replicates", 64, "--format", "csv", *more)[1]
        return list(csv.DictReader(io.StringIO(printed)))[-1]

    both = row("--set", "severity=3")
    assert (both["breaks"], both["breaking_risk"]) == ("yes", "p_overfished")
    assert float(both["breaking_size"]) == pytest.approx(
        1 - 0.71 ** float(both["breaking_point"]), 1e-4
    )
    assert float(both["overfishing_chance"]) < 0.5 < 0.9 < float(both["p_overfished"])
    assert (
        float(both["p_collapse"]) > 0.05 > float(row("--set", "severity=0.5")["p_collapse"]) - 0.05
    )
    assert float(row("--rise", 0.4)["breaking_point"]) > float(both["breaking_point"])
    assert row("--risk", "overfishing_chance")["breaks"] == "no"


@pytest.mark.parametrize("stress", STRESSES)
def test_a_size_in_real_units_gives_back_its_severity(stress):
    assert STRESSES[stress].severity(STRESSES[stress].size(1.7)) == pytest.approx(1.7)


def test_a_search_takes_stresses_as_its_cases(mse):
    flags = [
        "--set",
        "stress=none,rising_m",
        "--family",
        "constant",
        "--replicates",
        32,
        "--options",
        "alt3",
    ]
    found = json.loads(
        mse(
            "search",
            "control-rules",
            *flags,
            "--limit",
            "overfishing_chance<=0.5",
            "--format",
            "json",
        )[1]
    )
    risks = [
        r["value"]
        for r in found["results"]
        if (r["option"], r["metric"]) == (found["pick"], "overfishing_chance")
    ]
    assert ("alt3" in found["meet_limits"], len(risks), max(risks) <= 0.5) == (False, 2, True)
