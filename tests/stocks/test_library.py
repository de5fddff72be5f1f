"""Keeping users' stocks, and comparing rules on them."""

import json
import os
import shutil

import pytest

from mse_core import Comparison, InputError, ProductError, comparison_toml, run
from mse_core.runs.plan import Plan
from mse_core.stocks import library
from mse_core.stocks.bundled import bundled_stock
from mse_ui.address import address_of
from mse_ui.web.drawing import draw
from tests.stocks.asap_files import rdat
from tests.support import CONTROL_RULES

SCUP, BUTTERFISH = bundled_stock("scup"), bundled_stock("butterfish")
FEW = ["--replicates", 16, "--options", "alt1", "--format", "csv"]


def on(stock_id):
    return Comparison("control-rules", factors={"stock": stock_id}, options=["alt1"], replicates=8)


def test_a_bundled_stock_through_a_spreadsheet_gives_the_same_results(mse, tmp_path):
    assert mse("stock", "export", "scup", "--output", tmp_path / "s.xlsx")[0] == 0
    assert mse("stock", "add", tmp_path / "s.xlsx", "--id", "mine")[0] == 0
    mine, bundled = (
        mse("compare", "control-rules", "--set", f"stock={s}", "--no-cache", *FEW)[1]
        for s in ("mine", "scup")
    )
    assert mine == bundled != ""


def test_nothing_is_overwritten_or_lost(mse, home, tmp_path):
    (path := tmp_path / "run.rdat").write_text(rdat())
    assert mse("stock", "add", path, "--id", "a")[0] == 0
    first = library.entry("a").stock
    status, _, errors = mse("stock", "add", path, "--id", "a", "--set", "steepness=0.5")
    assert (status, "an id not in use" in errors) == (2, True)
    mse("stock", "add", path, "--id", "a", "--set", "steepness=0.5", "--replace")
    assert library.entry("a").stock.provenance.edited == ("steepness", "recruitment")
    mse("stock", "restore", "a")
    mse("stock", "remove", "a")
    assert json.loads(mse("stock", "list", "--format", "json")[1])[-1]["kind"] == "removed"
    mse("stock", "restore", "a")
    shutil.rmtree(home / "cache", ignore_errors=True)
    assert library.entry("a").stock == first


def test_a_failed_write_leaves_the_stock_as_it_was(monkeypatch):
    library.add("a", SCUP)

    def full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(ProductError, match="No space"):
        library.add("a", BUTTERFISH, replace=True)
    assert [each[:3] for each in library.entries()[0]] == [("a", SCUP, None)]


def test_a_damaged_file_is_named_and_hides_no_other(home):
    library.add("a", SCUP)
    (home / "data/stocks/b.toml").write_text("format = 3")
    [found], [problem] = library.entries()
    assert (found.id, "b.toml, format cannot be 3" in problem) == ("a", True)


def test_one_visitor_cannot_touch_another_s_stock():
    library.add("a", SCUP, "first")
    for change in (
        lambda: library.add("a", BUTTERFISH, "second", True),
        lambda: library.remove("a", "second"),
    ):
        with pytest.raises(InputError, match="someone else's"):
            change()
    library.remove("a", "first")
    for change in (
        lambda: library.add("a", BUTTERFISH, "second"),
        lambda: library.restore("a", "second"),
    ):
        with pytest.raises(InputError, match="someone else's"):
            change()
    library.restore("a", "first")
    assert library.entry("a").stock == SCUP


@pytest.mark.parametrize("stock_id", ["../x", "scup", "all", "NUL", "", "a.b"])
def test_an_id_is_never_a_path_or_a_bundled_one(stock_id):
    with pytest.raises(InputError, match="id"):
        library.add(stock_id, SCUP)


def test_an_edit_changes_the_cache_key_and_an_old_link_says_so():
    library.add("a", SCUP)
    run(on("a"))
    search = address_of(on("a"), {}, ()).link.partition("?")[2]
    assert "differs" not in draw(CONTROL_RULES, search, "", 900)["answer"]
    library.add("a", BUTTERFISH, replace=True)
    assert Plan(on("a")).ready() == 0
    drawn = draw(CONTROL_RULES, search, "", 900)
    assert (drawn["state"], "The stock a here differs" in drawn["answer"]) == ("old", True)
    assert "no stock of that id" in draw(CONTROL_RULES, "?stock=gone", "", 900)["problem"]


def test_a_comparison_file_carries_its_stock_to_a_search_and_a_briefing(mse, home, tmp_path):
    library.add("a", BUTTERFISH)
    (path := tmp_path / "c.toml").write_text(comparison_toml(on("a")), encoding="utf-8")
    before = mse("compare", path, "--format", "csv")[1]
    shutil.rmtree(home / "data")
    assert mse("compare", path, "--no-cache", "--format", "csv")[1] == before
    assert "Found 1" in mse("search", path, "--target", "p_overfishing=0.2")[1]
    assert mse("report", path, "--output", tmp_path / "c.xlsx")[0] == 0
