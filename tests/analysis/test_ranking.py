"""Weighing objectives."""

import numpy as np
import pytest

from mse_core import Comparison, InputError, Results, run
from mse_core.analysis.bootstrap import bootstrap
from mse_core.analysis.groups import groups
from mse_core.analysis.priorities import Priorities
from mse_core.analysis.ranking import common_ground, rank
from mse_core.studies.results import cell_of
from tests.support import CONTROL_RULES

OPTIONS = ["alt1", "alt2", "alt3"]
CATCH, RISK = map(CONTROL_RULES.metric, ("catch_long", "p_overfishing"))


def cases(*scores, replicates=20):
    """For each productivity, each option's catch and risk."""
    levels = ["average", "poor"][: len(scores)]
    comparison = Comparison(
        "control-rules", options=OPTIONS, factors={"productivity": levels}, replicates=replicates
    )
    cells = {}
    for scenario, pairs in zip(comparison.scenarios, scores, strict=True):
        for option, (catch, risk) in zip(comparison.options, pairs, strict=True):
            records = cells[cell_of(scenario, option)] = np.zeros(
                replicates, CONTROL_RULES.record_type
            )
            records[CATCH.id], records[RISK.id] = catch, risk
    return groups(Results(comparison, cells))


def ranked(found, catch, risk, limits=(), **others):
    weights = {"weights": {CATCH.id: catch, RISK.id: risk}, "limits": limits}
    return rank(found, Priorities.parse(CONTROL_RULES, {"sets": [weights], **others}))[0]


ONE = cases([(100, 0.1), (180, 0.2), (200, 0.5)])
TWO = cases([(100, 0.1), (180, 0.2), (200, 0.5)], [(30, 0.2), (10, 0.3), (20, 0.4)])


def test_scores_are_weighted_means_of_scaled_objectives():
    ranking = ranked(ONE, 60, 20)
    assert ranking.contributions[CATCH] == pytest.approx([0, 60, 75])
    assert ranking.totals == pytest.approx([25, 78.75, 75])
    assert ranking.order == [1, 2, 0]
    assert ranking.chance_first.tolist() == [0, 1, 0]


def test_the_winner_changes_at_the_weight_reported():
    tipping = ranked(ONE, 60, 20).tipping(CATCH)
    assert (tipping.rival.id, tipping.weight) == ("alt3", pytest.approx(75))
    assert [ranked(ONE, weight, 20).order[0] for weight in (74, 76)] == [1, 2]
    assert ranked(ONE, 60, 0).tipping(CATCH) is None


def test_a_limit_rules_out_beyond_its_value_and_leaves_the_scores():
    ranking = ranked(ONE, 100, 0, [[RISK.id, "<=", 0.2]])
    assert ranking.order == [1, 0]
    assert ranking.totals == pytest.approx([0, 80, 100])
    assert ranked(ONE, 100, 0, [[RISK.id, "<=", 0.01]]).chance_first.tolist() == [0, 0, 0]


def test_cases_count_by_their_plausibility():
    ranking = ranked(TWO, 100, 0, plausibility={"average": 75, "poor": 25})
    assert ranking.totals == pytest.approx([25, 60, 87.5])
    assert ranking.regret == pytest.approx([100, 100, 50])
    limit = [[RISK.id, "<=", 0.25]]
    assert ranked(TWO, 100, 0, limit).order == [0]
    assert ranked(TWO, 100, 0, limit, plausibility={"poor": 0}).order == [1, 0]


def test_no_weight_gives_no_ranking():
    assert ranked(ONE, 0, 0) is None
    assert ranked(TWO, 1, 0, plausibility={"average": 0, "poor": 0}) is None


def test_common_ground_is_what_costs_any_group_least():
    groups_views = [ranked(ONE, 100, 0), ranked(ONE, 0, 100, [[RISK.id, "<=", 0.4]])]
    assert list(common_ground(groups_views).items()) == [(1, pytest.approx(25)), (0, 100)]


@pytest.mark.parametrize("metric", ["catch_long", "p_overfished"])
def test_redraws_vary_as_fresh_futures_do_alone_and_in_pairs(metric):
    metric = CONTROL_RULES.metric(metric)
    results = run(Comparison("control-rules", options=["alt1", "alt2"]))
    [group] = groups(results)
    draws = bootstrap([group], metric)[:, 0]
    values = np.concatenate([group.scores(each, metric) for each in results.comparison.options])
    picks = np.random.default_rng(1).integers(1000, size=(2000, 1000))
    resampled = getattr(np, metric.statistic)(values[:, picks], axis=2).T
    assert draws.std(axis=0) == pytest.approx(resampled.std(axis=0), rel=0.15)
    assert np.diff(draws).std() == pytest.approx(np.diff(resampled).std(), rel=0.2)


@pytest.mark.parametrize(
    ("weight_set", "message"),
    [
        ({"weights": {"fun": 1}}, "one of catch_short"),
        ({"weights": {CATCH.id: 101}}, "from 0 to 100"),
        ({"limits": [[RISK.id, "<=", 30]]}, "from 0 to 1"),
        ({"limits": [[RISK.id, "<", 0.3]]}, "one of <=, >="),
        ({"name": ""}, "1 to 30"),
    ],
)
def test_bad_priorities_are_explained(weight_set, message):
    with pytest.raises(InputError, match=message):
        Priorities.parse(CONTROL_RULES, {"sets": [weight_set]})
