"""Runs started from the page, each in a process of its own."""

import logging
import os
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib import import_module
from typing import Any

import multiprocess
import psutil
from dash import DiskcacheManager

from mse_core import ProductError, run
from mse_core.runs.cache import open_store
from mse_core.studies.catalogue import find_study
from mse_ui.address import parameters, read_address

PRELOAD = "mse_ui.web.preload"
SCHEDULER_VARIABLE = "MSE_SCHEDULER"
UNEXPECTED = "Something went wrong in MSE Explorer ({}). The server's log has the details."

logger = logging.getLogger(__name__)
_starting = threading.Lock()


class JobManager(DiskcacheManager):
    """Dash checks that a job exists and then inspects it, by when it may have ended."""

    def terminate_job(self, job: Any) -> None:
        with suppress(psutil.NoSuchProcess):
            super().terminate_job(job)

    def job_running(self, job: Any) -> bool:
        with suppress(psutil.NoSuchProcess):
            return super().job_running(job)
        return False


def job_manager() -> DiskcacheManager:
    # Dash starts jobs through `multiprocess`, which would otherwise fork a threaded server.
    if "forkserver" in multiprocess.get_all_start_methods():
        multiprocess.set_start_method("forkserver", force=True)
        multiprocess.set_forkserver_preload([PRELOAD])
    return JobManager(open_store("jobs"))


def models_ready() -> bool:
    """Whether a job would start at once. The first call begins compiling in the background."""
    with _starting:
        return not _preparation().is_alive()


@cache
def _preparation() -> threading.Thread:
    def prepare() -> None:
        process = multiprocess.Process(target=import_module, args=(PRELOAD,), daemon=True)
        process.start()
        process.join()

    thread = threading.Thread(target=prepare, daemon=True)
    thread.start()
    return thread


def simulate(set_progress: Callable[[Any], None], job: Mapping[str, str]) -> dict[str, str]:
    """The results go to the cache, from which the page then draws them."""
    reply = {"token": job["token"], "problem": ""}
    try:
        address = read_address(find_study(job["study"]), parameters(job["search"]))
        running: dict[str, Any] = {
            "scheduler": os.environ.get(SCHEDULER_VARIABLE) or None,
            "on_progress": lambda progress: set_progress(reply | asdict(progress)),
        }
        if job.get("work") and address.view.work:
            address.view.work(address.comparison, address.display, **running)
        run(address.compared, **running)
    except Exception as error:
        reply["problem"] = explain(error)
    return reply


def explain(error: Exception) -> str:
    if isinstance(error, ProductError):
        return str(error)
    logger.error("Unexpected failure", exc_info=error)
    return UNEXPECTED.format(type(error).__name__)
