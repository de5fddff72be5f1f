"""Failures that are the user's to read, each one line long."""

import json
from collections.abc import Iterable

LONGEST_QUOTE = 60
LONGEST_FIELD = 160


class ProductError(Exception):
    """Something stopped the work, and the message says what."""


class InputError(ProductError, ValueError):
    """Names the field, the value given and what is allowed."""

    def __init__(self, field: str, given: object, allowed: str, problem: str = "") -> None:
        """`problem` says what is wrong, where quoting the value would not."""
        super().__init__(field, given, allowed, problem)
        self.field, self.given, self.allowed, self.problem = field, given, allowed, problem

    def named(self, label: str) -> "InputError":
        """Return the same error, with the field called as the user sees it."""
        return InputError(label, self.given, self.allowed, self.problem)

    def __str__(self) -> str:
        problem = "is missing" if self.given is None else f"cannot be {quote(self.given)}"
        text = (
            f"{_shorten(self.field, LONGEST_FIELD)} {self.problem or problem}: use {self.allowed}."
        )
        return "".join(each if each.isprintable() else repr(each)[1:-1] for each in text)


def quote(value: object) -> str:
    try:
        text = json.dumps(value, ensure_ascii=False, default=str)
        text = text.replace('\\"', '"') if isinstance(value, str) else text
    except (TypeError, ValueError, RecursionError):
        text = type(value).__name__
    return _shorten(text)


def one_of(choices: Iterable[str]) -> str:
    return "one of " + ", ".join(choices)


def _shorten(text: str, longest: int = LONGEST_QUOTE) -> str:
    return text if len(text) <= longest else text[: longest - 3] + "..."
