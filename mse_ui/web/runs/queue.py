"""The queue of runs. A run goes on for as long as some page keeps asking after it."""

import multiprocessing
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from multiprocessing.connection import wait
from typing import Any

from mse_core import ProductError
from mse_ui.web.runs.workers import DONE, LOADED, PROGRESS, READY, Worker

WORKERS = 2
LONGEST_QUEUE = 60
MOST_A_VISITOR = 4
TURN_SECONDS = 20  # then a run that can resume makes way for those waiting
PATIENCE_SECONDS = 90  # a browser may wake a hidden tab only once a minute
STOP_SECONDS = 5  # a worker that takes longer to stop is replaced
DIED = "The run stopped unexpectedly: its process ended."


@dataclass(eq=False)
class Job:
    """A worker calls `function(report, *arguments)`, which returns its problem or ""."""

    function: Callable[..., str]
    arguments: Any
    visitor: str
    resumes: bool
    model: str = ""  # that its worker must have loaded
    watchers: dict[str, float] = field(default_factory=dict)  # when each last asked
    worker: Worker | None = None
    started: float = 0.0
    progress: Any = None
    outcome: str | None = None
    has_results: threading.Event = field(default_factory=threading.Event)
    told: set[str] = field(default_factory=set)  # the watchers who have heard of those
    ended: threading.Event = field(default_factory=threading.Event)


class Queue:
    """Idle workers `load` each of the `models` in turn, but first any that a run is waiting for."""

    def __init__(self, load: Callable[[str], None], models: Sequence[str] = ()) -> None:
        self.load, self.models, self.workers = load, models, list[Worker]()
        self.active: dict[str, Job] = {}  # by key, in order of their turn
        self.watched: dict[str, Job] = {}  # by watcher, until that collects the outcome
        self.lock, self.closed, self.workers_fail = threading.Lock(), False, False
        self.woken, self.waker = multiprocessing.Pipe(duplex=False)
        self.awake = False
        threading.Thread(target=self._schedule, daemon=True).start()

    def has(self, model: str) -> bool:
        """Whether it has been compiled, so that any process can load it at once."""
        return any(model in worker.models for worker in self.workers)

    @property
    def ready(self) -> bool:
        return all(map(self.has, ("", *self.models)))

    def start(self, watcher: str, key: str, job: Job) -> None:
        """If the same run is already wanted, this joins it."""
        with self.lock:
            wanted = [each for each in self.active.values() if each.watchers]
            if key not in self.active and len(wanted) >= LONGEST_QUEUE:
                raise ProductError(f"The queue is full, at {LONGEST_QUEUE} runs. Try again soon.")
            own = sum(each.visitor == job.visitor for each in wanted)
            if key not in self.active and own >= MOST_A_VISITOR:
                raise ProductError(f"You have {MOST_A_VISITOR} runs already, which is the limit.")
            if len(self.watched) >= 50 * LONGEST_QUEUE:
                raise ProductError("Too many pages are waiting for runs. Try again soon.")
            self.watched[watcher] = self.active.setdefault(key, job)
            self.watched[watcher].watchers[watcher] = time.monotonic()
            self.workers_fail = False
            self._wake()

    def refuse(self, watcher: str, problem: str) -> None:
        """Keep the reason why a run was not started, for its watcher to collect."""
        with self.lock:
            if len(self.watched) < 100 * LONGEST_QUEUE:
                self.watched[watcher] = job = Job(
                    str, (), "", False, "", {watcher: time.monotonic()}
                )
                self._finish(job, problem)

    def place(self, watcher: str) -> int:
        """Return the run's place among those waiting for a worker, or 0, and note the asking."""
        with self.lock:
            if (job := self.watched.get(watcher)) is None:
                return 0
            job.watchers[watcher], waiting = time.monotonic(), self._waiting()
            free = WORKERS - len(self.active) + len(waiting)
            return max(waiting.index(job) + 1 - free, 0) if job in waiting else 0

    def cancel(self, prefix: str) -> None:
        """Forget every watcher whose name begins so. A run with none left is stopped."""
        with self.lock:
            for watcher in [each for each in self.watched if each.startswith(prefix)]:
                del self.watched.pop(watcher).watchers[watcher]
            self._wake()

    def close(self) -> None:
        with self.lock:
            self.closed = True
            self._wake()

    def _wake(self) -> None:
        if not self.awake:  # so that the pipe cannot fill
            self.awake = True
            self.waker.send(None)

    def _waiting(self) -> list[Job]:
        """Return them in order of arrival, but each visitor's first before anyone's second."""
        running = [job for job in self.active.values() if job.worker]
        waiting = [job for job in self.active.values() if not job.worker]
        everyone = [job.visitor for job in running + waiting]
        turns = {
            job: everyone[:index].count(job.visitor)
            for index, job in enumerate(waiting, len(running))
        }
        return sorted(waiting, key=turns.__getitem__)

    def _schedule(self) -> None:
        while not self.closed:
            self._add_worker()
            wait([self.woken, *(worker.pipe for worker in self.workers)], timeout=0.5)
            with self.lock:
                if self.awake:
                    self.awake = bool(self.woken.recv())
                for worker in list(self.workers):
                    self._read(worker)
                self._end_unwanted()
                for worker in (each for each in self.workers if each.ready and not each.busy):
                    self._occupy(worker)
        for worker in self.workers:
            worker.kill()

    def _occupy(self, worker: Worker) -> None:
        waiting = self._waiting()
        if job := next((each for each in waiting if each.model in worker.models), None):
            job.worker, job.started = worker, time.monotonic()
            worker.begin(job.function, job.arguments)
            return
        # No model is compiled twice: a worker passes over one that the other is compiling.
        compiling = {each.loading for each in self.workers if not self.has(each.loading)}
        # The first is compiled on two cores, so the others wait for it unless a run needs them.
        in_turn = self.models if all(map(self.has, self.models[:1])) else self.models[:1]
        for model in (*(each.model for each in waiting), *in_turn):
            if model not in worker.models and model not in compiling:
                worker.load(self.load, model)
                return

    def _add_worker(self) -> None:
        while len(self.workers) < WORKERS and not self.workers_fail:
            try:
                self.workers.append(Worker())
            except OSError as error:
                with self.lock:
                    self._fail_to_start(f"The run could not start ({error}).")

    def _fail_to_start(self, problem: str) -> None:
        """No worker is tried again until another run is wanted."""
        self.workers_fail = True
        for job in () if self.workers else self._waiting():
            self._finish(job, problem)

    def _read(self, worker: Worker) -> None:
        job = next((each for each in self.active.values() if each.worker is worker), None)
        try:
            while worker.pipe.poll():
                kind, content = worker.pipe.recv()
                if kind in (READY, LOADED):
                    worker.models.add(worker.loading)
                    worker.busy, worker.loading = False, ""
                elif kind == PROGRESS and job:
                    job.progress = content
                    # A later block may end first, and then there is nothing to draw yet.
                    if isinstance(content, dict) and content["ready"]:
                        job.has_results.set()
                elif kind == DONE:
                    worker.busy, worker.stopped_at = False, None
                    self._finish(job, content)
            if worker.stopped_at and time.monotonic() > worker.stopped_at + STOP_SECONDS:
                raise TimeoutError
        except (EOFError, OSError):
            self.workers.remove(worker)
            worker.kill()
            self._finish(job, DIED)
            if not worker.ready or worker.loading:
                self._fail_to_start(DIED)

    def _finish(self, job: Job | None, outcome: str) -> None:
        if job:
            self.active = {key: each for key, each in self.active.items() if each is not job}
            job.outcome, job.worker = outcome, None
            job.ended.set()
            job.has_results.set()

    def _end_unwanted(self) -> None:
        now = time.monotonic()
        for watcher, job in list(self.watched.items()):
            if now - job.watchers[watcher] > PATIENCE_SECONDS:
                del self.watched[watcher], job.watchers[watcher]
        for key, job in list(self.active.items()):
            had_its_turn = job.resumes and job.progress and now > job.started + TURN_SECONDS
            if not job.watchers or (had_its_turn and len(self.active) > WORKERS):
                if job.worker:
                    job.worker.stop()
                job.worker = job.progress = None
                del self.active[key]
                if job.watchers:
                    self.active[key] = job
