"""The form that the Specifications and Rebuilding tools share, and what it asks for."""

from typing import TYPE_CHECKING, Any, NamedTuple

from mse_core import checks
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.stock_of import rebuilding_year, stock_of
from mse_core.studies.declarations import Scenario
from mse_ui.text.numbers import scale_of
from mse_ui.views.display import Setting, from_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene

if TYPE_CHECKING:
    from mse_core.projections.start import Assumptions, Start

KEYS = ("stock", "catches", "years", "recruits", "scale_newest", "constant", "by", "chance")
MOST_YEARS, MOST_CATCHES, LATEST_REBUILDING = 10, 5, 60
TOOLS = {"specifications": "Project", "abc": "Calculator", "rebuilding": "Rebuild"}

PROJECTION = Setting(
    "projection",
    "Projection",
    check=lambda _, text: checks.table("projection", from_json("projection", text), KEYS),
    look="form",
)


class Asked(NamedTuple):
    scenario: Scenario
    stock: Stock
    start: "Start"
    assumed: "Assumptions"
    catches: list[float]
    years: int
    constant: bool
    by: int
    chance: float
    typed: dict[str, Any]


def asked(scene: Scene) -> Asked:
    """Of the first scenario. What was typed for another stock is set aside."""
    # These need SciPy, which the command line should not wait for.
    from mse_core.projections.start import Assumptions, start_of

    scenario = scene.comparison.scenarios[0]
    stock, level = stock_of(scenario["stock"]), str(scenario["stock"])
    start, interval = start_of(stock), scenario["interval"]
    years = int(interval) if interval.isdigit() else stock.management.assessment_interval
    own = from_json("projection", scene.display.own["projection"]) or {}
    typed = {
        "stock": level,
        "catches": list(stock.bridging_catches[:MOST_CATCHES]),
        "years": str(years),
        "recruits": "{}-{}".format(*start.typical_years),
        "scale_newest": "1",
        "constant": scenario["projections"] == "no",
        "by": str(rebuilding_year(scenario)),
        "chance": "50%",
    } | (own if own.get("stock") == level else {})
    given = checks.items("The catches", typed["catches"], 1, MOST_CATCHES, "catches")
    catches = [checks.number("The catch", each, 0, 1e13, "tons") for each in given]
    first = start.first_year + len(catches)
    return Asked(
        scenario,
        stock,
        start,
        Assumptions.parse(start, typed["recruits"], scale_newest=typed["scale_newest"]),
        catches,
        checks.whole_number("The years", typed["years"], years, 1, MOST_YEARS),
        bool(typed["constant"]),
        max(
            checks.whole_number(
                "The year", typed["by"], first, start.first_year, first + LATEST_REBUILDING
            ),
            first,
        ),
        checks.number("The chance", typed["chance"], 0.01, 0.99),
        typed,
    )


def form(scene: Scene) -> str:
    return render(
        "control_rules/projection",
        asked=asked(scene),
        scale=scale_of("weight", scene.display.units),
        view=scene.display.view,
        most=MOST_CATCHES,
        tools=TOOLS,
    )


def notes(given: Asked) -> list[str]:
    from mse_core.analysis.projecting import FOR_EXPLORING, assumption_notes, bridging_note

    is_assumed = not given.stock.management.catches_set and given.catches == [
        *given.stock.bridging_catches
    ]
    bridging = [bridging_note(given.stock)] * is_assumed
    return [*bridging, *assumption_notes(given.stock, given.assumed), FOR_EXPLORING]
