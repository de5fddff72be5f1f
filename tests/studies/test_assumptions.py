"""One set of assumptions: who beats whom, how they travel, and what released settings meant."""

import json
import shutil
from urllib.parse import quote

import pytest

from mse_core import Comparison, InputError, comparison_toml, open_stock, project, read_comparison
from mse_core.runs.plan import Plan
from mse_core.stocks import library
from mse_core.studies.comparison_file import read_settings
from mse_core.studies.control_rules.stock_of import stock_in
from mse_ui.address import parameters, read_address, search_of
from mse_ui.address.saved import saved_address
from mse_ui.text.sentences import caveats
from tests.support import CONTROL_RULES, ROOT

MACKEREL, FLOUNDER = "atlantic_mackerel", "summer_flounder_2025"
SECOND_RELEASE = ROOT / "tests/released/second"


def assumed(comparison):
    return stock_in(comparison.scenarios[0]).assumptions


def of(stock, assume=None, **factors):
    return Comparison("control-rules", factors={"stock": stock, **factors}, assume=assume)


def at(search):
    return read_address(CONTROL_RULES, parameters(search))


def test_a_factor_beats_an_assumption_which_beats_the_stock():
    cases = of(FLOUNDER), of(FLOUNDER, {"ofl_cv": 1.5}), of(FLOUNDER, {"ofl_cv": 1.5}, ofl_cv=1)
    assert [assumed(each).ofl_cv for each in cases] == [0.6, 1.5, 1.0]
    assert [each.factors["ofl_cv"] for each in cases] == [("0.6",), ("1.5",), ("1.0",)]
    assert "the assumed ofl_cv is not used" in str(caveats(cases[2]))
    assert [
        assumed(of(FLOUNDER, **each)).constant_abc for each in ({}, {"projections": "yes"})
    ] == [
        True,
        False,
    ]


def test_each_stock_keeps_its_own_cv_and_a_copy_follows_a_new_stock():
    both = of([FLOUNDER, MACKEREL])
    assert [stock_in(each).assumptions.ofl_cv for each in both.scenarios] == [0.6, 1.0]
    assert assumed(of("scup").changed(factors={"stock": FLOUNDER})).ofl_cv == 0.6
    assert assumed(of("scup", ofl_cv=1).changed(factors={"stock": FLOUNDER})).ofl_cv == 1


def test_the_baseline_is_the_rule_in_force():
    cases = of("scup"), of(FLOUNDER), of(MACKEREL), of(FLOUNDER, {"rule": "f75"})
    assert [each.baseline.id for each in cases] == ["alt1", "council_2020", "mackerel_plan", "f75"]


def test_the_report_s_practice_takes_none_of_a_committee_s_assumptions():
    replayed = assumed(of(MACKEREL, practice="report")), assumed(of(FLOUNDER, practice="report"))
    assert set(replayed) == {assumed(of("scup"))}
    assert assumed(of("scup", {"ofl_cv": 0.6})).ofl_cv == 0.6
    with pytest.raises(InputError, match="practice=ssc"):
        of("scup", {"scale_newest": 0.5})


@pytest.mark.parametrize(
    "assume",
    [
        *({"ofl_cv": 1.5}, {"constant_abc": False}, {"scale_newest": 0.5}, {"rho": 0.2}),
        *({"recruitment": "curve"}, {"recruits": 3e4}, {"recruits_above": "5e4=2000-2010"}),
        *({"first_recruits": 3e4}, {"rebuild_from": 2026}, {"rebuilding_exception": True}),
        *({"catches_set": "2025=9000"}, {"target_biomass": 5e4}, {"last_typical_year": 2010}),
    ],
    ids=lambda assume: next(iter(assume)),
)
def test_every_assumption_changes_the_key_travels_and_is_stated(assume, tmp_path):
    comparison = of(FLOUNDER, assume)
    keys = [set(Plan(each, use_cache=False).keys.values()) for each in (comparison, of(FLOUNDER))]
    assert not keys[0] & keys[1]
    (tmp_path / "saved.toml").write_text(comparison_toml(comparison), encoding="utf-8")
    linked = at(search_of(at("")._replace(comparison=comparison))).comparison
    assert read_comparison(tmp_path / "saved.toml") == linked == comparison
    assert "Changed assumptions" in str(caveats(comparison))


@pytest.mark.parametrize(
    ("assume", "message"),
    [
        ("colour=red", "an assumption cannot be"),
        ("recruits=1900-1950", "from 1982 to 2024"),
        ("constant_abc=perhaps", "yes or no"),
        ("rule=mine", "one of alt1"),
        ("rho=-1", "from -0.9 to 10"),
        ("ofl_cv", "KEY=VALUE"),
    ],
)
def test_a_wrong_assumption_is_named(mse, assume, message):
    status, _, errors = mse(
        "compare", "control-rules", "--set", f"stock={FLOUNDER}", "--assume", assume
    )
    assert (status, message in errors, errors.count("\n")) == (2, True, 1)
    assert mse("compare", "bluefin", "--assume", "rho=0.1")[0] == 2


def test_the_command_records_what_is_assumed(mse):
    flags = f"--set stock={MACKEREL} --assume scale_newest=0.1 --options alt1 --replicates 8"
    document = json.loads(mse("compare", "control-rules", *flags.split(), "--format", "json")[1])
    assert document["settings"]["assume"] == {"scale_newest": 0.1}
    own = {"scale_newest": 0.1, "rebuild_from": 2023, "ofl_cv": 1.0, "catches_set": "2025=3200"}
    assert own.items() <= document["assumptions"][MACKEREL].items()


def test_a_released_link_keeps_what_it_meant():
    old, new = (at(f"stock={FLOUNDER}&model={version}").comparison for version in (2, 3))
    assert (assumed(old).ofl_cv, assumed(old).constant_abc, old.baseline.id) == (1, False, "alt1")
    assert (assumed(new).ofl_cv, assumed(new).constant_abc) == (0.6, True)
    assert "OFL CV 1 (its own: 0.6)" in str(caveats(old))
    assert at(search_of(at(f"stock={FLOUNDER}&model=2"))).comparison == old
    mackerel = at(f"stock={MACKEREL}&model=2").comparison
    assert (assumed(mackerel).scale_newest, mackerel.options) == (1, CONTROL_RULES.options)
    assert at("stock=scup&model=2").comparison == of("scup")


def test_what_was_typed_into_a_released_projection_becomes_its_assumptions():
    address = saved_address(read_settings(SECOND_RELEASE / "comparison.toml"))
    typed = {"catches_set": "2025=3200; 2026=9000", "recruits": "2009-2023", "scale_newest": 0.2}
    assert typed.items() <= address.comparison.assume.items()
    assert address.comparison.options[-1].definition.rebuilding_f == 0.09
    form = quote(json.dumps({"stock": MACKEREL, "constant": "false", "scale_newest": "0.2"}))
    linked = assumed(at(f"stock={MACKEREL}&projection={form}&model=2").comparison)
    assert (linked.constant_abc, linked.scale_newest) == (False, 0.2)


def test_a_released_file_that_leaves_out_the_cv_means_one(tmp_path):
    text = f'study = "control-rules"\n[factors]\nstock = "{FLOUNDER}"\n'
    for start, cv in (("", 1.0), ("format = 1\n", 1.0), ("format = 2\n", 0.6)):
        (tmp_path / "old.toml").write_text(start + text, encoding="utf-8")
        assert assumed(read_comparison(tmp_path / "old.toml")).ofl_cv == cv


def test_released_stocks_keep_their_curve_and_their_edition(home):
    (home / "data/stocks").mkdir(parents=True)
    shutil.copy(SECOND_RELEASE / "stock.toml", home / "data/stocks/kept.toml")
    kept = library.entry("kept").stock
    assert (kept.assumptions.recruitment, kept.checksum, kept.format) == ("curve", "f979600a", 2)
    assert (project(kept).settings["scale_newest"], kept.management.rebuild_by) == (1, 2032)
    assert open_stock(SECOND_RELEASE / "stock.csv").assumptions.recruitment == "curve"
