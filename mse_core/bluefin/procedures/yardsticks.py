"""Constant catch and no catch, to measure the others by."""

import numpy as np

from mse_core.bluefin.figures import PAST_TACS
from mse_core.bluefin.procedures.recipe import TAC, Knob, Recipe, lever

CONSTANT = Recipe(
    "constant",
    "Constant catch",
    "The TACs never change",
    lambda seen, area, values: {TAC: np.full_like(seen.previous[area], lever(values, area))},
    {
        "east": Knob("East TAC (t)", PAST_TACS[2022][0], 0, 150_000),
        "west": Knob("West TAC (t)", PAST_TACS[2022][1], 0, 15_000),
    },
    tuned=False,
    note="A yardstick, at the TACs of 2022.",
)
ZERO = Recipe(
    "zero",
    "No catch",
    "Nothing is caught from 2023",
    lambda seen, area, values: {TAC: np.zeros_like(seen.previous[area])},
    {},
    tuned=False,
    note="A yardstick.",
)
