"""Performing tasks side by side, on this machine's cores."""

import math
import os
from collections.abc import Generator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from pathlib import Path
from typing import TypeAlias

from mse_core.runs.tasks import Task, perform
from mse_core.studies.declarations import Records

Finished: TypeAlias = Generator[tuple[Task, list[Records]], None, None]
CPU_QUOTA = Path("/sys/fs/cgroup/cpu.max")  # a container's share: microseconds in each period


def available_cores() -> int:
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    with suppress(OSError, ValueError):  # there is no file, or it says "max"
        quota, period = map(int, CPU_QUOTA.read_bytes().split())
        return min(cores, math.ceil(quota / period))
    return cores


def on_threads(tasks: Sequence[Task], workers: int) -> Finished:
    """Yield each task as it finishes. Threads suffice, since the kernels release the GIL."""
    if workers == 1:
        yield from ((task, perform(task)) for task in tasks)
        return
    pool = ThreadPoolExecutor(workers)
    try:
        pending = {pool.submit(perform, task): task for task in tasks}
        for future in as_completed(pending):
            yield pending.pop(future), future.result()
    finally:
        pool.shutdown(cancel_futures=True)
