"""A season: its dates, bags and size limits, read from what a user typed."""

import math
import re
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mse_core import checks
from mse_core.errors import InputError, one_of
from mse_core.recreational.inputs import INCHES

YEAR = 2020  # any leap year, so that every date exists
NEW_YEAR = date(YEAR, 1, 1)
YEAR_END = date(YEAR, 12, 31)
DAY = timedelta(days=1)
MONTHS = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
HALF_MONTH_STARTS = [date(YEAR, month, day) for month in range(1, 13) for day in (1, 16)]
LARGEST_BAG = 20
LONGEST_INCHES = 40
TIERS = ("", "second_")
LIMIT_KEYS = ("bag", "min_inches", "max_inches")
KEYS = ("opens", "closes", *(tier + key for tier in TIERS for key in LIMIT_KEYS))
NO_LIMIT = "none"


class BagLimit(NamedTuple):
    """Up to `bag` fish, from `shortest` to just under `longest` inches."""

    bag: int
    shortest: float
    longest: float = math.inf

    def legal_share(self) -> NDArray[np.float64]:
        """Of each inch class; part of a class counts pro rata."""
        overlap = np.minimum(INCHES + 1, self.longest) - np.maximum(INCHES, self.shortest)
        return np.maximum(overlap, 0.0) * (self.bag > 0)

    def describe(self) -> str:
        if self.longest < math.inf:
            return f"{self.bag} fish from {self.shortest:g}″ to under {self.longest:g}″"
        return f"{self.bag} fish of {self.shortest:g}″ or more"


@dataclass(frozen=True, order=True)
class Season:
    opens: date
    closes: date  # the last open day
    limits: tuple[BagLimit, ...]  # one bag, or two

    def open_share(self) -> NDArray[np.float64]:
        """Of each half-month's days."""
        edges = np.array([day.toordinal() for day in (*HALF_MONTH_STARTS, YEAR_END + DAY)])
        reached = np.clip(edges, self.opens.toordinal(), self.closes.toordinal() + 1)
        return np.diff(reached) / np.diff(edges)

    def settings(self) -> dict[str, Any]:
        found: dict[str, Any] = {"opens": f"{self.opens:%m-%d}", "closes": f"{self.closes:%m-%d}"}
        for tier, limit in zip(TIERS, self.limits, strict=False):
            for key, value in zip(LIMIT_KEYS, limit, strict=True):
                if value < math.inf:
                    found[tier + key] = int(value) if value == int(value) else value
        return found

    def describe_limits(self) -> str:
        bags = [limit.describe() for limit in self.limits if limit.bag]
        return " and ".join(bags) or "catch and release only"

    def describe(self) -> str:
        whole = (self.opens, self.closes) == (NEW_YEAR, YEAR_END)
        dates = "all year" if whole else f"{date_text(self.opens)} to {date_text(self.closes)}"
        return f"{self.describe_limits()}, {dates}"


def date_text(day: date) -> str:
    return f"{MONTHS[day.month - 1][:3]} {day.day}"


def check_keys(field: str, given: object) -> Mapping[str, Any]:
    if not isinstance(given, Mapping):
        raise InputError(field, given, f"a table with keys from {', '.join(KEYS)}")
    for key in given:
        if key not in KEYS:
            raise InputError(f"a key of {field}", key, one_of(KEYS))
    return given


def read_season(field: str, settings: object) -> Season:
    given = {key: value for key, value in check_keys(field, settings).items() if value != NO_LIMIT}
    opens, closes = (read_date(f"{field}.{key}", given.get(key)) for key in ("opens", "closes"))
    if closes < opens:
        allowed = f"{date_text(opens)} or later; a season over New Year is two seasons"
        raise InputError(f"{field}.closes", given["closes"], allowed)
    limits = [_read_limit(field, "", given)]
    if any(key.startswith(TIERS[1]) for key in given):
        first, second = limits[0], _read_limit(field, TIERS[1], given)
        if second.shortest < first.longest and first.shortest < second.longest:
            allowed = "a size outside the first bag's; give the first bag a maximum"
            raise InputError(f"{field}.second_min_inches", given["second_min_inches"], allowed)
        limits.append(second)
    return Season(opens, closes, tuple(limits))


def read_date(field: str, given: object) -> date:
    """Month first, or with the month in words."""
    if isinstance(given, date):
        return date(YEAR, given.month, given.day)
    text = re.sub(r"(?<=[0-9])(st|nd|rd|th)\b|\bof\b|\bthe\b", " ", str(given).lower()[:40])
    parts = re.findall(r"[0-9]+|[^\W0-9]+", text) if isinstance(given, str) else []
    parts = [part for part in parts if not (len(parts) == 3 and re.fullmatch("[0-9]{4}", part))]
    with suppress(ValueError, OverflowError):
        month, day = reversed(parts) if parts[1:] and parts[1].isalpha() else parts
        for number, name in enumerate(MONTHS, 1):
            if len(month) >= 3 and name.lower().startswith(month):
                month = str(number)
        return date(YEAR, int(month), int(day))
    raise InputError(field, given, "a date that exists, month first, such as May 23 or 05-23")


def _read_limit(field: str, tier: str, given: Mapping[str, Any]) -> BagLimit:
    def number(key: str, lowest: float, highest: float, step: float, allowed: str) -> float:
        value = given.get(tier + key)
        with suppress(InputError):
            found = checks.number(key, value, lowest, highest, "plain" if step == 1 else "inches")
            if found % step == 0:
                return found
        raise InputError(f"{field}.{tier}{key}", value, allowed)

    bag = int(number("bag", 0, LARGEST_BAG, 1, f"a whole number from 0 to {LARGEST_BAG}"))
    halves = f"in inches up to {LONGEST_INCHES}, to the nearest half, such as 17.5"
    shortest = number("min_inches", 0, LONGEST_INCHES, 0.5, f"a size {halves}")
    if tier + "max_inches" not in given:
        return BagLimit(bag, shortest)
    allowed = f"a size above the minimum of {shortest:g}, {halves}"
    return BagLimit(
        bag, shortest, number("max_inches", shortest + 0.5, LONGEST_INCHES, 0.5, allowed)
    )
