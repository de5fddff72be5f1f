"""R's binary form of data, as `saveRDS` and `save` write it. Nothing in it is evaluated.

The format is described under "Serialization Formats" in the R Internals manual. Numbers, text
and lists are kept. Functions, environments and very long vectors are walked past.
"""

import re
from enum import IntEnum
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.reading.unpacking import Unpacked

START = re.compile(rb"(RD[XAB][23]\n)?[XAB]\n(\0\0\0[\x02\x03]|[23]\n|[\x02\x03]\0\0\0)")
LONGEST_VECTOR = 200_000  # of those that are kept
LONGEST_TEXT = 1000  # of those that are kept
MOST_KEPT_NUMBERS = 20_000_000
MOST_ITEMS = 3_000_000
DEEPEST = 150
HAS_ATTRIBUTES = 1 << 9
HAS_TAG = 1 << 10
MISSING_INTEGER = -(2**31)


class Type(IntEnum):
    SYMBOL = 1
    PAIRLIST = 2
    ENVIRONMENT = 4
    CALL = 6
    CHARACTERS = 9
    BYTECODE = 21
    POINTER = 22
    WEAK_REFERENCE = 23
    S4 = 25
    COMPACT = 238
    PAIRLIST_WITH_ATTRIBUTES = 239
    CALL_WITH_ATTRIBUTES = 240
    REPEATED_CELL = 243
    SHARED_CELL = 244
    REFERENCE = 255


CELLS = {Type.PAIRLIST, 3, 5, Type.CALL, 17}  # with closures, promises and dots
CODE_CELLS = {Type.PAIRLIST, Type.CALL, 239, 240, Type.REPEATED_CELL, Type.SHARED_CELL}
CONSTANTS = {0, 241, 242, 250, 251, 252, 253, 254}  # NULL, and R's own environments and markers
NAMED_ENVIRONMENTS = {247, 248, 249}
PRIMITIVES = {7, 8}
LISTS = {16, 19, 20}
NUMBER_FORMS = {10: ">i4", 13: ">i4", 14: ">f8", 15: ">c16", 24: "u1"}


def is_r_binary(start: bytes) -> bool:
    return START.match(start) is not None


def read_r_binary(stream: Unpacked) -> Any:
    """Return the object, or a workspace's objects by name. Named lists become dictionaries."""
    if stream.peek(2) == b"RD":
        stream.take(5)
    if stream.take(2) != b"X\n":
        raise InputError("file", stream.file, "one that R saved with ascii = FALSE, its default")
    reader = _Reader(stream)
    version, _, _ = (reader.integer() for _ in range(3))
    if version == 3:
        stream.skip(reader.length())  # the name of the encoding
    return reader.item(0)


class _Reader:
    def __init__(self, stream: Unpacked) -> None:
        self.stream, self.items, self.kept_numbers = stream, 0, 0
        self.references: list[str | None] = []

    def integer(self) -> int:
        return int.from_bytes(self.stream.take(4), signed=True)

    def length(self) -> int:
        if (length := self.integer()) == -1:  # a long vector's takes eight more bytes
            length = int.from_bytes(self.stream.take(8))
        if length < 0:
            raise self.stream.damaged()
        return length

    def count(self, depth: int, more: int = 0) -> None:
        """Bound the time that a file can take. `more` is the number of items about to be read."""
        self.items += 1
        if self.items + more > MOST_ITEMS or depth > DEEPEST:
            raise self.too_much()

    def too_much(self) -> InputError:
        allowed = "a file that holds one fit alone, as saveRDS writes it; this one holds too much"
        return InputError("file", self.stream.file, allowed)

    def item(self, depth: int, flags: int | None = None) -> Any:
        self.count(depth)
        flags = self.integer() if flags is None else flags
        kind, depth = flags & 0xFF, depth + 1
        if kind in CONSTANTS:
            return None
        if kind == Type.CHARACTERS:
            return self.text()
        if kind == Type.REFERENCE:
            if not 0 < (index := flags >> 8 or self.integer()) <= len(self.references):
                raise self.stream.damaged()
            return self.references[index - 1]
        if kind == Type.SYMBOL:
            self.references.append(name := str(self.item(depth)))
            return name
        if kind in CELLS:
            return self.cells(flags, depth)
        if kind == Type.COMPACT:
            return self.compact(depth)
        value: Any = None
        if kind in NUMBER_FORMS:
            value = self.numbers(np.dtype(NUMBER_FORMS[kind]))
        elif kind in LISTS:
            value = self.several(self.length(), depth)
        else:
            self.pass_over(kind, depth)
        return _with_attributes(value, self.item(depth)) if flags & HAS_ATTRIBUTES else value

    def several(self, length: int, depth: int) -> list[Any]:
        self.count(depth, length)
        return [self.item(depth) for _ in range(length)]

    def text(self) -> str | None:
        if (length := self.integer()) < 0:  # NA
            return None
        text = self.stream.take(min(length, LONGEST_TEXT)).decode(errors="replace")
        self.stream.skip(max(length - LONGEST_TEXT, 0))
        self.keep(len(text) // 8)
        return text

    def keep(self, numbers: int) -> None:
        self.kept_numbers += numbers
        if self.kept_numbers > MOST_KEPT_NUMBERS:
            raise self.too_much()

    def numbers(self, form: np.dtype[Any]) -> Any:
        length = self.length()
        if length > LONGEST_VECTOR or form.kind not in "if":
            return self.stream.skip(length * form.itemsize)
        self.keep(length)
        given = np.frombuffer(self.stream.take(length * form.itemsize), form)
        return np.where(given == MISSING_INTEGER, np.nan, given).astype(float)

    def cells(self, flags: int, depth: int) -> dict[str, Any] | None:
        """Read a pairlist in a loop, as each cell holds the next. Untagged cells are numbered."""
        is_data = flags & 0xFF == Type.PAIRLIST
        found: dict[str, Any] = {}
        while flags & 0xFF in CELLS:
            if flags & HAS_ATTRIBUTES:
                self.item(depth)
            tag = self.item(depth) if flags & HAS_TAG else None
            found[tag if isinstance(tag, str) else str(len(found))] = self.item(depth)
            flags = self.integer()
        self.item(depth, flags)
        return found if is_data else None

    def compact(self, depth: int) -> Any:
        """Expand a sequence such as 1973:2016, or take a vector out of R's wrapper."""
        about, state, attributes = self.several(3, depth)
        name, value = str(about.get("0")) if isinstance(about, dict) else "", None
        if name.startswith("compact_") and isinstance(state, np.ndarray) and state.shape == (3,):
            length, first, step = state
            if 0 <= length <= LONGEST_VECTOR:
                self.keep(int(length))
                value = first + step * np.arange(length)
        elif name.startswith("wrap_") and isinstance(state, list) and state:
            value = state[0]
        elif isinstance(state, dict):  # a wrapper, or numbers that are yet to become text
            value = state.get("0")
            if name == "deferred_string" and isinstance(value, np.ndarray):
                value = [f"{each:.15g}" for each in value.ravel()[:LONGEST_TEXT]]
        return _with_attributes(value, attributes)

    def pass_over(self, kind: int, depth: int) -> None:
        kept = self.kept_numbers
        if kind in (Type.ENVIRONMENT, Type.POINTER, Type.WEAK_REFERENCE, *NAMED_ENVIRONMENTS):
            self.references.append(None)
        if kind == Type.ENVIRONMENT:
            self.integer()
            self.several(4, depth)
        elif kind == Type.POINTER:
            self.several(2, depth)
        elif kind in NAMED_ENVIRONMENTS:
            self.integer()
            self.several(self.length(), depth)
        elif kind in PRIMITIVES:
            self.stream.skip(self.length())
        elif kind == Type.BYTECODE:
            self.integer()
            self.code(depth)
        elif kind not in (Type.WEAK_REFERENCE, Type.S4):
            raise self.stream.damaged()
        self.kept_numbers = kept

    def code(self, depth: int) -> None:
        self.item(depth)
        for _ in range(self.length()):
            if (kind := self.integer()) == Type.BYTECODE:
                self.code(depth + 1)
            else:
                self.code_cells(kind, depth + 1)

    def code_cells(self, kind: int, depth: int) -> None:
        while kind in CODE_CELLS:
            self.count(depth)
            if kind == Type.REPEATED_CELL:
                self.integer()
                return
            if kind == Type.SHARED_CELL:
                _, kind = self.integer(), self.integer()
            if kind in (Type.PAIRLIST_WITH_ATTRIBUTES, Type.CALL_WITH_ATTRIBUTES):
                self.item(depth)
            self.item(depth)  # the tag
            self.code_cells(self.integer(), depth + 1)
            kind = self.integer()
        self.item(depth)


def _with_attributes(value: Any, attributes: Any) -> Any:
    if not isinstance(attributes, dict):
        return value
    names, shape = attributes.get("names"), attributes.get("dim")
    if value is None and isinstance(classes := attributes.get("class"), list):
        return dict.fromkeys(map(str, classes))  # enough of an S4 object to name it
    if isinstance(value, list) and isinstance(names, list):
        return dict(zip(map(str, names), value, strict=False))
    if isinstance(value, np.ndarray) and isinstance(shape, np.ndarray) and shape.ndim == 1:
        whole = ((shape >= 1) & (shape % 1 == 0)).all()
        if whole and 0 < len(shape) <= 8 and shape.prod() == value.size:
            return value.reshape(shape.astype(int).tolist(), order="F")
    return value
