"""Performing tasks side by side, on this machine's cores."""

import os
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import TypeAlias

from mse_core.runs.tasks import Task, perform
from mse_core.studies.declarations import Records

Finished: TypeAlias = Generator[tuple[Task, list[Records]], None, None]


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def on_threads(tasks: Sequence[Task], workers: int) -> Finished:
    """Yield each task as it finishes. Threads suffice, since the kernels release the GIL."""
    pool = ThreadPoolExecutor(workers)
    try:
        pending = {pool.submit(perform, task): task for task in tasks}
        for future in as_completed(pending):
            yield pending.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)
