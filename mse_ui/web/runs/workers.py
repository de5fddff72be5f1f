"""A worker: a spawned process that loads each model once, and then does one job after another.

Spawning works alike on every system, and is safe from a threaded server that has run NumPy.
"""

import gc
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import psutil

READY = "ready"
LOADED = "loaded"
PROGRESS = "progress"
DONE = "done"
STOP = "stop"


class Stopped(BaseException):
    """Ends a job at its next report of progress. A job's own handlers do not catch it."""


class Worker:
    """The server's end. Each function that it is sent must be importable by name."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.process = context.Process(target=_do_jobs, args=(far_end,), daemon=True)
        self.process.start()
        with suppress(OSError, psutil.Error):  # so that pages are drawn first
            psutil.Process(self.process.pid).nice(
                getattr(psutil, "BELOW_NORMAL_PRIORITY_CLASS", 15)
            )
        far_end.close()
        self.busy, self.loading = False, ""
        self.models = set[str]()  # those loaded; "" is no model, which it has once it has started
        self.stopped_at: float | None = None

    @property
    def ready(self) -> bool:
        return bool(self.models)

    def load(self, function: Callable[[str], None], model: str) -> None:
        self.loading = model
        self.begin(_load, (function, model), LOADED)

    def begin(self, function: Callable[..., Any], arguments: Any, reply: str = DONE) -> None:
        self.busy = True
        with suppress(OSError):  # a dead worker is noticed when its pipe is next read
            self.pipe.send((function, arguments, reply))

    def stop(self) -> None:
        self.stopped_at = time.monotonic()
        with suppress(OSError):
            self.pipe.send(STOP)

    def kill(self) -> None:
        self.process.kill()
        self.process.join()
        self.process.close()
        self.pipe.close()


def _load(report: Callable[[Any], None], function: Callable[[str], None], model: str) -> None:
    function(model)
    gc.collect()
    gc.freeze()  # or each later collection would go through all of numba's objects


def _do_jobs(pipe: Any) -> None:
    def report(progress: Any) -> None:
        if pipe.poll():
            raise Stopped
        pipe.send((PROGRESS, progress))

    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is the server's to answer
    threading.Thread(target=_end_with_server, daemon=True).start()
    with suppress(EOFError, OSError):
        pipe.send((READY, None))
        while True:
            if (message := pipe.recv()) != STOP:
                result = None
                with suppress(Stopped):
                    result = message[0](report, *message[1])
                pipe.send((message[2], result))


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)
