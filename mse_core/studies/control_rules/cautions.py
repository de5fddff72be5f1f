"""What a reader must know of a stock before deciding on its results."""

import math
from collections.abc import Sequence

from mse_core.stocks.opening import setting_of
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.assumptions import (
    advice_note,
    assumption_notes,
    catches_note,
    change_text,
    year_class_warnings,
)
from mse_core.studies.control_rules.metrics import YEARS
from mse_core.studies.control_rules.stock_of import (
    OF_COMMITTEE_ALONE,
    OVERRULES,
    assumed_keys,
    is_rebuilding,
    plan_years,
    practice_of,
    stock_in,
    stock_of,
    stored_stock,
)
from mse_core.studies.control_rules.stresses import NO_STRESS, STRESSES, in_words, stress_of
from mse_core.studies.declarations import USUAL, Scenario, UserStockLevel
from mse_core.studies.status import OVERFISHED_RATIO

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
NUMBER_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
YARDSTICKS = {
    "today": "today's reference points",
    "prevailing": "the reference points of each year's prevailing conditions",
}


def stock_warnings(stock: Stock, level: str = "") -> list[str]:
    """Return the warnings that go with any result for it. `level` is its id, if it has one."""
    found = [ASSUMED_TARGET] if "target_biomass" in stock.provenance.assumed else []
    is_bundled = level and not isinstance(level, UserStockLevel)
    if stock.management.practice == "ssc" or not is_bundled:
        from mse_core.stocks import review  # it needs SciPy, which is slow to import

        found += review.known_weaknesses(stock) if is_bundled else review.warnings_of(stock)
    return [*found, *year_class_warnings(stock)]


def _rebuilding_cautions(scenarios: Sequence[Scenario]) -> list[str]:
    stock = stock_in(scenarios[0])
    found = [STARTS_OVERFISHED] if stock.present_biomass_ratio < OVERFISHED_RATIO else []
    years, last = sorted({plan_years(stock_in(s))[1] for s in scenarios}), stock.history.last_year
    is_chosen = any(each.get("rebuild_by", USUAL) != USUAL for each in scenarios)
    if is_rebuilding(stock):
        found.append(f"The chance of being rebuilt is for {' or '.join(map(str, years))}.")
    if (is_rebuilding(stock) or is_chosen) and not last < years[0] <= years[-1] <= last + YEARS:
        found.append(f"Choose a rebuilding year in the futures, from {last + 1} to {last + YEARS}.")
    return found


def _changes(scenarios: Sequence[Scenario]) -> list[str]:
    """Return sentences on what all these scenarios, of one stock, assume that it does not."""
    level, found = scenarios[0]["stock"], []
    assumed, stocks = assumed_keys(level), [stock_in(each) for each in scenarios]
    practices = {each.management.practice for each in stocks}
    keys = dict.fromkeys([*assumed, *(OVERRULES.values() if practices == {"ssc"} else ())])
    texts = ({change_text(key, each, stored_stock(level)) for each in stocks} for key in keys)
    if changed := [text for each in texts if len(each) == 1 and (text := each.pop())]:
        found.append(f"Changed assumptions: {'; '.join(changed)}.")
    for factor, key in OVERRULES.items():
        if key in assumed and setting_of(stock_of(level), key) not in {
            setting_of(s, key) for s in stocks
        }:
            found.append(f"The factor {factor} is given, so the assumed {key} is not used.")
    if "report" in practices and (unused := [key for key in assumed if key in OF_COMMITTEE_ALONE]):
        found.append(f"The report's practice ignores {', '.join(unused)}.")
    return found


def cautions_of(scenarios: Sequence[Scenario]) -> list[str]:
    found = []
    for level in dict.fromkeys(scenario["stock"] for scenario in scenarios):
        own = [each for each in scenarios if each["stock"] == level]
        stock = stock_in(max(own, key=practice_of))  # the committee's, if there is a choice
        warnings = [*_changes(own), *_rebuilding_cautions(own), *stock_warnings(stock, level)]
        years = max(stock_in(each).management.assessment_interval for each in own)
        if years > 1 and math.exp(-years * min(stock.biology.natural_mortality)) < FEW_SURVIVORS:
            warnings.append(SHORT_LIVED.format(NUMBER_WORDS[years - 1]))
        if warnings:
            found.append(f"{stock.name}: {' '.join(warnings)}")
    return found


def conditions_of(scenarios: Sequence[Scenario]) -> list[str]:
    """Return sentences on how the futures start, what stresses them, and how they are judged."""
    found = []
    committees = [each for each in scenarios if practice_of(each) == "ssc"]
    for stock in {each["stock"]: stock_in(each) for each in committees}.values():
        is_one = len({stock_in(s) for s in committees if stock_in(s).name == stock.name}) == 1
        start = (
            f"{stock.name} starts from its real assessment. The true stock is uncertain around "
            f"that, with an SD of {stock.monitoring.start_sigma:g} in its log, and more for young "
            "fish."
        )
        found.append(
            " ".join(
                [
                    start,
                    catches_note(stock),
                    *assumption_notes(stock),
                    *[advice_note(stock)] * is_one,
                ]
            )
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
