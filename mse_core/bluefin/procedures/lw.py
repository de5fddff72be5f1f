"""LW (Peterson, Lauretta and Walter): a constant relative harvest rate, allowing for migrants."""

import numpy as np

from mse_core.bluefin.inputs import EAST, FIRST_YEAR, LAST_FITTED, WEST, Array, indices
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

INDICES = (("MED_LAR_SUV", "JPN_LL_NEAtl2"), ("GOM_LAR_SUV", "MEXUS_GOM_PLL"))  # paired in order
REFERENCE_YEARS = (2017, 2019)
KNOBS = {
    "east": ControlParameter("East multiplier, x", 1, 0.2, 12),
    "west": ControlParameter("West multiplier, x", 1, 0.1, 12),
    **change_limits(),
}


def index_change(seen: Observations, *names: str) -> Array:
    """Now over the reference years, for the sum of these indices, each over its historical mean."""
    now, then = np.zeros((2, len(seen.previous[EAST])))
    for series in (seen.indices[name] for name in names):
        usual = seen.mean(series, FIRST_YEAR, LAST_FITTED)
        now += seen.recent(series) / usual
        then += seen.mean(series, *REFERENCE_YEARS) / usual
    return now / then


def rate_ratio(seen: Observations, area: int, change: Array, multiplier: float) -> Array:
    """The target for catch over index, over its present value."""
    catch = seen.catch[area]
    return (
        multiplier
        * change
        * seen.mean(catch, *REFERENCE_YEARS)
        / np.maximum(seen.recent(catch), 1e-9)
    )


def ratio_label(name: str) -> str:
    return f"Target over present harvest rate: {indices()[name]['name']}"


def advise(seen: Observations, area: int, values: Values) -> Steps:
    ratios = {}
    for own, eastern in zip(INDICES[area], INDICES[EAST], strict=True):
        change = index_change(seen, own, eastern) if area == WEST else index_change(seen, own)
        ratios[ratio_label(own)] = rate_ratio(seen, area, change, lever(values, area))
    raw = seen.previous[area] * np.mean(list(ratios.values()), axis=0)
    return ratios | {RAW: raw, TAC: limited(raw, seen.previous[area], values)}


LW = ProcedureType(
    "lw",
    "Steady rate (LW)",
    "It holds catch over two indices steady, counting eastern fish in the West",
    advise,
    KNOBS,
    uses=(*INDICES[EAST], *INDICES[WEST]),
)
