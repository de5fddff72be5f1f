"""TC (Carruthers): a fixed harvest rate on biomass estimated from indices, allowing for mixing."""

import numpy as np

from mse_core.bluefin.inputs import Array
from mse_core.bluefin.observations import Observations, smoothed
from mse_core.bluefin.procedures.declaration import (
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

STOCK_INDICES = (("MED_LAR_SUV", "GBYP_AER_SUV_BAR"), ("GOM_LAR_SUV",))
AREA_INDICES = (("MOR_POR_TRAP", "JPN_LL_NEAtl2"), ("US_RR_177", "JPN_LL_West2"))
CALIBRATION_YEARS = (2013, 2017)
STOCK_BIOMASS = (800e3, 20e3)
AREA_BIOMASS = (730e3, 120e3)
MIXING = ((0.95, 0.1), (0.05, 0.9))  # [area, stock]
MSY_BIOMASS = (800e3, 20e3)
TAC_RANGE = ((10e3, 80e3), (500.0, 4500.0))
HIGHEST_RATE = 0.9


def _biomass(seen: Observations, names: tuple[str, ...], calibrated: float) -> Array:
    """Equations 1, 2 and 4 to 7."""
    series = (seen.indices[name] for name in names)
    return calibrated * np.mean([smoothed(s) / seen.mean(s, *CALIBRATION_YEARS) for s in series], 0)


def adjust(biomasses: Array, catch: Array, previous: Array, area: int, values: Values) -> Steps:
    """`biomasses` are the two estimates, from stock indices and from area indices."""
    f = -np.log(1 - np.minimum(catch / biomasses, HIGHEST_RATE))  # 8, 9
    f_ratio = np.sqrt(f.prod(axis=0)) / lever(values, area)  # 11
    surplus = np.sqrt(biomasses.prod(axis=0)) / MSY_BIOMASS[area] - 1  # 10
    for_fishing = values["alpha_f"] * f_ratio ** -values["beta_f"]  # 14
    pull = np.minimum((values["alpha_b"] * np.abs(surplus)) ** values["beta_b"], 50)
    factor = for_fishing * np.exp(np.sign(surplus) * pull)  # 13, 15
    tac = limited(factor * previous, previous, values)  # 16
    tac = unless_small(tac, previous, values["least_change"] * previous)
    return {
        "F over its target": f_ratio,
        "Factor on the last TAC": factor,
        TAC: np.clip(tac, *TAC_RANGE[area]),
    }


def advise(seen: Observations, area: int, values: Values) -> Steps:
    stocks = [_biomass(seen, *each) for each in zip(STOCK_INDICES, STOCK_BIOMASS, strict=True)]
    by_stock = np.dot(MIXING[area], stocks)
    by_area, catch = (
        _biomass(seen, AREA_INDICES[area], AREA_BIOMASS[area]),
        smoothed(seen.catch[area]),
    )
    return {
        "Biomass, from stock indices (t)": by_stock,
        "Biomass, from area indices (t)": by_area,
        "Smoothed catch (t)": catch,
        **adjust(np.array([by_stock, by_area]), catch, seen.previous[area], area, values),
    }


TC = ProcedureType(
    "tc",
    "Target rate (TC)",
    "It steers towards a fixed harvest rate on smoothed estimates of biomass",
    advise,
    {
        "east": ControlParameter("East target F", 0.06, 0.005, 0.5),
        "west": ControlParameter("West target F", 0.02, 0.002, 0.2),
        "alpha_f": ControlParameter("Share of the target F, alpha F", 1, 0.1, 2),
        "beta_f": ControlParameter("Response to F, beta F", 0.33, 0, 2),
        "alpha_b": ControlParameter("Response to biomass, alpha B", 0, 0, 2),
        "beta_b": ControlParameter("Its exponent, beta B", 1, 0.1, 4),
        "least_change": ControlParameter("Smallest change in TAC", 0.025, 0, 0.5),
        **change_limits(0.25, 0.25),
    },
    uses=tuple(name for names in (*STOCK_INDICES, *AREA_INDICES) for name in names),
)
