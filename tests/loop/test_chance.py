"""Random streams, process noise and sampling."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from mse_core.loop.futures import lognormal_process
from mse_core.loop.observation import binomial_quantile, draw_ages
from mse_core.stocks.stock import Process
from mse_core.streams import Streams
from tests.support import world


def test_a_replicate_has_the_same_draws_in_any_block():
    whole = Streams(1, "world", range(20)).normal("purpose", 3, 2)
    np.testing.assert_array_equal(
        Streams(1, "world", range(7, 12)).normal("purpose", 3, 2), whole[7:12]
    )


def test_seeds_worlds_and_purposes_share_no_draws():
    keys = [(1, "a", "x"), (2, "a", "x"), (1, "b", "x"), (1, "a", "y")]
    draws = [Streams(seed, name, range(100)).uniform(purpose, 50) for seed, name, purpose in keys]
    assert len(np.unique(draws)) == np.size(draws)


def test_a_process_has_mean_one_and_the_stated_spread_and_memory():
    normals = Streams(1, "world", range(40_000)).normal("purpose", 6)
    values = lognormal_process(Process(sigma=0.5, autocorrelation=0.6), normals)
    np.testing.assert_allclose(values.mean(axis=0), 1, atol=0.01)
    np.testing.assert_allclose(np.log(values).std(axis=0), 0.5, atol=0.01)
    assert np.corrcoef(np.log(values[:, -2:].T))[0, 1] == pytest.approx(0.6, abs=0.015)


def test_totals_are_unbiased_and_catchability_wanders():
    _, futures = world("scup", replicates=4000)
    np.testing.assert_allclose(np.exp(futures.total_error).mean(axis=(0, 1)), 1, atol=0.01)
    assert np.log(futures.catchability[:, 35]).std() == pytest.approx(0.05 * 6, rel=0.05)


@given(st.integers(0, 2**32), st.integers(1, 1000), st.floats(0.0001, 0.9999))
def test_the_binomial_draw_is_the_exact_quantile(seed, size, chance):
    uniform = np.random.default_rng(seed).random()
    assert binomial_quantile(uniform, float(size), chance) == binom.ppf(uniform, size, chance)


def test_age_samples_are_multinomial():
    shares, counts = np.array([0.05, 0.6, 0.0, 0.25, 0.1]), np.zeros((4000, 5))
    for uniforms, sample in zip(np.random.default_rng(1).random(counts.shape), counts, strict=True):
        draw_ages(700 * shares, 50.0, uniforms, sample)
    assert (counts.sum(axis=1) == 50).all()
    np.testing.assert_allclose(counts.mean(axis=0), 50 * shares, atol=0.15)
    np.testing.assert_allclose(
        np.cov(counts.T), 50 * (np.diag(shares) - np.outer(shares, shares)), atol=0.6
    )
