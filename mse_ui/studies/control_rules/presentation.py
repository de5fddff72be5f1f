"""What the page has for this study alone."""

from urllib.parse import urlencode

from mse_core import Comparison
from mse_core.recreational.inputs import STOCK_ID
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_core.stocks.stock import USUAL_RULE
from mse_core.studies.control_rules.options import CAUTIOUS
from mse_core.studies.control_rules.stock_of import practice_of
from mse_core.studies.recreational.abc_rules import level_of
from mse_core.studies.recreational.start_factor import ASSUMABLE, FROM_TODAY
from mse_ui.limits.views import REBUILDING, SPECIFICATIONS
from mse_ui.studies.control_rules.calculator import CALCULATOR
from mse_ui.studies.control_rules.designer import DESIGNER
from mse_ui.studies.control_rules.rules import RULES, rule_of
from mse_ui.studies.control_rules.stress import STRESS
from mse_ui.views.display import to_json
from mse_ui.views.scene import Scene
from mse_ui.views.view import Presentation

TODAY = "?stock=summer_flounder_2025&baseline=council_2020"
REPORT_OPTIONS = ",".join(f"alt{number}" for number in range(1, 9))


def opening_comparison(stock_id: str) -> Comparison:
    """Return the stock's rule in force, a more cautious one, and two for context."""
    every = Comparison("control-rules", factors={"stock": stock_id})
    others = ["alt8"] * (every.baseline.id == USUAL_RULE)
    return every.changed(options=["alt3", CAUTIOUS.id, *others, USUAL_RULE, every.baseline.id])


def opening(stock_id: str) -> str:
    comparison = opening_comparison(stock_id)
    options, baseline = ",".join(each.id for each in comparison.options), comparison.baseline.id
    return f"?stock={stock_id}&options={options}&baseline={baseline}&focus={CAUTIOUS.id}"


def briefed(comparison: Comparison) -> tuple[str, ...]:
    is_today = practice_of(comparison.scenarios[0]) == "ssc"
    return (SPECIFICATIONS.id,) if is_today else ()


def to_anglers(scene: Scene) -> tuple[str, str] | None:
    """Return a link that tries the focus and the baseline with regulations that respond."""
    stocks = scene.comparison.factors["stock"]
    if stocks != (STOCK_ID,) or not all(rule_of(each).HAS_CURVE for each in scene.pair):
        return None
    settings = FROM_TODAY | {
        "abc_rule": ",".join(map(level_of, scene.pair)),
        "productivity": scene.comparison.factors["productivity"][0],
        "options": "rules_2024,percent_change",
        "baseline": "rules_2024",
    }
    if assumed := scene.comparison.assume:
        if not assumed.keys() <= {*ASSUMABLE}:
            return None  # the anglers' model could not follow them
        settings["assume"] = to_json(assumed)
    text = f"See what {scene.called(scene.focus)} would mean for anglers"
    return text, f"/recreational?{urlencode(settings, safe=',')}"


PRESENTATION = Presentation(
    tabs=(RULES,),
    tools=(CALCULATOR, STRESS),
    moved=(SPECIFICATIONS, REBUILDING),
    factors=("stock", "productivity"),
    briefed=briefed,
    onward=to_anglers,
    editor=DESIGNER,
    starts=(
        ("Today: summer flounder", opening(RECENT_STOCKS[0])),
        ("If productivity changes", f"{opening(RECENT_STOCKS[0])}&productivity=average,poor"),
        ("Other councils' rules", f"{TODAY}&options=council_2020,f75,herring,tier3,ices&focus=f75"),
        (
            "Fewer assessments",
            f"{TODAY}&options=council_2020,ismooth&focus=ismooth&interval=2,5,10",
        ),
        (
            "Rebuilding mackerel",
            "?stock=atlantic_mackerel&options=council_2020,mackerel_plan,f75&baseline=council_2020"
            "&focus=mackerel_plan",
        ),
        (
            "As in the report",
            f"?stock=summer_flounder,scup,butterfish&options={REPORT_OPTIONS}&focus=alt2"
            "&statistics=report",
        ),
    ),
    trust=(
        "The order of the rules, from bolder to more cautious. It closely matches the report's.",
        "Whether one rule gives more catch or more risk than another, since all meet the same "
        "futures.",
    ),
    doubt=(
        "The exact level of a risk. Chances differ from the report's by about ten points.",
        "How much catch changes from year to year, which is larger here than in the report.",
        "Any single year's catch as a forecast. Official advice comes from the agency's own "
        "projections.",
    ),
)
