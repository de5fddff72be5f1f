"""The ABC never exceeds its OFL, and a closure is never averaged away."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import Comparison, run, summarize
from mse_core.loop.running import simulate
from mse_core.stocks.bundled import BUNDLED
from mse_core.studies.control_rules.simulation import loop_rule, set_up
from mse_ui.text.sentences import caveats
from tests.support import CONTROL_RULES, small

hundredths = st.integers(0, 200).map(lambda number: number / 100)
RULES = st.fixed_dictionaries(
    {
        "shape": st.sampled_from(["linear", "step"]),
        "points": st.dictionaries(
            hundredths, st.floats(0, 0.5) | st.just(0.5), min_size=1, max_size=5
        ).map(lambda points: sorted(points.items())),
    },
    optional={
        "constant_abc": st.booleans(),
        "change_limit": st.floats(0.01, 1),
        "closure": st.floats(0, 1),
    },
)
FACTORS = st.fixed_dictionaries(
    {
        name: st.sampled_from(list(CONTROL_RULES.column(name).levels))
        for name in ("stock", "productivity", "ofl_cv", "projections", "averaging", "interval")
    }
)


@given(FACTORS, RULES, st.integers(0, 1000), st.integers(0, 29))
def test_no_abc_is_above_its_ofl(factors, rule, seed, spoilt_year):
    comparison = small(factors=factors, custom={"a": rule}, options=["a"])
    model, futures = set_up(CONTROL_RULES, comparison.scenarios[0], seed, range(8))
    futures.total_error[0, spoilt_year - 31, 1] = np.nan  # every later fit of one future fails
    in_loop = loop_rule(comparison.scenarios[0], model, comparison.baseline.definition)
    (outcome,) = simulate(model, [in_loop], futures)
    assert np.isfinite(outcome.ofl).all()
    assert ((outcome.abc >= 0) & (outcome.abc <= outcome.ofl)).all()


@pytest.mark.parametrize("stock", BUNDLED)
def test_without_projections_the_ofl_is_held_with_its_abc(stock):
    factors = {"stock": stock, "projections": "no", "interval": 5, "practice": "report"}
    years = run(small(factors=factors, replicates=8)).trajectories()
    periods = years.groupby(["option", "replicate", (years.year - years.year.min()) // 5])
    assert (periods[["abc", "ofl"]].nunique() == 1).all(axis=None)
    assert (years.abc < years.ofl).all()


def test_averaging_leaves_closures_in():
    factors = {"productivity": "poor", "averaging": "all"}
    summary = summarize(run(small(factors=factors, options=["alt7"], replicates=400)))
    plain, averaged = summary.query("metric == 'p_closure'").value
    assert averaged >= plain > 0


def test_life_histories_say_that_their_averaging_can_exceed_the_ofl():
    averaged = Comparison("life-histories", factors={"averaging": "yes"})
    assert "can exceed the overfishing limit" in " ".join(caveats(averaged))
    assert "can exceed" not in " ".join(caveats(Comparison("life-histories")))
