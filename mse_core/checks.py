"""Checks of single values from users. Each returns the value, or names `field` in its error."""

import re
from collections.abc import Collection, Mapping
from numbers import Integral, Real
from typing import Any

import numpy as np

from mse_core.errors import InputError, one_of
from mse_core.typed import GROUPED, Measure, read_number

LONGEST_NAME = 60
LARGEST_FRACTION = 10
FLAGS = dict.fromkeys(("yes", "true", "1", "1.0"), True) | dict.fromkeys(
    ("no", "false", "0", "0.0"), False
)


def whole_number(field: str, given: object, default: int, lowest: int, highest: int) -> int:
    if given is None:
        return default
    if isinstance(given, str) and re.fullmatch(r"\s*[+-]?[0-9]{1,18}\s*", given):
        given = int(given)
    elif isinstance(given, str) and GROUPED.fullmatch(" ".join(given.split())) and "." not in given:
        given = int(read_number(given) or -1)
    found = int(given) if isinstance(given, Integral) and not isinstance(given, bool) else None
    if found is None or not lowest <= found <= highest:
        marks = "," * (highest >= 10_000)  # years have none
        raise InputError(field, given, f"a whole number from {lowest:{marks}} to {highest:{marks}}")
    return found


def number(
    field: str,
    given: object,
    lowest: float = -1e15,
    highest: float = 1e15,
    measure: Measure | None = None,
) -> float:
    """Text is read as people type it. Unless `measure` says otherwise, a ratio may be a percent."""
    value: Any = given if isinstance(given, Real) and not isinstance(given, bool) else None
    if isinstance(given, str):
        value = read_number(
            given, measure or ("fraction" if highest <= LARGEST_FRACTION else "plain")
        )
    if value is None or not lowest <= value <= highest:
        bounds = f" from {lowest:g} to {highest:g}" if highest < 1e12 else ""
        if highest >= 1e12 and lowest >= 0:
            bounds = " above 0" if lowest else " of 0 or more"
        if value is not None and str(given).endswith("%") and highest < 1e12:
            bounds = f" from {100 * lowest:g}% to {100 * highest:g}%"
        if value is None and isinstance(given, str):
            example = float(f"{(max(lowest, 0) + highest) / 2:.2g}") if highest < 1e4 else 12500
            bounds += f", such as {example:,g}"
        raise InputError(field, given, f"a number{bounds}")
    return float(value)


def choice(field: str, given: object, allowed: Collection[str]) -> str:
    if not isinstance(given, str) or given not in allowed:
        raise InputError(field, given, one_of(allowed))
    return given


def flag(field: str, given: object) -> bool:
    if (word := str(given).strip().lower()) not in FLAGS:
        raise InputError(field, given, "yes or no")
    return FLAGS[word]


def table(field: str, given: object, keys: Collection[str] | None = None) -> Mapping[str, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise InputError(field, given, "a table of names and values")
    if keys is not None:
        for key in given or {}:
            choice(f"a key of {field}", key, keys)
    return given or {}


def items(field: str, given: object, fewest: int, most: int, of: str) -> list[Any]:
    if isinstance(given, np.ndarray):
        given = given.tolist()
    if not isinstance(given, list | tuple) or not fewest <= len(given) <= most:
        count = f"{fewest} to {most}" if fewest < most else most
        raise InputError(field, given, f"a list of {count} {of}")
    return list(given)


def line(field: str, given: object, longest: int = LONGEST_NAME, shortest: int = 1) -> str:
    """Text that any document can hold, with its white space tidied."""
    text = " ".join(given.split()) if isinstance(given, str) else "\0"
    # A joiner is not printable alone, but emoji and some scripts need it.
    if not (shortest <= len(text) <= longest and re.sub("[\u200c\u200d]", "", text).isprintable()):
        raise InputError(field, given, f"{shortest} to {longest} printable characters")
    return text
