"""What a reader must know of a stock before deciding on its results."""

import math
from collections.abc import Sequence

from mse_core.studies.control_rules.stock_of import stock_of
from mse_core.studies.declarations import Scenario, UserStockLevel
from mse_core.studies.status import OVERFISHED_RATIO
from mse_core.studies.timing import USUAL

STARTS_OVERFISHED = (
    "It starts overfished, and its first years count towards the chance of being overfished. "
    "Judge the rules by their chance of overfishing and long-term biomass instead."
)
ASSUMED_TARGET = (
    "Its biomass target is assumed, and so is every result that rests on it: biomass over the "
    "target, the chance of being overfished, and where each rule cuts the catch."
)
SHORT_LIVED = (
    "So short-lived a fish outruns a {}-year projection: the fish caught in its last year were "
    "mostly unborn when the stock was assessed, and at times there are too few to supply the ABC."
)
FEW_SURVIVORS = 0.1  # of the assessed fish, after natural mortality alone for one interval
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")


def cautions_of(scenarios: Sequence[Scenario]) -> list[str]:
    found = []
    for level in dict.fromkeys(scenario["stock"] for scenario in scenarios):
        stock, warnings = stock_of(level), []
        if isinstance(level, UserStockLevel):
            from mse_core.stocks.review import warnings_of  # it needs SciPy

            warnings = warnings_of(stock)
        if "target_biomass" in stock.provenance.assumed:
            warnings.insert(0, ASSUMED_TARGET)
        if stock.present_biomass_ratio < OVERFISHED_RATIO:
            warnings.append(STARTS_OVERFISHED)
        usual = stock.management.assessment_interval
        years = max(usual if s["interval"] == USUAL else int(s["interval"]) for s in scenarios)
        if years > 1 and math.exp(-years * min(stock.biology.natural_mortality)) < FEW_SURVIVORS:
            warnings.append(SHORT_LIVED.format(NUMBER_WORDS[years - 1]))
        if warnings:
            found.append(f"{stock.name}: {' '.join(warnings)}")
    return found
