"""Small changes to one state's seasons: days, fish and inches."""

from collections.abc import Callable
from dataclasses import replace

from mse_core.recreational.regulations import Seasons
from mse_core.recreational.seasons import (
    DAY,
    LARGEST_BAG,
    LONGEST_INCHES,
    NEW_YEAR,
    YEAR_END,
    Limit,
)


def open_earlier(seasons: Seasons) -> Seasons:
    return (*(replace(s, opens=max(s.opens - DAY, NEW_YEAR)) for s in seasons[:1]), *seasons[1:])


def close_later(seasons: Seasons) -> Seasons:
    return (
        *seasons[:-1],
        *(replace(s, closes=min(s.closes + DAY, YEAR_END)) for s in seasons[-1:]),
    )


def _smallest_fish(change: Callable[[Limit], Limit]) -> Callable[[Seasons], Seasons]:
    """Of two bags, only the one for the smaller fish changes."""

    def limits(old: tuple[Limit, ...]) -> tuple[Limit, ...]:
        lowest = min(old, key=lambda limit: limit.shortest)
        return tuple(change(limit) if limit is lowest else limit for limit in old)

    return lambda seasons: tuple(replace(each, limits=limits(each.limits)) for each in seasons)


def more_fish(fish: int) -> Callable[[Seasons], Seasons]:
    return _smallest_fish(lambda old: old._replace(bag=min(max(old.bag + fish, 0), LARGEST_BAG)))


def higher_minimum(inches: float) -> Callable[[Seasons], Seasons]:
    def change(old: Limit) -> Limit:
        shortest = min(max(old.shortest + inches, 0), LONGEST_INCHES)
        return old._replace(shortest=shortest) if shortest < old.longest else old._replace(bag=0)

    return _smallest_fish(change)


def lengthened(seasons: Seasons, days: float) -> Seasons:
    if not seasons:
        return seasons
    opens = max(seasons[0].opens - days * DAY, NEW_YEAR)
    closes = min(seasons[-1].closes + days * DAY, YEAR_END)
    moved = (
        replace(
            each,
            opens=opens if each is seasons[0] else max(each.opens, opens),
            closes=closes if each is seasons[-1] else min(each.closes, closes),
        )
        for each in seasons
    )
    return tuple(each for each in moved if each.opens <= each.closes)
