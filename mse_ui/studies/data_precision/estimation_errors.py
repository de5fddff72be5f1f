"""The last assessment's error in biomass, year by year."""

from mse_core.analysis.trajectories import yearly_quantiles
from mse_core.studies.data_precision.metrics import DATA_YEARS
from mse_ui.text.numbers import PERCENT
from mse_ui.text.sentences import trajectory_sample
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.headline import first_case, under_both
from mse_ui.views.over_time import add_bands
from mse_ui.views.scene import Scene
from mse_ui.views.view import View


def figure(scene: Scene) -> Figure:
    focus = scene.focus
    titles, years = [group.title for group in scene.groups], {"x0": 1 - DATA_YEARS, "mode": "lines"}
    drawn, panels = grid(titles, scene.width, height=scene.panel_height - 15, legend=scene.legend)
    for group, panel in zip(scene.groups, panels, strict=True):
        errors = {
            each: 100 * (yearly_quantiles(group, each, "last_fit") - 1)
            for each in scene.drawing_order
        }
        add_bands(panel, errors[focus], 1 - DATA_YEARS, scene.style(focus).colour)
        for option, (_, _, median, _, _) in errors.items():
            line = {"y": series(median), "hovertemplate": "%{x}: %{y:.1f}%"}
            panel.add(scene.trace(option) | years | line)
        panel.reference("y", 0)
        panel.reference("x", 0.5, "Management begins")
        panel.axes({"title": "Year of management"}, {"title": "Error in spawning biomass (%)"})
    scene.add_legend(panels[0])
    return drawn


def answer(scene: Scene) -> list[str]:
    last = (yearly_quantiles(scene.groups[0], o, "last_fit")[:, -1] - 1 for o in scene.pair)
    spans = [" to ".join(PERCENT.text(each[i], 0, signed=True) for i in (0, -1)) for each in last]
    return [
        first_case(
            scene, f"In 9 futures of 10, the latest biomass is off by {under_both(scene, spans)}."
        )
    ]


def guide(scene: Scene) -> str:
    return (
        "The last assessment's estimate for every year, as (estimated - true) / true. Lines are "
        "medians, and the bands hold 50% and 90% of the futures at "
        f"{scene.focus.name}.{trajectory_sample(scene.results)}"
    )


ERRORS = View("errors", "Error by year", guide, figure=figure, answer=answer)
