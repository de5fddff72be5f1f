"""DFO F0.1 (Hanke and Duprey): F0.1 from three indices of size, times a biomass index."""

import numpy as np

from mse_core.bluefin.inputs import AGES, Array
from mse_core.bluefin.observations import Observations, latest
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

# Of small, medium and large fish. The last also stands for biomass.
INDICES = (
    ("FR_AER_SUV2", "JPN_LL_NEAtl2", "MED_LAR_SUV"),
    ("US_RR_66_144", "CAN_SWNS", "MEXUS_GOM_PLL"),
)
SIZES = ("small", "medium", "large")
AGES_OF_SIZE = (4, 2, AGES - 6)
WEIGHT = (
    (3, 10, 19, 35, 50, 69, 90, 113, 138, 205),
    (
        3.1,
        9.8,
        15.1,
        19.9,
        43.3,
        60.5,
        89.9,
        111.6,
        144.8,
        174,
        201.1,
        225.5,
        247.7,
        264,
        283.5,
        340,
    ),
)
MORTALITY = (
    0.40,
    0.33,
    0.27,
    0.23,
    0.20,
    0.18,
    0.16,
    0.14,
    0.13,
    0.12,
    0.12,
    0.11,
    0.11,
    0.11,
    0.11,
    0.11,
)
CATCHABILITY = (1.875e-7, 2.136444e-7)  # index over kg
F_WITHOUT_DATA = 0.2


def f_01(recruited: Array, area: int) -> Array:
    """The last age's mortality and weight run on to age 35."""
    # Imported here, since declaring the study must not load numba.
    from mse_core.bluefin.yield_per_recruit import find_f_01

    ages, found = np.minimum(np.arange(AGES), len(WEIGHT[area]) - 1), np.zeros(len(recruited))
    mortality, weight = (np.array(each, float)[ages] for each in (MORTALITY, WEIGHT[area]))
    find_f_01(np.ascontiguousarray(recruited), mortality, weight, found)
    return found


def advise(seen: Observations, area: int, values: Values) -> Steps:
    series = [seen.indices[name] for name in INDICES[area]]
    ends = [(np.nanmin(each, axis=1), np.nanmax(each, axis=1)) for each in series]
    levels = np.array(
        [(seen.recent(s) - low) / (high - low) for s, (low, high) in zip(series, ends, strict=True)]
    )
    total = levels.sum(axis=0)
    shares = levels / np.maximum(total, 1e-12)
    f = np.where(total > 0, f_01(np.repeat(shares.T, AGES_OF_SIZE, axis=1), area), F_WITHOUT_DATA)
    raw = f * latest(series[-1]) / (lever(values, area) * CATCHABILITY[area]) / 1000
    previous = seen.previous[area]
    damped = previous * (
        0.6 + 1 / (1.5 + np.exp(-8 * (raw - previous) / np.maximum(previous, 1e-9)))
    )
    steps = {
        f"Partial recruitment of {size} fish": share
        for size, share in zip(SIZES, shares, strict=True)
    }
    return steps | {"F0.1": f, RAW: raw, TAC: limited(damped, previous, values)}


DFO_F01 = ProcedureType(
    "dfo_f01",
    "Damped rate (DFO F0.1)",
    "F0.1 times a biomass index, with changes damped to at most 40% down or 27% up",
    advise,
    {
        "east": ControlParameter("East catchability, over that printed", 1, 0.3, 30),
        "west": ControlParameter("West catchability, over that printed", 1, 0.1, 10),
        **change_limits(None, None),
    },
    uses=(*INDICES[0], *INDICES[1]),
)
