"""Numbers and dates, as people type them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import Comparison, InputError, checks
from mse_core.recreational.seasons import date_text, read_date
from mse_core.typed import read_number


@pytest.mark.parametrize(
    ("measure", "texts", "value"),
    [
        ("fraction", ["45%", "45 %", "0,45", ".45", "0.45", "9/20", "45 percent"], 0.45),
        ("inches", ["17 1/2", "17½", "17,5", "17.5 in", '17.5"', "17-1/2″", "17 ½ inches"], 17.5),
        (
            "plain",
            ["12 500", "12,500", "12\u202f500", "1.25e4", "12.5 thousand", "12.500,0"],
            12500,
        ),
        ("tons", ["19.32 million lb", "8763.4046 t"], 8763.4046),
    ],
)
def test_spellings_of_one_number(measure, texts, value):
    assert [read_number(text, measure) for text in texts] == pytest.approx([value] * len(texts))


@pytest.mark.parametrize(
    "text",
    ["", "1,2,3", "171/2", "12 50", "1.2.3", "45%", "nan", "inf", "1_000", "٣", "1/0", "--1"],
)
def test_what_has_no_one_reading_is_refused_with_an_example(text):
    with pytest.raises(InputError, match="such as"):
        checks.number("OFL", text)


@given(st.text(max_size=12), st.sampled_from(["plain", "fraction", "inches", "tons"]))
def test_any_text_is_a_number_or_none(text, measure):
    assert isinstance(read_number(text, measure), float | None)


@pytest.mark.parametrize("text", ["May 1st", "may 1", "1 May", "5/1", "5-1", "5/1/2026"])
def test_spellings_of_one_date(text):
    assert date_text(read_date("opens", text)) == "May 1"


def test_files_and_flags_read_alike_and_lists_keep_their_commas(mse):
    typed, plain = ([[first, "0"], [1, second]] for first, second in (("10%", "0,45"), (0.1, 0.45)))
    made = [Comparison("control-rules", custom={"a": {"points": each}}) for each in (typed, plain)]
    assert made[0] == made[1]
    flags = ("compare", "control-rules", "--options", "alt1", "--format", "csv")
    assert mse(*flags, "--set", "ofl_cv=100%", "--replicates", "1 000") == mse(*flags)
    assert 'ofl_cv cannot be "0"' in mse(*flags, "--set", "ofl_cv=0,6")[2]
