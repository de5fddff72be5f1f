"""Every state's seasons, and changes to them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np

from mse_core.errors import InputError, one_of
from mse_core.recreational.inputs import (
    AREAS,
    HALF_MONTHS,
    STATES,
    fished_half_months,
    read_inputs,
)
from mse_core.recreational.seasons import Season, check_keys, date_text, read_date, read_season

MOST_SEASONS = 6
Seasons: TypeAlias = tuple[Season, ...]


@dataclass(frozen=True)
class StateRules:
    seasons: Seasons  # in order; outside them anglers still fish, and release everything
    # These half-months, counted from 0, borrow the trips of the nearest while they are open.
    stand_ins: tuple[int, ...] = ()

    def describe(self) -> str:
        return "; ".join(season.describe() for season in self.seasons) or "closed all year"

    def open_share(self) -> np.ndarray[Any, Any]:
        return sum((season.open_share() for season in self.seasons), np.zeros(HALF_MONTHS))


Coast: TypeAlias = tuple[StateRules, ...]  # in the order of `STATES`


def corrections(option_id: str) -> dict[str, Any]:
    """Return the states' seasons that its source has wrong."""
    return dict(read_inputs("since_2019")["corrections"].get(option_id, {}))


def real_rules(year: int) -> Coast:
    table = read_inputs("since_2019")["rules"][str(year)]
    return amend(built_in(table["start_from"]), table.get("states", {}), f"the rules of {year}")


@cache
def built_in(option_id: str) -> Coast:
    table = read_inputs("regulations")[option_id]
    states, stand_ins = table["states"] | corrections(option_id), table.get("stand_ins", {})
    return tuple(
        StateRules(
            read_seasons(state, states[state]),
            tuple(number - 1 for number in stand_ins.get(state, ())),
        )
        for state in STATES
    )


def read_seasons(field: str, given: object) -> Seasons:
    if not isinstance(given, list | tuple) or len(given) > MOST_SEASONS:
        raise InputError(
            field, given, f"a list of up to {MOST_SEASONS} seasons, or a table of changes"
        )
    numbered = sorted((read_season(f"{field}.{n}", each), n) for n, each in enumerate(given, 1))
    for (earlier, _), (later, number) in pairwise(numbered):
        if later.opens <= earlier.closes:
            allowed = f"a date after {date_text(earlier.closes)}, when another season closes"
            raise InputError(f"{field}.{number}.opens", date_text(later.opens), allowed)
    return tuple(season for season, _ in numbered)


def amend(coast: Coast, changes: object, field: str) -> Coast:
    """By area, a list of seasons replaces the old ones and a table changes only what it names.

    The coast's change is made first, then a region's, then a state's.
    """
    if not isinstance(changes, Mapping):
        raise InputError(field, changes, f"a table by area, from {', '.join(AREAS)}")
    for area in changes:
        if area not in AREAS:
            raise InputError(f"a state in {field}", area, one_of(AREAS))
    rules = dict(zip(STATES, coast, strict=True))
    for area in (area for area in AREAS if area in changes):
        for state in AREAS[area]:
            change, name = changes[area], f"{field}.{area}"
            if isinstance(change, Mapping):
                seasons = _patch(rules[state].seasons, check_keys(name, change), name)
            else:
                seasons = read_seasons(name, change)
            rules[state] = replace(rules[state], seasons=seasons)
    return tuple(rules.values())


def _patch(seasons: Seasons, change: Mapping[str, Any], field: str) -> Seasons:
    """New dates move the first opening and the last closing; new limits apply to every season."""
    dates = {
        key: read_date(f"{field}.{key}", change[key])
        for key in ("opens", "closes")
        if key in change
    }
    within = [
        s
        for s in seasons
        if dates.get("opens", s.closes) <= s.closes and dates.get("closes", s.opens) >= s.opens
    ]
    limits = {key: value for key, value in change.items() if key not in dates}
    tables = [season.settings() | limits for season in within or seasons[:1]]
    if not tables and dates:
        tables = [limits]
    for key in dates:
        tables[0 if key == "opens" else -1][key] = change[key]
    return tuple(read_season(field, table) for table in tables)


def unmodelled_half_months(state: str, rules: StateRules) -> list[int]:
    """Those in which opening the season can show no effect, for want of any trips to scale from."""
    return sorted({*range(HALF_MONTHS)} - {*fished_half_months(state), *rules.stand_ins})
