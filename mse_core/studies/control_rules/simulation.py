"""Wiring the study to the closed loop, and scoring what comes out."""

from collections.abc import Sequence

import numpy as np

from mse_core.errors import InputError
from mse_core.kernels.stages import Array
from mse_core.loop.configure import stock_model, stock_variation
from mse_core.loop.futures import draw_futures
from mse_core.loop.model import Future, Model, Rule
from mse_core.loop.running import Outcome, State, simulate
from mse_core.loop.schedule import assessment_year, has_committee
from mse_core.stocks.derived import curve_at
from mse_core.stocks.dynamics import caught_at_age
from mse_core.streams import Streams
from mse_core.studies.closed_loop import TINY, shared_scores, with_timing
from mse_core.studies.control_rules.conditions import (
    reference_points,
    with_assessment_choices,
)
from mse_core.studies.control_rules.metrics import (
    LONG_TERM_YEARS,
    SHORT_TERM_YEARS,
    YEARS,
)
from mse_core.studies.control_rules.practice import (
    as_committee,
    from_today,
    with_first_advice,
)
from mse_core.studies.control_rules.stock_of import (
    plan_years,
    stock_in,
)
from mse_core.studies.control_rules.stresses import NOISIER, apply_stress, scale_recruits, stress_of
from mse_core.studies.declarations import Records, Scenario, Study
from mse_core.studies.productivity import REGIMES
from mse_core.studies.records import make_records
from mse_core.studies.rules import ControlRule
from mse_core.studies.status import OVERFISHED_RATIO

WORST_ERROR = 3.0  # in the log of an OFL, so that a few extinct stocks cannot swamp the mean


def set_up(study: Study, scenario: Scenario, seed: int, replicates: range) -> tuple[Model, Future]:
    stock, (recruits, mortality) = stock_in(scenario), REGIMES[scenario["productivity"]]
    timing = {**scenario, "projections": study.own_level("projections", scenario)}
    model = with_assessment_choices(with_timing(stock_model(stock), timing), scenario)
    variation = stock_variation(stock, mortality_regime=mortality)
    streams = Streams(seed, study.stream_key(scenario), replicates)
    years = len(stock.history.recruits) + study.years
    if stock.management.practice == "report":
        futures = draw_futures(model, variation, streams, years)
    else:
        # New data err about the same middle as those already collected.
        model, variation = as_committee(model, stock), variation._replace(error_shift=0.0)
        futures = from_today(draw_futures(model, variation, streams, years), model, stock, streams)
    futures = scale_recruits(futures, np.full(study.years, recruits))
    return model, apply_stress(futures, scenario, streams)


def loop_rule(scenario: Scenario, model: Model, definition: ControlRule) -> Rule:
    stock = stock_in(scenario)
    if has_committee(model) and definition.HAS_CURVE:
        return with_first_advice(definition, stock)
    if definition.first_abcs:
        raise InputError("first_abcs", definition.first_abcs, "them only with practice=ssc")
    return definition.in_loop(stock.assumptions.ofl_cv)


def kept(state: State) -> dict[str, Array]:
    return {"rho": state.estimates.mohn_rho, "numbers": state.truth.numbers[-YEARS:]}


def true_catch_rates(model: Model, futures: Future, limits: Array) -> Array:
    """Return [replicate, year, age] the weight that the true limit F takes for each fish."""
    gear, table = model.gear, model.biology
    ages = np.arange(len(table.catch_weight), dtype=float) - futures.selectivity_shift[:, -YEARS:]
    selectivity = gear.fleet_shapes[0] * curve_at(gear.fleet_curves[0], ages) / gear.fleet_peaks[0]
    natural = table.natural_mortality * futures.natural_mortality[:, -YEARS:, None]
    weight = table.catch_weight * futures.weight[:, -YEARS:, None]
    return caught_at_age(weight, natural, limits[:, None] * selectivity)


def ofl_error(model: Model, outcome: Outcome, true_rates: Array) -> Array:
    """Return the root mean square of log(OFL / true OFL), over the simulated assessments' years."""
    later = slice(min(assessment_year(model, 1) - assessment_year(model, 0) + 1, YEARS - 1), None)
    true_ofl = np.einsum("rya,rya->ry", outcome.extras["numbers"], true_rates)
    errors = np.log(np.maximum(outcome.ofl, TINY)) - np.log(np.maximum(true_ofl, TINY))
    return np.asarray(np.sqrt((errors[:, later].clip(-WORST_ERROR, WORST_ERROR) ** 2).mean(axis=1)))


def simulate_scenario(
    study: Study,
    scenario: Scenario,
    definitions: Sequence[ControlRule],
    seed: int,
    replicates: range,
) -> list[Records]:
    model, futures = set_up(study, scenario, seed, replicates)
    rules = [loop_rule(scenario, model, definition) for definition in definitions]
    outcomes = simulate(model, rules, futures, kept)
    limits, targets = reference_points(stock_in(scenario), scenario)
    records = [score(study, scenario, model, each, limits, targets) for each in outcomes]
    if has_committee(model) or stress_of(scenario)[0] == NOISIER:
        rates = true_catch_rates(model, futures, limits)
        for each, outcome in zip(records, outcomes, strict=True):
            assessed = outcome._replace(
                ofl=outcome.ofl - (stock_in(scenario).assumptions.outside_catch or 0)
            )
            each["ofl_error"] = ofl_error(model, assessed, rates)
    return records


def score(
    study: Study, scenario: Scenario, model: Model, outcome: Outcome, limits: Array, targets: Array
) -> Records:
    stock = stock_in(scenario)
    catch = outcome.catch.sum(axis=2)
    biomass_ratio = outcome.spawning_biomass / targets
    f_ratio = outcome.fishing_mortality.sum(axis=2) / limits
    rebuilt = np.logical_or.accumulate(biomass_ratio >= 1, axis=1)
    first, last = (year - stock.history.last_year for year in plan_years(stock))
    in_time, wait = rebuilt[:, : max(last, 0)].any(axis=1), (~rebuilt).sum(axis=1)
    if has_committee(model):  # as the regulations have it; the report's count stays as it was
        in_time = biomass_ratio[:, min(max(last, 1), YEARS) - 1] >= 1
        wait = np.maximum(wait + 2 - first, 1)

    fitted = outcome.converged > 0
    rho = np.where(fitted, outcome.extras["rho"], 0).sum(axis=1) / np.maximum(fitted.sum(axis=1), 1)
    error = np.where(fitted, outcome.estimated_biomass / outcome.assessed_biomass - 1, 0.0)
    larger = np.maximum(np.maximum(catch[:, 1:], catch[:, :-1]), TINY)

    scores = {
        "catch_short": catch[:, :SHORT_TERM_YEARS].mean(axis=1),
        "catch_long": catch[:, -LONG_TERM_YEARS:].mean(axis=1),
        "max_catch_change": (np.abs(np.diff(catch, axis=1)) / larger).max(axis=1),
        **shared_scores(outcome),
        "failed_fits": (~fitted & (model.schedule.skipped[: fitted.shape[1]] == 0)).sum(axis=1),
        "p_rebuilt": in_time,
        "rebuilding_years": wait,
        "ofl_error": np.full(len(catch), np.nan),
        "mohn_rho": rho if model.schedule.peels else np.full(len(rho), np.nan),
        "p_overfishing": (f_ratio > 1).mean(axis=1),
        "p_overfished": (biomass_ratio < OVERFISHED_RATIO).any(axis=1),
        "p_closure": (outcome.abc == 0).any(axis=1),
        "ssb_ratio_long": biomass_ratio[:, -LONG_TERM_YEARS:].mean(axis=1),
        "biomass_error": error.sum(axis=1) / np.maximum(fitted.sum(axis=1), 1),
    }
    trajectories = {"ssb_ratio": biomass_ratio, "catch": catch, "f_ratio": f_ratio}
    return make_records(study, scores, trajectories | {"abc": outcome.abc, "ofl": outcome.ofl})
