"""The model's inputs, from the files in `data/`, which name their sources."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

FIRST_YEAR = 2019  # fished as recorded; the projection starts the year after
YEARS, ADVICE_INTERVAL = 26, 2
CYCLES = YEARS // ADVICE_INTERVAL
OFL_CV = 0.6  # of the emulated assessment's error, and as a rule takes it to be
INCHES = np.arange(6, 32)  # class i runs from i to just under i + 1 inches
HALF_MONTHS = 24


@cache
def read_inputs(name: str) -> dict[str, Any]:
    path = files("mse_core.recreational") / "data" / f"{name}.toml"
    return tomllib.loads(path.read_text(encoding="utf-8"))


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
