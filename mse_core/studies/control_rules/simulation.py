"""Wiring the study to the closed loop, and scoring what comes out."""

from collections.abc import Sequence

import numpy as np

from mse_core.loop.configure import stock_model, stock_variation
from mse_core.loop.futures import draw_futures
from mse_core.loop.model import Future, Model
from mse_core.loop.simulation import Outcome, simulate
from mse_core.stocks.derived import derive
from mse_core.stocks.stock import Stock
from mse_core.streams import Streams
from mse_core.studies.closed_loop import TINY, shared_scores, with_timing
from mse_core.studies.control_rules.metrics import (
    LONG_TERM_YEARS,
    SHORT_TERM_YEARS,
)
from mse_core.studies.control_rules.stock_of import stock_of, with_report_swing
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.records import make_records
from mse_core.studies.rules import ControlRule
from mse_core.studies.status import OVERFISHED_RATIO

# Multipliers of mean recruitment and mean M. The assessment is not told of them.
REGIMES = {"average": (1.0, 1.0), "good": (1.25, 0.75), "poor": (0.75, 1.25)}


def set_up(study: Study, scenario: Scenario, seed: int, replicates: range) -> tuple[Model, Future]:
    stock = stock_of(scenario["stock"])
    if "selectivity_swing" in study.effective_levels(scenario):
        stock = with_report_swing(stock)
    model, variation = (
        stock_model(stock),
        stock_variation(stock, *REGIMES[scenario["productivity"]]),
    )
    model = with_timing(model, scenario)
    streams = Streams(seed, study.stream_key(scenario), replicates)
    return model, draw_futures(model, variation, streams, len(stock.history.recruits) + study.years)


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[ControlRule],
    seed: int,
    replicates: range,
) -> list[Records]:
    model, futures = set_up(study, scenario, seed, replicates)
    rules = [definition.in_loop(float(scenario["ofl_cv"])) for definition in definitions]
    stock = stock_of(scenario["stock"])
    return [score(study, stock, outcome) for outcome in simulate(model, rules, futures)]


def score(study: Study, stock: Stock, outcome: Outcome) -> Records:
    catch = outcome.catch.sum(axis=2)
    biomass_ratio = outcome.spawning_biomass / stock.management.target_biomass
    f_ratio = outcome.fishing_mortality.sum(axis=2) / derive(stock).f_limit

    fitted = outcome.converged > 0
    error = np.where(fitted, outcome.estimated_biomass / outcome.assessed_biomass - 1, 0.0)
    larger = np.maximum(np.maximum(catch[:, 1:], catch[:, :-1]), TINY)

    scores = {
        "catch_short": catch[:, :SHORT_TERM_YEARS].mean(axis=1),
        "catch_long": catch[:, -LONG_TERM_YEARS:].mean(axis=1),
        "max_catch_change": (np.abs(np.diff(catch, axis=1)) / larger).max(axis=1),
        **shared_scores(outcome),
        "p_overfishing": (f_ratio > 1).mean(axis=1),
        "p_overfished": (biomass_ratio < OVERFISHED_RATIO).any(axis=1),
        "p_closure": (outcome.abc == 0).any(axis=1),
        "ssb_ratio_long": biomass_ratio[:, -LONG_TERM_YEARS:].mean(axis=1),
        "biomass_error": error.sum(axis=1) / np.maximum(fitted.sum(axis=1), 1),
    }
    trajectories = {"ssb_ratio": biomass_ratio, "catch": catch, "f_ratio": f_ratio}
    return make_records(study, scores, trajectories | {"abc": outcome.abc, "ofl": outcome.ofl})
