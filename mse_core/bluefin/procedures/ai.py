"""AI (after Carruthers): a fixed harvest rate on biomass estimated by a neural network."""

from functools import cache

import numpy as np

from mse_core.bluefin.inputs import AREAS, FIRST_MANAGED, LAST_FITTED, Array, fitted_values, indices
from mse_core.bluefin.observations import Observations, log_slope, smoothed
from mse_core.bluefin.procedures.declaration import (
    RAW,
    TAC,
    ControlParameter,
    ProcedureType,
    Steps,
    Values,
    change_limits,
    lever,
    limited,
    unless_small,
)

LOWEST_TAC = (10e3, 500.0)
SLOPE_YEARS = (4, 6)


def features(seen: Observations) -> Array:
    """[future, 49]. Levels are in logs, and means to date start in the last fitted year."""
    found = []
    for series in seen.indices.values():
        found += [np.log(smoothed(series)), np.log(seen.mean(series, LAST_FITTED, seen.last))]
        found += [log_slope(series, years) for years in SLOPE_YEARS]
    for catch in seen.catch:
        found += [np.log1p(seen.recent(catch)), np.log1p(seen.mean(catch, LAST_FITTED, seen.last))]
    return np.stack([*found, np.full_like(found[0], seen.year - FIRST_MANAGED)], axis=1)


@cache
def _layers(area: int) -> list[tuple[Array, Array]]:
    network = fitted_values("network")[AREAS[area]]
    return [
        (np.array(w), np.array(b))
        for w, b in zip(network["weights"], network["biases"], strict=True)
    ]


def estimated_biomass(seen: Observations, area: int) -> Array:
    """Of fish aged 3 or more, through two hidden layers of rectified linear units."""
    if "network inputs" not in seen.shared:
        network = fitted_values("network")
        seen.shared["network inputs"] = (features(seen) - network["centre"]) / network["spread"]
    signal, (*hidden, (weights, bias)) = seen.shared["network inputs"], _layers(area)
    for layer, offset in hidden:
        signal = np.maximum(signal @ layer + offset, 0)
    return np.exp(np.minimum(signal @ weights + bias, 30))[:, 0]


def advise(seen: Observations, area: int, values: Values) -> Steps:
    biomass, previous = estimated_biomass(seen, area), seen.previous[area]
    raw = lever(values, area) * biomass
    tac = unless_small(limited(raw, previous, values), previous, values["least_change"] * previous)
    return {
        "The network's estimate of biomass (t)": biomass,
        RAW: raw,
        TAC: np.clip(tac, LOWEST_TAC[area], values[f"{AREAS[area]}_cap"]),
    }


AI = ProcedureType(
    "ai",
    "Neural network (AI)",
    "A fixed share of the biomass that a neural network estimates from all the indices",
    advise,
    {
        "east": ControlParameter("East harvest rate", 0.04, 0.005, 0.5),
        "west": ControlParameter("West harvest rate", 0.03, 0.002, 0.2),
        "east_cap": ControlParameter("Highest East TAC (t)", 50_000, 10_000, 500_000),
        "west_cap": ControlParameter("Highest West TAC (t)", 4000, 500, 50_000),
        "least_change": ControlParameter("Smallest change in TAC", 0.05, 0, 0.5),
        **change_limits(0.25, 0.35),
    },
    uses=tuple(indices()),
    note="A re-creation: the original's weights are not public, so it is retrained on this model.",
)
