"""Fish kept and released, by length, with the legal sizes marked."""

from mse_core.analysis.estimates import Values
from mse_core.analysis.groups import Group
from mse_core.analysis.trajectories import codes
from mse_core.recreational.inputs import AREA_NAMES, AREAS, INCHES, STATES
from mse_core.studies.records import decode
from mse_core.studies.recreational.options import regulations_of
from mse_ui.studies.recreational.state_settings import STATE
from mse_ui.text.numbers import scale_of
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.scene import Scene
from mse_ui.views.styles import BETTER, INK, tint
from mse_ui.views.view import View

LONGEST = int(INCHES[-1]) + 1


def fish_at_length(scene: Scene, group: Group, fate: str) -> Values:
    """The mean over futures, in the state chosen."""
    futures = decode(codes(group, scene.focus, fate))
    by_state = futures.mean(axis=0).reshape(len(STATES), len(INCHES))
    return by_state[[state in AREAS[scene.display.own["state"]] for state in STATES]].sum(axis=0)


def figure(scene: Scene) -> Figure:
    focus, scale, area = (
        scene.focus,
        scale_of("fish"),
        scene.display.own["state"],
    )
    titles = [
        " · ".join(filter(None, [AREA_NAMES[area], focus.name, each.title]))
        for each in scene.groups
    ]
    drawn, panels = grid(
        titles, scene.width, height=scene.panel_height - 30, legend=["Kept", "Released"]
    )
    rules = regulations_of(focus).by_state
    legal = {
        (limit.shortest, min(limit.longest, LONGEST))
        for state in AREAS[area]
        for season in rules[state].seasons
        for limit in season.limits
        if limit.bag and limit.shortest < LONGEST
    }
    looks = {
        "kept": {"color": scene.style(focus).colour},
        "released": {
            "color": "#c5cdd5",
            "pattern": {"shape": "/", "fgcolor": "white", "bgcolor": "#b4bec8"},
        },
    }
    for group, panel in zip(scene.groups, panels, strict=True):
        for fate, marker in looks.items():
            bars = {
                "x": series(INCHES + 0.5),
                "y": series(scale.factor * fish_at_length(scene, group, fate)),
            }
            hover = {
                "customdata": INCHES.tolist(),
                "hovertemplate": "%{customdata} inches: %{y:,.3r} thousand",
            }
            panel.add(
                bars | hover | {"type": "bar", "name": fate.title(), "marker": marker},
                panel is panels[0],
            )
        for shortest, longest in legal:
            band = {
                "x0": shortest,
                "x1": longest,
                "y0": 0,
                "y1": 1,
                "yref": f"y{panel.suffix} domain",
            }
            panel.shape(
                type="rect", fillcolor=tint(BETTER, 0.2 / len(legal)), line={"width": 0}, **band
            )
            for edge in {shortest, longest} - {LONGEST}:
                panel.reference("x", edge)
        if legal:
            label = "Legal" if len(legal) == 1 else "Legal in some places or seasons"
            panel.note(
                label,
                max(end for _, end in legal),
                1,
                on="x",
                xanchor="right",
                yanchor="top",
                font={"size": 13, "color": INK},
            )
        panel.axes(
            {"title": "Length (inches)", "range": [int(INCHES[0]), LONGEST], "showgrid": False},
            {"title": "Thousand fish a year", "tickformat": ",~r"},
        )
    drawn["layout"] |= {"barmode": "stack", "bargap": 0.08}
    return drawn


def answer(scene: Scene) -> list[str]:
    group, focus = scene.groups[0], scene.focus
    kept, released = (fish_at_length(scene, group, fate).sum() for fate in ("kept", "released"))
    place = STATES.get(scene.display.own["state"], "all states") + (
        group.title and f" ({group.title})"
    )
    share = round(100 * kept / (kept + released))
    return [
        f"Of 100 fluke caught in {place}, {share} are kept and {100 - share} released "
        f"{scene.under(focus)}."
    ]


def guide(scene: Scene) -> str:
    return (
        "Bars are means over all futures, in the scored years. The shaded sizes are legal. Fish of "
        "a legal size are released when the season is closed or their bag is full."
    )


LENGTHS = View("lengths", "Lengths", guide, figure=figure, answer=answer, settings=(STATE,))
