"""The queue of runs, with real workers that do nothing but wait."""

import psutil
import pytest

from mse_core import ProductError
from mse_ui.web.runs import queue as queueing
from mse_ui.web.runs.queue import Job, Queue
from tests.support import wait_until
from tests.ui import jobs


@pytest.fixture
def queue():
    made = Queue(jobs.load)
    wait_until(lambda: sum(worker.ready for worker in made.workers) == queueing.WORKERS)
    yield made
    made.close()


def start(queue, watcher, key, visitor="", resumes=False, seconds=120):
    queue.start(watcher, key, Job(jobs.wait, [seconds], visitor or watcher, resumes))
    return queue.watched[watcher]


def processes(queue):
    return {worker.process.pid for worker in queue.workers}


def test_the_same_run_is_done_once_and_outlives_one_of_its_cancels(queue):
    job = start(queue, "a", "same")
    assert start(queue, "b", "same") is job
    wait_until(lambda: job.progress)
    queue.cancel("a")
    assert (list(job.watchers), list(queue.active)) == (["b"], ["same"])
    queue.cancel("b")
    wait_until(lambda: not queue.active)


def test_workers_stay_warm_through_runs_and_cancels(queue):
    warm = processes(queue)
    for name in "abc":
        cancelled, done = start(queue, name, name), start(queue, name * 2, name * 2, seconds=0)
        wait_until(lambda: cancelled.progress and done.outcome == "")  # noqa: B023
        queue.cancel(name)
    wait_until(lambda: not any(worker.busy for worker in queue.workers))
    assert processes(queue) == warm


def test_a_dead_worker_fails_its_run_and_is_replaced(queue):
    job = start(queue, "a", "a")
    psutil.Process(dead := wait_until(lambda: job.progress)).kill()
    assert wait_until(lambda: job.outcome) == queueing.DIED
    wait_until(lambda: sum(worker.ready for worker in queue.workers) == queueing.WORKERS)
    assert dead not in processes(queue)


def test_a_newcomer_goes_before_a_visitor_s_further_runs(queue):
    _, second, _ = (start(queue, name, name, "keen") for name in "abc")
    wait_until(lambda: second.progress)
    start(queue, "d", "d")
    assert [queue.place(name) for name in "abcd"] == [0, 0, 2, 1]
    start(queue, "e", "e", "keen")
    with pytest.raises(ProductError, match="4 runs already"):
        start(queue, "f", "f", "keen")


def test_a_long_run_makes_way_and_an_abandoned_one_ends(queue, monkeypatch):
    monkeypatch.setattr(queueing, "TURN_SECONDS", 0.5)
    *_, last = (start(queue, name, name, resumes=name != "c") for name in "abc")
    wait_until(lambda: last.progress, seconds=60)
    monkeypatch.setattr(queueing, "PATIENCE_SECONDS", 0.1)
    wait_until(lambda: not (queue.active or queue.watched), seconds=60)


def test_a_run_waits_for_its_own_model_alone_and_none_is_compiled_twice(tmp_path):
    slow, quick = str(tmp_path / "slow"), __file__
    queue = Queue(jobs.load, [slow, quick])
    try:
        for model in (slow, quick):
            queue.start(model, model, Job(jobs.wait, [0], model, False, model))
        wait_until(lambda: queue.watched[quick].outcome == "")
        wait_until(lambda: slow in [worker.loading for worker in queue.workers])
        assert sorted(worker.loading for worker in queue.workers) == ["", slow]
        assert (queue.watched[slow].outcome, queue.ready) == (None, False)
        (tmp_path / "slow").touch()
        wait_until(lambda: queue.watched[slow].outcome == "" and queue.ready)
    finally:
        queue.close()


def test_the_first_model_has_both_cores_while_no_run_needs_another(tmp_path):
    slow, quick = str(tmp_path / "slow"), __file__
    queue = Queue(jobs.load, [slow, quick])
    try:
        wait_until(lambda: sum(worker.ready for worker in queue.workers) == queueing.WORKERS)
        job = start(queue, "a", "a", seconds=0)
        wait_until(lambda: job.outcome == "")
        assert sorted(worker.loading for worker in queue.workers) == ["", slow]
        assert not queue.has(quick)
        (tmp_path / "slow").touch()
        wait_until(lambda: queue.ready)
    finally:
        queue.close()
