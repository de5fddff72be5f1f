"""A stock's fact sheet: what the model makes of it, beside what it was told."""

from typing import Any

import numpy as np

from mse_core.stocks import derived
from mse_core.stocks.recruitment import beverton_holt
from mse_core.stocks.review import checks_of
from mse_core.stocks.stock import Stock
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.styles import ALERT, INK, SEA

TITLES = (
    *("Spawning biomass (metric tons)", "Catch (metric tons)", "Recruits (thousands)"),
    *("Selectivity", "Share mature", "Weight at spawning (kg)"),
)
CHECK_HEADINGS = ("Check", "The model's", "Given", "Ratio")


def figures_text(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.3g}"


def headline(stock: Stock) -> str:
    history, ages = stock.history, len(stock.biology.maturity)
    span = f"{history.first_year} to {history.last_year}"
    made_up = stock.provenance.history == "synthetic"
    return (
        f"{ages} ages; {'a synthetic history, years' if made_up else 'assessed from'} {span}. "
        f"Spawning biomass ends at {figures_text(history.spawning_biomass[-1])} metric tons, "
        f"{stock.present_biomass_ratio:.0%} of its target."
    )


def check_rows(stock: Stock) -> list[list[str]]:
    return [
        [
            f"{name} ({unit})",
            figures_text(computed),
            *([figures_text(stated), f"{computed / stated:,.2f}"] if stated else ["none", ""]),
        ]
        for name, unit, computed, stated, _ in checks_of(stock)
    ]


def figure(stock: Stock, width: int) -> Figure:
    biology, history, known = stock.biology, stock.history, derived.derive(stock)
    source = "Synthetic" if stock.provenance.history == "synthetic" else "As given"
    names = [source, "In the model"]
    drawn, panels = grid(TITLES, width, height=170, narrowest=290, legend=names)

    def pair(index: int, x_title: str, given: tuple[Any, Any], model: tuple[Any, Any]) -> None:
        looks: list[Figure] = [
            {"mode": "markers", "marker": {"color": INK, "size": 6}},
            {"mode": "lines", "line": {"color": SEA, "width": 2.2}},
        ]
        for name, (x, y), look in zip(names, (given, model), looks, strict=True):
            trace = {"name": name, "x": series(x), "y": series(y)} | look
            panels[index].add(trace | {"hovertemplate": "%{x}: %{y:,.4r}"}, index == 0)
        whole = {} if index == 2 else {"tickformat": "d"}
        panels[index].axes({"title": x_title} | whole, {"rangemode": "tozero"})

    years = np.arange(history.first_year, history.last_year + 1)
    biomass, catch = derived.rebuilt(stock)
    pair(0, "Year", (years, history.spawning_biomass), (years, biomass))
    pair(1, "Year", (years, history.catch), (years, catch))
    target = stock.management.target_biomass
    panels[0].reference("y", target, "Target", font={"color": ALERT, "size": 13})
    spawners = max(*history.spawning_biomass, target) * np.linspace(1e-3, 1.05, 80) ** 2
    curve = beverton_holt(spawners, 1.0, known.unfished_biomass, biology.steepness)
    points = history.spawning_biomass[:-1], history.recruits[1:]
    pair(2, "Spawners the year before", points, (spawners, biology.unfished_recruits * curve))
    ages = np.arange(1, len(biology.maturity) + 1)
    by_age = (
        (stock.fishery.selectivity, known.peak * known.selectivity),
        (biology.maturity,) * 2,
        (biology.spawning_weight,) * 2,
    )
    for index, (given, model) in enumerate(by_age, 3):
        pair(index, "Age, recruits being 1", (ages, given), (ages, model))
    return drawn
