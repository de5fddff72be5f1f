"""Checking a stock before it is trusted: what the model rebuilds, beside what it was told."""

import math
from typing import NamedTuple

import numpy as np

from mse_core.stocks import derived
from mse_core.stocks.draft import RECENT_YEARS
from mse_core.stocks.stock import Stock

FAR_OFF, TARGET_FAR_OFF, POOR_CURVE = 1.25, 1.5, 0.25
# A ratio near one of these, or near its inverse, points to a slip of units.
SLIPS = {
    2.2046: "pounds for kilograms, or thousands of pounds for metric tons",
    1000.0: "fish or millions for thousands, or grams for kilograms",
    2204.6: "pounds for metric tons",
    453.6: "million pounds for metric tons",
    1e6: "two slips of a thousand",
}


class Check(NamedTuple):
    name: str
    unit: str
    computed: float
    stated: float | None
    tolerance: float

    @property
    def warning(self) -> str | None:
        if (
            not self.stated
            or 1 / self.tolerance <= (ratio := self.computed / self.stated) <= self.tolerance
        ):
            return None
        size = f"{ratio:,.3g}" if ratio < 100 else f"{ratio:,.0f}"
        text = f"{self.name}: the model computes {size} times the figure given."
        for factor, slip in SLIPS.items():
            if (
                self.unit == "metric tons"
                and ratio
                and abs(abs(math.log(ratio)) - math.log(factor)) < 0.3
            ):
                return f"{text} That is near a factor of {factor:,.5g}, so check the units: {slip}."
        return text


def checks_of(stock: Stock) -> list[Check]:
    known, history, provenance = derived.derive(stock), stock.history, stock.provenance
    biomass, catch = derived.rebuilt(stock)
    own_target = "target_biomass" not in provenance.assumed
    recent = slice(-RECENT_YEARS, None)
    return [
        Check(
            f"Spawning biomass in year {history.last_year}",
            "metric tons",
            float(biomass[-1]),
            history.spawning_biomass[-1],
            FAR_OFF,
        ),
        Check(
            f"Mean catch in the last {RECENT_YEARS} years",
            "metric tons",
            float(catch[recent].mean()),
            float(np.mean(history.catch[recent])),
            FAR_OFF,
        ),
        Check("Limit F", "a year", known.f_limit / known.peak, provenance.stated_f_limit, FAR_OFF),
        Check(
            "Target biomass, as the simulated assessments work it out",
            "metric tons",
            derived.implied_target(stock),
            stock.management.target_biomass if own_target else None,
            TARGET_FAR_OFF,
        ),
    ]


def warnings_of(stock: Stock) -> list[str]:
    known, target = derived.derive(stock), stock.management.target_biomass
    found = [each.warning for each in checks_of(stock) if each.warning]
    settled = derived.equilibrium_biomass(stock, known.f_limit) / target
    if not 1 / TARGET_FAR_OFF <= settled <= TARGET_FAR_OFF:
        found.append(
            f"Fished at the limit, this stock settles at {settled:.0%} of its target biomass. The "
            "stock-recruit curve and the target disagree, and the chance of being overfished "
            "depends on both."
        )
    gaps = np.abs(known.selectivity - np.divide(stock.fishery.selectivity, known.peak))
    if gaps.max() > POOR_CURVE:
        found.append(f"The model's smooth curve misses the selectivity by up to {gaps.max():.2f}.")
    if stock.management.f_limit and abs(known.peak - 1) > 0.1:
        found.append(
            "The fixed limit F is taken at the most selected age, where selectivity is not 1."
        )
    return found
