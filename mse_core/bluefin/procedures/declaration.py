"""What a procedure declares, and the steps that several share."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

import numpy as np

from mse_core.bluefin.inputs import Array
from mse_core.bluefin.observations import Observations

Steps = dict[str, Array]  # each [future], by its name on the page; the last is the TAC
Values = Mapping[str, float]
RAW = "TAC before the limits (t)"
TAC = "TAC (t)"
LEVERS = ("east", "west")


class ControlParameter(NamedTuple):
    name: str
    default: float
    low: float
    high: float


class ProcedureType(NamedTuple):
    id: str
    name: str
    summary: str
    advise: Callable[
        [Observations, int, Values], Steps
    ]  # for one area, given a value of each parameter
    parameters: Mapping[
        str, ControlParameter
    ]  # those named `east` and `west` are the levers for tuning
    uses: tuple[str, ...] = ()  # indices
    cycle: int = 2
    tuned: bool = True  # or else it is a yardstick, left as it is
    note: str = ""


def change_limits(
    increase: float | None = 0.2, decrease: float | None = 0.3
) -> dict[str, ControlParameter]:
    return {
        "max_increase": ControlParameter(
            "Largest rise in TAC", 10 if increase is None else increase, 0, 10
        ),
        "max_decrease": ControlParameter(
            "Largest cut in TAC", 1 if decrease is None else decrease, 0, 1
        ),
    }


def lever(values: Values, area: int) -> float:
    return values[LEVERS[area]]


def limited(tac: Array, previous: Array, values: Values) -> Array:
    return np.clip(
        tac, (1 - values["max_decrease"]) * previous, (1 + values["max_increase"]) * previous
    )


def unless_small(tac: Array, previous: Array, least_change: Array | float) -> Array:
    return np.where(np.abs(tac - previous) < least_change, previous, tac)
