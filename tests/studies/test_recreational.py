"""The study's results: against the published ones, and at their extremes."""

import io
import itertools

import numpy as np
import pandas as pd
import pytest

from mse_core import STUDIES, Comparison, run, summarize
from mse_core.analysis.validation import beside_published
from mse_ui import figure
from tests.support import same_cells

STUDY = STUDIES["recreational"]


def own(states, **settings):
    return run(
        Comparison(
            "recreational",
            custom={"a": {"states": states}},
            options=["a"],
            replicates=20,
            **settings,
        )
    )


def values(results):
    return summarize(results).set_index("metric").value


@pytest.fixture(scope="module")
def published():
    rows = beside_published(STUDY, run)
    return {row.metric.id: row for row in rows if row.levels["scenario"] == "base"}


def test_both_readings_of_the_shift_are_beside_the_published_one():
    rows = {(row.levels["scenario"], row.metric.id): row for row in beside_published(STUDY, run)}
    for scenario, ratio in (("shift", 1.45), ("shift_as_published", 1.05)):
        for row in (rows[scenario, "ssb"], rows[scenario, "total_catch"]):
            ratios = [row.simulated[name].value / value for name, value in row.published.items()]
            assert np.mean(ratios) == pytest.approx(ratio, abs=0.03)
    assert {metric for (_, metric), row in rows.items() if not row.comparable} == {
        "p_not_overfishing"
    }


@pytest.mark.parametrize(
    ("metric", "documented"),
    {
        "p_keep_one": (0.96, 1.01),
        "trips": (0.99, 1.0),
        "kept_per_trip": (0.96, 1.02),
        "released_per_trip": (1.07, 1.1),
        "ssb": (1.04, 1.06),
        "total_catch": (1.04, 1.05),
        "consumer_surplus_per_trip": (0.8, 1.03),
    }.items(),
)
def test_the_base_scenario_is_as_near_the_published_one_as_documented(
    published, metric, documented
):
    row = published[metric]
    ratios = [row.simulated[name].value / value for name, value in row.published.items()]
    assert len(ratios) == 7
    assert (min(ratios), max(ratios)) == pytest.approx(documented, abs=0.006)


@pytest.mark.parametrize("metric", ["p_keep_one", "kept_per_trip", "trips"])
def test_the_alternatives_rank_as_published(published, metric):
    theirs, ours = published[metric].published, published[metric].simulated
    for first, second in itertools.permutations(theirs, 2):
        assert theirs[first] < 1.002 * theirs[second] or ours[first].value > ours[second].value


def test_the_other_scenarios_act_in_the_right_direction():
    factors = {"scenario": "all"}
    scores = summarize(
        run(Comparison("recreational", factors=factors, by=["scenario", "state"], options=["alt1"]))
    )
    kept = scores.query("metric == 'kept_per_trip'").pivot(
        index="state", columns="scenario", values="value"
    )
    assert list(kept.index[kept["shift"] > kept.base]) == ["CT", "MA", "NY", "RI"]
    trips = scores.query("metric == 'trips'").groupby("scenario").value.sum()
    assert trips.mrip_bias / trips.base == pytest.approx(0.85, abs=0.04)


def test_by_state_gives_each_metric_that_a_state_has_and_the_states_add_up(mse):
    table = pd.read_csv(
        io.StringIO(mse("compare", "recreational", "--by", "state", "--format", "csv")[1])
    )
    assert list(table.columns[:3]) == ["state", "option", "metric"]
    assert table.state.nunique() == 9
    assert {"p_keep_one", "jobs", "trips_diff"} <= set(table.metric)
    assert "ssb" not in set(table.metric)
    coast = summarize(run(Comparison("recreational"))).set_index(["metric", "option"])["mean"]
    summed = table.groupby(["metric", "option"])["mean"].sum()
    for metric in ("trips", "harvest", "dead_discards", "sales", "jobs", "trips_diff"):
        np.testing.assert_allclose(summed[metric], coast[metric], rtol=1e-4)
    assert "New Jersey" in mse("compare", "recreational", "--by", "state")[1]


def test_impacts_are_trips_times_spending_times_the_multiplier():
    scores = summarize(run(Comparison("recreational", by=["state"], options=["alt1"])))
    jersey = scores.query("state == 'NJ'").set_index("metric").value
    expected = jersey.trips * 36.61 * np.array([1.2225, 0.4985, 0.7919, 7.941e-6])
    np.testing.assert_allclose(jersey[["sales", "income", "gdp", "jobs"]], expected, rtol=1e-6)


@pytest.mark.parametrize(
    "change",
    [{"bag": 0}, [], {"min_inches": 38, "max_inches": 39}],
    ids=["no bag", "closed", "empty slot"],
)
def test_keeping_nothing_gives_no_harvest_some_dead_discards_and_finite_scores(change):
    results = own({"coast": change})
    found, usual = values(results), values(own({}))
    assert np.isfinite(summarize(results).loc[:, "value":]).all(axis=None)
    assert (
        found[["harvest", "p_keep_one", "kept_per_trip", "trophy_share", "prop_female"]].tolist()
        == [0] * 5
    )
    assert found.dead_discards > usual.dead_discards
    assert 0.8 * usual.trips < found.trips < usual.trips
    assert found.ssb > usual.ssb
    assert figure(results, "lengths").data


def test_keeping_everything_with_every_release_dying_stays_finite():
    everything = {"coast": {"bag": 20, "min_inches": 0, "opens": "01-01", "closes": "12-31"}}
    assert np.isfinite(values(own(everything, factors={"release_mortality": 1}))).all()


def test_release_mortality_sets_the_dead_discards():
    none, usual, high = (
        values(own({}, factors={"release_mortality": each})) for each in (0, 0.1, 0.3)
    )
    assert none.dead_discards == 0
    assert 2 * usual.dead_discards < high.dead_discards < 3 * usual.dead_discards
    assert none.ssb > usual.ssb > high.ssb


def test_results_depend_on_neither_workers_nor_block_size(monkeypatch):
    comparison = Comparison("recreational", options=["alt6"], replicates=14, seed=3)
    alone = run(comparison, workers=1, use_cache=False)
    monkeypatch.setattr(STUDY, "block_size", 5)
    assert same_cells(run(comparison, workers=2, use_cache=False), alone)


def test_the_lengths_view_holds_the_fish_that_the_scores_count():
    results = run(Comparison("recreational", options=["alt7"], by=["state"]))
    kept, released = figure(results, "lengths", state="NY").data
    scores = summarize(results).query("state == 'NY'").set_index("metric")["mean"]
    assert [x - 0.5 for x, y in zip(kept.x, kept.y, strict=True) if y] == [16, 17, 18, 19, 20]
    assert 1000 * sum(kept.y) / scores.trips == pytest.approx(scores.kept_per_trip, rel=0.03)
    assert 1000 * sum(released.y) / scores.trips == pytest.approx(
        scores.released_per_trip, rel=0.03
    )
