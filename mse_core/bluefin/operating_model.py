"""One conditioned operating model, with its reference points."""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from mse_core.bluefin import population
from mse_core.bluefin.calibration import BR_OVER_JANUARY, EXTRA_REMOVALS, reference_points
from mse_core.bluefin.conditioning import signals
from mse_core.bluefin.history import (
    KIND_OF,
    FittedPast,
    Parameters,
    Regime,
    curve_in,
    dynamic_unfished,
    log_deviations,
    regime_in,
    run_history,
)
from mse_core.bluefin.inputs import (
    FIRST_MANAGED,
    FIRST_YEAR,
    FITTED_YEARS,
    LAST_FITTED,
    STOCKS,
    Array,
    fit_name,
    fitted_values,
    past_indices,
    read_inputs,
)
from mse_core.bluefin.population import TunaBiology
from mse_core.equations import equilibrium_recruits

HORIZON = 50  # U_MSY gives Br = 1 in this year of management
RECENT_YEARS = 5


class OperatingModel(NamedTuple):
    """Its years run from 1965 to the horizon."""

    past: FittedPast
    regimes: list[Regime]  # [year]
    variability: Array  # [year, stock, 2] the SD and autocorrelation of log recruits
    catchability: Array  # [index]
    dynamic_unfished: Array  # [year, stock] spawning biomass
    msy_share: Array  # [stock] SSB_MSY / SSB0 under the regime of 2019
    u_msy: Array  # [stock] catch over total biomass
    last_deviation: Array  # [stock] of log recruits in 2019
    removed_per_catch: Array  # [area] what a projection kills for each ton that it reports

    @property
    def dynamic_msy(self) -> Array:
        """The spawning biomass on 1 January at which Br is 1."""
        return self.dynamic_unfished * self.msy_share / BR_OVER_JANUARY


@cache
def fitted_past(recruitment: str, level: str, scale: str) -> tuple[Parameters, FittedPast]:
    fit = fitted_values("conditioned")[fit_name(recruitment, level, scale)]
    parameters = Parameters(*(np.array(fit[name]) for name in Parameters._fields))
    return parameters, run_history(recruitment, level, parameters)


@cache
def operating_model(recruitment: str, level: str, scale: str) -> OperatingModel:
    parameters, past = fitted_past(recruitment, level, scale)
    years = range(FIRST_YEAR, FIRST_MANAGED + HORIZON)
    biology, regimes = past.biology, [regime_in(recruitment, parameters, year) for year in years]
    curves = ("steady",) * 2 if KIND_OF[recruitment] == "steady" else ("early", "late")
    table = read_inputs("biology")["variability"]
    variability = [
        [
            table[curves[int(curve)]][name]
            for name, curve in zip(STOCKS, curve_in(recruitment, year), strict=True)
        ]
        for year in years
    ]
    # Each stock meets the two areas' fisheries at their recent harvest rates.
    rates = past.wanted_rate[-RECENT_YEARS:].mean(axis=0)
    met = np.einsum("r,rsa,ra->sa", rates, biology.presence, population.selectivity_in(LAST_FITTED))
    met /= met.max(axis=1, keepdims=True)
    unfished = dynamic_unfished(biology, regimes)
    share, msy = np.transpose([_msy(biology, regimes[FITTED_YEARS - 1], met, s) for s in range(2)])
    at_msy = share * unfished[-1] / BR_OVER_JANUARY
    log_q = np.nanmean(np.log(past_indices("2022", FITTED_YEARS) / signals(past)), axis=0)
    # This is a calibration. ICCAT's stocks yield less, so a catch counts for more in proportion.
    excess_yield = msy / reference_points(recruitment, level, scale).msy
    return OperatingModel(
        past=past,
        regimes=regimes,
        variability=np.array(variability),
        catchability=np.exp(log_q),
        dynamic_unfished=unfished,
        msy_share=share,
        u_msy=np.array([_u_msy(past, regimes, met, at_msy[s], s) for s in range(2)]),
        last_deviation=log_deviations(recruitment, parameters)[-1],
        removed_per_catch=excess_yield * EXTRA_REMOVALS,
    )


def _msy(
    biology: TunaBiology, regime: Regime, selectivity: Array, stock: int
) -> tuple[float, float]:
    """Return the spawning biomass at MSY over the unfished, and MSY in metric tons."""
    h, unfished = (
        regime.steepness[stock],
        biology.mature_weight[stock] @ biology.unfished_per_recruit,
    )

    def equilibrium(rate: float) -> tuple[float, float]:
        """Spawning biomass over the unfished, and yield for each unfished recruit."""
        taken = rate * selectivity[stock]
        numbers = population.numbers_per_recruit(biology.half_survival**2 * (1 - taken))
        per_recruit = biology.mature_weight[stock] @ numbers / unfished
        recruits = equilibrium_recruits(per_recruit, h)
        caught = numbers * biology.half_survival * taken @ biology.weight[stock]
        return recruits * per_recruit, recruits * caught

    found = minimize_scalar(lambda u: -equilibrium(u)[1], bounds=(0, 0.9), options={"xatol": 1e-9})
    share, per_recruit = map(float, equilibrium(found.x))
    # Rounded, so that machines cannot differ.
    return round(share, 5), round(per_recruit * float(regime.unfished_recruits[stock]), 1)


def _u_msy(
    past: FittedPast, regimes: list[Regime], selectivity: Array, wanted: float, stock: int
) -> float:
    """The constant catch over total biomass that ends at `wanted`, with no deviations."""
    biology = past.biology

    def last_spawners(u: float) -> float:
        survivors, spawners = past.survivors, population.spawning_biomass(biology, past.numbers[-1])
        for regime in regimes[FITTED_YEARS:]:
            numbers = population.aged(survivors, regime.recruits(biology, spawners))
            spawners, alive = (
                population.spawning_biomass(biology, numbers),
                numbers * biology.half_survival,
            )
            rate = (
                u
                * (numbers * biology.weight).sum(axis=1)
                / (alive * selectivity * biology.weight).sum(axis=1)
            )
            taken = np.minimum(rate, population.HIGHEST_HARVEST_RATE)[:, None] * selectivity
            survivors = alive * (1 - taken) * biology.half_survival
        return float(spawners[stock])

    return round(brentq(lambda u: last_spawners(u) - wanted, 0, 0.6, xtol=1e-7), 5)
