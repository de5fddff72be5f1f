"""One more day, fish or inch: an option beside its nearest neighbours."""

from collections.abc import Callable
from dataclasses import replace

from mse_core.recreational.figures import AREAS
from mse_core.recreational.regulations import Seasons
from mse_core.recreational.seasons import (
    DAY,
    LARGEST_BAG,
    LONGEST_INCHES,
    NEW_YEAR,
    YEAR_END,
    Limit,
)
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option
from mse_core.studies.recreational.options import Regulations, regulations_of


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


def _bag(fish: int) -> Callable[[Seasons], Seasons]:
    return _smallest_fish(lambda old: old._replace(bag=min(max(old.bag + fish, 0), LARGEST_BAG)))


def _minimum(inches: int) -> Callable[[Seasons], Seasons]:
    def change(old: Limit) -> Limit:
        shortest = min(max(old.shortest + inches, 0), LONGEST_INCHES)
        return old._replace(shortest=shortest) if shortest < old.longest else old._replace(bag=0)

    return _smallest_fish(change)


NUDGES = {
    "open_earlier": ("Open a day earlier", open_earlier),
    "close_later": ("Close a day later", close_later),
    "one_more_fish": ("One more fish", _bag(1)),
    "one_fewer_fish": ("One fewer fish", _bag(-1)),
    "inch_lower": ("Minimum an inch lower", _minimum(-1)),
    "inch_higher": ("Minimum an inch higher", _minimum(1)),
}


def with_nudges(comparison: Comparison, option: Option, area: str) -> Comparison:
    """The same scenarios, with `option` as the baseline and each nudge to it in `area`."""
    start, settings = regulations_of(option), comparison.settings()
    custom = {"start": {"name": f"As in {option.name}"[:60], **start.settings()}}
    for nudge_id, (name, nudge) in NUDGES.items():
        coast = tuple(
            replace(rules, seasons=nudge(rules.seasons)) if state in AREAS[area] else rules
            for state, rules in start.by_state.items()
        )
        name = f"{name}, {area if area.isupper() else 'all states'}"
        custom[nudge_id] = {"name": name, **Regulations(start.start_from, coast).settings()}
    chosen = {"custom": custom, "options": list(custom), "baseline": "start"}
    return Comparison.from_settings(settings | chosen)
