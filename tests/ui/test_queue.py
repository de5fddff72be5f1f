"""The queue of runs, with real processes that do nothing but wait."""

import multiprocessing

import pytest

from mse_core import ProductError
from mse_ui.web.runs import queue as queueing
from mse_ui.web.runs.queue import Job, Queue
from tests.support import wait_until
from tests.ui.waiting import wait


@pytest.fixture
def queue():
    made = Queue(wait, multiprocessing.get_context("spawn"))
    yield made
    for token in list(made.watched):
        made.cancel(token)
    wait_until(lambda: not made.minder)


def start(queue, token, key, visitor="", resumes=False):
    queue.start(token, key, Job({}, visitor or token, resumes))


def test_the_same_run_is_done_once_and_outlives_one_of_its_cancels(queue):
    start(queue, "a", "same")
    start(queue, "b", "same")
    process = wait_until(lambda: queue.news("a").get("process"))
    queue.cancel("a")
    assert (queue.news("b")["process"], len(queue.active)) == (process, 1)
    queue.cancel("b")
    wait_until(lambda: not queue.active)


def test_a_newcomer_goes_before_a_visitor_s_further_runs(queue):
    for token in "abc":
        start(queue, token, token, "keen")
    wait_until(lambda: queue.news("b").get("process"))
    start(queue, "d", "d")
    assert [queue.news(token)["place"] for token in "abcd"] == [0, 0, 2, 1]
    start(queue, "e", "e", "keen")
    with pytest.raises(ProductError, match="4 runs already"):
        start(queue, "f", "f", "keen")


def test_a_long_run_makes_way_and_an_abandoned_one_ends(queue, monkeypatch):
    monkeypatch.setattr(queueing, "TURN_SECONDS", 0.5)
    for token in "abc":
        start(queue, token, token, resumes=token != "c")
    wait_until(lambda: queue.news("c").get("process"), seconds=60)
    monkeypatch.setattr(queueing, "PATIENCE_SECONDS", 0.1)
    wait_until(lambda: not queue.active, seconds=60)
    assert queue.news("a") == {"outcome": queueing.DIED}
