"""BR (Butterworth and Rademeyer): a fixed share of an aggregate index."""

import numpy as np

from mse_core.bluefin.inputs import EAST, PAST_TACS, Array
from mse_core.bluefin.observations import Observations, log_slope
from mse_core.bluefin.procedures.declaration import (
    RAW,
    TAC,
    ControlParameter,
    ProcedureType,
    Steps,
    Values,
    change_limits,
    lever,
)

WEIGHTS = (
    {
        "FR_AER_SUV2": 1.43,
        "MED_LAR_SUV": 1.33,
        "GBYP_AER_SUV_BAR": 1.01,
        "MOR_POR_TRAP": 0.85,
        "JPN_LL_NEAtl2": 0.54,
    },
    {
        "GOM_LAR_SUV": 0.46,
        "US_RR_66_144": 3.12,
        "MEXUS_GOM_PLL": 1.28,
        "JPN_LL_West2": 0.84,
        "CAN_SWNS": 7.57,
    },
)
STABLE_YEARS = {
    "FR_AER_SUV2": (2014, 2017),
    "MED_LAR_SUV": (2012, 2016),
    "GBYP_AER_SUV_BAR": (2015, 2018),
    "MOR_POR_TRAP": (2012, 2018),
    "JPN_LL_NEAtl2": (2012, 2019),
    "GOM_LAR_SUV": (2006, 2017),
    "US_RR_66_144": (2006, 2018),
    "MEXUS_GOM_PLL": (2006, 2018),
    "JPN_LL_West2": (2010, 2019),
    "CAN_SWNS": (2006, 2017),
}
REFERENCE_YEAR = 2017
TREND_YEARS = 5
FULL_TREND = 0.1
LEAST_CUT = 0.2
J_THEN = "Aggregate index in 2017, J"
J_NOW = "Its mean in the last three years"


def control_law(index: Array, threshold: float) -> Array:
    """A4: a line above the threshold, and a parabola below."""
    return np.where(index >= threshold, index, index**2 / max(threshold, 1e-9))


def advise(seen: Observations, area: int, values: Values) -> Steps:
    j = seen.combined(WEIGHTS[area], STABLE_YEARS)  # A1, A2
    then, now = seen.mean(j, REFERENCE_YEAR, REFERENCE_YEAR), seen.recent(j)  # A3
    raw = PAST_TACS[2020][area] / then * lever(values, area) * control_law(now, values["threshold"])
    steps = {J_THEN: then, J_NOW: now, RAW: raw}

    rise = np.full_like(now, values["max_increase"])
    if area == EAST:
        steps["Trend in log J, a year"] = trend = log_slope(j, TREND_YEARS)
        rise *= np.clip(trend / FULL_TREND, 0, 1)  # A5
    deepest = values["max_decrease"]
    cut = np.interp(now / then, [0.5, 1], [deepest, min(LEAST_CUT, deepest)])  # A7
    tac = np.clip(raw, (1 - cut) * seen.previous[area], (1 + rise) * seen.previous[area])
    tac = np.minimum(tac, values["east_cap"]) if area == EAST else tac
    return steps | {"Largest rise allowed": rise, "Largest cut allowed": cut, TAC: tac}


BR = ProcedureType(
    "br",
    "Five indices (BR)",
    "The TAC follows a weighted mean of five indices, and falls faster when that is low",
    advise,
    {
        "east": ControlParameter("East multiplier, alpha", 1, 0.2, 6),
        "west": ControlParameter("West multiplier, beta", 1, 0.1, 4),
        "threshold": ControlParameter("Index below which the TAC falls faster", 1, 0, 5),
        "east_cap": ControlParameter("Highest East TAC (t)", 55_000, 1000, 500_000),
        **change_limits(),
    },
    uses=tuple(STABLE_YEARS),
)
