"""The form that the Specifications and Rebuilding tools share, and what it asks for."""

from typing import TYPE_CHECKING, Any

from mse_core import checks, project
from mse_core.stocks.opening import NONE, setting_of
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.stock_of import plan_years, stock_in
from mse_core.studies.declarations import Option
from mse_ui.views.display import Setting, from_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection

TOOLS = {"specifications": "Project", "abc": "Calculator", "rebuilding": "Rebuild"}
FIELDS = {
    "catches_set": "Catches set, as year=tons",
    "ofl_cv": "OFL CV",
    "constant_abc": "Constant ABC: yes or no",
    "assessment_interval": "Years to set",
    "recruits": "Recruits: years to draw from, or thousands",
    "scale_newest": "Multiply the newest year class by",
    "rebuild_by": "Rebuild by",
}
PROJECTION = Setting(
    "projection",
    "Projection",
    check=lambda _, t: checks.table("projection", from_json("projection", t), ("years", "chance")),
    look="form",
)


def stock_of(scene: Scene) -> Stock:
    """Of the first scenario, as a committee would take it."""
    return stock_in({**scene.comparison.scenarios[0], "practice": "ssc"})


def typed(scene: Scene) -> dict[str, Any]:
    return from_json("projection", scene.display.own["projection"]) or {}


def under(scene: Scene, option: Option) -> "Projection":
    stock, years = stock_of(scene), typed(scene).get("years")
    count = years and len(stock.bridging_catches) + checks.whole_number(
        "The years", years, 1, 1, 10
    )
    return project(stock, rule=option.definition, years=count)


def plan(scene: Scene) -> "Projection":
    stock, chance = stock_of(scene), typed(scene).get("chance") or None
    return project(
        stock, rule=scene.baseline.definition, rebuild_by=plan_years(stock)[1], chance=chance
    )


def form(scene: Scene) -> str:
    values = {key: setting_of(stock_of(scene), key) for key in FIELDS}
    texts = {
        k: "" if v == NONE else v if isinstance(v, str) else f"{v:g}" for k, v in values.items()
    }
    return render(
        "control_rules/projection",
        assume=scene.comparison.assume,
        fields={key: (label, texts[key]) for key, label in FIELDS.items()},
        own=typed(scene),
        view=scene.display.view,
        tools=TOOLS,
    )
