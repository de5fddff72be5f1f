"""Searching for an option."""

import json

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import STUDIES, Comparison, InputError, read_comparison, run
from mse_core.analysis.search.question import Question
from mse_core.analysis.search.verdict import Verdict
from mse_core.analysis.search.winners import find_winners, known_winners
from mse_ui.text.search import verdict_sentences
from tests.support import CONTROL_RULES


@pytest.fixture
def seeds(monkeypatch):
    """A model with a known answer: catch and risk follow P* at half and at twice the target."""
    seen = []

    def simulate(scenario, definitions, seed, replicates):
        seen.append(seed)
        noise = np.array([np.random.default_rng([seed, r]).normal() for r in replicates])
        found = [np.zeros(len(replicates), CONTROL_RULES.record_type) for _ in definitions]
        for records, rule in zip(found, definitions, strict=True):
            low, high = rule.p_star(0.5), rule.p_star(2.5)
            records["catch_long"] = 1000 * (low + high) + 10 * noise
            records["p_overfishing"] = 0.1 + low + 0.2 * high + 0.01 * noise
        return found

    monkeypatch.setattr(CONTROL_RULES, "simulate", simulate)
    return seen


def verdict_on(**settings):
    comparison = Comparison("control-rules", replicates=64, seed=12)
    winners = find_winners(Question.parse(comparison, settings))
    return Verdict(winners, run(winners.comparison))


def test_the_search_finds_a_known_optimum_and_scores_it_on_other_seeds(seeds):
    verdict = verdict_on(limits=[["p_overfishing", "<=", 0.4]])
    rule = verdict.pick.definition
    assert (rule.p_star(0.5), rule.p_star(2.5)) == pytest.approx((0.2, 0.5), abs=0.02)
    assert not verdict.broken(verdict.pick)
    searched, scored = dict.fromkeys(seeds)
    assert searched != scored == 12
    assert searched not in seeds[seeds.index(scored) :]


def test_if_nothing_meets_the_limits_the_nearest_is_shown(seeds):
    verdict = verdict_on(limits=[["p_overfishing", "<=", 0.05]])
    assert verdict_sentences(verdict, "t")[0] == "Nothing found meets the limits."
    assert verdict.worst(verdict.question.limits[0])[verdict.pick.id].value < 0.14


def test_a_parameter_is_tuned_to_a_target_or_the_target_is_out_of_reach(seeds):
    tuned = verdict_on(family="constant", targets=[["p_overfishing", 0.46]])
    assert tuned.pick.definition.p_star(1) == pytest.approx(0.3, abs=0.004)
    beyond = verdict_on(family="constant", targets=[["p_overfishing", 0.9]])
    assert beyond.pick.definition.p_star(1) == 0.5
    assert "cannot be reached" in verdict_sentences(beyond, "t")[0]


def test_winners_are_kept_whatever_options_are_compared_but_not_for_other_futures(seeds):
    question = verdict_on(family="constant").question

    def known(**changes):
        return known_winners(
            Question.parse(question.comparison.changed(**changes), question.settings())
        )

    assert known(options=["alt1"])
    assert not known(seed=13)
    assert not known(factors={"stock": "scup"})


def test_the_command_finds_a_rule_no_worse_than_the_best_built_in(mse, tmp_path):
    limits = ["--limit", "p_overfishing<=0.25"]
    saved = tmp_path / "found.toml"
    status, out, _ = mse("search", "control-rules", *limits, "--format", "json", "--output", saved)
    found = json.loads(out)
    catch = {r["option"]: r for r in found["results"] if r["metric"] == "catch_long"}
    rivals = [catch[name]["value"] for name in found["meet_limits"] if name not in found["found"]]
    assert (status, found["pick"] in found["meet_limits"]) == (0, True)
    assert catch[found["pick"]]["value"] > 0.995 * max(rivals)  # the gap's 95% interval
    assert found["pick"] in read_comparison(saved).settings()["custom"]
    assert "95% interval" in mse("search", "control-rules", *limits)[1]


FAMILIES = [(study, family) for study in STUDIES.values() for family in study.families]


@given(st.sampled_from(FAMILIES), st.integers(0, 99), st.lists(st.floats(0, 1), min_size=5))
def test_every_member_of_a_family_is_an_option_that_a_user_could_write(pair, start, position):
    study, family = pair
    start = study.options[start % len(study.options)].definition
    values = [
        each.at(share) for each, share in zip(family.parameters(start), position, strict=False)
    ]
    built = family.build(start, *values)
    assert study.definition_type.parse(built.settings(), "found") == built


@pytest.mark.parametrize(
    ("study", "settings", "message"),
    [
        ("data-precision", {}, "one of control-rules"),
        ("control-rules", {"aim": "fun"}, "aim cannot be"),
        ("control-rules", {"family": "ramp", "targets": [["catch_long", 9]]}, "this one has 5"),
    ],
)
def test_a_bad_question_is_explained(study, settings, message):
    with pytest.raises(InputError, match=message):
        Question.parse(Comparison(study), settings)
