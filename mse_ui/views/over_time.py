"""Over time: the published history, then each option's median and one option's spread."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from mse_core.analysis.estimates import Values
from mse_core.analysis.groups import Group
from mse_core.analysis.trajectories import shared_timeline, yearly_quantiles
from mse_core.studies.declarations import Option, Series, Study, Timeline
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import capital, in_sentence, trajectory_sample
from mse_ui.views import kobe
from mse_ui.views.canvas import CHARACTER, LINE, PHONE, Figure, Panel, grid, plain, series
from mse_ui.views.display import Setting
from mse_ui.views.headline import first_case, last_year, under_both
from mse_ui.views.scene import Scene
from mse_ui.views.styles import MUTED, Style, tint
from mse_ui.views.view import View

PAST_YEARS = 25
LIMITS = "limits"  # the OFL and the ABC, beside the catch that they allow
STATUS = "kobe"  # biomass and F together
WIDEST_LABEL = 190


class Line(NamedTuple):
    option: Option
    label: str
    style: Style


def add_bands(panel: Panel, quantiles: Values, first_year: int, colour: str) -> None:
    """Draw the bands that hold 90% and 50% of the futures."""
    q05, q25, _, q75, q95 = quantiles
    edge = {"x0": first_year, "mode": "lines", "line": {"width": 0}, "hoverinfo": "skip"}
    fill = {"fill": "tonexty", "fillcolor": tint(colour, 0.1)}
    for below, low, high in ((5, q05, q95), (25, q25, q75)):
        panel.add(edge | {"y": series(low), "name": f"{below}th percentile"})
        panel.add(edge | {"y": series(high), "name": f"{100 - below}th percentile"} | fill)


def _label_ends(panel: Panel, ends: Mapping[Line, float], top: float) -> None:
    """Name each line at its end, moving the names apart where they would touch."""
    ordered = sorted((each for each in ends if np.isfinite(ends[each])), key=ends.__getitem__)
    room = (LINE - 3) / panel.height
    wanted = np.array([ends[each] / top for each in ordered])
    steps = room * np.arange(len(wanted))
    up, down = np.maximum.accumulate(wanted - steps), np.minimum.accumulate((wanted - steps)[::-1])
    for each, place in zip(ordered, (up + down[::-1]) / 2 + steps, strict=True):
        font = {"size": 13, "color": each.style.text_colour, "weight": 600}
        panel.note(
            textwrap.shorten(each.label, 27, placeholder="…"),
            1,
            float(place),
            xanchor="left",
            xshift=4,
            font=font,
        )


def draw_series(
    panel: Panel,
    timeline: Timeline,
    group: Group | None,
    lines: Sequence[Line],
    followed: Series,
    units: str,
    years: int,
) -> None:
    """The last of the `lines` has the bands. With no group, only the history is drawn."""
    is_ratio, first = followed.unit == "ratio", timeline.first_year
    factor = 100 if is_ratio else scale_of(followed.unit, units).factor
    hover = {"mode": "lines", "hovertemplate": "%{x}: %{y:,.3r}" + "%" * is_ratio}
    history = factor * np.array(timeline.history.get(followed.id, [])[-PAST_YEARS:])
    begins = min(timeline.past_years(len(history)), default=first)
    tops = [*history, *(1.5 * factor * level for level in followed.lines), 1e-9]
    found = {e: factor * yearly_quantiles(group, e.option, followed.id) for e in lines if group}
    if found:
        add_bands(panel, found[lines[-1]], first, lines[-1].style.colour)
        tops += [*found[lines[-1]][-1], *(value for each in found.values() for value in each[2])]
    for each, quantiles in found.items():
        look = {"color": each.style.colour, "width": each.style.width, "dash": each.style.dash}
        panel.add(
            hover
            | {
                "name": plain(each.option.name),
                "x0": first,
                "y": series(quantiles[2]),
                "line": look,
            }
        )
    if len(history):
        past = {"x0": begins, "y": series(history), "name": plain(timeline.label)}
        panel.add(past | hover | {"line": {"color": MUTED, "width": 1.8}})
        panel.note(timeline.label, first - 1, 1, on="x", xanchor="right", yanchor="top")
        panel.note("Simulated", first, 1, on="x", xanchor="left", yanchor="top")
    for level, label in followed.lines.items():
        panel.reference("y", level * factor, label, yanchor="top")
    top = 1.14 * float(np.nanmax(tops))
    _label_ends(
        panel, {each: quantiles[2, -1] for each, quantiles in found.items() if each.label}, top
    )
    panel.axes(
        {"tickformat": "d", "showgrid": False, "range": [begins, first + years - 1]},
        {"range": [0, top], "ticksuffix": "%" * is_ratio, "nticks": 7},
    )


def _series_choices(study: Study) -> dict[str, str]:
    """Where there are two stocks, the first one's series stands for both."""
    first = [each for each in study.series if each.id.endswith(study.managed_stocks[0].suffix)]
    prefix = f"{study.managed_stocks[0].name} "
    names = {e.id: e.name.removeprefix(prefix) for e in first if not e.on_request}
    limits = {LIMITS: "Catch, ABC and OFL"} if any(each.on_request for each in first) else {}
    return {key: capital(name) for key, name in names.items()} | limits | {STATUS: "Kobe plot"}


def _followed(scene: Scene) -> list[Series]:
    study, chosen = scene.comparison.study, scene.display.own["series"]
    if chosen == LIMITS:
        return [each for each in reversed(study.series) if each.on_request or each.id == "catch"]
    stem = chosen.removesuffix(study.managed_stocks[0].suffix)
    return [e for e in study.series if any(e.id == stem + s.suffix for s in study.managed_stocks)]


def _short_label(scene: Scene, option: Option) -> str:
    role = scene.role_of(option)
    return "Baseline" if len(role) > len("Rule in force") else role or option.name


def figure(scene: Scene) -> Figure:
    if scene.display.own["series"] == STATUS:
        return kobe.figure(scene)
    followed, units = _followed(scene), scene.display.units
    pairs = [(group, each) for group in scene.groups for each in followed]
    is_roomy = len(pairs) == 1 and scene.width > PHONE
    labelled = scene.drawing_order[-4:] if is_roomy else scene.pair
    labels = {o: o.name if is_roomy else _short_label(scene, o) for o in labelled}
    widest = min(CHARACTER * max(map(len, labels.values())), WIDEST_LABEL)
    drawn, panels = grid(
        [group.titled(scale_of(each.unit, units).titled(each.name)) for group, each in pairs],
        scene.width,
        height=scene.panel_height,
        narrowest=310,
        left=58,
        right=widest + 12,
        bottom=34,
    )
    lines = [Line(o, labels.get(o, ""), scene.style(o)) for o in scene.drawing_order]
    for (group, each), panel in zip(pairs, panels, strict=True):
        years = scene.comparison.study.years
        draw_series(panel, shared_timeline(group), group, lines, each, units, years)
    if scene.display.own["series"] == LIMITS:
        # One scale for a group's three panels shows the buffer between them.
        for start in range(0, len(panels), len(followed)):
            axes = [drawn["layout"][f"yaxis{p.suffix}"] for p in panels[start:][: len(followed)]]
            for axis in axes:
                axis["range"] = max(axis["range"] for axis in axes)
    return drawn


def answer(scene: Scene) -> list[str]:
    study, group = scene.comparison.study, scene.groups[0]
    if scene.display.own["series"] == STATUS:
        return kobe.answer(scene)
    if scene.display.own["series"] == LIMITS:
        abc, ofl = (
            [yearly_quantiles(group, o, name)[2] for o in scene.pair] for name in ("abc", "ofl")
        )
        gaps = [f"{1 - a.sum() / o.sum():.0%}" for a, o in zip(abc, ofl, strict=True)]
        text = "The catch limit is typically below the overfishing limit by"
        return [first_case(scene, f"{text} {under_both(scene, gaps)}.")]
    followed = _followed(scene)[0]
    last = [yearly_quantiles(group, option, followed.id)[2, -1] for option in scene.pair]
    name, _, whole = followed.name.partition(" / ")
    if followed.unit in ("ratio", "share"):
        unit = f" of {'its ' * whole.islower()}{whole}" * bool(whole)
        ends = [f"{each:.0%}{unit}" for each in last]
    else:
        scale = scale_of(followed.unit, scene.display.units)
        ends = [scale.with_unit(f"{float(f'{scale.factor * v:.3g}'):,g}") for v in last]
    text = f"For {in_sentence(name)}, the middle future ends at {under_both(scene, ends)}."
    if followed.id == study.status[0]:
        stock = f"{study.sides[0].name.lower()}ern stock" if study.sides else "stock"
        ends = [f"{each:.0%} of its target" for each in last]
        text = f"By {last_year(scene)} the {stock} is typically at {under_both(scene, ends)}."
    return [first_case(scene, text)]


def guide(scene: Scene) -> str:
    if scene.display.own["series"] == STATUS:
        return kobe.guide(scene)
    return (
        "Lines are the middle future. The bands hold half and nine tenths of the futures "
        f"{scene.under(scene.focus)}, and any one future is far bumpier than they are. "
        f"{scene.comparison.study.series_help}{trajectory_sample(scene.results)}"
    )


OVER_TIME = View(
    "over-time",
    "Over time",
    guide,
    figure=figure,
    answer=answer,
    settings=(Setting("series", "Show", lambda study: study.series[0].id, _series_choices),),
)
