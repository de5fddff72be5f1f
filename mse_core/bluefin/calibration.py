"""Where the model follows ICCAT's operating models, rather than the catches and indices."""

from typing import NamedTuple

import numpy as np

from mse_core.bluefin.inputs import STOCKS, Array, fit_name, read_inputs

ANCHOR_YEAR = 2016
# ICCAT reads spawning biomass later in the year. These are its values over those of 1 January.
ANCHOR_OVER_JANUARY = 0.905
BR_OVER_JANUARY = 0.92
LARGEST_DRAW = 1.96  # standard deviations; inferred from the name of a function in ICCAT's code
# This is a calibration, with no source in the data. ICCAT's projection works out the second
# quarter's mortality before it ages the fish, and applies it afterwards, which kills more of them.
EXTRA_REMOVALS = (1.15, 1.0)  # [area]


class ReferencePoints(NamedTuple):
    """ICCAT's, each [stock], in metric tons."""

    msy: Array
    dynamic_unfished: Array  # spawning biomass in the anchor year
    spawning_biomass: Array  # on 1 January of that year


def reference_points(recruitment: str, level: str, scale: str) -> ReferencePoints:
    tabled = read_inputs("calibration")["reference_points"][fit_name(recruitment, level, scale)]
    msy, at_msy, share, br = (
        np.array(tabled[name], float) for name in ("msy", "dynamic_msy", "msy_share", "br")
    )
    return ReferencePoints(msy, at_msy / share, at_msy * br / ANCHOR_OVER_JANUARY)


def past_deviations(kind: str) -> Array:
    """Return ICCAT's log deviations of recruits, [year, stock], from 1965."""
    return np.transpose([read_inputs("calibration")["deviations"][kind][each] for each in STOCKS])


def on_spawning_ground() -> Array:
    """Return the share of each stock that its surveys can see, [stock, age]."""
    return np.array([read_inputs("calibration")["spawning_ground"][each] for each in STOCKS])
