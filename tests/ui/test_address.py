"""Addresses, and what the server answers to them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import STUDIES, Comparison, InputError
from mse_ui.address import parameters, read_address, search_of, valid_part, values_of
from mse_ui.views.catalogue import opening_search, presentation_of
from mse_ui.web.drawing import draw
from tests.support import CONTROL_RULES


def read(search):
    return read_address(CONTROL_RULES, parameters(search))


def test_an_address_reads_back():
    address = read(
        "?stock=scup&stock=butterfish&productivity=all&pool=productivity&split=assessment_error"
        '&custom={"a":{"name":"A %26 b","points":[[0,0.3]]}}&options=a,alt2&baseline=alt2&seed=4'
        "&view=spread&units=mlb&sort=-catch_long&utm_source=mail"
    )
    assert address.comparison.by == ("stock", "assessment_error")
    assert address.comparison.options[0].name == "A & b"
    assert read(search_of(address)) == address


@pytest.mark.parametrize(
    ("search", "message"),
    [
        ("?stok=scup", '"stok": use one of stock'),
        ("?view=pie", 'view cannot be "pie": use one of table'),
        ("?custom={", "custom cannot be"),
        ("?focus=nobody", "focus cannot be"),
        ("?pool=seed", "pool cannot be"),
        ("?replicates=900000", "at most 111,111"),
        ("?productivity=all&ofl_cv=all&interval=all&split=assessment_error", "at most 36"),
        ("?" + "x" * 40_000, "at most 30,000 characters"),
    ],
    ids=range(8),
)
def test_a_bad_address_is_explained_and_its_results_are_marked_old(search, message):
    with pytest.raises(InputError, match=message):
        read(search)
    reply = draw(CONTROL_RULES, search, "", 900)
    assert message in reply["problem"]
    assert (reply["state"], reply["seconds"]) == ("old", None)
    assert "Old results" in reply["answer"]


def test_one_mistake_does_not_lose_the_other_settings():
    assert valid_part(CONTROL_RULES, "?baseline=alt3&seed=x&options=alt2,alt3") == read(
        "?options=alt2,alt3&baseline=alt3"
    )


keys = st.sampled_from(sorted(values_of(read(""))))


@given(
    st.dictionaries(
        keys, st.text(max_size=6) | st.sampled_from(["all", "alt2", "[]", "2"]), max_size=3
    )
)
def test_any_address_has_a_valid_part_that_reads_back(settings):
    address = valid_part(CONTROL_RULES, "&".join(map("=".join, settings.items())))
    assert read(search_of(address)) == address


def test_settings_not_yet_run_keep_the_last_results_and_offer_a_run():
    reply = draw(CONTROL_RULES, "?stock=scup&ofl_cv=0.6", "?stock=scup", 900)
    assert (reply["state"], reply["shown"], reply["problem"]) == ("old", "?stock=scup", "")
    assert "Scup (to 2016) · Average productivity · OFL CV 1.0" in reply["answer"]
    assert reply["seconds"] > 0


def test_another_stock_s_numbers_never_stand_in():
    reply = draw(CONTROL_RULES, "?stock=scup&ofl_cv=0.6", "?stock=butterfish", 900)
    assert ("skeleton" in reply["table"], "Butterfish" in reply["answer"]) == (True, False)


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_starting_points_are_sound_and_the_first_is_ready(study):
    drawings = [draw(study, search, "", 900) for _, search in presentation_of(study).starts]
    assert drawings[0]["state"] == "finished"
    assert not any(each["problem"] for each in drawings)
    assert "As in the report" in dict(presentation_of(study).starts)


def test_only_an_address_with_no_query_opens_on_today():
    today = read(opening_search(CONTROL_RULES, "")).comparison
    assert (today.factors["stock"], today.baseline.id) == (
        ("summer_flounder_2025",),
        "council_2020",
    )
    assert read(opening_search(CONTROL_RULES, "?model=1")).comparison == Comparison("control-rules")


def test_fewer_replicates_than_asked_for_are_marked_partial():
    reply = draw(CONTROL_RULES, "?replicates=2000", "", 900)
    assert reply["state"] == "partial"
    assert "960 of 2,000 futures" in reply["answer"]


def test_a_link_from_another_model_version_says_so():
    assert "another version of the model" in draw(CONTROL_RULES, "?model=0", "", 900)["answer"]
    assert "another version" not in draw(CONTROL_RULES, search_of(read("")), "", 900)["answer"]
