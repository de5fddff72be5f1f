"""The fit: the model against the angler survey, the assessment, and NOAA's own angler model."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from mse_core.recreational.inputs import (
    AREA_NAMES,
    FIRST_YEAR,
    INCHES,
    STATES,
    STOCK_ID,
    SURVEYED_YEARS,
    read_inputs,
    surveyed,
)
from mse_core.stocks.bundled import bundled_stock
from mse_core.studies.recreational.start_factor import is_from_today
from mse_ui.studies.recreational.first_years import change_text
from mse_ui.views.canvas import Figure, grid, plain, series
from mse_ui.views.scene import Scene
from mse_ui.views.styles import COLOURS, MARKERS
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

OBSERVED = "Observed (published)"
MODEL = "Model"
LOOKS = (6, 1, 8)  # the places of the model's colours and markers


class FitPanel(NamedTuple):
    title: str
    x: Sequence[Any]
    x_title: str
    seen: Any
    predicted: Mapping[str, Any]
    unit: str = "Thousand fish"


def _checks_of_2019(scene: Scene) -> list[FitPanel]:
    # The model loads numba, which a page should not wait for until it is needed.
    from mse_core.recreational import past_years

    levels, found = scene.comparison.study.column("calibration").levels, []
    for name, title, x, x_title in (
        ("harvest", "Harvest by state", list(STATES), ""),
        ("releases", "Releases by state", list(STATES), ""),
        ("at_length", "Anglers' catch by length", INCHES.tolist(), "Inch class"),
    ):
        predicted = {
            label: getattr(past_years.hindcast(own=level == "own"), name) / 1000
            for level, label in levels.items()
        }
        found.append(
            FitPanel(title, x, x_title, getattr(past_years.observed(), name) / 1000, predicted)
        )
    for name, fish in past_years.catch_at_age().items():
        title, ages = f"{name.replace('_', ' ').capitalize()} by age", range(len(fish))
        seen = read_inputs("stock")["fleets"][name]["catch_at_age"]
        found.append(FitPanel(title, ages, "Age (7 includes older)", seen, {"Either": fish}))
    return found


def _checks_from_today() -> list[FitPanel]:
    from mse_core.recreational import latest, past_years

    stock = bundled_stock(STOCK_ID)
    found = [
        FitPanel(f"{name} in {year}", list(STATES), "", seen / 1000, {MODEL: fish / 1000})
        for year in SURVEYED_YEARS
        for name, seen, fish in zip(
            ("Fish kept", "Fish released"),
            surveyed(year),
            past_years.assessed_catch(year),
            strict=False,
        )
    ]
    years = range(FIRST_YEAR, stock.history.last_year + 1)
    biomass = {MODEL: list(map(past_years.assessed_biomass, years))}
    assessed, weights = stock.history.spawning_biomass[-len(years) :], stock.biology.catch_weight
    ages, modelled = range(1, len(weights)), {MODEL: latest.latest_biology().weight_at_age()[1:]}
    return [
        *found,
        FitPanel("Biomass at spawning time", years, "", assessed, biomass, "Metric tons"),
        FitPanel(
            "Weight at age", ages, "Age (7 includes older)", weights[1:], modelled, "Kilograms"
        ),
    ]


def figure(scene: Scene) -> Figure:
    checks = (
        _checks_from_today()
        if is_from_today(scene.comparison.scenarios)
        else _checks_of_2019(scene)
    )
    names, keyed = list(dict.fromkeys(n for each in checks for n in each.predicted)), set[str]()
    titles = [each.title for each in checks]
    drawn, panels = grid(titles, scene.width, height=210, narrowest=300, legend=[OBSERVED, *names])
    for panel, check in zip(panels, checks, strict=True):
        hover = {"x": list(check.x), "hovertemplate": "%{x}: %{y:,.3r}"}
        bars = {"type": "bar", "y": series(check.seen), "marker": {"color": "#c5cdd5"}}
        panel.add(hover | bars | {"name": OBSERVED}, panel is panels[0])
        for name, values in check.predicted.items():
            look, size = LOOKS[names.index(name)], 9 if len(check.x) < 12 else 6
            marker = {"color": COLOURS[look], "symbol": MARKERS[look], "size": size}
            points = {"y": series(values), "name": plain(name), "mode": "markers", "marker": marker}
            panel.add(hover | points, name not in keyed)
            keyed.add(name)
        panel.axes(
            {"title": check.x_title, "showgrid": False, "tickangle": 0, "tickformat": "d"},
            {"title": check.unit, "rangemode": "tozero"},
        )
    return drawn


def beside_noaa(scene: Scene) -> str:
    from mse_core.recreational import past_years

    if not is_from_today(scene.comparison.scenarios):
        return ""
    rows = [
        (
            f"{AREA_NAMES[run['area']]}, {run['year']}: {run['name']}",
            [
                *(Entry(change_text(1 + each, 1)) for each in (change, run["change"])),
                Entry(run["note"], wordy=True),
            ],
        )
        for run, change in past_years.beside_noaa()
    ]
    headings = [Entry("Change of rules"), Entry(MODEL), Entry("NOAA", "published"), Entry("Note")]
    title = "Changes in the weight harvested, beside NOAA's model. Nothing was fitted to these."
    return listings_markup(scene, Listing(title, headings, rows))


def answer(scene: Scene) -> list[str]:
    from mse_core.recreational import past_years

    if not is_from_today(scene.comparison.scenarios):
        own = scene.comparison.factors["calibration"][0] == "own"
        kept, released = (f"{1 + e:.0%}" for e in past_years.hindcast(own).coastwide_errors())
        return [
            f"For 2019 the model gives {kept} of the surveyed harvest and {released} of releases.",
            "For the years since, choose the start from the latest assessment.",
        ]
    year, history = SURVEYED_YEARS[-1], bundled_stock(STOCK_ID).history
    kept, released = (
        f"{1 + e:.0%}" for e in past_years.assessed_catch(year).coastwide_errors(year)
    )
    biomass = past_years.assessed_biomass(history.last_year) / history.spawning_biomass[-1]
    (run, cut), *_ = past_years.beside_noaa()
    return [
        f"The real rules of 2024 cut the model's harvest by {-cut:.0%}, where NOAA predicted "
        f"{-run['change']:.0%}.",
        f"As calibrated, it gives {kept} of the fish kept in {year} and {released} of those "
        f"released, and {biomass:.0%} of the biomass assessed for {history.last_year}.",
    ]


def guide(scene: Scene) -> str:
    if is_from_today(scene.comparison.scenarios):
        return (
            "The plots are calibration, and no test. Growth is fitted to the assessment's weights, "
            "and the numbers at age are rebuilt from it. Catch rates, and the share of legal fish "
            "that are kept, are fitted to the angler survey (MRIP) of 2019 and 2022 together. "
            "Massachusetts to Connecticut are pooled, and so are Delaware to North Carolina, so a "
            "small state's level can be far off. Biomass is counted when the assessment counts it. "
            "The table is the test: each change is in the area named, on that year's stock."
        )
    return (
        "The base case in 2019, under its own rules. Observed harvest, releases and lengths are "
        "MRIP's, as the study tabled them, and ages are the 2021 assessment's. The calibration "
        "fitted to 2019 is made to match those lengths and trips, so they are no test of it. By "
        "age, each fleet's weight is as recorded, so too few fish means that the model's are too "
        "heavy. Discards are the dead ones."
    )


FIT = View(
    "fit",
    "Fit",
    guide,
    figure=figure,
    above=beside_noaa,
    by_panel=False,
    answer=answer,
    ignores=("focus", "baseline"),
    simulated=False,
)
