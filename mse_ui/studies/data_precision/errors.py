"""The last assessment's error in biomass, year by year."""

from mse_core.analysis.trajectories import yearly_quantiles
from mse_core.studies.data_precision.metrics import DATA_YEARS
from mse_ui.text.sentences import trajectory_sample
from mse_ui.views.canvas import Figure, grid, option_trace, series
from mse_ui.views.over_time import add_bands
from mse_ui.views.styles import style_of
from mse_ui.views.view import Scene, View


def figure(scene: Scene) -> Figure:
    comparison, focus = scene.comparison, scene.display.focused(scene.comparison)
    titles, years = [group.title for group in scene.groups], {"x0": 1 - DATA_YEARS, "mode": "lines"}
    drawn, panels = grid(
        titles, scene.width, height=scene.panel_height - 15, legend=scene.option_names
    )
    for group, panel in zip(scene.groups, panels, strict=True):
        errors = {
            each: 100 * (yearly_quantiles(group, each, "last_fit") - 1)
            for each in comparison.options
        }
        add_bands(panel, errors[focus], 1 - DATA_YEARS, style_of(comparison, focus).colour)
        for option, (_, _, median, _, _) in errors.items():
            line = {"y": series(median), "hovertemplate": "%{x}: %{y:.1f}%"}
            panel.add(option_trace(comparison, option) | years | line, panel is panels[0])
        panel.reference("y", 0)
        panel.reference("x", 0.5, "Management begins")
        panel.axes({"title": "Year of management"}, {"title": "Error in spawning biomass (%)"})
    return drawn


def guide(scene: Scene) -> str:
    return (
        "The last assessment's estimate for every year, as (estimated - true) / true. Lines are "
        "medians, and the bands hold 50% and 90% of the futures at "
        f"{scene.display.focused(scene.comparison).name}.{trajectory_sample(scene.results)}"
    )


ERRORS = View("errors", "Error by year", guide, ("focus",), figure)
