"""The waits that matter most, beside those of an earlier commit in the same run."""

import statistics
import subprocess
import tarfile
import tempfile
import time
from contextlib import ExitStack
from io import BytesIO
from pathlib import Path

from playwright.sync_api import sync_playwright

from benchmarks.page import ROUNDS, time_new_rule
from benchmarks.room import Visitor, wait_for_models
from benchmarks.timing import report
from tests.browser.server import launch, serving
from tests.support import ROOT


def report_pair(measure: str, now: float, before: float) -> None:
    report(measure, f"{now:.2f} s against {before:.2f}, a ratio of {now / before:.2f}")


def measure_release(commit: str) -> None:
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True)
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        with tarfile.open(fileobj=BytesIO(archive.stdout)) as files:
            files.extractall(folder / "release", filter="data")
        addresses, first_results = [], []
        for name, root in (("now", ROOT), ("before", folder / "release")):
            (home := folder / name).mkdir()
            started, kernels = time.perf_counter(), str(home / "kernels")
            address, _ = stack.enter_context(serving(home, root=root, NUMBA_CACHE_DIR=kernels))
            (visitor := Visitor(address)).start(seed=2, replicates=8)
            visitor.wait_for_the_end()
            first_results.append(time.perf_counter() - started)
            wait_for_models(address)
            addresses.append(address)
        report_pair("A first start, to a live ABC result", *first_results)

        browser = launch(stack.enter_context(sync_playwright()))
        page = browser.new_page(viewport={"width": 1280, "height": 720})
        # The two take turns, so that a busy spell slows them alike.
        times = [[time_new_rule(page, each, n) for each in addresses] for n in range(ROUNDS + 1)]
        for place, wait in enumerate(("its first figures", "its finished table")):
            now, before = (statistics.median(t[side][place] for t in times[1:]) for side in (0, 1))
            report_pair(f"A new rule: click to {wait}", now, before)
