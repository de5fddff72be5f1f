"""2019 fit: predicted against observed catch, by state, length and age."""

from collections.abc import Mapping
from typing import Any

from mse_core.recreational.inputs import INCHES, STATES, read_inputs
from mse_ui.views.canvas import Figure, Panel, grid, plain, series
from mse_ui.views.scene import Scene
from mse_ui.views.styles import COLOURS, MARKERS
from mse_ui.views.view import View

OBSERVED, EITHER = "Observed (published)", "Model, either calibration"
BY_ANGLERS = {
    "harvest": "Harvest by state",
    "releases": "Releases by state",
    "at_length": "Anglers' catch by length",
}


def figure(scene: Scene) -> Figure:
    # The model loads numba, which a page should not wait for until it is needed.
    from mse_core.recreational import hindcast

    calibrations = scene.comparison.study.column("calibration").levels
    fleets = read_inputs("stock")["fleets"]
    titles = [
        *BY_ANGLERS.values(),
        *(f"{name.replace('_', ' ').capitalize()} by age" for name in fleets),
    ]
    names = [OBSERVED, *calibrations.values(), EITHER]
    drawn, panels = grid(titles, scene.width, height=210, narrowest=300, legend=names)

    def draw(
        panel: Panel, x: list[Any], title: str, seen: Any, predicted: Mapping[str, Any], keyed: bool
    ) -> None:
        hover = {"x": x, "hovertemplate": "%{x}: %{y:,.3r} thousand"}
        bars = {"type": "bar", "y": series(seen), "name": OBSERVED, "marker": {"color": "#c5cdd5"}}
        panel.add(hover | bars, panel is panels[0])
        for name, values in predicted.items():
            look = (0, 6, 1, 8)[names.index(name)]
            marker = {
                "color": COLOURS[look],
                "symbol": MARKERS[look],
                "size": 9 if len(x) < 12 else 6,
            }
            panel.add(
                hover
                | {"y": series(values), "name": plain(name), "mode": "markers", "marker": marker},
                keyed,
            )
        panel.axes(
            {"title": title, "showgrid": False, "tickangle": 0},
            {"title": "Thousand fish", "rangemode": "tozero"},
        )

    for panel, name in zip(panels, BY_ANGLERS, strict=False):
        x, title = (INCHES.tolist(), "Inch class") if name == "at_length" else (list(STATES), "")
        predicted = {
            label: getattr(hindcast.hindcast(own=level == "own"), name) / 1000
            for level, label in calibrations.items()
        }
        draw(
            panel,
            x,
            title,
            getattr(hindcast.observed(), name) / 1000,
            predicted,
            panel is panels[0],
        )
    at_age = hindcast.catch_at_age()
    for panel, (name, fleet) in zip(panels[len(BY_ANGLERS) :], fleets.items(), strict=True):
        ages = list(range(len(at_age[name])))
        draw(
            panel,
            ages,
            "Age (7 includes older)",
            fleet["catch_at_age"],
            {EITHER: at_age[name]},
            panel is panels[-1],
        )
    return drawn


def answer(scene: Scene) -> list[str]:
    from mse_core.recreational.hindcast import hindcast

    own = scene.comparison.factors["calibration"][0] == "own"
    harvest, releases = (f"{1 + error:.0%}" for error in hindcast(own).coastwide_errors())
    return [
        f"For 2019 the model gives {harvest} of the surveyed harvest and {releases} of releases."
    ]


def guide(scene: Scene) -> str:
    return (
        "The base case in 2019, under its own rules. Observed harvest, releases and lengths are "
        "MRIP's, as the study tabled them, and ages are the 2021 assessment's. The calibration "
        "fitted to 2019 is made to match those lengths and trips, so they are no test of it. By "
        "age, each fleet's weight is as recorded, so too few fish means that the model's are too "
        "heavy. Discards are the dead ones."
    )


FIT = View(
    "fit",
    "2019 fit",
    guide,
    figure=figure,
    by_panel=False,
    answer=answer,
    ignores=("focus", "baseline"),
    simulated=False,
)
