"""Keeping one visitor from slowing a room: each may use only a share of the server's time."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field

from cachetools import TTLCache
from flask import request

from mse_core import ProductError
from mse_ui.web.visitors import COOKIE

SHARE = 0.2  # of one core, in the long run
FREE_SECONDS = 4.0  # of work that a visitor may ask for in a burst
LONGEST_WAIT = 20.0  # seconds; the page gives up on a drawing after 30
AT_ONCE = 2  # of one visitor's requests, each of which holds a thread
MOST_WAITING = 6  # of one visitor's requests, each of which holds a thread
PRESENT_SECONDS = 60  # a visitor is forgotten after so long a silence
MOST_VISITORS = 10_000


@dataclass
class Usage:
    paid_at: float = 0.0  # when the work done so far will have been within the share
    requests: int = 0
    running: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(AT_ONCE))


class FairShare:
    """A visitor who is over the share waits before each request, unless nobody else is there."""

    def __init__(
        self,
        clock: Callable[[], float] = time.monotonic,
        work_clock: Callable[[], float] = time.thread_time,
        sleep: Callable[[float], None] = time.sleep,
    ) -> None:
        self.clock, self.work_clock, self.sleep = clock, work_clock, sleep
        self.present = TTLCache[str, Usage](MOST_VISITORS, PRESENT_SECONDS, clock)
        self.lock = threading.Lock()

    @contextmanager
    def turn(self, visitor: str) -> Iterator[None]:
        with self.lock:
            usage = self.present[visitor] = self.present.get(visitor) or Usage()
            if usage.requests >= MOST_WAITING:
                raise ProductError(
                    "Your earlier requests are still being answered. Try again soon."
                )
            usage.requests += 1
            alone = len(self.present) == 1
        try:
            with usage.running:
                wait = usage.paid_at - self.clock() - FREE_SECONDS / SHARE
                if wait > 0 and not alone:
                    self.sleep(min(wait, LONGEST_WAIT))
                began = self.work_clock()
                try:
                    yield
                finally:
                    self._charge(usage, self.work_clock() - began)
        finally:
            with self.lock:
                usage.requests -= 1

    def _charge(self, usage: Usage, seconds: float) -> None:
        with self.lock:
            latest = self.clock() + FREE_SECONDS / SHARE + LONGEST_WAIT
            usage.paid_at = min(max(usage.paid_at, self.clock()) + seconds / SHARE, latest)


_room = FairShare()


def visitor_s_turn() -> AbstractContextManager[None]:
    """Those who send no cookie are known by their address."""
    return _room.turn(request.cookies.get(COOKIE) or str(request.remote_addr))
