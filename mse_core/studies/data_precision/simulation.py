"""The report's Table 2, as a configuration of the closed loop with two fleets."""

from collections.abc import Sequence

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.configure import generic_model
from mse_core.loop.futures import Variation, draw_futures
from mse_core.loop.model import CatchSetting, Future, Model, References, Rule, Sampling, Schedule
from mse_core.loop.running import Outcome, State, simulate
from mse_core.stocks.dynamics import caught_at_age
from mse_core.stocks.life_history import LifeHistory
from mse_core.stocks.stock import Process, Variability
from mse_core.streams import Streams
from mse_core.studies.closed_loop import shared_scores
from mse_core.studies.data_precision.metrics import DATA_YEARS, NEAR, YEARS
from mse_core.studies.data_precision.options import Precision
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.records import make_records
from mse_core.studies.rules.p_star import ofl_sigma as sigma_of
from mse_core.studies.status import OVERFISHED_RATIO

HISTORY_YEARS = 40
RISING_YEARS = 20
INTERVAL = 2
FISH = {
    "slow": LifeHistory(3, 15, 0.12, 105, 0.15, (4, 1), (5.5, 0.5), (3.5, 0.5), 0.45, 0.45),
    "medium": LifeHistory(1, 10, 0.2, 90, 0.25, (2.5, 0.5), (3.25, 0.5), (1.75, 0.5), 0.65, 0.4),
    "fast": LifeHistory(1, 7, 0.4, 50, 0.35, (1.25, 0.25), (2, 0.5), (1, 0.5), 0.85, 0.35),
}
TARGET_MARGIN = 0.05  # the ABC leaves this much more of the spawners per recruit than the limit
PEAK_F = {"light": 0.5, "moderate": 1.0, "heavy": 2.0}  # over the limit
ANGLERS = 1  # the second fleet
COMMERCIAL_PSE = 0.1
SURVEY_PSE = 0.25
SAMPLE_SIZE = 200.0
ANGLERS_SAMPLE_SIZE = {0.2: 200, 0.3: 185, 0.4: 170, 0.5: 155, 0.6: 140, 0.8: 130, 1.0: 120}
IMPLEMENTATION_CVS = (0.1, 0.2)
ERROR_SHIFT = {"mean_unbiased": -1.0, "median_unbiased": 0.0, "inflated": 1.0}
NO_BUFFER = Rule(np.zeros(1), np.array([0.5]), np.ones(1), True, 0.0)


def set_up(
    study: Study, scenario: Scenario, pse: float, seed: int, replicates: range
) -> tuple[Model, Future]:
    """Every PSE scales the same random draws."""
    fish, share = FISH[scenario["life_history"]], float(scenario["rec_share"])
    aged = round(np.interp(pse, list(ANGLERS_SAMPLE_SIZE), list(ANGLERS_SAMPLE_SIZE.values())))
    aged = aged if scenario["age_sample"] == "report" else int(scenario["age_sample"])
    rise = np.minimum(np.arange(1, HISTORY_YEARS + 1) / RISING_YEARS, 1)
    model = generic_model(
        fish,
        rise * PEAK_F[scenario["exploitation"]] * fish.f_limit,
        Sampling(
            sigma=np.array([sigma_of(each) for each in (COMMERCIAL_PSE, pse, SURVEY_PSE)]),
            sample_size=np.array([SAMPLE_SIZE, aged, SAMPLE_SIZE]),
            first_year=HISTORY_YEARS - DATA_YEARS,
        ),
        Schedule(INTERVAL),
        References(fish.spr_limit, spr_target=fish.spr_limit + TARGET_MARGIN),
        CatchSetting(np.array([1 - share, share]), projections=False, biomass_cap=0.6),
    )
    commercial_cv, anglers_cv = IMPLEMENTATION_CVS
    anglers_cv = pse if scenario["implementation_error"] == "with_pse" else anglers_cv
    shift = ERROR_SHIFT[scenario["catch_error"]]
    variation = Variation(
        Variability(
            recruitment=Process(sigma=0.77, autocorrelation=0),
            natural_mortality=Process(
                sigma=0.15 * (scenario["varying_m"] == "yes"), autocorrelation=0
            ),
            selectivity=Process(sigma=0, autocorrelation=0),
        ),
        peak_ages=np.zeros(2),
        catchability=5e-5,
        catchability_step=0.0,
        error_shift=np.array([shift, shift, -1.0]),
        implementation_sigma=np.array([sigma_of(commercial_cv), sigma_of(anglers_cv)]),
        implementation_mean=float(scenario["catch_target"]),
    )
    # One more year is run than is scored, so that the last data get their assessment.
    streams = Streams(seed, study.stream_key(scenario), replicates)
    return model, draw_futures(model, variation, streams, HISTORY_YEARS + YEARS + 1)


def watch(state: State) -> dict[str, Array]:
    truth, estimates = state.truth, state.estimates
    terminal, advised = (
        slice(start, start + YEARS + 1, INTERVAL) for start in (HISTORY_YEARS - 1, HISTORY_YEARS)
    )
    return {
        "true_recruits": truth.numbers[terminal, 0],
        "true_f": truth.fishing_mortality[terminal],
        "true_numbers": truth.numbers[advised],
        "true_biomass": truth.spawning_biomass[HISTORY_YEARS - DATA_YEARS : -1],
        "exploitable": truth.exploitable_biomass[HISTORY_YEARS:-1],
        "recruits": estimates.terminal_recruits,
        "f": estimates.terminal_f,
        "f_limit": estimates.f_limit,
        "ofl": state.advice.ofl[advised],
        "last_fit": state.workspace.prediction.numbers[: DATA_YEARS + YEARS],
    }


def simulate_scenario(
    study: Study, scenario: Scenario, definitions: Sequence[Precision], seed: int, replicates: range
) -> list[Records]:
    records = []
    for definition in definitions:
        model, futures = set_up(study, scenario, definition.pse, seed, replicates)
        (outcome,) = simulate(model, [NO_BUFFER], futures, watch)
        records.append(score(study, FISH[scenario["life_history"]], model, futures, outcome))
    return records


def score(
    study: Study, fish: LifeHistory, model: Model, futures: Future, outcome: Outcome
) -> Records:
    kept, fitted = outcome.extras, outcome.converged > 0
    mortality = fish.natural_mortality * futures.natural_mortality[:, HISTORY_YEARS::INTERVAL, None]
    true_ofl = (
        caught_at_age(kept["true_numbers"], mortality, fish.f_limit * fish.selectivity)
        * model.biology.catch_weight
    ).sum(axis=2)
    true_f, estimated_f = kept["true_f"].sum(axis=2), kept["f"].sum(axis=2)
    pairs = {
        "ssb": (outcome.estimated_biomass, outcome.assessed_biomass),
        "recruits": (kept["recruits"], kept["true_recruits"]),
        "ofl": (kept["ofl"], true_ofl),
        "f_rec": (kept["f"][..., ANGLERS], kept["true_f"][..., ANGLERS]),
        "f_total": (estimated_f, true_f),
    }

    def of_fits(statistic: str, values: Array) -> Array:
        """Over the assessments that converged."""
        return getattr(np.ma, statistic)(np.ma.array(values, float, mask=~fitted), axis=1).filled(
            np.nan
        )

    scores = shared_scores(outcome, YEARS)
    for name, (estimated, true) in pairs.items():
        error = estimated / true - 1
        scores[f"{name}_mre"], scores[f"{name}_mare"] = (
            of_fits("median", error),
            of_fits("median", abs(error)),
        )
        scores[f"{name}_within_20"] = of_fits("mean", abs(error) <= NEAR)
    declared, occurred = estimated_f > kept["f_limit"], true_f > fish.f_limit

    (msy_biomass, msy), biomass = fish.equilibrium(fish.f_msy), outcome.spawning_biomass[:, :YEARS]
    status, catch = (
        biomass / fish.equilibrium(fish.f_limit)[0],
        outcome.catch[:, :YEARS].sum(axis=2) / msy,
    )
    f_ratio = outcome.fishing_mortality[:, :YEARS].sum(axis=2) / fish.f_limit
    scores |= {
        "false_positive": of_fits("mean", declared & ~occurred),
        "false_negative": of_fits("mean", occurred & ~declared),
        "catch_ratio": catch.mean(axis=1),
        "ssb_ratio": biomass.mean(axis=1) / msy_biomass,
        "ssb_change": biomass[:, -1] / biomass[:, 0] - 1,
        "p_overfishing": (f_ratio > 1).mean(axis=1),
        "years_overfished": (status < OVERFISHED_RATIO).mean(axis=1),
        "abc_above_biomass": (outcome.abc[:, :YEARS] > kept["exploitable"]).mean(axis=1),
    }
    last_fit = (kept["last_fit"] * model.biology.mature_weight).sum(axis=2) / kept["true_biomass"]
    coded = {
        "status": status,
        "catch": catch,
        "f_ratio": f_ratio,
        "last_fit": np.nan_to_num(last_fit, posinf=0),
    }
    return make_records(study, scores, coded)
