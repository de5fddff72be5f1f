"""Regulations that respond to the catch limit, and the loop around them."""

import numpy as np
import pytest

from mse_core import (
    STUDIES,
    Comparison,
    InputError,
    comparison_toml,
    read_comparison,
    run,
    summarize,
)
from mse_core.recreational import cycle, population
from mse_core.recreational.approaches import LEVERS, Response
from mse_core.recreational.demand import go_fishing
from mse_core.recreational.effort import typical_stock
from mse_core.recreational.fishery import World
from mse_core.recreational.futures import draw_futures
from mse_core.recreational.inputs import STATES
from mse_core.recreational.regulations import built_in
from mse_core.recreational.resetting import reset
from mse_core.recreational.steps import REGIONS, steps_of
from mse_core.runs.plan import Plan
from mse_core.streams import Streams
from mse_core.studies.recreational.abc_rules import rule_of
from mse_ui.web.drawing import draw

STUDY, TODAY, NJ = STUDIES["recreational"], built_in("rules_2024"), list(STATES).index("NJ")
WORLD = World(own_calibration=True)
# The limit, B/Bmsy and the change in percent, for an expected harvest of 10 with an SD of 0.5.
TABLE = [
    *((15, 1.6, 40), (13, 1.5, 30), (13, 1.2, 20), (11.5, 1, 15), (13, 0.8, 10)),
    *((10.3, 1.6, 10), (10.3, 1.2, 0), (10.3, 0.8, -10)),
    *((7, 1.6, -10), (7, 1.2, -20), (8.5, 1.2, -15), (7, 0.8, -30), (5, 0.8, -40)),
]


def test_the_table_gives_the_council_s_changes_and_the_real_cut_of_2024():
    limit, ratio, percent = np.transpose(TABLE)
    table = Response("percent_change")
    assert 100 * table.change(limit, np.full(13, 10), 0.5, ratio) == pytest.approx(percent)
    assert table.change(*np.array([[6.35], [8.827], [0.531], [0.827]])) == pytest.approx(
        -0.281, abs=5e-4
    )
    assert Response("to_limit").change(limit, np.full(13, 10), 0.5, ratio) == pytest.approx(
        limit / 10 - 1
    )


def test_the_limit_is_set_against_an_80_percent_interval():
    limits, table = 10 + 0.5 * np.array([-1.29, -1.27, 1.27, 1.29]), Response("percent_change")
    found = table.change(limits, np.full(4, 10), 0.5, np.full(4, 1.2))
    assert np.sign(found).tolist() == [-1, 0, 0, 1]


def harvest_by_step(order):
    coasts = steps_of(TODAY, order).coasts
    conditions = WORLD.conditions(
        WORLD.efforts(coasts), typical_stock(False).repeat(len(coasts), axis=0), 0
    )
    steps = np.arange(len(coasts)).repeat(len(STATES)).reshape(-1, len(STATES))
    return go_fishing(conditions, steps).kept @ population.length_biology().inch_weights()


@pytest.mark.parametrize("order", [LEVERS, ("bag", "size", "season"), ("size", "season", "bag")])
def test_each_region_takes_the_step_nearest_to_the_change_wanted(order):
    choices, harvest = steps_of(TODAY, order), harvest_by_step(order)
    # Where nearly every fish is legal, a higher minimum can add a trace to the weight kept.
    assert (np.diff(harvest, axis=0) <= 1e-4 * harvest[1:]).all()
    changes = np.array([-0.99, -0.6, -0.28, -0.1, 0, 0.1, 0.4, 9])
    conditions = WORLD.conditions(
        WORLD.efforts(choices.coasts), typical_stock(False).repeat(8, axis=0), 0
    )
    steps, ones = np.full((8, len(STATES)), choices.start), np.ones(8)
    abc = (1 + changes) * harvest[choices.start].sum() / 0.45
    world, shares = WORLD._replace(release_mortality=0.0), WORLD.shares_of(abc)
    reached = reset(world, Response("to_limit", order), conditions, steps, shares, ones, ones)
    for region in REGIONS:
        states = [list(STATES).index(each) for each in region]
        own = harvest[:, states].sum(axis=1)
        gaps = np.abs(own - np.outer(1 + changes, own[choices.start]))
        assert gaps[range(8), steps[:, states[0]]] == pytest.approx(gaps.min(axis=1), abs=1e-4)
        assert (steps[:, states] == steps[:, states[:1]]).all()
    taken = harvest[steps, range(len(STATES))].sum(axis=1)
    assert reached == pytest.approx(taken / harvest[choices.start].sum() - 1)
    if order == LEVERS:  # a fish in the bag, or half an inch, is a coarser step than a few days
        assert reached[1:-1] == pytest.approx(changes[1:-1], abs=0.08)


def test_levers_move_in_the_order_given():
    def first_cut(order):
        choices = steps_of(TODAY, order)
        return choices.coasts[choices.start + 1][NJ].describe()

    assert first_cut(LEVERS) == "3 fish of 18″ or more, May 7 to Sep 22"
    assert first_cut(("size", "bag", "season")) == "3 fish of 18.5″ or more, May 4 to Sep 25"
    assert first_cut(("bag", "size", "season")) == "2 fish of 18″ or more, May 4 to Sep 25"


def years_of(future, rule="study", world=WORLD, response=None):
    return list(cycle.project(world, rule_of(rule).in_loop(0.6), TODAY, response, future))


def test_rules_are_set_from_an_estimate_of_last_year_s_harvest():
    future, response = draw_futures(World(), Streams(1, "", range(8))), Response("to_limit")
    usual = years_of(future, response=response)
    high = years_of(future._replace(survey_error=1.3 * future.survey_error), response=response)
    assert (high[0].harvest_change < usual[0].harvest_change).all()
    assert (usual[1].steps == usual[0].steps).all()
    assert usual[1].harvest_change is None


def test_a_rule_reads_a_biomass_with_the_same_error_as_the_ofl():
    future = draw_futures(World(), Streams(1, "", range(8)))
    [own, *_], [ramped, *_] = years_of(future, "tier3"), years_of(future, "f75")
    seen = own.biomass_ratio * future.ofl_error[:, 0]
    assert own.abc / (ramped.abc / 0.75) == pytest.approx(np.clip((seen - 0.05) / 0.95, 0, 1))


def test_a_rebuilding_plan_ends_for_good_once_the_stock_is_found_at_its_target():
    future = draw_futures(World(), Streams(1, "", range(8)))
    errors = np.full_like(future.ofl_error, 0.2)
    errors[:4, 1] = 5  # half of the futures are once found far above the target
    abc = [year.abc for year in years_of(future._replace(ofl_error=errors), "mackerel_plan")]
    ordinary = [year.abc for year in years_of(future._replace(ofl_error=errors), "council_2020")]
    assert abc[2][:4] == pytest.approx(ordinary[2][:4], rel=0.1)
    assert not np.allclose(abc[0], ordinary[0], rtol=0.1)


def means(options, custom=None, **factors):
    comparison = Comparison(
        "recreational", factors=factors, options=options, custom=custom or {}, replicates=100
    )
    return (
        run(comparison, use_cache=False)
        .scores()
        .groupby([*factors, "option"])
        .mean(numeric_only=True)
    )


@pytest.mark.parametrize("approach", ["percent_change", "to_limit"])
def test_under_poor_productivity_generous_rules_that_respond_tighten_and_overfish_less(approach):
    custom = {"reset": {"start_from": "alt7", "adjust": approach}}
    scores = means(["alt7", "reset"], custom, productivity=["poor"]).loc["poor"]
    frozen, responsive = scores.loc["alt7"], scores.loc["reset"]
    assert responsive.harvest < 0.8 * frozen.harvest
    assert responsive.p_overfishing < frozen.p_overfishing - 0.15
    assert responsive.ssb > frozen.ssb
    assert responsive.rule_changes > 0.5
    assert (frozen.rule_changes, frozen.rule_change_size) == (0, 0)


def test_under_poor_productivity_the_council_s_table_tightens_even_today_s_rules():
    scores = means(["rules_2024", "percent_change"], productivity=["poor"], abc_rule="council_2020")
    frozen, responsive = (
        scores.loc["poor", "council_2020", each] for each in ("rules_2024", "percent_change")
    )
    assert responsive.harvest < 0.8 * frozen.harvest
    assert responsive.p_overfishing < frozen.p_overfishing
    assert responsive.p_over_abc < frozen.p_over_abc - 0.1


def test_rules_that_fill_the_limit_overfish_as_often_as_p_star_allows():
    scores = means(["rules_2024", "percent_change", "to_limit"], productivity=["average"])
    scores = scores.loc["average"]
    assert scores.p_overfishing["to_limit"] == pytest.approx(0.4, abs=0.05)
    assert scores.p_overfishing["rules_2024"] < scores.p_overfishing["percent_change"]
    assert scores.rule_change_size["to_limit"] > scores.rule_change_size["percent_change"]


def test_a_more_cautious_abc_rule_leaves_more_fish():
    biomass = means(["percent_change"], abc_rule=["alt7", "council_2020", "alt4"]).ssb
    assert biomass["alt7"].item() > biomass["council_2020"].item() > biomass["alt4"].item()


def test_a_designed_rule_travels_in_a_link_and_a_file(tmp_path):
    rule = {"name": "Mine, & yours = 100%", "points": [[0.2, 0], [1, 0.3]], "constant_abc": True}
    comparison = Comparison(
        "recreational", factors={"abc_rule": rule}, options=["alt1"], replicates=4
    )
    [level] = comparison.factors["abc_rule"]
    assert ("," in level, STUDY.column("abc_rule").label(level)) == (
        False,
        f"ABC rule: {rule['name']}",
    )
    assert rule_of(level) == Comparison("control-rules", custom={"a": rule}).custom[0].definition
    (path := tmp_path / "c.toml").write_text(comparison_toml(comparison), encoding="utf-8")
    assert read_comparison(path) == comparison
    renamed = comparison.changed(factors={"abc_rule": rule | {"name": "Other"}})
    assert list(Plan(renamed).keys.values()) == list(Plan(comparison).keys.values())


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"adjust": "often"}, "one of none, percent_change, to_limit"),
        ({"order": ["size", "bag", "season"]}, "to go with its order"),
        ({"adjust": "to_limit", "order": ["size"]}, "each once"),
        ({"adjust": "percent_change", "table": {"above": ["10%"]}}, "a list of 3 changes"),
        ({"adjust": "percent_change", "table": {"inside": [0, 0, "lots"]}}, "such as"),
        ({"adjust": "percent_change", "table": {"biomass": [1, 2]}}, "values that fall"),
    ],
)
def test_a_wrong_response_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Comparison("recreational", custom={"a": settings})


def test_an_edited_table_is_kept_and_used():
    still = {
        "start_from": "percent_change",
        "table": {row: [0, "0%", "up to 0%"] for row in ("above", "inside", "below")},
    }
    comparison = Comparison(
        "recreational", custom={"a": still}, options=["a", "rules_2024"], replicates=6
    )
    assert Comparison.from_settings(comparison.settings()) == comparison
    scores = summarize(run(comparison)).set_index(["metric", "option"]).value
    assert scores["rule_changes", "a"] == 0
    assert scores["harvest", "a"] == pytest.approx(scores["harvest", "rules_2024"])


def test_one_future_s_regulations_are_those_that_it_fished_under():
    search = "?options=to_limit&replicates=4&view=changing-rules&state=NJ&future=3"
    comparison = Comparison("recreational", options=["to_limit"], replicates=4)
    run(comparison)
    future = draw_futures(World(), Streams(1, STUDY.stream_key(comparison.scenarios[0]), range(4)))
    last = years_of(future, world=World(), response=Response("to_limit"))[-1].steps[2, NJ]
    shown = draw(STUDY, search, "", 2000)["figure"]["layout"]["annotations"][-1]["text"]
    assert shown == steps_of(TODAY, LEVERS).coasts[last][NJ].describe()
