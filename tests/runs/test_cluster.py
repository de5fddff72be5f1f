"""A real Dask scheduler and two worker processes, on loopback."""

import os
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest
from distributed import Client

from mse_core import InputError, ProductError, run
from mse_core.runs import cluster
from mse_core.runs.plan import Plan
from mse_core.stocks.bundled import bundled_stock
from tests.support import ROOT, free_port, same_cells, small, wait_until


@contextmanager
def dask(*arguments):
    command = [sys.executable, "-m", "dask", *arguments, "--host", "127.0.0.1", "--no-dashboard"]
    process = subprocess.Popen(
        [*command, "--dashboard-address", "127.0.0.1:0"],
        cwd=ROOT,
        env=os.environ | {"DASK_DISTRIBUTED__SCHEDULER__ACTIVE_MEMORY_MANAGER__START": "False"},
        stderr=subprocess.DEVNULL,
    )
    try:
        yield process
    finally:
        process.kill()
        process.wait()


@contextmanager
def started(workers, *worker_flags):
    """Yields the address, and the scheduler's process followed by the workers'."""
    port = free_port()
    address = f"tcp://127.0.0.1:{port}"
    with ExitStack() as stack:
        processes = [stack.enter_context(dask("scheduler", "--port", str(port)))]
        with Client(address, timeout=60, set_as_default=False) as client:
            flags = ["worker", address, "--nthreads", "1", "--no-nanny", *worker_flags]
            processes += [stack.enter_context(dask(*flags)) for _ in range(workers)]
            wait_until(lambda: len(client.nthreads()) == workers)
        yield address, processes


@pytest.fixture(scope="module")
def address():
    run(small(replicates=1), use_cache=False)  # compiles once, for the workers to load
    with started(2) as (found, _):
        yield found


def test_a_cluster_gives_the_local_results(address, mse):
    comparison = small(replicates=200)
    assert same_cells(run(comparison, scheduler=address, use_cache=False), run(comparison))
    command = ["compare", "control-rules", "--replicates", 16, "--no-cache", "--format", "csv"]
    assert mse(*command, "--scheduler", address)[:2] == (0, mse(*command)[1])


def test_a_user_s_stock_travels_to_workers_that_lack_it(address):
    comparison = small(factors={"stock": "own"}, stocks={"own": bundled_stock("scup")})
    assert same_cells(run(comparison, scheduler=address, use_cache=False), run(comparison))


def test_an_interrupted_run_resumes_from_the_cache(address):
    def stop(progress):
        raise KeyboardInterrupt

    comparison = small(replicates=640)
    with pytest.raises(KeyboardInterrupt):
        run(comparison, scheduler=address, on_progress=stop)
    assert len(Plan(comparison).tasks()) == 9
    assert same_cells(run(comparison, scheduler=address), run(comparison, use_cache=False))


def test_killing_a_worker_loses_nothing():
    comparison = small(replicates=4000)
    with started(2) as (address, processes):
        found = run(
            comparison,
            scheduler=address,
            on_progress=lambda progress: progress.share > 0.1 and processes[1].kill(),
        )
        assert processes[1].wait(10) != 0
    assert same_cells(found, run(comparison, use_cache=False))


def test_losing_the_scheduler_is_a_clear_error():
    with (
        started(1) as (address, processes),
        pytest.raises(ProductError, match="running again resumes"),
    ):
        run(small(replicates=4000), scheduler=address, on_progress=lambda _: processes[0].kill())


@pytest.mark.parametrize(
    ("preload", "message"),
    [
        (
            "import mse_core\nmse_core.STUDIES['control-rules'].version = 99",
            r"model version \(99\)",
        ),
        ("import sys\nsys.modules['mse_core'] = None", "install the same release"),
    ],
    ids=["another version", "not installed"],
)
def test_unfit_workers_are_refused(tmp_path, preload, message):
    (tmp_path / "unfit.py").write_text(preload)
    with (
        started(1, "--preload", str(tmp_path / "unfit.py")) as (address, _),
        pytest.raises(ProductError, match=message),
    ):
        run(small(), scheduler=address)


def test_a_cluster_without_workers_is_not_waited_on_for_ever(monkeypatch):
    monkeypatch.setattr(cluster, "WORKER_SECONDS", 1)
    with started(0) as (address, _), pytest.raises(ProductError, match="no workers"):
        run(small(), scheduler=address)


@pytest.mark.parametrize(
    "address", ["tcp://127.0.0.1:{}", "nonsense://127.0.0.1:{}", "127.0.0.1:port", ""]
)
def test_an_unreachable_scheduler_is_named(address, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.5)
    with pytest.raises(InputError, match=r"scheduler cannot be .* running Dask scheduler"):
        run(small(), scheduler=address.format(free_port()))
