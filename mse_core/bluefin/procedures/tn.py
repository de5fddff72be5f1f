"""TN (Tsukahara and Nakatsuka): the TAC follows the trend of one longline index."""

import numpy as np

from mse_core.bluefin.observations import Observations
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
)

INDICES = ("JPN_LL_NEAtl2", "JPN_LL_West2")
RATIO = "Index in the last three years, over the three before"


def advise(seen: Observations, area: int, values: Values) -> Steps:
    index, k1 = seen.indices[INDICES[area]], lever(values, area)
    ratio, k2 = seen.recent(index) / seen.recent(index, before=3), k1 * values["k2_over_k1"]
    raw = seen.previous[area] * np.where(ratio >= 1, 1 + (ratio - 1) * k1, 1 - (1 - ratio) / k2)
    return {RATIO: ratio, RAW: raw, TAC: limited(raw, seen.previous[area], values)}


TN = ProcedureType(
    "tn",
    "Index trend (TN)",
    "The TAC rises and falls with the trend of a Japanese longline index",
    advise,
    {
        "east": ControlParameter("East boldness, k1", 1, 0.1, 20),
        "west": ControlParameter("West boldness, k1", 1, 0.1, 20),
        "k2_over_k1": ControlParameter("Damping of cuts, k2 over k1", 1, 0.05, 20),
        **change_limits(),
    },
    uses=INDICES,
)
