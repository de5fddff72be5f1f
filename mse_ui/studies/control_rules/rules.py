"""Rules: every rule as the ABC over the OFL, and each kind's own curve."""

from itertools import pairwise

import numpy as np

from mse_core.analysis.catch_limits import catch_curve, share_of_ofl
from mse_core.stocks.stock import DEFAULT_OFL_CV, Stock
from mse_core.studies.control_rules.stock_of import stock_in, stock_of
from mse_core.studies.declarations import Option
from mse_core.studies.rules import ControlRule
from mse_core.studies.rules.control_rule import DRAWN_RATIO
from mse_ui.text.sentences import capital
from mse_ui.views.canvas import LINE, Figure, grid, series
from mse_ui.views.headline import under_both
from mse_ui.views.scene import Scene
from mse_ui.views.table import option_list
from mse_ui.views.view import View

# Crowded towards the start of each segment, where the ABC rises steeply from a closure.
ALONG = np.linspace(0, 1 - 1e-9, 16) ** 3


def rule_of(option: Option) -> ControlRule:
    assert isinstance(option.definition, ControlRule)
    return option.definition


def _ofl_cvs(scene: Scene) -> list[float]:
    if "stock" not in scene.comparison.factors:
        return [DEFAULT_OFL_CV]
    return list(dict.fromkeys(stock_in(s).assumptions.ofl_cv for s in scene.comparison.scenarios))


def _stocks(scene: Scene) -> list[Stock]:
    return [stock_of(stock_id) for stock_id in scene.comparison.factors.get("stock", [])]


def figure(scene: Scene) -> Figure:
    ofl_cvs, stocks, curve = _ofl_cvs(scene), _stocks(scene), catch_curve(scene.comparison)
    rules = {option: rule_of(option) for option in scene.drawing_order}
    rules = {option: rule for option, rule in rules.items() if rule.HAS_CURVE}
    kinds = list({rule.LABEL: type(rule) for rule in rules.values()}.values())
    labels = [kind.LABEL for kind in kinds]
    marked = [stock.present_biomass_ratio for stock in stocks]
    highest = 1.1 * max(DRAWN_RATIO, *marked, *(rule.points[-1][0] for rule in rules.values()))
    named_cv = "ofl_cv" in scene.comparison.factors
    titles = [
        f"The catch limit, at OFL CV {cv}" if named_cv else "The catch limit" for cv in ofl_cvs
    ]
    titles += [f"Rules that set {kind.LABEL}" for kind in kinds]
    drawn, panels = grid(titles, scene.width, height=280, narrowest=300, legend=scene.legend)
    scene.add_legend(panels[0])

    line = {"mode": "lines", "hovertemplate": "%{y:.3f} at B/Bmsy %{x:.2f}"}
    for option, rule in rules.items():
        corners = np.array(rule.corners(highest))
        ratios = np.concatenate([a + ALONG * (b - a) for a, b in pairwise(corners[:, 0]) if a < b])
        for panel, cv in zip(panels, ofl_cvs, strict=False):
            in_loop = rule.in_loop(cv)
            shares = [share_of_ofl(in_loop, ratio, curve) for ratio in ratios]
            panel.add(scene.trace(option) | line | {"x": series(ratios), "y": series(shares)})
        own = {"x": series(corners[:, 0]), "y": series(corners[:, 1])}
        panels[len(ofl_cvs) + labels.index(rule.LABEL)].add(scene.trace(option) | line | own)

    axes = [("ABC / OFL", 1.0)] * len(ofl_cvs) + [(kind.LABEL, kind.HIGHEST) for kind in kinds]
    for panel, (name, top) in zip(panels, axes, strict=True):
        panel.axes(
            {"title": "Biomass / target (B/Bmsy)", "range": [0, highest]},
            {"title": name, "range": [-0.02 * top, 1.04 * top]},
        )
        for row, (stock, ratio) in enumerate(zip(stocks, marked, strict=True)):
            label = f"{stock.name}, in {stock.history.last_year}" if stocks[1:] else "Last assessed"
            side = "right" if ratio > 0.55 * highest else "left"
            placing = {"y": 0, "yanchor": "bottom", "yshift": 8 + LINE * row, "xanchor": side}
            panel.reference("x", ratio, label, **placing)
    return drawn


def answer(scene: Scene) -> list[str]:
    if curveless := [option for option in scene.pair if not rule_of(option).HAS_CURVE]:
        subject = capital(scene.called(curveless[0]))
        return [f"{subject} follows the survey, and has no OFL and no curve to draw."]
    stocks, curve, cv = _stocks(scene), catch_curve(scene.comparison), _ofl_cvs(scene)[0]
    ratio = stocks[0].present_biomass_ratio if stocks else 0.5
    found = (share_of_ofl(rule_of(option).in_loop(cv), ratio, curve) for option in scene.pair)
    shares = under_both(scene, [f"{each:.0%} of the OFL" for each in found])
    sentences = [f"With the stock at {ratio:.0%} of its target, the ABC is {shares}."]
    for stock in stocks[:1]:
        sentences.append(
            f"That is where the stock was in {stock.history.last_year}. This year's limits use "
            "its projected size, and are under Catch limits."
        )
    return sentences


def guide(scene: Scene) -> str:
    return (
        "The overfishing limit (OFL) is the most that can be caught without overfishing, as the "
        "assessment estimates it. The acceptable biological catch (ABC) is set below it, either so "
        "that the chance of overfishing is P*, or by fishing at a share of the limit rate, Fmsy. "
        "That share is turned into catch for the first stock chosen, at the ages it would have if "
        "fished at the limit. A rebuilding plan is taken to be in force below the target."
    )


RULES = View(
    "rules",
    "The rules' shapes",
    guide,
    figure=figure,
    answer=answer,
    below=option_list,
    simulated=False,
    by_panel=False,
)
