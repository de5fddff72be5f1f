"""Invariants of the closed loop."""

import os
import subprocess
import sys

import numpy as np
import pytest
from scipy.optimize import brentq

from mse_core.equations import spawning_biomass
from mse_core.kernels import lanes
from mse_core.loop.cycle import run_years
from mse_core.loop.model import Future
from mse_core.loop.population import recruit_and_age
from mse_core.loop.removals import slide_selectivity, take_catch
from mse_core.loop.running import make_state, simulate
from mse_core.stocks import derived, dynamics
from mse_core.stocks.bundled import BUNDLED, REPORT_STOCKS, bundled_stock
from tests.support import (
    CLOSED,
    RAMP,
    ROOT,
    finished_state,
    one_lane,
    plain_zeros,
    with_second_fleet,
    without_process_noise,
    world,
)


@pytest.mark.parametrize("stock_id", REPORT_STOCKS)
def test_the_history_ends_at_the_published_biomass(stock_id):
    model, futures = world(stock_id)
    biomass = lanes.unpack(finished_state(model, futures).truth.spawning_biomass)
    published = bundled_stock(stock_id).history.spawning_biomass
    np.testing.assert_allclose(biomass[:, len(published) - 1], published[-1], rtol=1e-10)


@pytest.mark.parametrize("share_of_limit", [0, 1])
@pytest.mark.parametrize("stock_id", BUNDLED[:6])
def test_a_constant_f_settles_at_its_equilibrium(stock_id, share_of_limit):
    stock = bundled_stock(stock_id)
    biology, known = stock.biology, derived.derive(stock)
    f = share_of_limit * known.f_limit

    def constant(model):
        history = model.history._replace(
            fishing_mortality=np.full((300, 1), f), recruits=known.recruits[:1]
        )
        return model._replace(history=history)

    model, futures = world(stock_id, years=0, change=constant)
    final = one_lane(finished_state(model, without_process_noise(futures)).truth).spawning_biomass[
        -1
    ]

    h, r0, s0 = biology.steepness, biology.unfished_recruits, known.unfished_biomass
    per_recruit = dynamics.spawners_per_recruit(biology, known.selectivity, f)
    expected = brentq(
        lambda s: per_recruit * 4 * h * r0 * s / (s0 * (1 - h) + s * (5 * h - 1)) - s, 1, 2 * s0
    )
    assert final == pytest.approx(expected, rel=1e-6)
    assert final == pytest.approx(s0, rel=1e-6) if f == 0 else 0.1 * s0 < final < 0.7 * s0


@pytest.mark.parametrize("abc", [0.0, 5.0, 20_000.0, 1e9])
def test_two_fleets_land_their_shares_under_one_total_mortality(abc):
    model, futures = world("scup", change=with_second_fleet)
    future, year = Future(*(draws[0] for draws in futures)), len(model.history.recruits)
    truth = one_lane(finished_state(model, futures).truth)
    recruit_and_age(model, future, truth, year)
    slide_selectivity(model, future, truth, year)
    take_catch(model, future, truth, year, abc)

    f = truth.fishing_mortality[year][:, None] * truth.selectivity
    z = model.biology.natural_mortality * future.natural_mortality[year] + f.sum(axis=0)
    catch = (f / z * (1 - np.exp(-z)) * truth.numbers[year]) @ model.biology.catch_weight
    biomass = truth.numbers[year] @ model.biology.catch_weight
    np.testing.assert_allclose(catch, catch.sum() * np.array([0.6, 0.4]), rtol=1e-9)
    assert truth.capped[year] == (abc > biomass)
    assert catch.sum() < biomass if abc > biomass else catch.sum() == pytest.approx(abc, rel=1e-9)
    assert spawning_biomass(model.biology, truth.numbers[year], z) > 0


@pytest.mark.parametrize("stock_id", BUNDLED)
def test_the_abc_is_caught_unless_a_cap_is_counted(stock_id):
    model, futures = world(stock_id, replicates=64, years=30)
    (outcome,) = simulate(model, [RAMP], futures)
    catch, capped = outcome.catch[..., 0], outcome.capped > 0
    np.testing.assert_allclose(catch[~capped], outcome.abc[~capped], rtol=1e-9)
    assert (catch[capped] < outcome.abc[capped]).all()


def test_closure_and_collapse_stay_finite():
    model, futures = world("butterfish", years=30)
    futures.recruitment[:4, len(model.history.recruits) + 3 :] *= 1e-3
    closed, fished = simulate(model, [CLOSED, RAMP], futures)
    assert not closed.catch.any()
    assert closed.converged[4:].all()
    assert fished.spawning_biomass[:4, -1].max() < 1
    for outcome in (closed, fished):
        assert np.isfinite([outcome.spawning_biomass, outcome.abc, outcome.catch[..., 0]]).all()


def test_a_shock_cannot_change_advice_before_the_next_assessment():
    model, futures = world("summer_flounder")
    (calm,) = simulate(model, [RAMP], futures)
    futures.natural_mortality[:, len(model.history.recruits) + 4] *= 4
    (shocked,) = simulate(model, [RAMP], futures)
    np.testing.assert_array_equal(shocked.abc[:, :6], calm.abc[:, :6])
    assert (shocked.abc[:, 6] != calm.abc[:, 6]).all()


def test_noise_does_not_depend_on_the_advice_timing():
    def slower(model):
        return model._replace(schedule=model.schedule._replace(interval=5))

    for usual, other in zip(world("scup")[1], world("scup", change=slower)[1], strict=True):
        np.testing.assert_array_equal(usual, other)


def test_lanes_match_the_same_source_run_as_plain_python():
    model, futures = world("butterfish", years=7)
    years = futures.recruitment.shape[1]
    plain = make_state(model, years, plain_zeros)
    run_years.py_func(model, RAMP, Future(*(draws[5] for draws in futures)), *plain, 0, years)
    state = finished_state(model, futures)
    for name in ("truth", "estimates", "advice"):
        for ours, theirs in zip(
            one_lane(getattr(state, name), 5), getattr(plain, name), strict=True
        ):
            np.testing.assert_allclose(ours, theirs, rtol=1e-8, atol=1e-9)


def test_a_generic_cpu_gives_the_shipped_results():
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    command = [sys.executable, "-m", "mse_ui", "precompute", "control-rules", "--check"]
    done = subprocess.run(command, env=generic, cwd=ROOT, capture_output=True, text=True)
    assert (done.returncode, done.stderr) == (0, "")
    assert "match" in done.stdout
