"""The background callback that simulates. Its results go to the cache, and the page draws them."""

import json
import os
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict
from functools import cache, partial
from typing import Any, NamedTuple

from dash import Dash, Input, Output

from mse_core import STUDIES, Comparison, ProductError, Progress, run
from mse_core.runs.plan import Plan
from mse_core.runs.runner import seconds_for
from mse_ui.address.limits_address import read_limits
from mse_ui.limits.memo import Memo
from mse_ui.web import guards
from mse_ui.web.messages import Request, RunRequest, address_in, explain
from mse_ui.web.runs.manager import QueueManager, run_name
from mse_ui.web.runs.queue import Queue

SCHEDULER_VARIABLE = "MSE_SCHEDULER"
LONGEST_SECONDS = 3600  # by the estimate
POLL_MILLISECONDS = 20  # between one held poll and the next

MODELS = tuple(dict.fromkeys(study.model for study in STUDIES.values()))

_starting = threading.Lock()


def queue() -> Queue:
    """Return the server's one queue. The first call starts its workers, which compile."""
    with _starting:
        return _queue()


@cache
def _queue() -> Queue:
    return Queue(load_model, MODELS)


def load_model(model: str) -> None:
    """Compile or load it. A job meets any failure again, and reports it on the page."""
    for study in (each for each in STUDIES.values() if each.model == model):
        with suppress(Exception):
            first = Comparison(study.id)
            definitions = [each.definition for each in (first.baseline, *study.more_options)]
            study.simulate(first.scenarios[0], definitions, first.seed, range(2))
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


class Wanted(NamedTuple):
    comparisons: list[Comparison]
    work: Callable[..., object] | None = None  # a view's slow work, done before them
    futures: int = 0  # in each scenario of that work
    key: str = ""  # of that work


def _wanted(request: RunRequest) -> Wanted:
    if request.get("study") == "limits":
        return Wanted(Memo(read_limits(str(request.get("search"))).settings).comparisons)
    address = address_in(request)
    comparisons = [address.compared, *address.also_compared]
    if not (request.get("work") and (work := address.view.work)):
        return Wanted(comparisons)
    asked = address.comparison, address.display
    return Wanted(comparisons, partial(work.do, *asked), *work.size(*asked))


def simulate(set_progress: Callable[[Any], None], request: RunRequest) -> str:
    """Run in a worker, and return the problem, or "" for none."""
    scheduler, done = os.environ.get(SCHEDULER_VARIABLE) or None, 0

    def report(progress: Progress) -> None:
        set_progress(asdict(progress) | {"ready": done + progress.ready})

    try:
        if work := _wanted(request).work:
            work(scheduler=scheduler, on_progress=report)
        for comparison in _wanted(request).comparisons:  # which may now hold what the work found
            run(comparison, scheduler=scheduler, on_progress=report)
            done += comparison.replicates
    except Exception as error:
        return f"The run failed. {explain(error)}"
    return ""


def admit(request: RunRequest) -> tuple[str, bool, str]:
    """Return a key that requests for the same work share, whether it resumes, and its model."""
    guards.refuse_if_read_only()
    comparisons, work, futures, extra = _wanted(request)
    keys = sorted(
        {key for each in comparisons for key in Plan(each, use_cache=False).keys.values()}
    )
    first = comparisons[0]
    futures = futures or first.replicates * len(first.options)
    seconds = seconds_for(first.study, ((each, futures) for each in first.scenarios))
    if seconds > LONGEST_SECONDS and not os.environ.get(SCHEDULER_VARIABLE):
        raise ProductError("That would take over an hour, the page's limit. Use the command line.")
    return json.dumps([keys, first.replicates, extra]), not work, first.study.model


def leave(request: Request) -> dict[str, Any]:
    """Dash cancels nothing when a page closes, so the page says that it has gone."""
    queue().cancel(run_name(request.get("token")))
    return {}


def health() -> dict[str, Any]:
    busy = sum(worker.busy and not worker.loading for worker in queue().workers)
    return {"models_ready": queue().ready, "runs": len(queue().active), "busy_workers": busy}
