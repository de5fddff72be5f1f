"""The catches that are already set for the years after an assessment, as people write them."""

import re
from collections.abc import Iterable, Sequence

from mse_core import checks
from mse_core.errors import InputError

MOST_YEARS = 30
YEAR = re.compile(r"(?:^|[;,\s])\s*([0-9]{1,4})\s*[=:]")

Catches = Sequence[tuple[int, float]]


def read_catches(field: str, text: str) -> tuple[tuple[int, float], ...]:
    """Read, say, "2025=3,200; 2026=19.32 million lb", as metric tons in order of year."""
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
    if years != list(range(first_year, first_year + min(len(years), MOST_YEARS))):
        allowed = f"each year once, in a row from {first_year}, the year after the last of data"
        raise InputError(f"the years of {field}", years, allowed)
