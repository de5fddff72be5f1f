"""Whole runs: workers, replicates, memory and the command line."""

import os
import subprocess
import sys
from functools import partial

from benchmarks.timing import median_seconds, report
from mse_core import Comparison, run

COMPARE = [sys.executable, "-m", "mse_ui", "compare"]


def one_rule(replicates: int, workers: int) -> None:
    comparison = Comparison("control-rules", options=["alt1"], replicates=replicates)
    run(comparison, workers=workers, use_cache=False)


def command(*arguments: str) -> float:
    """Returns its peak memory in MB, on Linux."""
    process = subprocess.Popen([*COMPARE, *arguments], stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise SystemExit(f"mse compare {' '.join(arguments)} failed.")
    return usage.ru_maxrss / 1024


def measure_runs() -> None:
    jobs = {"one": (1000, 1), "two": (1000, 2), "ten times": (10_000, 2)}
    one, two, more = median_seconds(
        {name: partial(one_rule, *job) for name, job in jobs.items()}, 5
    ).values()
    report("One rule, 1,000 replicates, one worker", f"{one:.2f} s")
    report("The same on two workers", f"{two:.2f} s, {one / two:.2f} times faster")
    report("10,000 replicates on two workers", f"{more:.1f} s, {more / two:.1f} times as long")
    (seconds,) = median_seconds({"": partial(command, "control-rules")}).values()
    report("mse compare on precomputed results", f"{seconds:.2f} s")


def measure_memory() -> None:
    """Call this first: a child's peak is never reported below its parent's size at the time."""
    flags = ["control-rules", "--options", "alt1", "--no-cache", "--replicates"]
    command(*flags, "1")  # compiles
    for replicates in (1000, 10_000):
        report(
            f"Peak memory at {replicates:,} replicates",
            f"{command(*flags, str(replicates)):.0f} MB",
        )
