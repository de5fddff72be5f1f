"""Comparisons, and the files that hold them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import Comparison, InputError, comparison_toml, read_comparison
from mse_core.studies.comparison import KEYS
from mse_core.studies.comparison_file import parse_settings

FILE = """\
study = "control-rules"
options = ["council_2020", "early_close"]

[factors]
stock = ["summer_flounder", "scup"]

[custom.early_close]
name = "Fermé à 20%"
shape = "linear"
points = [[0.2, 0.0], [1.0, 0.45]]
"""


def rule(**settings):
    return {"custom": {"mine": {"points": [[0, 0.4]], **settings}}}


def test_defaults():
    comparison = Comparison("control-rules")
    assert comparison.scenarios == [
        {"stock": "summer_flounder", "productivity": "average", "ofl_cv": "1.0"}
        | {"projections": "yes", "averaging": "no", "interval": "usual"}
        | {"selectivity_swing": "observed", "practice": "usual", "rebuild_by": "usual"}
        | {"stress": "none", "severity": "1.0", "reference_points": "today"}
        | {"assessed_recruits": "all_years", "retrospective": "ignored"}
    ]
    assert (len(comparison.options), comparison.replicates, comparison.seed) == (9, 1000, 1)
    assert (comparison.baseline.id, comparison.by) == ("alt1", ())


def test_the_baseline_is_the_first_built_in_option_or_else_the_first_chosen():
    assert Comparison("control-rules", options=["alt3", "alt1"]).baseline.id == "alt1"
    assert Comparison("control-rules", options=["alt3", "alt2"]).baseline.id == "alt3"


def test_any_spelling_of_a_number_is_the_same_level():
    assert Comparison("control-rules", factors={"ofl_cv": [1, "1.00", 1.0]}) == Comparison(
        "control-rules"
    )


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"study": "cod"}, ["study", '"cod"', "control-rules"]),
        ({"study": None}, ["study is missing"]),
        ({"replicate": 5}, ['"replicate"', "replicates"]),
        ({"factors": {"stok": "scup"}}, ["factor", '"stok"', "productivity"]),
        ({"factors": {"stock": "cod"}}, ["stock", '"cod"', "butterfish"]),
        ({"factors": {"stock": []}}, ["stock is missing"]),
        ({"factors": {"ofl_cv": "nan"}}, ["ofl_cv", "0.05 to 3"]),
        ({"factors": {"ofl_cv": 60}}, ["ofl_cv", "60", "0.05 to 3"]),
        ({"options": ["alt9"]}, ["options", '"alt9"', "council_2020"]),
        ({"options": ["alt2"], "baseline": "alt1"}, ["baseline", '"alt1"', "alt2"]),
        ({"replicates": 0}, ["replicates", "0", "from 1 to"]),
        ({"replicates": True}, ["replicates", "true"]),
        ({"seed": 1.5}, ["seed", "1.5", "whole number"]),
        ({"by": ["state"]}, ["by", '"state"', "assessment_error"]),
        ({"custom": {"alt1": {}}}, ['"alt1"', "not built in"]),
        (rule(points=[[1, 0.6]]), ["custom.mine.points", "0.6", "overfishing limit"]),
        (rule(points=[[1, 0.4], [0.5, 0.2]]), ["custom.mine.points", "rising"]),
        (rule(points=[[1, float("nan")]]), ["custom.mine.points", "NaN"]),
        (rule(shape="curve"), ["custom.mine.shape", '"curve"', "step"]),
        (rule(colour="red"), ["custom.mine", '"colour"']),
        (rule(name="2020 policy"), ["custom.mine.name", "no other option"]),
    ],
)
def test_bad_settings_get_one_line_naming_the_field(settings, words):
    with pytest.raises(InputError) as caught:
        Comparison.from_settings({"study": "control-rules", **settings})
    assert "\n" not in str(caught.value)
    assert all(word in str(caught.value) for word in words), caught.value


names = st.sampled_from(
    ["stock", "ofl_cv", "all", "alt1", "mine", "points", "shape", "name", "step"]
)
anything = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=5) | names,
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(names, inner, max_size=3),
)


@given(st.dictionaries(st.sampled_from(KEYS), anything, max_size=2))
def test_any_settings_give_a_comparison_that_reads_back_or_a_clear_error(settings):
    try:
        comparison = Comparison.from_settings({"study": "control-rules", **settings})
    except InputError as error:
        outcome = str(error)
        assert ": use " in outcome
    else:
        saved = comparison_toml(comparison).encode()
        assert Comparison.from_settings(parse_settings(saved, "saved.toml")) == comparison


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, encoding, line_end):
    path = tmp_path / "rules.toml"
    path.write_bytes(FILE.replace("\n", line_end).encode(encoding))
    comparison = read_comparison(path)
    assert [option.name for option in comparison.options] == ["2020 policy", "Fermé à 20%"]
    assert comparison.options[1].definition.points == ((0.2, 0.0), (1.0, 0.45))
    assert comparison.by == ("stock",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"study = ", "valid TOML"),
        (FILE.encode("cp1252"), r"UTF-8 \(line 8"),
        (b"format = 3", "later release"),
        (b"#" * 3_000_000, "at most 2,000,000 bytes"),
        (b"a = " + b"[" * 50_000, "valid TOML"),
    ],
    ids=["syntax", "encoding", "format", "size", "nesting"],
)
def test_a_bad_file_is_refused_with_its_cause(content, message):
    with pytest.raises(InputError, match=message):
        parse_settings(content, "rules.toml")


def test_a_name_may_hold_any_script_and_its_spaces_are_tidied():
    comparison = Comparison("control-rules", **rule(name=" 20\u00a0% \U0001f469\u200d\U0001f52c"))
    assert comparison.custom[0].name == "20 % \U0001f469\u200d\U0001f52c"


def test_other_councils_rules_are_offered_and_left_out_of_the_default():
    usual = Comparison("control-rules")
    offered = [option.id for option in usual.known_options if option not in usual.options]
    assert offered[:4] == ["f75", "herring", "tier3", "ices"]


@pytest.mark.parametrize(("own_id", "name"), [("f75", "Ours"), ("ours", "ICES rule")])
def test_a_user_s_option_keeps_an_id_or_name_that_a_new_built_in_has(own_id, name):
    custom = {own_id: {"name": name, "points": [[0, 0.3]]}}
    comparison = Comparison("control-rules", custom=custom, options=[own_id, "ices"])
    assert (comparison.options[0].name, comparison.options[0].definition.KIND) == (name, "p_star")
    assert len({option.name for option in comparison.options}) == 2
    assert Comparison.from_settings(comparison.settings()) == comparison


def test_a_rule_that_sets_f_reads_back_and_cannot_exceed_the_limit():
    def sloping(top):
        return {"sloping": {"kind": "f", "points": [[0.1, 0.0], [0.5, top]]}}

    comparison = Comparison("control-rules", custom=sloping(0.8), options=["sloping", "herring"])
    assert comparison.options[0].definition == comparison.options[1].definition
    assert Comparison.from_settings(comparison.settings()) == comparison
    with pytest.raises(InputError, match="from 0 to 1, since above that the ABC would exceed"):
        Comparison("control-rules", custom=sloping(1.1))
