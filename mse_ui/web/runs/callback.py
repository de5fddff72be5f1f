"""The background callback that simulates. Its results go to the cache, and the page draws them."""

import json
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import cache
from typing import Any

from dash import Dash, Input, Output

from mse_core import STUDIES, Comparison, ProductError, run
from mse_core.runs.plan import Plan
from mse_core.runs.runner import seconds_for
from mse_ui.web import guards
from mse_ui.web.messages import Request, RunRequest, address_in, explain
from mse_ui.web.runs.manager import QueueManager, run_name
from mse_ui.web.runs.queue import Queue

SCHEDULER_VARIABLE = "MSE_SCHEDULER"
LONGEST_SECONDS = 3600  # by the estimate
POLL_MILLISECONDS = 20  # between one held poll and the next

_starting = threading.Lock()


def queue() -> Queue:
    """Return the server's one queue. The first call starts its workers, which compile."""
    with _starting:
        return _queue()


@cache
def _queue() -> Queue:
    return Queue(load_models)


def load_models() -> None:
    """Compile or load every model. A job meets any failure again, and reports it on the page."""
    for study in STUDIES.values():
        with suppress(Exception):
            first = Comparison(study.id)
            study.simulate(first.scenarios[0], [first.baseline.definition], first.seed, range(2))
            study.prepare()


def register(app: Dash) -> None:
    app.callback(
        Output("run-outcome", "data"),
        Input("run-request", "data"),
        background=True,
        manager=QueueManager(queue, admit),
        progress=[Output("run-status", "data")],
        cancel=[Input("stop", "n_clicks")],
        interval=POLL_MILLISECONDS,
        prevent_initial_call=True,
    )(simulate)


def simulate(set_progress: Callable[[Any], None], request: RunRequest) -> str:
    """Run in a worker, and return the problem, or "" for none."""
    try:
        address = address_in(request)
        running: dict[str, Any] = {
            "scheduler": os.environ.get(SCHEDULER_VARIABLE) or None,
            "on_progress": lambda progress: set_progress(asdict(progress)),
        }
        if request.get("work") and address.view.work:
            address.view.work.do(address.comparison, address.display, **running)
        for comparison in (address.compared, *address.also_compared):
            run(comparison, **running)
    except Exception as error:
        return f"The run failed. {explain(error)}"
    return ""


def admit(request: RunRequest) -> tuple[str, bool]:
    """Return a key that any two requests for the same work share, and whether it can resume."""
    guards.refuse_if_read_only()
    address = address_in(request)
    comparison, work = address.compared, address.view.work if request.get("work") else None
    plans = (Plan(each, use_cache=False) for each in (comparison, *address.also_compared))
    keys = sorted({key for plan in plans for key in plan.keys.values()})
    futures, extra = comparison.replicates * len(comparison.options), ""  # in each scenario
    if work:
        futures, extra = work.size(address.comparison, address.display)
    seconds = seconds_for(comparison.study, ((each, futures) for each in comparison.scenarios))
    if seconds > LONGEST_SECONDS and not os.environ.get(SCHEDULER_VARIABLE):
        raise ProductError("That would take over an hour, the page's limit. Use the command line.")
    return json.dumps([keys, comparison.replicates, extra]), not work


def leave(request: Request) -> dict[str, Any]:
    """Dash cancels nothing when a page closes, so the page says that it has gone."""
    queue().cancel(run_name(request.get("token")))
    return {}


def health() -> dict[str, Any]:
    busy = sum(worker.busy for worker in queue().workers)
    return {"models_ready": queue().ready, "runs": len(queue().active), "busy_workers": busy}
