"""Running a comparison."""

import time
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial

import psutil

from mse_core.checks import whole_number
from mse_core.errors import InputError
from mse_core.runs.cluster import on_cluster
from mse_core.runs.executors import available_cores, on_threads
from mse_core.runs.plan import Plan
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Scenario, Study
from mse_core.studies.results import Results

MOST_WORKERS = 1024
START_SECONDS = 0.5


@dataclass(frozen=True)
class Progress:
    share: float  # of the work that was left at the start
    ready: int  # replicates that every scenario and option has
    seconds_left: float


def seconds_for(study: Study, work: Iterable[tuple[Scenario, int]]) -> float:
    """A rough guess, for so many replicates of one option in each scenario, on this machine."""
    replicates = sum(count * study.effort(scenario) for scenario, count in work)
    return START_SECONDS + replicates * study.seconds_per_replicate / available_cores()


def worker_count(given: object) -> int:
    return whole_number("workers", given, available_cores(), 1, MOST_WORKERS)


def run(
    comparison: Comparison,
    *,
    workers: int | None = None,
    scheduler: str | None = None,
    use_cache: bool = True,
    on_progress: Callable[[Progress], None] | None = None,
) -> Results:
    """Simulate whatever is not precomputed or cached.

    It runs on `workers` threads, or on the Dask cluster at `scheduler`, with the same results.
    Each block is cached as it finishes, so an interrupted run resumes where it stopped.
    """
    running = worker_count(workers), scheduler
    _check_memory(comparison)
    results = _carry_out(Plan(comparison, use_cache), *running, on_progress)
    return replace(results, completed=partial(_without_shipped, comparison, *running))


def _check_memory(comparison: Comparison) -> None:
    """Results are held twice for a moment: in blocks, and joined."""
    cells = len(comparison.scenarios) * len(comparison.options)
    each = 2 * cells * comparison.study.record_type.itemsize
    if comparison.replicates > (most := psutil.virtual_memory().total // each):
        allowed = f"at most {most:,}, which is what memory holds with these scenarios and options"
        raise InputError("replicates", comparison.replicates, allowed)


def _without_shipped(comparison: Comparison, workers: int, scheduler: str | None) -> Results:
    return _carry_out(Plan(comparison, use_shipped=False), workers, scheduler, None)


def _carry_out(
    plan: Plan, workers: int, scheduler: str | None, on_progress: Callable[[Progress], None] | None
) -> Results:
    tasks = plan.tasks()
    source = on_threads(tasks, workers) if scheduler is None else on_cluster(tasks, scheduler)

    total, done, started = sum(task.size for task in tasks), 0, time.monotonic()
    guess = seconds_for(plan.comparison.study, ((task.scenario, task.size) for task in tasks))
    with closing(source) as finished:
        for task, by_option in finished:
            plan.add(task, by_option)
            if not done:  # any time spent on compiling says nothing of the tasks to come
                started = max(started, time.monotonic() - 2 * guess * task.size / total)
            done += task.size
            if on_progress:
                left = (time.monotonic() - started) * (total - done) / done
                on_progress(Progress(done / total, plan.ready(), left))
    return plan.results()
