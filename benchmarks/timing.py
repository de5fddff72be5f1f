"""Timing, and printing what was found."""

import statistics
import time
from collections.abc import Callable, Mapping


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def median_seconds(jobs: Mapping[str, Callable[[], object]], rounds: int = 9) -> dict[str, float]:
    """The jobs take turns, so that a busy spell slows them alike. A first round is discarded."""
    times = [{name: seconds(work) for name, work in jobs.items()} for _ in range(rounds + 1)]
    return {name: statistics.median(each[name] for each in times[1:]) for name in jobs}


def report(measure: str, figure: str) -> None:
    print(f"  {measure:<62}{figure}", flush=True)
