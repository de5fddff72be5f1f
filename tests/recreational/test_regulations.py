from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import Comparison, InputError, comparison_toml
from mse_core.recreational.seasons import KEYS, read_date
from mse_core.studies.comparison_file import parse_settings
from mse_core.studies.recreational.small_changes import with_small_changes

SEASON = {"opens": "05-01", "closes": "09-30", "bag": 3, "min_inches": 17}


def changed(states, start="alt1"):
    return Comparison("recreational", custom={"mine": {"start_from": start, "states": states}})


def described(states, start="alt1"):
    by_state = changed(states, start).custom[0].definition.by_state
    return {state: rules.describe() for state, rules in by_state.items()}


@pytest.mark.parametrize(
    "typed", ["05-23", "5/23", "May 23", "23 may", " MAY23 ", date(2025, 5, 23)]
)
def test_dates_as_people_type_them(typed):
    assert read_date("opens", typed) == date(2020, 5, 23)


def test_a_state_overrides_its_region_and_a_region_the_coast():
    rules = described(
        {"NY": [SEASON], "north": {"bag": 1}, "coast": {"bag": 2, "closes": "Aug 31"}}
    )
    assert rules["NY"] == "3 fish of 17″ or more, May 1 to Sep 30"
    assert rules["MA"] == "1 fish of 17″ or more, May 16 to Aug 31"
    assert rules["NJ"] == "2 fish of 18″ or more, May 16 to Aug 31"


def test_new_dates_move_the_outer_ends_and_drop_seasons_beyond_them():
    assert described({"CT": {"opens": "04-20"}}, "rules_2024")["CT"].endswith(
        "Apr 20 to Aug 1; 3 fish of 19.5″ or more, Aug 2 to Oct 15"
    )
    assert (
        described({"CT": {"closes": "07-04"}}, "rules_2024")["CT"]
        == "3 fish of 19″ or more, May 4 to Jul 4"
    )
    assert described({"coast": {"max_inches": "none"}}, "alt7")["NJ"].startswith(
        "3 fish of 16″ or more"
    )


@pytest.mark.parametrize(
    ("states", "words"),
    [
        ({"ME": [SEASON]}, ['"ME"', "coast, north, south, MA"]),
        ({"NJ": [SEASON | {"max_inches": 16}]}, ["NJ.1.max_inches", "above the minimum of 17"]),
        ({"NJ": [SEASON | {"opens": "02-30"}]}, ["NJ.1.opens", '"02-30"', "a date that exists"]),
        ({"NJ": [SEASON | {"opens": "23/5"}]}, ["NJ.1.opens", "month first"]),
        ({"NJ": [SEASON | {"closes": "04-01"}]}, ["NJ.1.closes", "May 1 or later"]),
        ({"NJ": [SEASON, SEASON | {"opens": "09-30"}]}, ["NJ.2.opens", "after Sep 30"]),
        ({"NJ": [SEASON | {"min_inches": 17.25}]}, ["min_inches", "nearest half"]),
        (
            {"NJ": [SEASON | {"second_bag": 1, "second_min_inches": 19}]},
            ["second_min_inches", "maximum"],
        ),
        ({"NJ": [{"opens": "05-01", "closes": "09-30"}]}, ["NJ.1.bag is missing"]),
        ({"coast": {"bag": 2.5}}, ["coast.bag", "whole number"]),
        ({"coast": {"size": 17}}, ['"size"', "min_inches"]),
        ({"NJ": 3}, ["states.NJ", "a list"]),
    ],
)
def test_bad_regulations_name_the_field(states, words):
    with pytest.raises(InputError) as caught:
        changed(states)
    assert all(word in str(caught.value) for word in words), caught.value


values = st.sampled_from(
    ["06-15", "Feb 29", "none", "", "9" * 50, 0, 2, 18.5, 40, True, None, float("nan"), [1]]
)
tables = st.dictionaries(st.sampled_from(KEYS), values, max_size=2)
changes = tables | st.lists(tables.map(lambda table: SEASON | table), max_size=2)


@given(
    st.dictionaries(st.sampled_from(["coast", "south", "NC"]), changes, max_size=2),
    st.sampled_from(["alt3", "alt6", "rules_2024"]),
)
def test_any_change_reads_back_and_can_be_nudged_or_gets_a_clear_error(states, start):
    try:
        comparison = changed(states, start)
    except InputError as error:
        message = str(error)
        assert "custom.mine.states" in message
    else:
        saved = comparison_toml(comparison).encode()
        assert Comparison.from_settings(parse_settings(saved, "saved.toml")) == comparison
        assert len(with_small_changes(comparison, comparison.custom[0], "coast").options) == 7


def test_nudges_move_one_step_in_one_state():
    comparison = Comparison("recreational", baseline="rules_2022")
    nudged = with_small_changes(comparison, comparison.baseline, "NJ")
    changes = {option.id: option.definition.changed() for option in nudged.options}
    assert changes.pop("start") == {}
    assert {
        name: rules["NJ"].describe().replace(" and 1 fish of 18″ or more", "")
        for name, rules in changes.items()
    } == {
        "open_earlier": "2 fish from 17″ to under 18″, May 1 to Sep 27",
        "close_later": "2 fish from 17″ to under 18″, May 2 to Sep 28",
        "one_more_fish": "3 fish from 17″ to under 18″, May 2 to Sep 27",
        "one_fewer_fish": "1 fish from 17″ to under 18″, May 2 to Sep 27",
        "inch_lower": "2 fish from 16″ to under 18″, May 2 to Sep 27",
        "inch_higher": "1 fish of 18″ or more, May 2 to Sep 27",
    }
    assert all(list(rules) == ["NJ"] for rules in changes.values())
