"""The model's inputs, from the files in `data/`, which name their sources."""

import json
import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np
from numpy.typing import NDArray

FIRST_YEAR = 2019  # fished as recorded; the projection starts the year after
YEARS = 26
ADVICE_INTERVAL = 2  # years
CYCLES = YEARS // ADVICE_INTERVAL
OFL_CV = 0.6  # of the emulated assessment's error, and as a rule takes it to be
INCHES = np.arange(6, 32)  # class i runs from i to just under i + 1 inches
HALF_MONTHS = 24
STOCK_ID = "summer_flounder_2025"  # the latest assessment
SURVEYED_YEARS = (FIRST_YEAR, 2022)  # those whose catch by state is at hand
FITTED_FILE = "fitted.json"


@cache
def read_inputs(name: str) -> dict[str, Any]:
    path = files("mse_core.recreational") / "data" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


@cache
def fitted() -> dict[str, Any]:
    """Return what `calibration.fit` found."""
    path = files("mse_core.recreational") / "data" / FITTED_FILE
    return dict(json.loads(path.read_text(encoding="utf-8")))


STATES: dict[str, str] = {
    code: each["name"] for code, each in read_inputs("anglers")["states"].items()
}
COAST = "coast"
AREAS = {
    COAST: tuple(STATES),
    "north": ("MA", "RI", "CT", "NY"),
    "south": ("DE", "MD", "VA", "NC"),
    **{state: (state,) for state in STATES},
}
AREA_NAMES = {COAST: "The whole coast", "north": "North (MA to NY)", "south": "South (DE to NC)"}
AREA_NAMES |= STATES


def fished_half_months(state: str) -> list[int]:
    """Counting from 0: those that had trips in 2019."""
    return [number - 1 for number in read_inputs("anglers")["states"][state]["half_months"]]


def surveyed(year: int) -> NDArray[np.float64]:
    """Return MRIP's estimates of fish, [kept or released, state], in 2019 or 2022."""
    if year == FIRST_YEAR:
        states = read_inputs("anglers")["states"].values()
        return np.array(
            [[each[name] for each in states] for name in ("harvest", "releases")], float
        )
    by_mode = read_inputs("since_2019")[f"mrip_{year}"]
    return np.array([list(by_mode[state].values()) for state in STATES], float).sum(axis=1).T
