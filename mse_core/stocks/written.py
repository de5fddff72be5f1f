"""Values of a stock that are more than one number, as people write them: catches and recruits."""

import re
from collections.abc import Iterable, Mapping, Sequence

from mse_core import checks
from mse_core.errors import InputError

MOST_SET_YEARS = 30
YEAR = re.compile(r"(?:^|[;,\s])\s*([0-9]{1,4})\s*[=:]")
SPAN = re.compile(r"\s*([0-9]{1,4})\s*(?:-|\N{EN DASH}|to)\s*([0-9]{1,4})\s*")

Span = tuple[int, int]
Catches = Sequence[tuple[int, float]]


def read_catches(field: str, given: object) -> tuple[tuple[int, float], ...]:
    """Read, say, "2025=3,200; 2026=19.32 million lb", as metric tons in order of year."""
    if isinstance(given, Mapping):
        given = list(given.items())
    if isinstance(given, list | tuple):
        pairs = (checks.items(field, each, 2, 2, "values: a year and its catch") for each in given)
        given = "; ".join(f"{year}={tons}" for year, tons in pairs)
    text = str(given)
    before, *parts = YEAR.split(text.strip().rstrip(";"))
    if before.strip() or not parts:
        raise InputError(field, text, "YEAR=TONS, such as 2025=3200, with semicolons between years")
    return tuple(
        sorted(
            (int(year), checks.number(f"{field} in {year}", tons.strip(";, "), 0, 1e13, "tons"))
            for year, tons in zip(parts[::2], parts[1::2], strict=True)
        )
    )


def catches_text(catches: Iterable[tuple[int, float]]) -> str:
    return "; ".join(f"{year}={tons:.12g}" for year, tons in catches)


def check_catch_years(field: str, catches: Catches, first_year: int) -> None:
    years = [year for year, _ in catches]
    if years != list(range(first_year, first_year + min(len(years), MOST_SET_YEARS))):
        allowed = f"each year once, in a row from {first_year}, the year after the last of data"
        raise InputError(f"the years of {field}", years, allowed)


def _span(given: object) -> Span | None:
    found = SPAN.fullmatch(
        "-".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    )
    return (int(found[1]), int(found[2])) if found else None


def read_recruits(field: str, given: object) -> float | Span:
    """Read thousands of fish a year, or the years to draw from."""
    try:
        return _span(given) or checks.number(field, given, 0, 1e13)
    except InputError:
        raise InputError(field, given, "thousands of fish, or years such as 2011-2022") from None


def recruits_text(recruits: float | Span) -> str:
    return "{}-{}".format(*recruits) if isinstance(recruits, tuple) else f"{recruits:.12g}"


def read_recruits_above(field: str, given: object) -> tuple[float, Span]:
    """Read a spawning biomass, and the years to draw from after a year with that much."""
    parts = given.split("=") if isinstance(given, str) else given
    if not isinstance(parts, tuple | list) or len(parts) != 2 or not (span := _span(parts[1])):
        raise InputError(field, given, "TONS=FIRST-LAST, such as 77000=1975-2022")
    return checks.number(field, parts[0], 0, 1e30, "tons"), span


def recruits_above_text(above: tuple[float, Span]) -> str:
    return f"{above[0]:.12g}={recruits_text(above[1])}"


def check_span(field: str, span: Span, earliest: int, latest: int) -> None:
    if not earliest <= span[0] <= span[1] <= latest:
        allowed = f"FIRST-LAST, years in order from {earliest} to {latest}"
        raise InputError(field, recruits_text(span), allowed)
