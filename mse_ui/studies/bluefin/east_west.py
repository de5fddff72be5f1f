"""East against West: what catch in one area costs each stock."""

from mse_core.bluefin.inputs import AREAS, PAST_TACS, STOCKS
from mse_core.studies.comparison import Comparison
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import amount
from mse_ui.views.canvas import Figure, grid, intervals
from mse_ui.views.display import Display
from mse_ui.views.headline import first_case
from mse_ui.views.scene import Scene
from mse_ui.views.styles import COLOURS, DASHES, MARKERS
from mse_ui.views.view import View

MULTIPLES = (0.0, 0.5, 1.0, 1.5)  # of an area's TAC in 2022
NOW = "now"


def _option_id(area: str, multiple: float) -> str:
    return NOW if multiple == 1 else f"{area}{100 * multiple:.0f}"


def constant_catches(comparison: Comparison, display: Display) -> Comparison:
    custom = {
        _option_id(area, multiple): {"procedure": "constant"}
        | ({} if multiple == 1 else {area: multiple * tac})
        for area, tac in zip(AREAS, PAST_TACS[2022], strict=True)
        for multiple in MULTIPLES
    }
    return comparison.changed(custom=custom, options=list(custom), baseline=NOW)


def figure(scene: Scene) -> Figure:
    study, scale = scene.comparison.study, scale_of("weight", scene.display.units)
    pairs = [(group, side) for group in scene.groups for side in range(2)]
    titles = [group.titled(f"Changing the {AREAS[side].title()} TAC") for group, side in pairs]
    names = [f"{stock.title()} stock" for stock in STOCKS]
    drawn, panels = grid(
        titles, scene.width, height=scene.panel_height, legend=names, across=(1, 2)
    )
    for (group, side), panel in zip(pairs, panels, strict=True):
        tacs = [scale.factor * multiple * PAST_TACS[2022][side] for multiple in MULTIPLES]
        for stock, name in enumerate(names):
            scores = group.estimates(study.metric(f"br30_{AREAS[stock]}"))
            shown = [scores[_option_id(AREAS[side], multiple)] for multiple in MULTIPLES]
            colour = COLOURS[1 + 4 * stock]
            line = {
                "x": tacs,
                "y": [each.value for each in shown],
                "name": name,
                "mode": "lines+markers",
            }
            look = {
                "line": {"color": colour, "dash": DASHES[stock]},
                "marker": {"symbol": MARKERS[stock], "size": 10},
                "error_y": intervals(shown, color=colour, thickness=1),
                "hovertemplate": "%{y:.2f}",
            }
            panel.add(line | look, panel is panels[0])
        panel.axes(
            {"title": scale.titled(f"Constant {AREAS[side].title()} TAC")},
            {"title": "Final biomass / MSY level", "rangemode": "tozero"},
        )
        panel.reference("y", 1)
        panel.reference("x", scale.factor * PAST_TACS[2022][side], "2022")
    return drawn


def answer(scene: Scene) -> list[str]:
    study, group, sentences = scene.comparison.study, scene.groups[0], []
    for side, other in ((0, 1), (1, 0)):
        metric = study.metric(f"br30_{AREAS[other]}")
        cost = group.estimates(metric, scene.comparison.baseline)[_option_id(AREAS[side], 1.5)]
        more = amount(study.metric(study.reward), PAST_TACS[2022][side] / 2, scene.display.units)
        sentences.append(
            f"Another {more} a year in the {AREAS[side].title()} changes the {STOCKS[other]} "
            f"stock's final biomass by {scale_of('relative').one(cost, signed=True)} of its "
            "MSY level."
        )
    return [first_case(scene, sentences[0]), sentences[1]]


def guide(scene: Scene) -> str:
    return (
        "One area's TAC is held at each level for 30 years, and the other's at that of 2022. "
        "Eastern fish make up much of the West's catch, so taking more of them in the East leaves "
        "the western stock to bear more of it. Points are medians, with 95% intervals."
    )


EAST_WEST = View(
    "east-west",
    "East against West",
    guide,
    figure=figure,
    answer=answer,
    ignores=("focus", "baseline"),
    derive=constant_catches,
)
