"""Constant catch and no catch, to measure the others by."""

import numpy as np

from mse_core.bluefin.inputs import PAST_TACS
from mse_core.bluefin.procedures.declaration import TAC, ControlParameter, ProcedureType, lever

CONSTANT = ProcedureType(
    "constant",
    "Constant catch",
    "The TACs never change",
    lambda seen, area, values: {TAC: np.full_like(seen.previous[area], lever(values, area))},
    {
        "east": ControlParameter("East TAC (t)", PAST_TACS[2022][0], 0, 150_000),
        "west": ControlParameter("West TAC (t)", PAST_TACS[2022][1], 0, 15_000),
    },
    tuned=False,
    note="A yardstick, at the TACs of 2022.",
)
ZERO = ProcedureType(
    "zero",
    "No catch",
    "Nothing is caught from 2023",
    lambda seen, area, values: {TAC: np.zeros_like(seen.previous[area])},
    {},
    tuned=False,
    note="A yardstick.",
)
