"""A room looks at much the same things, so finished results and drawings are kept in memory."""

import threading
from collections.abc import Callable, Hashable
from contextlib import suppress
from typing import Generic, TypeVar

from cachetools import LRUCache

Value = TypeVar("Value")


class SharedLruCache(Generic[Value]):
    """For many threads. Past `most`, by the sum of sizes, the least recently used go."""

    def __init__(self, most: int, size: Callable[[Value], int] = lambda value: 1) -> None:
        self.kept, self.lock = LRUCache[Hashable, Value](most, size), threading.Lock()

    def get(self, key: Hashable) -> Value | None:
        with self.lock:
            return self.kept.get(key)

    def put(self, key: Hashable, value: Value) -> None:
        with self.lock, suppress(ValueError):  # one too large to keep
            self.kept[key] = value
