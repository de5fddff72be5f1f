"""Pinned views. Each keeps its own settings, so that it shows later what it showed when pinned."""

import base64
import zlib
from collections.abc import Sequence
from typing import NamedTuple

from mse_core import checks
from mse_core.errors import InputError
from mse_ui.views.display import from_json, to_json

MOST_PINS = 20
LONGEST_NOTE = 400
LONGEST_QUERY = 30_000  # characters of an address
LARGEST_PINS = 1_000_000  # bytes


class Pin(NamedTuple):
    note: str
    address: str  # a query string


def read_pins(given: object) -> tuple[Pin, ...]:
    pins = []
    for each in checks.items("pins", given, 0, MOST_PINS, "pinned views"):
        table = checks.table("pins", each, Pin._fields)
        note = checks.line("a pin's note", table.get("note", ""), LONGEST_NOTE, 0)
        address = checks.line("a pin's address", table.get("address"), LONGEST_QUERY)
        pins.append(Pin(note, address))
    return tuple(pins)


def packed(pins: Sequence[Pin]) -> str:
    """For the address. Pins repeat each other's settings, so they compress well."""
    content = zlib.compress(to_json([pin._asdict() for pin in pins]).encode(), 9)
    return base64.urlsafe_b64encode(content).decode().rstrip("=") if pins else ""


def unpacked(text: str) -> tuple[Pin, ...]:
    if not text:
        return ()
    try:
        stream = zlib.decompressobj()
        content = stream.decompress(base64.urlsafe_b64decode(text + "=="), LARGEST_PINS)
        if stream.eof:
            return read_pins(from_json("pins", content.decode()))
    except (zlib.error, ValueError) as error:
        if isinstance(error, InputError):
            raise
    raise InputError("pins", text, "the whole of the link as it was copied")
