"""One visitor cannot take the server from a room."""

from contextlib import ExitStack

import pytest

from mse_core import ProductError
from mse_ui.web import fair_share
from mse_ui.web.app import create_app


class Room:
    """Its clock moves only while a request works or waits."""

    def __init__(self):
        self.now = self.waited = 0.0
        self.share = fair_share.FairShare(lambda: self.now, lambda: self.now, self.wait)

    def wait(self, seconds):
        self.now += seconds
        self.waited += seconds

    def ask(self, visitor, seconds):
        before = self.waited
        with self.share.turn(visitor):
            self.now += seconds
        return self.waited - before


def test_a_visitor_who_asks_without_pause_gets_a_fifth_of_the_time_and_others_never_wait():
    room = Room()
    for _ in range(200):
        room.ask("eager", 3)
        assert room.ask("angler", 0.1) == 0
    assert 200 * 3 / room.now == pytest.approx(0.2, abs=0.01)


def test_a_visitor_who_is_alone_never_waits():
    room = Room()
    room.ask("left", 0)
    room.now += 61
    assert sum(room.ask("analyst", 5) for _ in range(50)) == 0


def test_one_visitor_cannot_hold_the_server_s_threads(monkeypatch):
    monkeypatch.setattr(fair_share, "AT_ONCE", 99)
    room = Room()
    with ExitStack() as held:
        for _ in range(fair_share.MOST_WAITING):
            held.enter_context(room.share.turn("eager"))
        with pytest.raises(ProductError, match="still being answered"):
            room.ask("eager", 0)
        assert room.ask("angler", 0) == 0
    assert room.ask("eager", 0) == 0


@pytest.mark.parametrize("name", ["draw", "anglers", "stocks", "export", "open", "edit"])
def test_every_request_that_works_takes_its_turn(monkeypatch, name):
    monkeypatch.setattr(fair_share, "MOST_WAITING", 0)
    client = create_app().server.test_client()
    assert "still being answered" in client.post(f"/ask/{name}", json={}).json["problem"]
    assert client.post("/ask/ping", json={}).json == {}
