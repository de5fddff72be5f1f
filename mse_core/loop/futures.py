"""Drawing the futures that every rule will meet."""

from typing import NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import Future, Model
from mse_core.stocks.stock import Process, Variability
from mse_core.streams import Streams, autocorrelated


class Variation(NamedTuple):
    """How the world varies."""

    variability: Variability
    peak_ages: Array  # [fleet] scale the slide of each selectivity curve
    catchability: float
    catchability_step: float
    mortality_regime: float = 1.0  # multiplies mean M in the management years
    # [source] in half variances, added to the log of a total: -1 leaves its mean unbiased
    error_shift: Array | float = -1.0
    implementation_sigma: Array | float = 0.0  # [fleet]
    implementation_mean: float = 1.0


def lognormal_process(process: Process, normals: Array) -> Array:
    """exp(e - sigma^2 / 2), which has a mean of 1."""
    deviations = autocorrelated(process.sigma * normals, process.autocorrelation)
    return np.asarray(np.exp(deviations - process.sigma**2 / 2))


def draw_futures(model: Model, variation: Variation, streams: Streams, years: int) -> Future:
    """Arrays of doubles with the replicate first. The years of given recruits do not vary."""
    fixed_years, managed = len(model.history.recruits), len(model.history.fishing_mortality)
    fleets, ages = len(model.catch_setting.allocation), len(model.biology.catch_weight)

    def multipliers(purpose: str, process: Process, *shape: int) -> Array:
        values = np.ones((len(streams.replicates), years, *shape))
        normals = streams.normal(purpose, years - fixed_years, *shape)
        values[:, fixed_years:] = lognormal_process(process, normals)
        return values

    variability, sigma = variation.variability, model.sampling.sigma
    recruitment = multipliers("recruitment", variability.recruitment)
    natural_mortality = multipliers("natural mortality", variability.natural_mortality)
    natural_mortality[:, managed:] *= variation.mortality_regime
    slide = multipliers("selectivity", variability.selectivity, fleets)
    walk = np.cumsum(variation.catchability_step * streams.normal("catchability", years), axis=1)
    data_years, spread = years - model.sampling.first_year, variation.implementation_sigma
    implementation = np.exp(
        spread * streams.normal("implementation", years, fleets) - spread**2 / 2
    )
    numbers, recruits, f = (np.repeat([each], len(walk), axis=0) for each in model.history)
    return Future(
        initial_numbers=numbers,
        past_recruits=recruits,
        past_f=f,
        recruitment=recruitment,
        recruitment_above=recruitment,
        natural_mortality=natural_mortality,
        weight=np.ones_like(natural_mortality),
        selectivity_shift=variation.peak_ages * (slide - 1),
        catchability=variation.catchability * np.exp(walk - variation.catchability_step**2 / 2),
        implementation=variation.implementation_mean * implementation,
        total_error=sigma * streams.normal("totals", data_years, fleets + 1)
        + variation.error_shift * sigma**2 / 2,
        age_uniforms=streams.uniform("ages", data_years, fleets + 1, ages),
    )
