"""Wiring the study to the closed loop, and scoring what comes out."""

from collections.abc import Sequence

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.configure import stock_model, stock_variation
from mse_core.loop.futures import draw_futures
from mse_core.loop.model import Future, Model, Rule
from mse_core.loop.simulation import Outcome, State, simulate
from mse_core.stocks.derived import simulated_past
from mse_core.streams import Streams
from mse_core.studies.closed_loop import TINY, shared_scores, with_timing
from mse_core.studies.control_rules.conditions import (
    apply_stress,
    reference_points,
    with_assessment_choices,
)
from mse_core.studies.control_rules.metrics import (
    LONG_TERM_YEARS,
    SHORT_TERM_YEARS,
)
from mse_core.studies.control_rules.practice import (
    as_committee,
    with_first_advice,
    with_uncertain_start,
)
from mse_core.studies.control_rules.stock_of import (
    practice_of,
    rebuilding_year,
    stock_of,
    with_report_swing,
)
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.productivity import REGIMES
from mse_core.studies.records import make_records
from mse_core.studies.rules import ControlRule
from mse_core.studies.status import OVERFISHED_RATIO


def model_and_futures(
    study: Study, scenario: Scenario, seed: int, replicates: range
) -> tuple[Model, Future, Streams]:
    """With the assessed past in every future."""
    stock = stock_of(scenario["stock"])
    if "selectivity_swing" in study.effective_levels(scenario):
        stock = with_report_swing(stock)
    model = with_assessment_choices(with_timing(stock_model(stock), scenario), scenario)
    variation = stock_variation(stock, *REGIMES[scenario["productivity"]])
    streams = Streams(seed, study.stream_key(scenario), replicates)
    futures = draw_futures(model, variation, streams, len(stock.history.recruits) + study.years)
    apply_stress(futures, scenario, streams)
    return model, futures, streams


def set_up(study: Study, scenario: Scenario, seed: int, replicates: range) -> tuple[Model, Future]:
    model, futures, streams = model_and_futures(study, scenario, seed, replicates)
    if practice_of(scenario) == "report":
        return model, futures
    stock = stock_of(scenario["stock"])
    return as_committee(model, stock), with_uncertain_start(futures, stock, streams)


def loop_rule(scenario: Scenario, model: Model, definition: ControlRule) -> Rule:
    ofl_cv = float(scenario["ofl_cv"])
    if not model.management.as_committee:
        return definition.in_loop(ofl_cv)
    return with_first_advice(definition, ofl_cv, stock_of(scenario["stock"]), model)


def mohn_rho(state: State) -> dict[str, Array]:
    return {"rho": state.estimates.mohn_rho}


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[ControlRule],
    seed: int,
    replicates: range,
) -> list[Records]:
    model, futures = set_up(study, scenario, seed, replicates)
    rules = [loop_rule(scenario, model, definition) for definition in definitions]
    outcomes = simulate(model, rules, futures, mohn_rho)
    points = reference_points(stock_of(scenario["stock"]), scenario)
    return [score(study, scenario, model, outcome, *points) for outcome in outcomes]


def score(
    study: Study, scenario: Scenario, model: Model, outcome: Outcome, limits: Array, targets: Array
) -> Records:
    stock, management = stock_of(scenario["stock"]), model.management
    catch = outcome.catch.sum(axis=2)
    biomass_ratio = outcome.spawning_biomass / targets
    f_ratio = outcome.fishing_mortality.sum(axis=2) / limits
    rebuilt = np.logical_or.accumulate(biomass_ratio >= 1, axis=1)
    deadline = max(rebuilding_year(scenario) - stock.history.last_year, 0)

    fitted = outcome.converged > 0
    rho = np.where(fitted, outcome.extras["rho"], 0).sum(axis=1) / np.maximum(fitted.sum(axis=1), 1)
    if management.as_committee:  # the first advice is the real assessment's
        outcome.estimated_biomass[:, 0] = simulated_past(stock)[0][-1]
    error = np.where(fitted, outcome.estimated_biomass / outcome.assessed_biomass - 1, 0.0)
    larger = np.maximum(np.maximum(catch[:, 1:], catch[:, :-1]), TINY)

    scores = {
        "catch_short": catch[:, :SHORT_TERM_YEARS].mean(axis=1),
        "catch_long": catch[:, -LONG_TERM_YEARS:].mean(axis=1),
        "max_catch_change": (np.abs(np.diff(catch, axis=1)) / larger).max(axis=1),
        **shared_scores(outcome),
        "failed_fits": (~fitted & (management.skipped == 0)).sum(axis=1),
        "p_rebuilt": rebuilt[:, :deadline].any(axis=1),
        "rebuilding_years": (~rebuilt).sum(axis=1),
        "mohn_rho": rho if management.peels else np.full(len(rho), np.nan),
        "p_overfishing": (f_ratio > 1).mean(axis=1),
        "p_overfished": (biomass_ratio < OVERFISHED_RATIO).any(axis=1),
        "p_closure": (outcome.abc == 0).any(axis=1),
        "ssb_ratio_long": biomass_ratio[:, -LONG_TERM_YEARS:].mean(axis=1),
        "biomass_error": error.sum(axis=1) / np.maximum(fitted.sum(axis=1), 1),
    }
    trajectories = {"ssb_ratio": biomass_ratio, "catch": catch, "f_ratio": f_ratio}
    return make_records(study, scores, trajectories | {"abc": outcome.abc, "ofl": outcome.ofl})
