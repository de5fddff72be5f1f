"""DFO indicator (Hanke and Duprey): the TAC follows one index's trend, and its gap from catch."""

import numpy as np

from mse_core.bluefin.inputs import Array
from mse_core.bluefin.observations import Observations
from mse_core.bluefin.procedures.declaration import (
    RAW,
    TAC,
    ProcedureType,
    Steps,
    Values,
    change_limits,
    limited,
)
from mse_core.bluefin.procedures.tn import RATIO

INDICES = ("MOR_POR_TRAP", "MEXUS_GOM_PLL")
RISING_AND_PARTING = 1.05
FALLING_AND_PARTING = 0.9648
FALLING = (1.072, 1.05)


def _scaled(series: Array) -> Array:
    spread = np.maximum(series.std(axis=1, ddof=1, keepdims=True), 1e-12)
    return (series - series.mean(axis=1, keepdims=True)) / spread


def factor(ratio: Array, gap_change: Array, area: int) -> Array:
    parting = (gap_change > 1) & (gap_change < 2)
    rising = np.where(parting, RISING_AND_PARTING, 1.0)
    return np.where(
        ratio >= 1, rising, ratio * np.where(parting, FALLING_AND_PARTING, FALLING[area])
    )


def advise(seen: Observations, area: int, values: Values) -> Steps:
    index = seen.indices[INDICES[area]]
    ratio, years = seen.recent(index) / seen.recent(index, before=3), ~np.isnan(index[0])
    before, now = np.abs(_scaled(index[:, years]) - _scaled(seen.catch[area][:, years]))[:, -2:].T
    gap_change = np.where(before > 0, now / np.maximum(before, 1e-300), 2.0)
    raw = seen.previous[area] * factor(ratio, gap_change, area)
    return {
        RATIO: ratio,
        "Gap between scaled index and catch, over last year's": gap_change,
        RAW: raw,
        TAC: limited(raw, seen.previous[area], values),
    }


DFO_INDICATOR = ProcedureType(
    "dfo_indicator",
    "One index (DFO indicator)",
    "The TAC falls with one index, and seldom rises",
    advise,
    change_limits(),
    uses=INDICES,
    tuned=False,
    note="It has nothing to tune.",
)
