"""Stock status: a Kobe plot, and the share of futures in each of its quadrants by year."""

import numpy as np

from mse_core.analysis.groups import Group
from mse_core.analysis.trajectories import (
    first_futures,
    quadrant_shares,
    shared_timeline,
    yearly_quantiles,
)
from mse_ui.text.sentences import trajectory_sample
from mse_ui.views.canvas import Figure, Panel, grid, series
from mse_ui.views.headline import first_case, last_year, under_both
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK, MUTED, tint

DOTS = 300
FAR = 1e3
# By (biomass above its target, F above its limit). Lightness and hatching differ as well as hue.
QUADRANTS = {
    (True, False): ("Above target", "#5fb0d5", ""),
    (False, False): ("Below target", "#f3e3a2", ""),
    (True, True): ("Above, overfishing", "#eda145", "/"),
    (False, True): ("Below, overfishing", "#cf5a3c", "x"),
}


def figure(scene: Scene) -> Figure:
    pairs = [
        (group, side) for group in scene.groups for side in scene.comparison.study.managed_stocks
    ]
    drawn, panels = grid(
        [group.titled(side.name) for group, side in pairs for _ in range(2)],
        scene.width,
        height=scene.panel_height - 60,
        narrowest=340,
        legend=scene.legend,
        across=(1, 2),
        title_every=2,
    )
    for (group, side), kobe, shares in zip(pairs, panels[::2], panels[1::2], strict=True):
        _draw_kobe(scene, group, side.status, kobe, first=kobe is panels[0])
        _draw_shares(scene, group, side.status, shares)
    return drawn


def _draw_kobe(
    scene: Scene, group: Group, status: tuple[str, str], panel: Panel, first: bool
) -> None:
    comparison, timeline = scene.comparison, shared_timeline(group)
    study, focus = comparison.study, scene.focus
    axes = [next(each for each in study.series if each.id == name) for name in status]
    past = [timeline.history.get(name, []) for name in status]
    last = {
        option: [yearly_quantiles(group, option, name)[:, -1] for name in status]
        for option in scene.drawing_order
    }
    if first:
        scene.add_legend(panel, "markers")
    ends = [
        1.1
        * float(
            np.nanmax(
                [1.8, *past[axis], last[focus][axis][-1], *(q[axis][2] for q in last.values())]
            )
        )
        for axis in range(2)
    ]
    panel.axes(
        *(
            {"title": each.name, "range": [0, end], "showgrid": False}
            for each, end in zip(axes, ends, strict=True)
        )
    )
    for (high, over), (label, colour, _) in QUADRANTS.items():
        corners = {"x0": 1, "x1": FAR * high, "y0": 1, "y1": FAR * over}
        panel.shape(type="rect", fillcolor=tint(colour, 0.25), line={"width": 0}, **corners)
        anchors = {"xanchor": "right" if high else "left", "yanchor": "top" if over else "bottom"}
        panel.note(label, int(high), int(over), font={"size": 12, "color": INK}, **anchors)
    for level in axes[0].lines:
        panel.reference("x", level)

    biomass, f = (series(first_futures(group, focus, name, DOTS)[:, -1]) for name in status)
    dots = {"color": tint(scene.style(focus).colour, 0.3), "size": 4}
    panel.add(
        {
            "name": "A future",
            "x": biomass,
            "y": f,
            "mode": "markers",
            "marker": dots,
            "hoverinfo": "skip",
        }
    )
    hover = "Biomass %{x:.2f}, fishing rate %{y:.2f}"
    if years := len(past[0]):
        track = {"x": series(past[0]), "y": series(past[1]), "name": "Published history"}
        dates = [str(year) for year in timeline.past_years(years)]
        look = {
            "mode": "lines+markers",
            "line": {"color": MUTED, "width": 1},
            "marker": {"size": 4},
        }
        panel.add(track | look | {"text": dates, "hovertemplate": "%{text}: " + hover})
        for end, side in ((0, 28), (-1, -28)):
            arrow = {"showarrow": True, "arrowcolor": MUTED, "arrowwidth": 1, "ax": side, "ay": -34}
            panel.note(dates[end], past[0][end], past[1][end], on="xy", **arrow)
    for option, (across, up) in last.items():
        point = {"x": series(across[2:3]), "y": series(up[2:3]), "mode": "markers"}
        panel.add(scene.trace(option) | point | {"hovertemplate": hover})


def _draw_shares(scene: Scene, group: Group, status: tuple[str, str], panel: Panel) -> None:
    focus, first_year = scene.focus, shared_timeline(group).first_year
    shares, floor = quadrant_shares(group, focus, status), 0.0
    middle = scene.comparison.study.years // 2
    for quadrant, (label, colour, hatching) in QUADRANTS.items():
        percent = 100 * shares[quadrant]
        pattern = {"shape": hatching, "bgcolor": colour, "fgcolor": "white", "solidity": 0.1}
        area = {"x0": first_year, "y": series(percent), "stackgroup": "all", "name": label}
        look = {"line": {"color": "white", "width": 1}, "fillcolor": colour, "fillpattern": pattern}
        panel.add(area | look | {"mode": "lines", "hovertemplate": "%{x}: %{y:.0f}%"})
        if percent[middle] * panel.height / 100 > 16:
            plate = {"font": {"size": 12, "color": INK}, "bgcolor": "rgba(255,255,255,0.8)"}
            panel.note(label, 0.5, floor + percent[middle] / 2, on="y", **plate)
        floor += percent[middle]
    panel.axes(
        {"title": f"Year, {scene.under(focus)}", "tickformat": "d"},
        {"title": "Share of futures (%)", "range": [0, 100]},
    )


def answer(scene: Scene) -> list[str]:
    study, group = scene.comparison.study, scene.groups[0]
    last = (quadrant_shares(group, o, study.status)[True, False][-1] for o in scene.pair)
    shares = [f"{each:.0%} of futures" for each in last]
    stock = f"{study.sides[0].name.lower()}ern stock" if study.sides else "stock"
    state = f"the {stock} is above its target, with no overfishing,"
    return [first_case(scene, f"In {last_year(scene)} {state} in {under_both(scene, shares)}.")]


def guide(scene: Scene) -> str:
    focus, study = scene.under(scene.focus), scene.comparison.study
    return (
        "The Kobe plot sets the fishing rate against the stock's size; the lower right is best. "
        f"Any grey track is the published history, each large marker a {study.option_noun}'s "
        f"median in the last year, and the dots are up to {DOTS} futures {focus} then. "
        f"{study.series_help}{trajectory_sample(scene.results)}"
    )
