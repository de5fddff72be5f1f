"""The paper's Table 3, as a configuration of the closed loop."""

from collections.abc import Sequence

import numpy as np

from mse_core.loop.configure import generic_model
from mse_core.loop.futures import Variation, draw_futures
from mse_core.loop.model import CatchSetting, Future, Model, References, Sampling, Schedule
from mse_core.loop.running import Outcome, simulate
from mse_core.stocks.life_history import LifeHistory
from mse_core.stocks.stock import DEFAULT_OFL_CV, Process, Variability
from mse_core.streams import Streams
from mse_core.studies.closed_loop import shared_scores, with_timing
from mse_core.studies.control_rules.metrics import (
    LONG_TERM_YEARS,
    SHORT_TERM_YEARS,
)
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.life_histories.fish import fish_of
from mse_core.studies.records import make_records
from mse_core.studies.rules import ControlRule
from mse_core.studies.status import OVERFISHED_RATIO

UNFISHED_YEARS = 50
RISING_YEARS = 15
HISTORY_YEARS = 80
DATA_YEARS = 20
PEAK_F = {"light": 0.5, "moderate": 1.0, "heavy": 2.5}  # over Fmsy
# The survey's sigma, fish aged a year, and the autocorrelation of M and of selectivity.
UNCERTAINTY = {"low": (0.29, 200.0, 0.3), "high": (0.63, 50.0, 0.9)}
CATCH_SIGMA = 0.15
MORTALITY_SIGMA = 0.15
SELECTIVITY_SIGMA = 0.1


def set_up(study: Study, scenario: Scenario, seed: int, replicates: range) -> tuple[Model, Future]:
    fish = fish_of(scenario)
    survey_sigma, sample_size, memory = UNCERTAINTY[scenario["assessment_uncertainty"]]
    rise = np.clip((np.arange(1, HISTORY_YEARS + 1) - UNFISHED_YEARS) / RISING_YEARS, 0, 1)
    model = generic_model(
        fish,
        rise * PEAK_F[scenario["exploitation"]] * fish.f_msy,
        Sampling(
            np.array([CATCH_SIGMA, survey_sigma]),
            np.full(2, sample_size),
            HISTORY_YEARS - DATA_YEARS,
        ),
        Schedule(interval=2),
        References(fish.spr_limit, recruit_years=10),
        CatchSetting(plain_averaging=True),
    )
    variability = Variability(
        recruitment=Process(
            sigma=float(scenario["sigma_r"]), autocorrelation=float(scenario["rho_r"])
        ),
        natural_mortality=Process(sigma=MORTALITY_SIGMA, autocorrelation=memory),
        selectivity=Process(sigma=SELECTIVITY_SIGMA, autocorrelation=memory),
    )
    variation = Variation(variability, np.array([fish.fishery[0]]), 5e-5, catchability_step=0.05)
    streams = Streams(seed, study.stream_key(scenario), replicates)
    return with_timing(model, scenario), draw_futures(
        model, variation, streams, HISTORY_YEARS + study.years
    )


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[ControlRule],
    seed: int,
    replicates: range,
) -> list[Records]:
    model, futures = set_up(study, scenario, seed, replicates)
    rules = [definition.in_loop(DEFAULT_OFL_CV) for definition in definitions]
    outcomes = simulate(
        model,
        rules,
        futures,
        lambda state: {"recruits": state.truth.numbers[-study.years - DATA_YEARS :, 0]},
    )
    return [score(study, fish_of(scenario), outcome) for outcome in outcomes]


def score(study: Study, fish: LifeHistory, outcome: Outcome) -> Records:
    msy_biomass, msy = fish.equilibrium(fish.f_msy)
    catch, f_ratio = outcome.catch[..., 0] / msy, outcome.fishing_mortality[..., 0] / fish.f_limit

    # The true target is found as the assessment's is, but from the true recruits so far.
    recruits = outcome.extras["recruits"]
    so_far = np.cumsum(recruits, axis=1) / np.arange(1, recruits.shape[1] + 1)
    target = fish.spawners_per_recruit(fish.f_limit) * so_far[:, DATA_YEARS - 1 : -1]
    status = outcome.spawning_biomass / target
    overfished, rebuilt, overfishing = status < OVERFISHED_RATIO, status >= 1, f_ratio > 1
    bad_years = overfishing.sum(axis=1)

    scores = {
        "catch_short_ratio": catch[:, :SHORT_TERM_YEARS].mean(axis=1),
        "catch_long_ratio": catch[:, -LONG_TERM_YEARS:].mean(axis=1),
        "p_overfishing": overfishing.mean(axis=1),
        "overfishing_magnitude": (f_ratio * overfishing).sum(axis=1)
        / np.where(bad_years, bad_years, np.nan),
        "years_overfished": overfished.mean(axis=1),
        "years_overfished_healthy": np.where(overfished[:, 0], np.nan, overfished.mean(axis=1)),
        "rebuilding_years": np.where(
            overfished[:, 0],
            np.where(rebuilt.any(axis=1), rebuilt.argmax(axis=1), study.years),
            np.nan,
        ),
        "ssb_ratio_long": outcome.spawning_biomass[:, -LONG_TERM_YEARS:].mean(axis=1) / msy_biomass,
        **shared_scores(outcome),
    }
    return make_records(study, scores, {"ssb_ratio": status, "catch": catch, "f_ratio": f_ratio})
