"""The sets of regulations that a state can move among, from the most generous to the strictest."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from typing import NamedTuple

from mse_core.recreational.adjustments import higher_minimum, lengthened, more_fish, shortened
from mse_core.recreational.regulations import Coast, Seasons

Move = Callable[[Seasons], Seasons]

# The states that move together. Those of each region have shared one set of rules since 2019.
REGIONS = (("MA",), ("RI",), ("CT", "NY"), ("NJ",), ("DE", "MD", "VA"), ("NC",))
SEASON_STEP = 0.04  # as a share of its length
SEASON_STEPS = 12  # so that it is halved before the next lever
MORE_DAYS = range(4, 33, 4)
HALF_INCHES = 6
MORE_FISH = 3
FEWER_FISH = 5
SMALLEST_MINIMUM = 14  # inches


class Steps(NamedTuple):
    coasts: tuple[Coast, ...]
    start: int  # the place of the option's own rules


def _every_bag(fish: int) -> Move:
    """No bag is cut below one fish."""

    def move(seasons: Seasons) -> Seasons:
        return tuple(
            replace(
                s,
                limits=tuple(
                    each._replace(bag=max(each.bag + fish, min(each.bag, 1))) for each in s.limits
                ),
            )
            for s in seasons
        )

    return move


def _lower_minimum(inches: float) -> Move:
    def move(seasons: Seasons) -> Seasons:
        shortest = min((limit.shortest for each in seasons for limit in each.limits), default=0)
        return higher_minimum(-min(inches, max(shortest - SMALLEST_MINIMUM, 0)))(seasons)

    return move


LOOSER: dict[str, list[Move]] = {
    "season": [partial(lengthened, days=days) for days in MORE_DAYS],
    "size": [_lower_minimum(0.5 * (step + 1)) for step in range(HALF_INCHES)],
    "bag": [more_fish(step + 1) for step in range(MORE_FISH)],
}
STRICTER: dict[str, list[Move]] = {
    "season": [partial(shortened, share=SEASON_STEP * (step + 1)) for step in range(SEASON_STEPS)],
    "size": [higher_minimum(0.5 * (step + 1)) for step in range(HALF_INCHES)],
    "bag": [_every_bag(-step - 1) for step in range(FEWER_FISH)],
}
LAST_RESORT: list[Move] = [partial(shortened, share=0.1 * (step + 1)) for step in range(9)]


def _in_turn(coast: Coast, levers: Sequence[Sequence[Move]]) -> list[Coast]:
    """Each lever is moved as far as it goes before the next one is."""
    found = [coast]
    for moves in levers:
        begun = found[-1]
        found += [tuple(replace(r, seasons=move(r.seasons)) for r in begun) for move in moves]
    return found[1:]


@lru_cache(maxsize=64)
def steps_of(coast: Coast, order: tuple[str, ...]) -> Steps:
    looser = _in_turn(coast, [LOOSER[lever] for lever in order])
    stricter = _in_turn(coast, [*(STRICTER[lever] for lever in order), LAST_RESORT])
    return Steps((*looser[::-1], coast, *stricter), len(looser))
