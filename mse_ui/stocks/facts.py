"""A stock's fact sheet: what the model makes of it, beside what it was told."""

from typing import Any

import numpy as np

from mse_core.equations import beverton_holt
from mse_core.stocks import derived
from mse_core.stocks.reconciliation import figures_text, reconciled
from mse_core.stocks.review import assumed_that_matter, checks_of, start_of
from mse_core.stocks.stock import TONS, Stock
from mse_ui.text.sentences import listed
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.styles import ALERT, INK, SEA

SHORT_TICKS = {"tickformat": ".2~g"}
CHECK_HEADINGS = ("Check", "The model's", "Given", "Ratio")


def headline(stock: Stock) -> str:
    history, first = stock.history, stock.biology.first_age
    ages = f"Ages {first} to {first + len(stock.biology.maturity) - 1}+"
    span = f"{history.first_year} to {history.last_year}"
    made_up = stock.provenance.history == "synthetic"
    return (
        f"{ages}; {'a synthetic history, years' if made_up else 'assessed from'} {span}. "
        f"Spawning biomass ends at {figures_text(history.spawning_biomass[-1])} "
        f"{stock.biology.ssb_unit}, {stock.present_biomass_ratio:.0%} of its {stock.target_name}."
    )


def only_assumed(stock: Stock) -> str:
    """Return a sentence on the values that matter most and are only assumed, if any are."""
    found = list(assumed_that_matter(stock).values())
    return f"Only assumed: {listed(found)}." if found else ""


def reconciled_rows(stock: Stock) -> list[list[str]]:
    """Return the model's answers beside the file's, under a row of headings, if it has any."""
    rows = [
        [
            f"{line.name} ({line.unit})",
            *map(figures_text, (line.model, line.file)),
            (f"{line.gap:+.0%}" if abs(line.gap) >= 0.005 else "0%") + ", too large" * line.is_off,
        ]
        for line in reconciled(stock)
    ]
    return [["Against its file", "The model's", "The file's", "Gap"], *rows] if rows else []


def start_rows(stock: Stock) -> list[list[str]]:
    """Return the last years as given and as simulated, under a row of headings."""
    values = start_of(stock)
    rows: dict[str, list[str]] = {}
    for each in values:
        gap = f" ({each.gap:+,.0%})" if each.is_off else ""
        given = "given" if stock.provenance.history == "assessed" else "synthetic"
        rows.setdefault(f"{each.name}, {given} ({each.unit})", []).append(figures_text(each.given))
        rows.setdefault(f"{each.name} in the model", []).append(figures_text(each.model) + gap)
    years = dict.fromkeys(str(each.year) for each in values)
    return [["The start", *years], *([name, *cells] for name, cells in rows.items())]


def check_rows(stock: Stock) -> list[list[str]]:
    return [
        [
            f"{name} ({unit})",
            figures_text(computed),
            *([figures_text(stated), f"{computed / stated:,.2f}"] if stated else ["none", ""]),
        ]
        for name, unit, computed, stated, *_ in checks_of(stock)
    ]


def figure(stock: Stock, width: int) -> Figure:
    biology, history, known = stock.biology, stock.history, derived.derive(stock)
    source = "Synthetic" if stock.provenance.history == "synthetic" else "As given"
    names = [source, "In the model"]
    in_tons = biology.ssb_unit == TONS
    titles = (
        "Spawning biomass (metric tons)" if in_tons else "Spawning output",
        *("Catch (metric tons)", "Recruits (thousands)", "Selectivity", "Share mature"),
        "Weight at spawning (kg)" if in_tons else "Spawning output per thousand fish",
    )
    drawn, panels = grid(titles, width, height=170, narrowest=290, legend=names)

    def pair(index: int, x_title: str, given: tuple[Any, Any], model: tuple[Any, Any]) -> None:
        looks: list[Figure] = [
            {"mode": "markers", "marker": {"color": INK, "size": 6}},
            {"mode": "lines", "line": {"color": SEA, "width": 2.2}},
        ]
        for name, (x, y), look in zip(names, (given, model), looks, strict=True):
            trace = {"name": name, "x": series(x), "y": series(y)} | look
            panels[index].add(trace | {"hovertemplate": "%{x}: %{y:,.4r}"}, index == 0)
        whole = ({} if in_tons else SHORT_TICKS) if index == 2 else {"tickformat": "d"}
        panels[index].axes({"title": x_title} | whole, {"rangemode": "tozero"})

    years = np.arange(history.first_year, history.last_year + 1)
    biomass, catch = derived.simulated_past(stock)
    pair(0, "Year", (years, history.spawning_biomass), (years, biomass))
    pair(1, "Year", (years, history.catch), (years, catch))
    target = stock.management.target_biomass
    if not in_tons:  # numbers of eggs are too long to write out
        panels[0].axes({"title": "Year", "tickformat": "d"}, {"rangemode": "tozero"} | SHORT_TICKS)
    panels[0].reference(
        "y", target, stock.target_name.capitalize(), font={"color": ALERT, "size": 13}
    )
    spawners = max(*history.spawning_biomass, target) * np.linspace(1e-3, 1.05, 80) ** 2
    curve = beverton_holt(spawners, 1.0, known.unfished_biomass, biology.steepness)
    lag = biology.lag
    points = history.spawning_biomass[:-lag], history.recruits[lag:]
    before = "the year before" if lag == 1 else f"{lag} years before"
    pair(2, f"Spawners {before}", points, (spawners, biology.unfished_recruits * curve))
    ages = biology.first_age + np.arange(len(biology.maturity))
    by_age = (
        (stock.fishery.selectivity, known.peak * known.selectivity),
        (biology.maturity, known.biology.maturity),
        (biology.spawning_weight, known.biology.spawning_weight),
    )
    for index, (given, model) in enumerate(by_age, 3):
        pair(index, "Age", (ages, given), (ages[: len(model)], model))
    return drawn
