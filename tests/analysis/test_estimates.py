"""Summaries and their Monte Carlo errors."""

import numpy as np
import pandas as pd
import pytest

from mse_core import Comparison, run, summarize
from mse_core.analysis.estimates import QUANTILES, estimate, gap_between
from tests.support import small

DRAWS = {
    "skewed": lambda random, shape: random.lognormal(0, 1, shape),
    "tied": lambda random, shape: random.binomial(30, random.beta(2, 5, shape)) / 30,
}


@pytest.mark.parametrize(
    "stream_keys", [["a"], ["a", "b"], ["a", "a"]], ids=["one", "pooled", "shared"]
)
@pytest.mark.parametrize("statistic", ["mean", "median"])
@pytest.mark.parametrize("kind", DRAWS)
def test_errors_match_the_spread_over_fresh_seeds(kind, statistic, stream_keys):
    random = np.random.default_rng(1)
    noise = {world: DRAWS[kind](random, (1500, 300)) for world in stream_keys}
    values = np.stack(
        [noise[world] + 0.2 * index for index, world in enumerate(stream_keys)], axis=1
    )
    found = pd.DataFrame(estimate(values, stream_keys, statistic))
    assert np.sqrt((found.se**2).mean()) == pytest.approx(found.value.std(), rel=0.25)
    truth = getattr(np, statistic)(values)
    assert ((found.low <= truth) & (truth <= found.high)).mean() > 0.92


@pytest.mark.parametrize("kind", DRAWS)
def test_the_gap_between_two_medians_has_the_error_that_fresh_seeds_show(kind):
    random = np.random.default_rng(2)
    first = DRAWS[kind](random, (400, 1, 300))
    second = np.where(random.random(first.shape) < 0.8, first, DRAWS[kind](random, first.shape))
    pairs = [zip(estimate(v, ["a"], "median"), v, strict=True) for v in (first, second)]
    gaps = pd.DataFrame(gap_between(one, two) for one, two in zip(*pairs, strict=True))
    assert np.sqrt((gaps.se**2).mean()) == pytest.approx(gaps.value.std(), rel=0.3)
    assert ((gaps.low <= 0) & (gaps.high >= 0)).mean() > 0.87


def test_errors_of_the_real_model_match_the_spread_over_fresh_seeds():
    runs = [summarize(run(small(seed=seed, replicates=64), use_cache=False)) for seed in range(150)]
    chosen = pd.concat(runs).query("option == 'alt4'").groupby("metric")
    ratios = chosen.se.mean() / chosen.value.std()
    assert (
        ratios[["catch_long", "catch_long_diff", "p_overfished", "avg_catch_change"]]
        .between(0.8, 1.25)
        .all()
    )


def test_equal_values_have_no_error_and_one_value_an_unknown_one():
    (tied,) = estimate(np.full((1, 1, 50), 0.3), ["a"], "median")
    (single,) = estimate(np.full((1, 1, 1), 0.3), ["a"], "median")
    (empty,) = estimate(np.full((1, 1, 5), np.nan), ["a"], "mean")
    assert (tied.value, tied.se, tied.sign) == (0.3, 0, 1)
    assert (single.value, np.isnan(single.se), single.sign) == (0.3, True, 0)
    assert (empty.n, np.isnan(empty.value)) == (0, True)


@pytest.mark.parametrize("by", [["option"], ["stock"], ["productivity", "assessment_error"]])
def test_the_summary_equals_pandas_on_the_replicates(by):
    factors = {"stock": ["scup", "butterfish"], "productivity": ["good", "poor"]}
    comparison = Comparison("control-rules", factors=factors, options=["alt2", "alt7"], by=by)
    results, keys = run(comparison), [*comparison.by, "option"]
    summary, grouped = (
        summarize(results).set_index(keys).sort_index(),
        results.scores().groupby(keys),
    )
    for metric in comparison.study.measured_metrics(comparison.scenarios):
        rows, scores = summary[summary.metric == metric.id], grouped[metric.id]
        np.testing.assert_allclose(rows.value, scores.agg(metric.statistic))
        np.testing.assert_allclose(
            rows.loc[:, "q05":"q95"], scores.quantile(list(QUANTILES)).unstack()
        )
        np.testing.assert_array_equal(rows.n, scores.size())
    own = summary.query("option == 'alt2' and metric == 'catch_long_diff'")
    assert not own.loc[:, "value":"q95"].any(axis=None)
