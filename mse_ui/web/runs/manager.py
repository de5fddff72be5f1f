"""Dash's background callbacks, over the queue.

Dash's own managers start a process for every call, have no queue, and report a job that died as one
cancelled. Dash does not export this base class, so its version is pinned and a test holds it.
"""

import re
import secrets
from collections.abc import Callable
from typing import Any

from dash.background_callback.managers import BaseBackgroundCallbackManager
from flask import after_this_request

from mse_ui.web.messages import RunOutcome, RunStatus, explain
from mse_ui.web.runs.queue import Job, Queue
from mse_ui.web.visitors import visitor

# A poll is held this long unless the run has its first results or ends. The page thus asks seldom,
# and yet hears at once.
HOLD_SECONDS = 0.25


def run_name(token: object) -> str:
    """Return what the names of a page's watchers of one run begin with."""
    return f"{visitor()}-{re.sub('[^0-9a-z]', '', str(token))[:20]}-"


class QueueManager(BaseBackgroundCallbackManager):
    """`admit(request)` returns a run's key, whether it resumes and its model, or refuses it."""

    def __init__(
        self, queue: Callable[[], Queue], admit: Callable[[Any], tuple[str, bool, str]]
    ) -> None:
        self.queue, self.admit, self.secret = queue, admit, secrets.token_bytes(32)
        super().__init__(cache_by=None)  # type: ignore[no-untyped-call]

    def build_cache_key(self, fn: Any, args: Any, *others: Any, **more: Any) -> str:
        return run_name(args[0]["token"]) + secrets.token_hex(8)

    def make_job_fn(self, fn: Any, progress: Any, key: Any = None) -> Any:
        return fn

    def call_job_fn(self, key: str, job_fn: Any, args: Any, context: Any) -> str:
        try:
            work, resumes, model = self.admit(*args)
            self.queue().start(key, work, Job(job_fn, args, visitor(), resumes, model))
        except Exception as error:
            self.queue().refuse(key, f"The run could not start. {explain(error)}")
        return key

    def get_progress(self, key: str) -> list[RunStatus] | None:
        if (job := self.queue().watched.get(key)) is None:
            return None
        (job.ended if key in job.told else job.has_results).wait(HOLD_SECONDS)
        if job.ended.is_set():
            return None
        if job.has_results.is_set():
            job.told.add(key)
        status: RunStatus = {
            "token": key.split("-")[1],
            "poll": secrets.token_hex(4),
            "place": self.queue().place(key),
            "waits_for": "" if self.queue().has(job.model) else job.model,
            "progress": job.progress,
        }
        return [status]

    def get_result(self, key: str, job: Any) -> Any:
        if (found := self.queue().watched.get(key)) is None or found.outcome is None:
            return self.UNDEFINED
        return RunOutcome(token=key.split("-")[1], problem=found.outcome)

    def job_running(self, job: str) -> bool:
        return job in self.queue().watched

    def terminate_job(self, job: str) -> None:
        # A page that lost a poll asks again, and Dash ends its old job first. Waiting until the
        # end of the request lets the new one join the same run.
        @after_this_request
        def cancel(response: Any) -> Any:
            self.queue().cancel(job)
            return response

    def get_updated_props(self, key: str) -> dict[str, Any]:
        return {}

    def get_or_create_signing_secret(self, generate: Any) -> bytes:
        return self.secret
