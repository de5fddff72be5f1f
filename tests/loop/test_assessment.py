"""The fit, held to a NumPy twin, to SciPy and to a known truth."""

import numpy as np
import pytest
from scipy.optimize import minimize

from mse_core import Comparison
from mse_core.kernels import lanes
from mse_core.loop.assessment.factorise import factorise
from mse_core.loop.assessment.gradient import find_gradient
from mse_core.loop.assessment.layout import recruits_slot
from mse_core.loop.assessment.likelihood import objective
from mse_core.loop.assessment.step import find_step
from mse_core.loop.assessment.workspace import make_workspace
from mse_core.loop.running import simulate
from mse_core.studies.control_rules.simulation import set_up
from tests.loop import twin
from tests.support import (
    CLOSED,
    CONTROL_RULES,
    RAMP,
    finished_state,
    one_lane,
    plain_zeros,
    with_second_fleet,
    without_process_noise,
    world,
)

CASES = {
    "dome": ("summer_flounder", lambda model: model),
    "logistic": ("butterfish", lambda model: model),
    "two fleets": ("scup", with_second_fleet),
}


def shortened(model, years):
    history = model.history
    kept = {name: getattr(history, name)[:years] for name in ("recruits", "fishing_mortality")}
    return model._replace(history=history._replace(**kept))


def last_fit(case, history, rule=RAMP):
    stock, change = CASES[case]
    model, futures = world(stock, years=4, change=lambda model: shortened(change(model), history))
    state = finished_state(model, futures, rule)
    years = history + model.schedule.interval
    parameters = lanes.unpack(state.estimates.parameters)[0, -1]
    return (
        model,
        one_lane(state.data),
        parameters[: recruits_slot(state.workspace.layout, years)],
        years,
    )


def away_from_the_optimum(case, rule=RAMP):
    model, data, fitted, years = last_fit(case, 5, rule)
    parameters = fitted + np.random.default_rng(1).normal(0, 0.2, len(fitted))
    parameters[-1 - 2 * (1 + len(model.gear.fleet_curves))] = 4.0  # one year's F is past its bound
    workspace = make_workspace(model, years, plain_zeros)
    value = objective(model, data, workspace.layout, workspace.prediction, parameters, years)
    find_gradient(model, data, workspace, parameters, years)
    return (parameters, model, data, years), workspace, value


@pytest.mark.parametrize("rule", [RAMP, CLOSED], ids=["open", "closed"])
@pytest.mark.parametrize("case", CASES)
def test_objective_and_gradient_match_the_twin(case, rule):
    problem, workspace, value = away_from_the_optimum(case, rule)
    assert value == pytest.approx(twin.objective(*problem), rel=1e-12)
    np.testing.assert_allclose(workspace.gradient, twin.gradient(*problem), rtol=1e-8, atol=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_the_sweep_solves_the_dense_scoring_equations(case):
    problem, workspace, _ = away_from_the_optimum(case)
    _, model, data, years = problem
    factorise(model, data, workspace, years)
    decrement = find_step(workspace, years)
    # In a closure log F has no information, and its step is 0.
    step = -np.linalg.pinv(twin.information(*problem)) @ twin.gradient(*problem)
    np.testing.assert_allclose(workspace.step, step, rtol=1e-6, atol=1e-8)
    assert decrement == pytest.approx(-step @ workspace.gradient, rel=1e-8)


@pytest.mark.parametrize("case", CASES)
def test_scipy_finds_the_same_optimum_from_elsewhere(case):
    model, data, fitted, years = last_fit(case, 10)
    start = fitted + np.random.default_rng(2).normal(0, 0.15, len(fitted))
    best = minimize(twin.objective, start, (model, data, years), "BFGS", twin.gradient, tol=1e-3)
    assert best.success
    assert twin.objective(fitted, model, data, years) == pytest.approx(best.fun, abs=0.01)


@pytest.mark.parametrize(
    ("stock", "fleets", "largest_error"),
    # Butterfish was so lightly fished that even good data say little of its size.
    [("summer_flounder", 1, 0.05), ("scup", 1, 0.05), ("scup", 2, 0.05), ("butterfish", 1, 0.15)],
)
def test_good_data_recover_the_truth(stock, fleets, largest_error):
    def precise(model):
        model = with_second_fleet(model) if fleets == 2 else model
        sigma, size = (np.full(fleets + 1, value) for value in (0.01, 1000.0))
        return model._replace(sampling=model.sampling._replace(sigma=sigma, sample_size=size))

    model, futures = world(stock, replicates=32, change=precise)
    (outcome,) = simulate(model, [RAMP], without_process_noise(futures))
    error = outcome.estimated_biomass / outcome.assessed_biomass - 1
    assert outcome.converged.all()
    assert abs(np.median(error[:, -1])) < 0.02
    assert np.abs(error[:, -1]).max() < largest_error


def test_a_fit_that_fails_is_counted_and_the_last_abc_stands():
    model, futures = world("scup")
    first = len(model.history.recruits)
    clean = simulate(model, [RAMP], futures)[0]
    futures.total_error[3, first + 3, 1] = np.nan
    (outcome,) = simulate(model, [RAMP], futures)
    assert outcome.converged[3].tolist() == [1, 1, 0, 0, 0]
    assert (outcome.abc[3, 4:] == outcome.abc[3, 3]).all()
    assert (outcome.ofl[3, 4:] == outcome.ofl[3, 3]).all()
    assert np.isfinite(outcome.catch).all()
    np.testing.assert_array_equal(np.delete(outcome.catch, 3, 0), np.delete(clean.catch, 3, 0))


def test_the_butterfish_fit_that_ran_to_an_f_of_thousands_is_bounded():
    (scenario,) = Comparison("control-rules", factors={"stock": "butterfish"}).scenarios
    model, futures = set_up(CONTROL_RULES, scenario, 1, range(912, 920))
    state = finished_state(model, futures, CONTROL_RULES.options[5].definition.in_loop(1.0))
    estimates = one_lane(state.estimates, 7)
    assert estimates.converged.all()
    assert estimates.terminal_f.max() < 6
    assert estimates.terminal_biomass.min() > 100


@pytest.mark.parametrize("error", [-9.0, 9.0])
def test_a_fit_that_ends_at_an_absurd_size_has_failed(error):
    """Every catch is reported 8,000 times too small or too large, which the model fits well."""
    model, futures = world("scup")
    futures.total_error[2, :, 0] += error
    (outcome,) = simulate(model, [RAMP], futures)
    assert outcome.converged[:, 0].tolist() == [1, 1, 0, 1, 1, 1, 1, 1]
    assert (outcome.abc <= outcome.ofl).all()
