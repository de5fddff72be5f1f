"""Setting the loop up for an assessed stock or a generic one."""

import numpy as np

from mse_core.loop.futures import Variation
from mse_core.loop.model import CatchSetting, Gear, KnownPast, Model, References, Sampling, Schedule
from mse_core.stocks.derived import curve_at_age, derive
from mse_core.stocks.dynamics import Vector, life_table, numbers_per_recruit
from mse_core.stocks.life_history import LifeHistory
from mse_core.stocks.recruitment import curve_model
from mse_core.stocks.stock import Stock

HIGH_F_LIMIT = 2.0  # above this, the bounds on F would hide overfishing, so they rise with it


def f_headroom(f_limit: float) -> float:
    return max(1.0, f_limit / HIGH_F_LIMIT)


def generic_model(
    fish: LifeHistory,
    past_f: Vector,
    sampling: Sampling,
    schedule: Schedule,
    references: References,
    catch_setting: CatchSetting,
) -> Model:
    """It starts unfished. The fleets have one selectivity, and share `past_f` like the ABC."""
    biology, fleets = fish.biology, len(catch_setting.allocation)
    recruits, curve = biology.unfished_recruits, fish.curve(fish.fishery)
    return Model(
        biology=life_table(biology),
        recruitment=curve_model(biology, recruits * fish.spawners_per_recruit(0), fish.first_age),
        gear=Gear(
            fleet_curves=np.array([curve] * fleets),
            fleet_peaks=np.full(fleets, curve_at_age(curve, len(biology.maturity)).max()),
            survey_curve=fish.curve(fish.survey),
            fleet_shapes=np.ones((fleets, len(biology.maturity))),
        ),
        sampling=sampling,
        history=KnownPast(
            initial_numbers=recruits * numbers_per_recruit(np.array(biology.natural_mortality)),
            recruits=np.array([recruits]),
            fishing_mortality=np.outer(past_f, catch_setting.allocation),
        ),
        schedule=schedule,
        references=references,
        catch_setting=catch_setting,
    )


def stock_model(stock: Stock) -> Model:
    derived = derive(stock)
    biology, monitoring = derived.biology, stock.monitoring
    curve = curve_at_age(derived.curve, len(biology.maturity))
    smooth = np.maximum(curve / curve.max(), 1e-100)
    return Model(
        biology=life_table(biology),
        recruitment=curve_model(biology, derived.unfished_biomass, biology.lag),
        gear=Gear(
            fleet_curves=np.array([derived.curve]),
            fleet_peaks=np.array([curve.max()]),
            fleet_shapes=np.array([np.maximum(derived.selectivity, 1e-100) / smooth]),
            # The stock counts recruits as age 1, and the loop as age 0.
            survey_curve=np.array(
                [monitoring.survey_midpoint - 1, np.log(monitoring.survey_width)]
            ),
        ),
        sampling=Sampling(
            sigma=np.array([monitoring.catch_sigma, monitoring.survey_sigma]),
            sample_size=np.array(
                [monitoring.catch_sample_size, monitoring.survey_sample_size], dtype=float
            ),
        ),
        history=KnownPast(
            initial_numbers=derived.initial_numbers,
            recruits=derived.recruits,
            fishing_mortality=derived.fishing_mortality.reshape(-1, 1).copy(),
        ),
        schedule=Schedule(stock.management.assessment_interval),
        references=References(
            spr_limit=stock.management.spr_limit or 0.0,
            f_limit=stock.management.f_limit or 0.0,
            f_headroom=f_headroom(derived.f_limit),
        ),
    )


def stock_variation(stock: Stock, mortality_regime: float = 1.0) -> Variation:
    return Variation(
        variability=stock.variability,
        peak_ages=np.array([stock.fishery.peak_age]),
        catchability=stock.monitoring.catchability,
        catchability_step=stock.monitoring.catchability_step,
        mortality_regime=mortality_regime,
    )
