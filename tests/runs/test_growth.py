"""A study can gain a factor, a metric or a field of a stock, and keep its results."""

import shutil
from dataclasses import replace

import numpy as np
import pytest
from pydantic import create_model

from mse_core import STUDIES, Comparison, run, summarize
from mse_core.runs import shipped
from mse_core.runs.plan import Plan
from mse_core.runs.precompute import precompute
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.study import ControlRules
from mse_core.studies.declarations import Factor
from tests.released.study import Surplus
from tests.support import CONTROL_RULES, ROOT, same_cells, small

STORMS = Factor("storms", "Storms", "", {"no": "No", "yes": "Yes"}, ("no",), neutral="no")


def scores(comparison):
    return run(comparison, use_cache=False).scores().catch_long.tolist()


def test_a_new_factor_of_the_world_changes_no_key_and_no_number(monkeypatch):
    keys, before = list(Plan(small()).keys.values()), scores(small())
    grown = type("Grown", (ControlRules,), {"factors": (STORMS, *CONTROL_RULES.factors)})()
    monkeypatch.setitem(STUDIES, grown.id, grown)
    assert (list(Plan(small()).keys.values()), scores(small())) == (keys, before)
    assert Plan(Comparison(grown.id)).tasks() == []

    stormy = small().changed(factors={"storms": "yes"})
    assert not set(Plan(stormy).keys.values()) & set(keys)
    assert scores(stormy) != before


def test_an_unset_new_field_of_a_stock_changes_no_edition():
    scup = bundled_stock("scup")
    grown = create_model("Grown", __base__=Stock, depth=(float | None, None))
    assert grown(**scup.model_dump()).figures == scup.figures
    assert grown(**scup.model_dump(), depth=40).checksum != scup.checksum


@pytest.fixture
def released(tmp_path, monkeypatch):
    """Registers a study whose results were precomputed by the first release."""
    folder = shutil.copytree(ROOT / "tests/released/precomputed", tmp_path / "shipped")
    monkeypatch.setattr(shipped, "study_folder", lambda study: folder)

    def register(**changes):
        study = type("Grown", (Surplus,), {"replicates": 20, "precomputed": ({},), **changes})()
        monkeypatch.setitem(STUDIES, study.id, study)
        return study, folder, Comparison(study.id)

    return register


def test_results_precomputed_in_format_1_are_still_found(released):
    *_, comparison = released()
    assert Plan(comparison).tasks() == []
    assert same_cells(Plan(comparison).results(), run(comparison, use_cache=False))


def test_another_statistic_of_a_metric_needs_no_simulation(released):
    mean = replace(Surplus.metrics[0], id="mean", statistic="mean", restates="mean_catch")
    *_, comparison = released(metrics=(*Surplus.metrics, mean))
    assert Plan(comparison).tasks() == []
    summary = summarize(run(comparison)).set_index("metric")
    assert summary.value["mean"].tolist() == summary["mean"]["mean_catch"].tolist()


def test_a_new_metric_adds_an_archive_and_rewrites_none(released):
    def simulate(self, *arguments):
        found = []
        for old in Surplus().simulate(*arguments):
            found.append(records := np.zeros(len(old), self.record_type))
            records[list(old.dtype.names)] = old
            records["double"] = 2 * old["mean_catch"]
        return found

    double = replace(Surplus.metrics[0], id="double")
    study, folder, comparison = released(metrics=(*Surplus.metrics, double), simulate=simulate)
    assert Plan(comparison).tasks()  # until it is shipped, it is simulated and never made up
    before = (folder / "0.4.npz").read_bytes()
    precompute(study, lambda each: run(each, use_cache=False), folder)
    assert (folder / "0.4.npz").read_bytes() == before
    assert list(np.load(folder / "0.4.2.npz")) == ["double"]
    assert same_cells(Plan(comparison).results(), run(comparison, use_cache=False))


def test_trajectories_that_are_not_shipped_are_simulated_when_asked_for():
    first = {factor.id: factor.default[0] for factor in STUDIES["life-histories"].factors}
    comparison = Comparison("life-histories", factors=first, options=["ofl"])
    results = run(comparison)
    assert results.have_trajectories.tolist() == [True] * 16 + [False] * 32
    assert results.trajectories().equals(run(comparison, use_cache=False).trajectories())


def test_the_precomputed_folder_is_under_60_mb():
    assert sum(each.stat().st_size for each in (ROOT / "precomputed").rglob("*.*")) < 60e6
