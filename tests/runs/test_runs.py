"""Running, caching and shipping results."""

import shutil

import pytest

from mse_core import STUDIES, Comparison, ProductError, run
from mse_core.runs import shipped
from mse_core.runs.cache import open_store
from mse_core.runs.plan import Plan
from mse_core.runs.precompute import check_precomputed, precompute
from mse_core.stocks.bundled import REPORT_STOCKS
from tests.support import CONTROL_RULES, same_cells, small

MINE = {"mine": {"name": "Mine", "points": [[0.2, 0], [1, 0.45]]}}


def work(comparison):
    return sum(task.size for task in Plan(comparison).tasks())


def test_results_depend_on_neither_workers_nor_block_size(monkeypatch):
    alone = run(small(), workers=1, use_cache=False)
    monkeypatch.setattr(CONTROL_RULES, "block_size", 11)
    assert same_cells(run(small(), workers=3, use_cache=False), alone)


def test_a_replicate_depends_on_nothing_else_in_the_comparison():
    few = run(small(options=["alt4"], replicates=5), use_cache=False)
    factors = {"stock": ["scup", "butterfish"], "ofl_cv": [0.6, 1]}
    many = run(small(options=["alt7", "alt4"], factors=factors, replicates=9), use_cache=False)
    ((cell, records),) = few.cells.items()
    assert many.cells[cell][:5].tobytes() == records.tobytes()


@pytest.mark.parametrize(
    "change",
    [
        {"seed": 8},
        {"factors": {"stock": "scup"}},
        {"factors": {"stock": "butterfish", "productivity": "poor"}},
        {"factors": {"stock": "butterfish", "ofl_cv": 1.01}},
        {"factors": {"stock": "butterfish", "projections": "no"}},
        {"factors": {"stock": "butterfish", "averaging": "yes"}},
        {"factors": {"stock": "butterfish", "interval": 5}},
        {"custom": {"mine": MINE["mine"] | {"shape": "step"}}},
        {"custom": {"mine": MINE["mine"] | {"ofl_cv": 0.6}}},
        {"custom": {"mine": MINE["mine"] | {"f_share": 0.9}}},
        {"custom": {"mine": {"points": [[0.21, 0], [1, 0.45]]}}},
    ],
)
def test_every_setting_changes_the_result_and_misses_the_cache(change):
    settings = {"options": ["mine"], "custom": MINE, "replicates": 8}
    before = run(small(**settings))
    assert work(small(**settings | change)) > 0
    after = run(small(**settings | change))
    assert (before.scores().catch_long != after.scores().catch_long).any()


def test_only_what_is_new_is_simulated():
    block, first = CONTROL_RULES.block_size, run(small(replicates=64))
    assert work(small(replicates=30)) == 0
    assert same_cells(run(small(replicates=64)), first)
    assert work(small(replicates=64, options=["alt1", "alt4", "alt5"])) == block
    assert work(small(replicates=128)) == 2 * block
    renamed = {"copy": {"points": [[0.1, 0], [1, 0.4]]}}
    assert work(small(replicates=64, options=["copy"], custom=renamed)) == 0


def test_an_interrupted_run_resumes():
    def stop(progress):
        if progress.ready:
            raise KeyboardInterrupt

    comparison = small(replicates=256)
    whole = work(comparison)
    with pytest.raises(KeyboardInterrupt):
        run(comparison, workers=1, on_progress=stop)
    assert Plan(comparison).results().partial
    assert 0 < work(comparison) < whole
    assert same_cells(run(comparison), run(comparison, use_cache=False))


def test_a_damaged_block_is_simulated_again():
    first, store = run(small()), open_store("results")
    for key in list(store):
        store[key] = store[key][:-1] + b"?"
    assert Plan(small()).ready() == 0
    assert same_cells(run(small()), first)


def test_an_unusable_cache_is_named(home):
    home.write_text("a file, not a folder")
    with pytest.raises(ProductError, match="MSE_HOME"):
        run(small())


def test_every_stock_and_productivity_is_precomputed():
    everything = Comparison(
        "control-rules", factors={"stock": REPORT_STOCKS, "productivity": "all"}
    )
    assert (everything.replicates, work(everything)) == (1000, 0)
    assert Plan(everything, use_cache=False).ready() == 0


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_the_model_has_not_drifted_from_the_precomputed_results(study):
    assert check_precomputed(study) == []


@pytest.fixture
def copy_of_shipped(tmp_path, monkeypatch):
    folder = shutil.copytree(shipped.study_folder(CONTROL_RULES), tmp_path / "shipped")
    monkeypatch.setattr(shipped, "study_folder", lambda study: folder)
    monkeypatch.setattr(CONTROL_RULES, "precomputed", ({"stock": "butterfish"},))
    return folder


def test_the_drift_check_notices_a_changed_model(copy_of_shipped, monkeypatch):
    from mse_core.studies.control_rules.simulation import REGIMES

    monkeypatch.setitem(REGIMES, "average", (1.001, 1.0))
    assert "have changed" in check_precomputed(CONTROL_RULES)[0]
    monkeypatch.setattr(CONTROL_RULES, "version", 0)
    assert "not precomputed" in check_precomputed(CONTROL_RULES)[0]


def test_precomputing_stores_exactly_what_was_simulated(copy_of_shipped, monkeypatch):
    monkeypatch.setattr(CONTROL_RULES, "replicates", 20)
    precompute(CONTROL_RULES, lambda chosen: run(chosen, use_cache=False), copy_of_shipped)
    comparison = Comparison("control-rules", factors={"stock": "butterfish"})
    assert len(list(copy_of_shipped.glob("*.npz"))) == 1
    assert same_cells(Plan(comparison).results(), run(comparison, use_cache=False))


def test_a_damaged_precomputed_file_is_named(copy_of_shipped):
    path = copy_of_shipped / "butterfish-average-1.0-yes-no-usual.npz"
    path.write_bytes(path.read_bytes()[:5000])
    with pytest.raises(ProductError, match=path.name):
        run(Comparison("control-rules", factors={"stock": "butterfish"}))
