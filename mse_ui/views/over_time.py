"""Over time: the published history, then each option's median and one option's spread."""

import numpy as np

from mse_core.analysis.estimates import Values
from mse_core.analysis.groups import Group
from mse_core.analysis.trajectories import first_futures, shared_timeline, yearly_quantiles
from mse_core.studies.declarations import Series, Study
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import trajectory_sample
from mse_ui.views.canvas import Figure, Panel, grid, plain, series
from mse_ui.views.display import Setting
from mse_ui.views.headline import first_case, under_both
from mse_ui.views.scene import Scene
from mse_ui.views.styles import MUTED, tint
from mse_ui.views.view import View

SINGLE_FUTURES = 3
PAST_YEARS = 15  # of the history, so that the future has most of the width
ACROSS = 3  # a study's series come in threes


def _panel_choices(study: Study) -> dict[str, str]:
    has_limits = any(each.on_request for each in study.series)
    return {"limits": "Show the OFL and ABC"} if has_limits else {}


def _followed(scene: Scene) -> list[Series]:
    """Return the usual series or, on request, the limits beside the catch that they allow."""
    every = scene.comparison.study.series
    if scene.display.own["series"]:
        return [each for each in reversed(every) if each.on_request or each.id == "catch"]
    return [each for each in every if not each.on_request]


def figure(scene: Scene) -> Figure:
    followed = _followed(scene)
    pairs = [(group, each) for group in scene.groups for each in followed]
    drawn, panels = grid(
        [group.title for group, _ in pairs],
        scene.width,
        height=scene.panel_height - 15,
        narrowest=270,
        legend=scene.legend,
        across=(1, ACROSS),
        title_every=len(followed),
    )
    for (group, each), panel in zip(pairs, panels, strict=True):
        _draw(scene, group, each, panel, first=panel is panels[0])
    if scene.display.own["series"]:
        # One scale for a group's three panels shows the buffer between them.
        for start in range(0, len(panels), len(followed)):
            axes = [drawn["layout"][f"yaxis{p.suffix}"] for p in panels[start:][: len(followed)]]
            widest = max(axis["range"] for axis in axes)
            for axis in axes:
                axis["range"] = widest
    return drawn


def add_bands(panel: Panel, quantiles: Values, first_year: int, colour: str) -> None:
    """Draw the bands that hold 90% and 50% of the futures."""
    q05, q25, _, q75, q95 = quantiles
    edge = {"x0": first_year, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    for low, high in ((q05, q95), (q25, q75)):
        panel.add(edge | {"y": series(low)})
        panel.add(edge | {"y": series(high), "fill": "tonexty", "fillcolor": tint(colour, 0.12)})


def _draw(scene: Scene, group: Group, followed: Series, panel: Panel, first: bool) -> None:
    timeline = shared_timeline(group)
    scale, focus = scale_of(followed.unit, scene.display.units), scene.focus
    colour, future = (
        scene.style(focus).colour,
        {"x0": timeline.first_year, "mode": "lines"},
    )
    quantiles = {
        option: scale.factor * yearly_quantiles(group, option, followed.id)
        for option in scene.drawing_order
    }
    if first:
        scene.add_legend(panel)

    add_bands(panel, quantiles[focus], timeline.first_year, colour)
    edge = future | {"hoverinfo": "skip"}
    for single in scale.factor * first_futures(group, focus, followed.id, SINGLE_FUTURES):
        panel.add(edge | {"y": series(single), "line": {"color": tint(colour, 0.5), "width": 0.9}})
    hover = {"hovertemplate": "%{x}: %{y:,.3r}"}
    for option, (_, _, median, _, _) in quantiles.items():
        panel.add(scene.trace(option) | future | hover | {"y": series(median)})

    history = scale.factor * np.array(timeline.history.get(followed.id, [])[-PAST_YEARS:])
    if len(history):
        past = {
            "x0": timeline.first_year - len(history),
            "y": series(history),
            "name": plain(f"{timeline.label} history"),
        }
        panel.add(past | hover | {"mode": "lines", "line": {"color": MUTED, "width": 2}})
        panel.reference("x", timeline.first_year - 0.5, timeline.label, xanchor="right")
        panel.note("Simulated", timeline.first_year, 1, on="x", xanchor="left", yanchor="top")
    for level, label in followed.lines.items():
        panel.reference("y", level * scale.factor, label)

    # One wild future must not flatten the rest, so the axis fits the bands and not the thin lines.
    medians = [each[2] for each in quantiles.values()]
    highest = np.nanmax(
        np.concatenate([quantiles[focus][-1], history, *medians, list(followed.lines), [1e-9]])
    )
    panel.axes(
        {"title": "Year" if timeline.history else "Year of management", "tickformat": "d"},
        {"title": scale.titled(followed.name), "range": [0, 1.15 * float(highest)]},
    )


def last_year(scene: Scene) -> str:
    timeline = shared_timeline(scene.groups[0])
    year = timeline.first_year + scene.comparison.study.years - 1
    return str(year) if timeline.first_year > 1 else f"year {year}"


def answer(scene: Scene) -> list[str]:
    study, group = scene.comparison.study, scene.groups[0]
    if scene.display.own["series"]:
        abc, ofl = (
            [yearly_quantiles(group, o, name)[2] for o in scene.pair] for name in ("abc", "ofl")
        )
        gaps = [f"{1 - a.sum() / o.sum():.0%}" for a, o in zip(abc, ofl, strict=True)]
        text = "The catch limit is typically below the overfishing limit by"
        return [first_case(scene, f"{text} {under_both(scene, gaps)}.")]
    ends = [f"{yearly_quantiles(group, o, study.status[0])[2, -1]:.0%}" for o in scene.pair]
    ends[0] += " of its target"
    stock = f"{study.sides[0].name.lower()}ern stock" if study.sides else "stock"
    return [
        first_case(
            scene, f"By {last_year(scene)} the {stock} is typically at {under_both(scene, ends)}."
        )
    ]


def guide(scene: Scene) -> str:
    focus = scene.focus.name
    return (
        f"Thick lines are medians. The bands hold 50% and 90% of the futures under {focus}, and "
        f"the thin lines are {SINGLE_FUTURES} of those futures: each is far bumpier than a median. "
        f"{scene.comparison.study.series_help}{trajectory_sample(scene.results)}"
    )


OVER_TIME = View(
    "over-time",
    "Over time",
    guide,
    figure=figure,
    answer=answer,
    settings=(Setting("series", "Series", choices=_panel_choices, look="tick"),),
)
