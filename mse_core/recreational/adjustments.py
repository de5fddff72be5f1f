"""Small changes to one state's seasons: days, fish and inches."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from mse_core.recreational.regulations import Seasons
from mse_core.recreational.seasons import (
    DAY,
    LARGEST_BAG,
    LONGEST_INCHES,
    NEW_YEAR,
    YEAR_END,
    BagLimit,
)

MIDSEASON = date(NEW_YEAR.year, 7, 20)  # about the middle of the year's fluke trips


def open_earlier(seasons: Seasons) -> Seasons:
    return (*(replace(s, opens=max(s.opens - DAY, NEW_YEAR)) for s in seasons[:1]), *seasons[1:])


def close_later(seasons: Seasons) -> Seasons:
    return (
        *seasons[:-1],
        *(replace(s, closes=min(s.closes + DAY, YEAR_END)) for s in seasons[-1:]),
    )


def _smallest_fish(change: Callable[[BagLimit], BagLimit]) -> Callable[[Seasons], Seasons]:
    """Of two bags, only the one for the smaller fish changes."""

    def limits(old: tuple[BagLimit, ...]) -> tuple[BagLimit, ...]:
        lowest = min(old, key=lambda limit: limit.shortest)
        return tuple(change(limit) if limit is lowest else limit for limit in old)

    return lambda seasons: tuple(replace(each, limits=limits(each.limits)) for each in seasons)


def more_fish(fish: int) -> Callable[[Seasons], Seasons]:
    return _smallest_fish(lambda old: old._replace(bag=min(max(old.bag + fish, 0), LARGEST_BAG)))


def higher_minimum(inches: float) -> Callable[[Seasons], Seasons]:
    def change(old: BagLimit) -> BagLimit:
        shortest = min(max(old.shortest + inches, 0), LONGEST_INCHES)
        return old._replace(shortest=shortest) if shortest < old.longest else old._replace(bag=0)

    return _smallest_fish(change)


def longest_of(inches: float) -> Callable[[Seasons], Seasons]:
    """Only the bag for the larger fish has the maximum, which stays above its minimum."""

    def limits(old: tuple[BagLimit, ...]) -> tuple[BagLimit, ...]:
        last = max(old, key=lambda limit: limit.shortest)
        capped = last._replace(longest=min(max(inches, last.shortest + 0.5), LONGEST_INCHES))
        return tuple(capped if limit is last else limit for limit in old)

    return lambda seasons: tuple(replace(each, limits=limits(each.limits)) for each in seasons)


def one_smaller_fish(inches: float) -> Callable[[Seasons], Seasons]:
    """One place in a single bag goes to a slot, from this far under the minimum up to it."""

    def limits(old: tuple[BagLimit, ...]) -> tuple[BagLimit, ...]:
        first, *others = old
        if others or not (first.bag and 0 < inches <= first.shortest):
            return old
        if first.bag == 1:
            return (first._replace(shortest=first.shortest - inches),)
        return BagLimit(1, first.shortest - inches, first.shortest), first._replace(
            bag=first.bag - 1
        )

    return lambda seasons: tuple(replace(each, limits=limits(each.limits)) for each in seasons)


def ends_moved(seasons: Seasons, opens_later: float, closes_later: float) -> Seasons:
    """Move the first opening and the last closing, by days."""
    if not seasons:
        return seasons
    opens = max(seasons[0].opens + opens_later * DAY, NEW_YEAR)
    return _between(seasons, opens, min(seasons[-1].closes + closes_later * DAY, YEAR_END))


def lengthened(seasons: Seasons, days: float) -> Seasons:
    return ends_moved(seasons, -days, days)


def shortened(seasons: Seasons, share: float) -> Seasons:
    """Each end moves this share of the way to midseason, or to the open day nearest to that."""
    if not seasons:
        return seasons
    opens, closes = seasons[0].opens, seasons[-1].closes
    middle = min(max(MIDSEASON, opens), closes)
    earlier, later = (round(share * (middle - end).days) * DAY for end in (opens, closes))
    return _between(seasons, opens + earlier, closes + later)


def _between(seasons: Seasons, opens: date, closes: date) -> Seasons:
    moved = (
        replace(
            each,
            opens=opens if each is seasons[0] else max(each.opens, opens),
            closes=closes if each is seasons[-1] else min(each.closes, closes),
        )
        for each in seasons
    )
    return tuple(each for each in moved if each.opens <= each.closes)
