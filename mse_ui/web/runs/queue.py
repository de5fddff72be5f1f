"""The queue of runs. A run goes on for as long as some page keeps asking after it."""

import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any

from mse_core import ProductError

AT_ONCE, LONGEST_QUEUE, MOST_A_VISITOR = 2, 40, 4
TURN_SECONDS = 20  # then a run that can resume makes way for those waiting
PATIENCE_SECONDS = 90  # a browser may wake a hidden tab only once a minute
WATCH_SECONDS = 0.03
DIED = "The run stopped unexpectedly: its process or the server ended."


@dataclass(eq=False)
class Job:
    request: Mapping[str, Any]
    visitor: str
    resumes: bool
    watchers: dict[str, float] = field(default_factory=dict)  # when each last asked, by token
    process: Any = None
    pipe: Any = None
    started: float = 0.0
    progress: dict[str, Any] = field(default_factory=dict)
    outcome: str | None = None  # the problem, or "" for none

    @property
    def has_had_its_turn(self) -> bool:
        return (
            self.resumes and bool(self.progress) and time.monotonic() > self.started + TURN_SECONDS
        )

    def stop(self) -> None:
        if self.process:
            self.process.kill()
            self.process.join()
            self.process.close()
            self.pipe.close()
        self.process = self.pipe = None


class Queue:
    """`work(request, pipe)` runs in another process. It sends progress, and then its problem."""

    def __init__(self, work: Callable[..., None], context: Any) -> None:
        self.work, self.context = work, context
        self.active: dict[str, Job] = {}  # by key, in order of their turn
        self.watched: dict[str, Job] = {}  # by token, until its outcome is collected
        self.lock, self.minder = threading.Lock(), False

    def start(self, token: str, key: str, job: Job) -> None:
        """If the same run is already wanted, this joins it."""
        with self.lock:
            if key not in self.active:
                if len(self.active) >= LONGEST_QUEUE:
                    raise ProductError(
                        f"The queue is full, at {LONGEST_QUEUE} runs. Try again soon."
                    )
                if (
                    sum(each.visitor == job.visitor for each in self.active.values())
                    >= MOST_A_VISITOR
                ):
                    raise ProductError(
                        f"You have {MOST_A_VISITOR} runs already, which is the limit."
                    )
            if len(self.watched) >= 50 * LONGEST_QUEUE:
                raise ProductError("Too many pages are waiting for runs. Try again soon.")
            self._forget(token)
            self.watched[token] = self.active.setdefault(key, job)
            self.watched[token].watchers[token] = time.monotonic()
            if not self.minder:
                self.minder = True
                threading.Thread(target=self._mind, daemon=True).start()

    def news(self, token: str) -> dict[str, Any]:
        with self.lock:
            if (job := self.watched.get(token)) is None:
                return {"outcome": DIED}
            job.watchers[token] = time.monotonic()
            if job.outcome is not None:
                self._forget(token)
                return {"outcome": job.outcome}
            waiting = self._waiting()
            free = AT_ONCE - len(self.active) + len(waiting)
            place = waiting.index(job) + 1 - free if job in waiting else 0
            return {"place": max(place, 0), **job.progress}

    def cancel(self, token: str) -> None:
        with self.lock:
            self._forget(token)

    def _forget(self, token: str) -> None:
        if job := self.watched.pop(token, None):
            del job.watchers[token]

    def _waiting(self) -> list[Job]:
        """In order of arrival, but each visitor's first run goes before anyone's second."""
        running = [job for job in self.active.values() if job.process]
        waiting = [job for job in self.active.values() if not job.process]
        everyone = [job.visitor for job in running + waiting]
        turns = {
            job: everyone[:index].count(job.visitor)
            for index, job in enumerate(waiting, len(running))
        }
        return sorted(waiting, key=turns.__getitem__)

    def _mind(self) -> None:
        while True:
            with self.lock:
                self._tend()
                if not self.watched and not self.active:
                    self.minder = False
                    return
                waiting = self._waiting()
                free = len(self.active) - len(waiting) < AT_ONCE
            if waiting and free:
                self._launch(waiting[0])  # outside the lock, since it can be slow
            else:
                time.sleep(WATCH_SECONDS)

    def _tend(self) -> None:
        now = time.monotonic()
        for token, job in list(self.watched.items()):
            if now - job.watchers[token] > PATIENCE_SECONDS:
                self._forget(token)
        for key, job in list(self.active.items()):
            try:
                while job.pipe and job.outcome is None and job.pipe.poll():
                    if isinstance(message := job.pipe.recv(), str):
                        job.outcome = message
                    else:
                        job.progress = message
            except (EOFError, OSError):
                job.outcome = DIED
            if job.outcome is not None or not job.watchers:
                self.active.pop(key).stop()
            elif len(self.active) > AT_ONCE and job.has_had_its_turn:
                job.stop()
                job.progress, self.active[key] = {}, self.active.pop(key)

    def _launch(self, job: Job) -> None:
        ends: Any = ()
        try:
            ends = self.context.Pipe(duplex=False)
            process = self.context.Process(
                target=self.work, args=(job.request, ends[1]), daemon=True
            )
            process.start()
            with self.lock:
                job.process, job.pipe, job.started = process, ends[0], time.monotonic()
        except (OSError, EOFError) as error:
            job.outcome = f"The run could not start ({error})."
        with suppress(IndexError):
            ends[1].close()
