"""The families of regulations that a search looks among."""

from collections.abc import Callable
from dataclasses import replace

from mse_core.recreational.adjustments import MIDSEASON, higher_minimum, lengthened, more_fish
from mse_core.recreational.regulations import Seasons
from mse_core.recreational.seasons import DAY, read_season
from mse_core.studies.declarations import Family, Parameter
from mse_core.studies.recreational.options import Regulations

MORE_DAYS = Parameter("more days at each end", -60, 30, 1)
SHIFTS = (Parameter("more fish", -2, 3, 1), Parameter("inches higher", -3, 2, 0.5), MORE_DAYS)
COASTWIDE = (
    Parameter("bag", 1, 8, 1),
    Parameter("minimum size", 14, 20, 0.5),
    Parameter("days either side of 20 July", 15, 110, 1),
)


def _in_every_state(start: Regulations, change: Callable[[Seasons], Seasons]) -> Regulations:
    coast = tuple(replace(rules, seasons=change(rules.seasons)) for rules in start.coast)
    return replace(start, coast=coast)


def shifted(start: Regulations, fish: float, inches: float, days: float) -> Regulations:
    bag, size = more_fish(round(fish)), higher_minimum(inches)
    return _in_every_state(start, lambda seasons: lengthened(size(bag(seasons)), days))


def coastwide(start: Regulations, bag: float, inches: float, days: float) -> Regulations:
    dates = {"opens": MIDSEASON - days * DAY, "closes": MIDSEASON + days * DAY}
    season = read_season("season", {**dates, "bag": round(bag), "min_inches": inches})
    return _in_every_state(start, lambda seasons: (season,))


FAMILIES = (
    Family(
        "coastwide",
        "One bag, size and season",
        "The same regulations in every state, in a season centred on 20 July.",
        lambda start: COASTWIDE,
        coastwide,
    ),
    Family(
        "shift",
        "The same change everywhere",
        "Each state's bag, minimum size and season change alike from the starting option's.",
        lambda start: SHIFTS,
        shifted,
    ),
    Family(
        "season",
        "Longer or shorter seasons",
        "Each state's season gains or loses the same days at both ends.",
        lambda start: [MORE_DAYS],
        lambda start, days: shifted(start, 0, 0, days),
    ),
)
