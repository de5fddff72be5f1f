"""What a reader must know of a stock before deciding on its results."""

import math
import statistics
from collections.abc import Sequence

from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.adopted import adopted_for
from mse_core.studies.control_rules.metrics import YEARS
from mse_core.studies.control_rules.stock_of import (
    is_rebuilding,
    practice_of,
    rebuilding_year,
    stock_of,
)
from mse_core.studies.control_rules.stresses import NO_STRESS, STRESSES, in_words, stress_of
from mse_core.studies.declarations import Scenario, UserStockLevel
from mse_core.studies.status import OVERFISHED_RATIO
from mse_core.studies.timing import USUAL

STARTS_OVERFISHED = "It starts overfished, so judge the rules by how they rebuild it."
ASSUMED_TARGET = (
    "Its biomass target is assumed, and so is every result that rests on it: biomass over the "
    "target, the chance of being overfished, and where each rule cuts the catch."
)
SHORT_LIVED = (
    "So short-lived a fish outruns a {}-year projection: the fish caught in its last year were "
    "mostly unborn when the stock was assessed, and at times there are too few to supply the ABC."
)
FEW_SURVIVORS = 0.1  # of the assessed fish, after natural mortality alone for one interval
HUGE_YEAR_CLASS = 3  # times the mean of the typical years
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
YARDSTICKS = {
    "today": "today's reference points",
    "prevailing": "the reference points of each year's prevailing conditions",
}


def year_class_caution(stock: Stock) -> list[str]:
    history = stock.history
    size = history.recruits[-1] / statistics.mean(history.recruits[history.typical])
    text = (
        f"Its first ABCs rest on one huge and uncertain year class, that of {history.last_year}, "
        f"which is {size:.0f} times the mean."
    )
    return [text] if size >= HUGE_YEAR_CLASS else []


def _rebuilding_cautions(stock: Stock, scenarios: Sequence[Scenario]) -> list[str]:
    found = [STARTS_OVERFISHED] if stock.present_biomass_ratio < OVERFISHED_RATIO else []
    years, last = sorted(set(map(rebuilding_year, scenarios))), stock.history.last_year
    is_chosen = any(each.get("rebuild_by", USUAL) != USUAL for each in scenarios)
    if is_rebuilding(stock):
        found.append(f"Rebuilt means at its target by {' or '.join(map(str, years))}.")
    if (is_rebuilding(stock) or is_chosen) and not last < years[0] <= years[-1] <= last + YEARS:
        found.append(f"Choose a rebuilding year in the futures, from {last + 1} to {last + YEARS}.")
    return found


def cautions_of(scenarios: Sequence[Scenario]) -> list[str]:
    found = []
    for level in dict.fromkeys(scenario["stock"] for scenario in scenarios):
        stock, own = stock_of(level), [each for each in scenarios if each["stock"] == level]
        warnings = [ASSUMED_TARGET] if "target_biomass" in stock.provenance.assumed else []
        if isinstance(level, UserStockLevel):
            from mse_core.stocks.review import warnings_of  # it needs SciPy

            warnings += warnings_of(stock)
        warnings += _rebuilding_cautions(stock, own) + year_class_caution(stock)
        warnings += filter(None, [adopted_for(level).get("caution")])
        usual = stock.management.assessment_interval
        years = max(usual if s["interval"] == USUAL else int(s["interval"]) for s in own)
        if years > 1 and math.exp(-years * min(stock.biology.natural_mortality)) < FEW_SURVIVORS:
            warnings.append(SHORT_LIVED.format(NUMBER_WORDS[years - 1]))
        if warnings:
            found.append(f"{stock.name}: {' '.join(warnings)}")
    return found


def conditions_of(scenarios: Sequence[Scenario]) -> list[str]:
    """Return sentences on how the futures start, what stresses them, and how they are judged."""
    found = []
    for level in dict.fromkeys(s["stock"] for s in scenarios if practice_of(s) == "ssc"):
        stock = stock_of(level)
        year, catch = stock.history.last_year + 1, stock.bridging_catches[0]
        origin = "already set" if stock.management.catches_set else f"assumed, as in {year - 1}"
        found.append(
            f"{stock.name} starts from its real assessment. The true stock is uncertain around "
            f"that, with an SD of {stock.monitoring.start_sigma:g} in its log, and more for young "
            "fish. "
            f"Its {year} catch of {catch:,.0f} metric tons is {origin}."
        )
    sizes = dict.fromkeys(each for each in map(stress_of, scenarios) if each[0] != NO_STRESS)
    for stress, severity in sizes if len(sizes) <= len(STRESSES) else ():
        source = f" ({STRESSES[stress].source})" if severity == 1 else ""
        found.append(f"{STRESSES[stress].name}: {in_words(stress, severity)}{source}.")
    if sizes or any(
        s["productivity"] != "average" or s.get("reference_points") == "prevailing"
        for s in scenarios
    ):
        used = dict.fromkeys(YARDSTICKS[s.get("reference_points", "today")] for s in scenarios)
        recruits = {s.get("assessed_recruits", "all_years") for s in scenarios}
        years = {"all_years": "all years'", "recent": "the last ten years'"}
        found.append(
            f"Overfishing and overfished are judged against {' or '.join(used)}. The simulated "
            f"assessments use {' or '.join(years[each] for each in sorted(recruits))} recruits."
        )
    return found
