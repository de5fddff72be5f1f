"""R's text form of data, as `dput` and ADMB2R write it. It is parsed, and never evaluated."""

import math
import re
from typing import Any

import numpy as np

from mse_core.errors import InputError

DEEPEST = 30
LONGEST_RANGE = 10_000
TOKEN = re.compile(
    r"""(?:\s|\#[^\n]*)*+(?:
      (?P<missing>[-+]?1\.\#[A-Za-z]+[0-9e+]*|[-+]?(?i:nan|inf)\b(?:\((?:ind|snan)\))?|NA(?:_[a-z]+_)?\b(?!\.))
    | (?P<number>[-+]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][-+]?[0-9]++)?)L?
    | (?P<name>[A-Za-z.][\w.]*+|`[^`\n]*+`)
    | (?P<text>"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')
    | (?P<mark>.) | \Z)""",
    re.VERBOSE | re.ASCII,
)
# Most of a file is lists of plain numbers, which are read whole.
NUMBERS = re.compile(r"[-+0-9.eE,\s]++(?=\))", re.ASCII)
CONSTANTS = {"NULL": None, "TRUE": 1.0, "FALSE": 0.0, "T": 1.0, "F": 0.0}
EMPTY = ("numeric", "integer", "character", "logical")
MOST_TOKENS = 1_500_000


def parse_r(text: str, file: str) -> Any:
    """Named lists become dictionaries, and vectors of numbers become arrays."""
    return _Parser(text, file).value(0)


class _Parser:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file, self.end, self.count = text, file, 0, 0
        self.advance()

    def advance(self) -> None:
        found = TOKEN.match(self.text, self.end)
        assert found  # the pattern takes any character, and the end
        self.kind, self.end, self.count = found.lastgroup, found.end(), self.count + 1
        self.token = found[self.kind] if self.kind else ""
        if self.count > MOST_TOKENS:
            raise self.error(f"a file of at most {MOST_TOKENS:,} names and marks")

    def error(self, allowed: str) -> InputError:
        place = f"{self.file}, line {self.text.count(chr(10), 0, self.end) + 1}"
        if not self.kind:
            return InputError(f"the rest of {place}", None, "the whole file; this one is cut short")
        return InputError(place, self.token, allowed)

    def take(self, mark: str) -> bool:
        if found := (self.kind, self.token) == ("mark", mark):
            self.advance()
        return found

    def value(self, depth: int) -> Any:
        kind, token = self.kind, self.token
        if kind == "name" and token not in CONSTANTS:
            return self.call(depth)
        if kind in ("mark", None):
            raise self.error("a number, text, c(), list() or structure()")
        self.advance()
        if kind != "number":
            return {"missing": math.nan, "text": token[1:-1], "name": CONSTANTS.get(token)}[
                str(kind)
            ]
        if not self.take(":"):
            return float(token)
        if self.kind != "number" or not abs(float(self.token) - float(token)) < LONGEST_RANGE:
            raise self.error(f"a range of fewer than {LONGEST_RANGE:,} numbers")
        last = float(self.token)
        self.advance()
        self.count += int(abs(last - float(token)))
        step = math.copysign(1, last - float(token))  # 3:1 counts down
        return np.arange(float(token), last + step / 1e6, step)

    def call(self, depth: int) -> Any:
        function = self.token
        if function not in ("c", "list", "structure", *EMPTY) or depth > DEEPEST:
            raise self.error("data alone: c(), list() or structure(), not deeply nested")
        self.advance()
        if self.token != "(":
            raise self.error("an opening bracket")
        if function == "c" and (plain := self.plain_numbers()) is not None:
            return plain
        self.advance()
        names, values = self.arguments(depth)
        if function == "structure":
            return self.structure(
                values[0] if values else None, dict(zip(names, values, strict=True))
            )
        if function == "list":
            return dict(zip(names, values, strict=True)) if any(names) else values
        if function == "c" and all(isinstance(each, float) for each in values):
            return np.array(values, float)
        return values if function == "c" else np.zeros(0)

    def plain_numbers(self) -> Any:
        if not (found := NUMBERS.match(self.text, self.end)):
            return None
        try:
            numbers = np.array(found[0].split(","), float)
        except ValueError:
            return None
        self.end = found.end() + 1
        self.advance()
        return numbers

    def arguments(self, depth: int) -> tuple[list[str], list[Any]]:
        names, values = [], []
        while not self.take(")"):
            following = TOKEN.match(self.text, self.end)
            named = self.kind in ("name", "text") and following and following["mark"] == "="
            names.append(self.token.strip("`\"'") if named else "")
            if named:
                self.advance()
                self.advance()
            values.append(self.value(depth + 1))
            if not self.take(",") and self.token != ")":
                raise self.error("a comma or a closing bracket")
        return names, values

    def structure(self, data: Any, attributes: dict[str, Any]) -> Any:
        names, shape = (
            attributes.get(old, attributes.get(new))
            for old, new in ((".Names", "names"), (".Dim", "dim"))
        )
        if isinstance(data, list) and isinstance(names, list):
            return dict(zip(map(str, names), data, strict=False))
        if isinstance(data, np.ndarray) and isinstance(shape, np.ndarray) and shape.shape == (2,):
            rows, columns = shape.tolist()
            if rows * columns == data.size > 0 and rows > 0 and rows % 1 == columns % 1 == 0:
                return data.reshape((int(rows), int(columns)), order="F")
        return data
