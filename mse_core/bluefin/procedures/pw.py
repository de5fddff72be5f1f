"""PW (Peterson, Lauretta and Walter): as LW, but by the gloomier index, and with no migrants."""

import numpy as np

from mse_core.bluefin.observations import Observations
from mse_core.bluefin.procedures import lw
from mse_core.bluefin.procedures.declaration import (
    RAW,
    TAC,
    ControlParameter,
    ProcedureType,
    Steps,
    Values,
    lever,
    limited,
)


def advise(seen: Observations, area: int, values: Values) -> Steps:
    changes = {name: lw.index_change(seen, name) for name in lw.INDICES[area]}
    ratios = {
        lw.ratio_label(name): lw.rate_ratio(seen, area, change, lever(values, area))
        for name, change in changes.items()
    }
    # The index that has fallen furthest gives the lowest ratio.
    penalty = np.where(np.min(list(changes.values()), axis=0) < 1, values["penalty"], 1.0)
    raw = seen.previous[area] * penalty * np.min(list(ratios.values()), axis=0)
    return ratios | {
        "Penalty, if that index is down": penalty,
        RAW: raw,
        TAC: limited(raw, seen.previous[area], values),
    }


PW = ProcedureType(
    "pw",
    "Lower index (PW)",
    "It holds catch over the lower of two indices steady, with a penalty when that is down",
    advise,
    {**lw.KNOBS, "penalty": ControlParameter("Penalty, p", 0.75, 0.1, 1)},
    uses=lw.LW.uses,
)
