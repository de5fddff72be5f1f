"""Performing tasks on a Dask cluster."""

import gc
import logging
import queue
import time
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from mse_core.errors import InputError, ProductError
from mse_core.runs.executors import Finished
from mse_core.runs.tasks import Task, check_version, perform

CONNECT_SECONDS = 5
WORKER_SECONDS = 60  # how long a cluster may be without workers, as while a batch job starts
MOST_IN_FLIGHT = 2000
SAME_RELEASE = "install the same release of MSE Explorer on the scheduler and every worker"


@contextmanager
def connect(address: str) -> Iterator[Any]:
    try:
        from distributed import Client
    except ImportError:
        extra = 'it after installing the cluster extra: pip install "mse-explorer[cluster]"'
        raise InputError("scheduler", address, extra) from None
    # Dask logs each failure as a traceback; the errors below say the same in a line.
    logger = logging.getLogger("distributed")
    level = logger.level
    logger.setLevel(logging.CRITICAL)
    gc.collect()  # a failed client, if collected in the next one's thread, can block it
    try:
        try:
            # Given no address, Dask would start a cluster of its own.
            client = Client(address or "none://", timeout=CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, TypeError, OverflowError):
            wanted = "the address of a running Dask scheduler, such as tcp://127.0.0.1:8786"
            raise InputError("scheduler", address, f"{wanted} (none answered there)") from None
        with client:
            yield client
    finally:
        logger.setLevel(level)


def on_cluster(tasks: Sequence[Task], address: str) -> Finished:
    """Yield each task as it finishes. Dask itself reruns those of a worker that dies."""
    with connect(address) as client:
        try:
            if tasks:
                client.run(check_version, tasks[0])
            yield from _gather(client, tasks)
        except ProductError:
            raise
        except Exception as error:
            cause = f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"
            raise ProductError(
                f"The cluster at {address} failed ({cause}). If it is still up, {SAME_RELEASE}. "
                "Finished blocks are cached, so running again resumes."
            ) from error


def _gather(client: Any, tasks: Sequence[Task]) -> Finished:
    done: queue.SimpleQueue[Any] = queue.SimpleQueue()
    pending: dict[Any, Task] = {}
    submitted, last_sign_of_life = 0, time.monotonic()
    while pending or submitted < len(tasks):
        while len(pending) < MOST_IN_FLIGHT and submitted < len(tasks):
            future = client.submit(perform, tasks[submitted], pure=False, priority=-submitted)
            pending[future] = tasks[submitted]
            future.add_done_callback(done.put)
            submitted += 1
        try:
            future = done.get(timeout=1)
        except queue.Empty:
            if client.status != "running":
                raise OSError("the scheduler went away") from None
            if not client.nthreads():
                if time.monotonic() - last_sign_of_life > WORKER_SECONDS:
                    raise TimeoutError(f"it had no workers for {WORKER_SECONDS} seconds") from None
                continue
        else:
            yield pending.pop(future), future.result()
        last_sign_of_life = time.monotonic()
