"""The guided example: one future, a step at a time."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mse_core import STUDIES, project, run
from mse_core.runs.shipped import shipped_example
from mse_core.stocks.bundled import RECENT_STOCKS, bundled_stock
from mse_core.studies.control_rules.options import BOLD, CAUTIOUS
from mse_core.studies.declarations import Option
from mse_ui.studies.control_rules.calculator import add_ofl_curve
from mse_ui.studies.control_rules.presentation import opening_comparison
from mse_ui.text.sentences import score_text
from mse_ui.views import trade_offs
from mse_ui.views.canvas import Figure, Panel, grid, series
from mse_ui.views.display import read_display
from mse_ui.views.scene import Scene
from mse_ui.views.styles import ALERT, INK, MUTED, tint

STUDY = STUDIES["control-rules"]
STOCK = bundled_stock(RECENT_STOCKS[0])
FIRST_YEAR = STOCK.history.last_year + 1
HEIGHT = 330  # pixels
NAMES = {BOLD: "Rule in force", CAUTIOUS: "Proposal"}
BIOMASS_TITLE = "Spawning fish (metric tons)"
CATCH = "Catch (metric tons)"


class Step(NamedTuple):
    title: str
    text: str
    figure: Figure | None  # with none, the loop is shown


def _scene(width: int) -> Scene:
    """It is that on which the study's page opens."""
    results = run(opening_comparison(RECENT_STOCKS[0]))
    return Scene(results, read_display(STUDY, {"focus": CAUTIOUS.id}), width)


def _of(option: Option, name: str) -> Any:
    return np.array(shipped_example(STUDY)[f"{option.id} {name}"])


def _years(panel: Panel, title: str) -> None:
    years = {"tickformat": "d", "range": [FIRST_YEAR - 2, FIRST_YEAR + STUDY.years]}
    panel.axes(years | {"showgrid": False}, {"title": title, "rangemode": "tozero"})
    if title == BIOMASS_TITLE:
        target = STOCK.management.target_biomass
        panel.reference("y", target, "Target")
        panel.reference("y", target / 2, "Overfished below here")


def _line(name: str, values: Any, **line: Any) -> Figure:
    look = {"mode": "lines", "line": {"color": INK, "width": 2.5} | line}
    return {
        "name": name,
        "x0": FIRST_YEAR,
        "y": series(values),
        "hovertemplate": "%{y:,.0f}",
    } | look


def _one_panel(width: int, title: str, *traces: Figure) -> Figure:
    drawn, [panel] = grid([""], width, height=HEIGHT, legend=[each["name"] for each in traces])
    _years(panel, title)
    for trace in traces:
        panel.add(trace, in_legend=True)
    return drawn


def the_loop(width: int) -> Step:
    text = (
        "A catch rule is tried by simulating the whole cycle of management for "
        f"{STUDY.years} years, and then doing that again {STUDY.replicates:,} times with other "
        "luck. Each run is one possible future. The next steps follow one of them."
    )
    return Step("How a rule is tried", text, None)


def true_stock(width: int) -> Step:
    text = (
        "This is one possible future for summer flounder. Good and bad years for young fish push "
        "the stock up and down. In a simulation we know the truth. At sea, nobody does."
    )
    truth = _line("The true stock", _of(BOLD, "biomass"))
    return Step("The true stock", text, _one_panel(width, BIOMASS_TITLE, truth))


def belief(width: int) -> Step:
    interval, believed = STOCK.management.assessment_interval, _of(BOLD, "believed")
    errors = believed[1:] / _of(BOLD, "biomass")[interval - 1 : -1 : interval] - 1
    text = (
        f"Every {interval} years, scientists estimate the stock from catches and surveys. Here "
        f"they are up to {errors.max():.0%} too high and {-errors.min():.0%} too low. The catch "
        "limit must be set from their estimate, not from the truth."
    )
    dots = {
        "x0": FIRST_YEAR - 1,
        "dx": interval,
        "mode": "markers",
        "marker": {"color": ALERT, "size": 10},
    }
    traces = _line("The true stock", _of(BOLD, "biomass")), _line("The estimate", believed) | dots
    return Step("What the assessment believed", text, _one_panel(width, BIOMASS_TITLE, *traces))


def p_star(width: int) -> Step:
    projection = project(STOCK)
    first, cv = projection.rows()[projection.set_years], STOCK.assumptions.ofl_cv
    ofl, abc, chance = first["ofl"], first["abc"], first["p_star"]
    drawn, [panel] = grid([""], width, height=HEIGHT, left=40)
    height = add_ofl_curve(panel, ofl, cv, "Where the true limit may lie (metric tons)")
    catches = np.linspace(0, abc, 80)
    area = {"x": series(catches), "y": series([height(each) for each in catches]), "mode": "none"}
    panel.add(area | {"fill": "tozeroy", "fillcolor": tint(ALERT, 0.3), "hoverinfo": "skip"})
    panel.note(f"P* = {chance:.0%}", 0.65 * abc, 0.35, "xy", font={"size": 15, "color": INK})
    panel.reference("x", abc, "ABC", xanchor="right")
    text = (
        f"The latest estimate says that up to {ofl:,.0f} tons can be caught in {first['year']} "
        "without overfishing. That is the overfishing limit (OFL), and the true one may be lower. "
        f"So the catch limit (ABC) is set below it. At {abc:,.0f} tons, there is a {chance:.0%} "
        "chance that it is still too much. That chance is P*, “P star”."
    )
    return Step("P* is the risk you accept", text, drawn)


def catch(width: int) -> Step:
    text = (
        "A rule chooses P*, and so the gap between the estimated limit and the catch. When the "
        "estimate is too high, the fishery takes too much, and later catches pay for it."
    )
    limit = _line("Estimated OFL", _of(BOLD, "ofl"), color=MUTED, dash="dot", width=2)
    figure = _one_panel(width, CATCH, _line("Catch", _of(BOLD, "catch")), limit)
    return Step("The catch that followed", text, figure)


def two_rules(width: int) -> Step:
    scene, names = _scene(width), list(NAMES.values())
    drawn, panels = grid(["", ""], width, height=HEIGHT, narrowest=330, legend=names)
    for panel, name, title in zip(
        panels, ("catch", "biomass"), (CATCH, BIOMASS_TITLE), strict=True
    ):
        _years(panel, title)
        for option in (BOLD, CAUTIOUS):
            trace = _line("", _of(option, name)) | scene.trace(option) | {"name": NAMES[option]}
            panel.add(trace, panel is panels[0])
    caught, left = (_of(CAUTIOUS, n).sum() / _of(BOLD, n).sum() - 1 for n in ("catch", "biomass"))
    text = (
        "So far the rule was the one in force. The proposal is more cautious: it cuts P* sooner as "
        f"the stock falls. With the same luck, it catches {abs(caught):.0%} "
        f"{'less' if caught < 0 else 'more'} and leaves {abs(left):.0%} "
        f"{'less' if left < 0 else 'more'} in the sea. But one future proves little."
    )
    return Step("The same future, another rule", text, drawn)


def trade_off(width: int) -> Step:
    scene = _scene(width)

    def outcome(option: Option) -> str:
        reward, risk = (
            score_text(scene.groups[0], option, STUDY.metric(name), "t")
            for name in (STUDY.reward, STUDY.risks[-1])
        )
        return (
            f"The {NAMES[option].lower()} catches {reward} tons a year in the long term, and the "
            f"stock is overfished at some time in {risk} of them"
        )

    text = (
        f"Now try {len(scene.comparison.options)} rules on {STUDY.replicates:,} futures. "
        f"{outcome(BOLD)}. {outcome(CAUTIOUS)}. More catch costs more risk: that is the trade-off, "
        "and where to stand on it is the council's choice."
    )
    return Step("The trade-off", text, trade_offs.figure(scene))


STEPS: tuple[Callable[[int], Step], ...] = (
    the_loop,
    true_stock,
    belief,
    p_star,
    catch,
    two_rules,
    trade_off,
)
