"""The fit: predicted against observed catch in 2019, and the years since against the assessment."""

from collections.abc import Mapping
from typing import Any

from mse_core.recreational.inputs import FIRST_YEAR, INCHES, STATES, read_inputs
from mse_ui.views.canvas import Figure, Panel, grid, plain, series
from mse_ui.views.scene import Scene
from mse_ui.views.styles import COLOURS, MARKERS
from mse_ui.views.view import View

OBSERVED, EITHER = "Observed (published)", "Model, either calibration"
SINCE = {"catch": "Total catch since 2019", "spawning_biomass": "Spawning biomass since 2019"}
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
        *SINCE.values(),
    ]
    names = [OBSERVED, *calibrations.values(), EITHER]
    drawn, panels = grid(titles, scene.width, height=210, narrowest=300, legend=names)

    def draw(
        panel: Panel,
        x: list[Any],
        title: str,
        seen: Any,
        predicted: Mapping[str, Any],
        keyed: bool,
        unit: str = "Thousand fish",
    ) -> None:
        hover = {"x": x, "hovertemplate": "%{x}: %{y:,.3r}"}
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
            {"title": unit, "rangemode": "tozero"},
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
    for panel, (name, fleet) in zip(panels[len(BY_ANGLERS) :], fleets.items(), strict=False):
        ages = list(range(len(at_age[name])))
        draw(
            panel,
            ages,
            "Age (7 includes older)",
            fleet["catch_at_age"],
            {EITHER: at_age[name]},
            panel is panels[len(BY_ANGLERS)],
        )
    years = [f"{year % 100}" for year in range(FIRST_YEAR, latest().last_year + 1)]
    for panel, name in zip(panels[-len(SINCE) :], SINCE, strict=True):
        since = {
            label: hindcast.since_2019(level == "own")[name]
            for level, label in calibrations.items()
        }
        draw(
            panel,
            [f"\N{RIGHT SINGLE QUOTATION MARK}{y}" for y in years],
            "Year",
            getattr(latest(), name),
            since,
            False,
            "Metric tons",
        )
    return drawn


def answer(scene: Scene) -> list[str]:
    from mse_core.recreational.hindcast import hindcast, since_2019

    own = scene.comparison.factors["calibration"][0] == "own"
    harvest, releases = (f"{1 + error:.0%}" for error in hindcast(own).coastwide_errors())
    since = since_2019(own)
    catch = sum(since["catch"][1:]) / sum(latest().catch[1:])
    return [
        f"For 2019 the model gives {harvest} of the surveyed harvest and {releases} of releases.",
        f"From 2020 to {latest().last_year} it gives {catch:.0%} of the real total catch, and ends "
        f"with {since['spawning_biomass'][-1] / latest().spawning_biomass[-1]:.0%} of the assessed "
        "biomass.",
    ]


def guide(scene: Scene) -> str:
    return (
        "The base case in 2019, under its own rules. Observed harvest, releases and lengths are "
        "MRIP's, as the study tabled them, and ages are the 2021 assessment's. The calibration "
        "fitted to 2019 is made to match those lengths and trips, so they are no test of it. By "
        "age, each fleet's weight is as recorded, so too few fish means that the model's are too "
        "heavy. Discards are the dead ones. The last two plots run the model on from 2019 with the "
        "latest assessment's recruits and the real regulations, taking 55% of each year's catch as "
        "commercial. The model's biomass is on 1 January, and the assessment's ten months later, "
        "which includes that year's growth and deaths."
    )


FIT = View(
    "fit",
    "Fit",
    guide,
    figure=figure,
    by_panel=False,
    answer=answer,
    ignores=("focus", "baseline"),
    simulated=False,
)
