"""EA (Andonegi and others): the TAC moves with an aggregate index over its target."""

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

WEIGHTS = (
    {"FR_AER_SUV2": 4.0, "MED_LAR_SUV": 0.95, "MOR_POR_TRAP": 3.59, "JPN_LL_NEAtl2": 2.62},
    {"GOM_LAR_SUV": 3.43, "US_RR_66_144": 0.744, "MEXUS_GOM_PLL": 3.68, "JPN_LL_West2": 3.045},
)
STANDARD_YEARS = (2016, 2019)


def advise(seen: Observations, area: int, values: Values) -> Steps:
    index = seen.combined(WEIGHTS[area], dict.fromkeys(WEIGHTS[area], STANDARD_YEARS))
    ratio, gamma = seen.recent(index) / lever(values, area), values["gamma"]
    raw = seen.previous[area] * (gamma * ratio + 1 - gamma)
    return {
        "Recent index over its target, Irat": ratio,
        RAW: raw,
        TAC: limited(raw, seen.previous[area], values),
    }


EA = ProcedureType(
    "ea",
    "Index target (EA)",
    "The last TAC, times a mean of four indices over its target",
    advise,
    {
        "east": ControlParameter("East target index", 1.25, 0.1, 5),
        "west": ControlParameter("West target index", 1.25, 0.1, 5),
        "gamma": ControlParameter("Responsiveness, gamma", 1, 0, 1),
        **change_limits(0.2, 0.2),
    },
    uses=(*WEIGHTS[0], *WEIGHTS[1]),
)
