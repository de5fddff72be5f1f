"""The procedure adopted in 2022, a variant of BR.

The text of ICCAT's Recommendation 22-09 was not available, so the formula and its constants are
recalled. They give the two published TACs for 2023, which checks only some of them.
"""

import numpy as np

from mse_core.bluefin.inputs import FIRST_MANAGED
from mse_core.bluefin.observations import Observations
from mse_core.bluefin.procedures import br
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
    unless_small,
)

WEIGHTS = ((1.33, 1.66, 1.06, 1.43, 1.33), (1.33, 2.55, 1.39, 3.96, 2.88))  # of BR's indices
CATCH_2020 = (35_032.314, 2269.362)
# The multipliers change each year up to these. ICCAT's paper PA2_BFT_MSE_OCT2022_05 shows the
# West's still falling in 2029; that it stops in 2030 is assumed.
YEARLY_DRIFT = (0.204, -0.032)
LAST_DRIFT = (2027, 2030)
FIRST_CUT = 0.1
LEAST_CHANGE = (1000, 50)
WITHIN_LIMITS = "Within the limits (t)"


def advise(seen: Observations, area: int, values: Values) -> Steps:
    j = seen.combined(dict(zip(br.WEIGHTS[area], WEIGHTS[area], strict=True)), br.STABLE_YEARS)
    then, now = seen.mean(j, br.REFERENCE_YEAR, br.REFERENCE_YEAR), seen.recent(j)
    drift = YEARLY_DRIFT[area] * (min(seen.year, LAST_DRIFT[area]) - FIRST_MANAGED)
    raw = CATCH_2020[area] * max(lever(values, area) + drift, 0.01) * br.control_law(now, 1) / then
    previous = seen.previous[area]
    damped = np.sqrt(raw * previous)
    if seen.year == FIRST_MANAGED:
        values = {**values, "max_decrease": min(FIRST_CUT, values["max_decrease"])}
    tac = limited(damped, previous, values)
    return {
        br.J_THEN: then,
        br.J_NOW: now,
        RAW: raw,
        "Its geometric mean with the last TAC (t)": damped,
        WITHIN_LIMITS: tac,
        TAC: unless_small(tac, previous, LEAST_CHANGE[area]),
    }


ADOPTED = ProcedureType(
    "adopted",
    "Adopted in 2022",
    "A damped variant of BR on a three-year cycle",
    advise,
    {
        "east": ControlParameter("East multiplier in 2023", 1.235, 0.05, 6),
        "west": ControlParameter("West multiplier in 2023", 0.81, 0.15, 4),
        **change_limits(0.2, 0.35),
    },
    uses=br.BR.uses,
    cycle=3,
    tuned=False,
    note=(
        "A reconstruction of the adopted procedure from an unsourced formula, not retuned. That "
        "its West multiplier stops falling in 2030 is assumed."
    ),
)
