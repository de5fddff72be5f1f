"""ICCAT's performance statistics, for each side of the Atlantic."""

from dataclasses import replace

from mse_core.bluefin.inputs import AREAS, STOCKS
from mse_core.studies.declarations import ManagedStock, Metric, Series

MAIN = "Catch and safety"
MORE = "Early catch and biomass"
SHORT_YEARS = 10
LOWEST_SAFE = 0.4
BR = "Br is spawning biomass over its level at MSY, which moves with the recruitment regime."
# In a name, {Area} and {Stock} stand for the side.
_EITHER_SIDE = (
    Metric(
        "avc30",
        "{Area} catch",
        "AvC30: mean yearly catch in the area over 30 years.",
        "weight",
        "higher",
        "median",
        MAIN,
        varies_with="recruitment",
    ),
    Metric(
        "pgk",
        "{Stock} stock healthy",
        "PGK: the share of futures in which, in year 30, the stock is at or above its MSY level "
        "and is fished below its MSY rate.",
        "share",
        "higher",
        "mean",
        MAIN,
        phrase="a healthy {stock} stock in {} of futures",
        noun="chance of a healthy {stock} stock",
    ),
    Metric(
        "ld",
        "{Stock} low point",
        f"LD*: the lowest Br in years 11 to 30, at the 15th percentile of futures. {BR}",
        "ratio",
        "higher",
        "q15",
        MAIN,
        LOWEST_SAFE,
        "{} for the {stock} low point",
    ),
    Metric(
        "varc",
        "{Area} TAC change",
        "VarC: the mean change in the area's TAC from one cycle to the next.",
        "share",
        "lower",
        "median",
        MAIN,
    ),
    Metric(
        "c1", "{Area} first TAC", "C1: the area's TAC in 2023.", "weight", "higher", "median", MORE
    ),
    Metric(
        "avc10",
        "{Area} early catch",
        "AvC10: mean yearly catch in the area in the first 10 years.",
        "weight",
        "higher",
        "median",
        MORE,
        varies_with="recruitment",
    ),
    Metric(
        "br30",
        "{Stock} final biomass",
        f"Br30: Br in year 30. {BR}",
        "ratio",
        "higher",
        "median",
        MORE,
    ),
    Metric(
        "avgbr",
        "{Stock} mean biomass",
        "AvgBr: the mean of Br over years 11 to 30.",
        "ratio",
        "higher",
        "median",
        MORE,
    ),
)
METRICS = (
    *(
        replace(
            metric,
            id=f"{metric.id}_{area}",
            name=metric.name.format(Area=area.title(), Stock=stock.title()),
            phrase=metric.phrase.replace("{stock}", stock),
            noun=metric.noun.format(stock=stock),
        )
        for metric in _EITHER_SIDE
        for area, stock in zip(AREAS, STOCKS, strict=True)
    ),
    Metric(
        "capped_years",
        "Capped years",
        "The number of years in a future when an area could not supply its TAC, at a harvest rate "
        "of 0.9.",
        "ratio",
        "lower",
        "mean",
        counts="had an area that could not supply its TAC",
        counts_years=True,
    ),
)
SERIES = tuple(
    series
    for area, stock in zip(AREAS, STOCKS, strict=True)
    for series in (
        Series(
            f"br_{area}",
            f"{stock.title()} biomass / MSY level",
            "ratio",
            {1.0: "MSY level", LOWEST_SAFE: "Limit"},
        ),
        Series(f"catch_{area}", f"{area.title()} catch", "weight"),
        Series(f"u_{area}", f"{stock.title()} fishing / MSY rate", "ratio", {1.0: "Overfishing"}),
    )
)
SIDES = tuple(
    ManagedStock(
        area.title(), f"_{area}", f"avc30_{area}", (f"pgk_{area}",), (f"br_{area}", f"u_{area}")
    )
    for area in AREAS
)
