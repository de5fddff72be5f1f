"""Rules: the P* curves, and the buffer that each leaves below the overfishing limit."""

from itertools import pairwise

import numpy as np

from mse_core.studies.control_rules.stock_of import stock_of
from mse_core.studies.rules.p_star import DEFAULT_OFL_CV, DRAWN_RATIO, PStarRule, abc_over_ofl
from mse_ui.views.canvas import LINE, Figure, grid, option_trace, series
from mse_ui.views.table import option_list
from mse_ui.views.view import Scene, View

# Crowded towards the start of each segment, where the ABC rises steeply from a closure.
ALONG = np.linspace(0, 1, 25) ** 3


def figure(scene: Scene) -> Figure:
    comparison = scene.comparison
    ofl_cvs = [float(level) for level in comparison.factors.get("ofl_cv", [DEFAULT_OFL_CV])]
    stocks = [stock_of(stock_id) for stock_id in comparison.factors.get("stock", [])]
    rules = {o: o.definition for o in comparison.options if isinstance(o.definition, PStarRule)}
    marked = [stock.present_biomass_ratio for stock in stocks]
    highest = 1.1 * max(DRAWN_RATIO, *marked, *(rule.points[-1][0] for rule in rules.values()))
    titles = ["Accepted chance of overfishing", *(f"Catch limit, at OFL CV {cv}" for cv in ofl_cvs)]
    if "ofl_cv" not in comparison.factors:
        titles[1] = "Catch limit, at each rule's own CV"
    drawn, panels = grid(titles, scene.width, height=270, narrowest=360, legend=scene.option_names)

    for option, rule in rules.items():
        segments = pairwise(np.array(rule.corners(highest)))
        ratios, chances = np.concatenate([a + np.outer(ALONG, b - a) for a, b in segments]).T
        curves = [
            chances,
            *([abc_over_ofl(p, rule.ofl_cv or cv) for p in chances] for cv in ofl_cvs),
        ]
        # At a lower F the buffer depends on the stock, so there is no one curve to draw.
        for panel, curve in zip(panels, curves * (rule.f_share == 1), strict=False):
            line = {"x": series(ratios), "y": series(curve), "mode": "lines"}
            hover = {"hovertemplate": "%{y:.3f} at B/Bmsy %{x:.2f}"}
            panel.add(option_trace(comparison, option) | line | hover, panel is panels[0])
    for panel in panels:
        name, top = ("P*", 0.52) if panel is panels[0] else ("ABC / OFL", 1.04)
        panel.axes(
            {"title": "Spawning biomass / target (B/Bmsy)", "range": [0, highest]},
            {"title": name, "range": [-0.02 * top, top]},
        )
        for row, (stock, ratio) in enumerate(zip(stocks, marked, strict=True)):
            label = f"{stock.name}, {stock.history.last_year}"
            side = "right" if ratio > 0.55 * highest else "left"
            panel.reference(
                "x", ratio, label, y=0, yanchor="bottom", yshift=8 + LINE * row, xanchor=side
            )
    return drawn


def guide(scene: Scene) -> str:
    return (
        "The overfishing limit (OFL) is the most that can be caught without overfishing, as the "
        "assessment estimates it. The acceptable biological catch (ABC) is set below it, so that "
        "the chance of overfishing is P*. Any dashed lines mark a stock's published biomass in its "
        "last assessed year. A rule that fishes at a share of the limit F has no curve."
    )


RULES = View("rules", "Rules", guide, figure=figure, below=option_list, by_panel=False)
