"""The model's inputs, from the files in `data/`, which name their sources.

Numbers are thousands of fish and weights kg, so biomass is metric tons. Index 0 is the eastern
stock or the East area, and 1 the western or the West.
"""

import json
import tomllib
from functools import cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]

DATA = Path(__file__).parent / "data"
AREAS = ("east", "west")
STOCKS = ("eastern", "western")
EAST = 0
WEST = 1
AGES = 35
FIRST_YEAR = 1965
LAST_FITTED = 2019
FIRST_MANAGED = 2023
YEARS = 30
FITTED_YEARS = LAST_FITTED + 1 - FIRST_YEAR
PAST_YEARS = FIRST_MANAGED - FIRST_YEAR
PAST_TACS = {2020: (36_000.0, 2350.0), 2021: (36_000.0, 2350.0), 2022: (36_000.0, 2726.0)}


@cache
def read_inputs(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / f"{name}.toml").read_text(encoding="utf-8"))


@cache
def fitted_values(name: str) -> dict[str, Any]:
    """What `mse bluefin` has worked out: `conditioned`, `network` or `tuned`."""
    return json.loads((DATA / f"{name}.json").read_text(encoding="utf-8"))


def indices() -> dict[str, Any]:
    return read_inputs("observed")["indices"]


def past_catch() -> Array:
    """[year, area], up to the year before management."""
    return np.array([read_inputs("observed")["catch"][area] for area in AREAS], float).T


def past_indices(issue: str, years: int) -> Array:
    """[year, index], with nan where there is no value. The two issues must never be mixed."""
    table = np.full((years, len(indices())), np.nan)
    for column, index in enumerate(indices().values()):
        start = index["first_year"] - FIRST_YEAR
        values = index[f"issued_{issue}"][: years - start]
        table[start : start + len(values), column] = values
    return table


RECRUITMENT = {"1": 0.4, "2": 0.4, "3": 0.2}
BIOLOGY = {"A": 0.5, "B": 0.5}
SCALE = {"--": 0.3, "-+": 0.3, "+-": 0.15, "++": 0.25}  # the first sign is the West's
# Mean spawning biomass in the East and in the West, over the years of the 2017 assessment.
SCALE_TARGETS = {"--": (200e3, 15e3), "-+": (400e3, 15e3), "+-": (200e3, 50e3), "++": (400e3, 50e3)}


def fit_name(recruitment: str, biology: str, scale: str) -> str:
    return f"{'2' if recruitment == '2' else '1'} {biology} {scale}"
