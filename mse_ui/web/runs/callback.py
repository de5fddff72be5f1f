"""Runs started from the page, each in a process of its own."""

import json
import logging
import multiprocessing
import os
import threading
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from importlib import import_module
from typing import Any

from mse_core import ProductError, checks, run
from mse_core.analysis.search.budget import work
from mse_core.runs.plan import Plan
from mse_core.runs.runner import seconds_for
from mse_ui.address import Address
from mse_ui.views.tools.search import question_of
from mse_ui.web import guards
from mse_ui.web.messages import Reply, Request, address_in
from mse_ui.web.runs.queue import Job, Queue
from mse_ui.web.visitors import visitor

PRELOAD = "mse_ui.web.runs.workers"
SCHEDULER_VARIABLE, START_VARIABLE = "MSE_SCHEDULER", "MSE_START_METHOD"
UNEXPECTED = "Something went wrong in MSE Explorer ({}). The server's log has the details."
LONGEST_SECONDS = 3600  # by the estimate

logger = logging.getLogger(__name__)
_starting = threading.RLock()


@cache
def _context() -> Any:
    # A threaded server must not be forked, so jobs fork from a helper that has the models loaded.
    usual = "forkserver" if "forkserver" in multiprocessing.get_all_start_methods() else "spawn"
    context = multiprocessing.get_context(os.environ.get(START_VARIABLE, usual))
    context.set_forkserver_preload([PRELOAD])
    return context


@cache
def _queue() -> Queue:
    return Queue(simulate, _context())


def models_ready() -> bool:
    """Whether a job would start at once. The first call begins compiling in the background."""
    with _starting:
        return not _preparation().is_alive()


@cache
def _preparation() -> threading.Thread:
    def prepare() -> None:
        process = _context().Process(target=import_module, args=(PRELOAD,), daemon=True)
        process.start()
        process.join()

    thread = threading.Thread(target=prepare, daemon=True)
    thread.start()
    return thread


def answer(request: Request) -> Reply:
    """A page starts a run under a token of its own, asks after it, and may cancel it."""
    token = visitor() + checks.line("token", request.get("token"))
    with _starting:
        queue = _queue()
    step = checks.choice("step", request.get("step"), ("start", "news", "cancel"))
    if step == "cancel":
        queue.cancel(token)
        return {}
    if step == "start":
        guards.refuse_if_read_only()
        address = address_in(request)
        searching = bool(request.get("work") and address.view.work)
        request = {"study": request["study"], "search": request["search"], "work": searching}
        queue.start(token, _key(address, searching), Job(request, visitor(), resumes=not searching))
    return queue.news(token) | {"prepared": models_ready()}


def _key(address: Address, searching: bool) -> str:
    """The same for any two addresses that need the same work. It refuses too much work."""
    comparison = address.compared
    plan = Plan(comparison, use_cache=False)
    futures = comparison.replicates * len(comparison.options)  # in each scenario
    parts: list[object] = [sorted(set(plan.keys.values())), comparison.replicates]
    if searching:
        question = question_of(address.comparison, address.display)
        futures = work(question)
        parts.append(question.key)
    seconds = seconds_for(comparison.study, ((each, futures) for each in comparison.scenarios))
    if seconds > LONGEST_SECONDS and not os.environ.get(SCHEDULER_VARIABLE):
        raise ProductError("That would take over an hour, the page's limit. Use the command line.")
    return json.dumps(parts)


def simulate(request: Request, pipe: Any) -> None:
    """The results go to the cache, from which the page then draws them."""
    threading.Thread(target=_end_with_server, daemon=True).start()
    with suppress(AttributeError, OSError):  # Windows has no such call
        os.nice(15)  # so that pages are drawn first
    try:
        address = address_in(request)
        running: dict[str, Any] = {
            "scheduler": os.environ.get(SCHEDULER_VARIABLE) or None,
            "on_progress": lambda progress: pipe.send(asdict(progress)),
        }
        if request["work"] and address.view.work:
            address.view.work(address.comparison, address.display, **running)
        run(address.compared, **running)
        pipe.send("")
    except Exception as error:
        pipe.send(f"The run failed. {explain(error)}")


def _end_with_server() -> None:
    if server := multiprocessing.parent_process():
        server.join()
        os._exit(1)


def explain(error: Exception) -> str:
    if isinstance(error, ProductError):
        return str(error)
    logger.error("Unexpected failure", exc_info=error)
    return UNEXPECTED.format(type(error).__name__)
