"""The paper's three generic fish."""

from functools import cache

from mse_core.stocks.life_history import LifeHistory
from mse_core.studies.declarations import Scenario

# First and last age, M, growth rate, age at half maturity and selection, and that of the survey.
FISH = {
    "short": (1, 7, 0.4, 0.27, 1.75, 1.3),
    "medium": (2, 12, 0.2, 0.13, 3.5, 2.6),
    "long": (5, 20, 0.1, 0.07, 7.0, 5.3),
}


@cache
def life_history(name: str, steepness: float, spr_limit: float) -> LifeHistory:
    first, last, mortality, growth, mature, surveyed = FISH[name]
    ogive = (mature, 1.0)
    return LifeHistory(
        first, last, mortality, 90, growth, ogive, ogive, (surveyed, 1.0), steepness, spr_limit
    )


def fish_of(scenario: Scenario) -> LifeHistory:
    return life_history(
        scenario["life_history"], float(scenario["steepness"]), float(scenario["spr_limit"])
    )
