"""The bluefin procedures, operating models and statistics."""

import itertools

import numpy as np
import pytest

from mse_core import STUDIES, Comparison, InputError, run, summarize
from mse_core.analysis.estimates import estimate
from mse_core.analysis.validation import agreement, beside_published
from mse_core.bluefin import calibration, conditioning, inputs, population, training
from mse_core.bluefin.inputs import FIRST_YEAR, FITTED_YEARS, PAST_YEARS, fitted_values, indices
from mse_core.bluefin.managed_years import draw_futures
from mse_core.bluefin.observations import Observations, real_observations, smoothed
from mse_core.bluefin.operating_model import operating_model
from mse_core.bluefin.procedures import dfo_indicator, tc
from mse_core.bluefin.procedures.all_procedures import PROCEDURE_TYPES
from mse_core.bluefin.years import Futures
from mse_core.streams import Streams
from mse_core.studies.bluefin.options import Procedure
from mse_core.studies.bluefin.simulation import project_under
from mse_core.studies.bluefin.study import TUNINGS
from mse_ui.web.drawing import draw
from tests.support import ROOT

BLUEFIN = STUDIES["bluefin"]
MODELS = list(itertools.product(inputs.RECRUITMENT, inputs.BIOLOGY, inputs.SCALE))


def values(kind, **changes):
    return {
        key: parameter.default for key, parameter in PROCEDURE_TYPES[kind].parameters.items()
    } | changes


def steps(kind, area, seen=None, **changes):
    found = PROCEDURE_TYPES[kind].advise(seen or real_observations(), area, values(kind, **changes))
    return [float(each[0]) for each in found.values()]


def trending(last_years, previous=(36_000.0, 2726.0), year=2023):
    """The real data, with every index's last years times these factors."""
    real = real_observations()
    factors = np.r_[np.ones(real.catch[0].shape[1] - len(last_years)), last_years]
    indices = {name: each * factors for name, each in real.indices.items()}
    return Observations(year, indices, real.catch, tuple(np.array([each]) for each in previous))


# Each step to the TAC of 2023, East and then West, from an independent calculation.
WORKED = {
    "br": (
        [1.36074, 1.49855, 39645.7, 0.0549934, 0.109987, 0.2, 39645.7],
        [1.11717, 1.59436, 3353.79, 0.2, 0.2, 3271.2],
    ),
    "ea": ([1.01779, 36640.4, 36640.4], [0.854456, 2329.25, 2329.25]),
    "tn": ([0.935418, 34837.5, 34837.5], [1.04401, 2785.99, 2785.99]),
    "lw": ([1.03866, 0.676649, 30875.6, 30875.6], [1.07929, 0.881958, 2673.18, 2673.18]),
    "pw": ([1.03866, 0.676649, 0.75, 18269.5, 25200], [0.969133, 0.99146, 1, 2641.86, 2641.86]),
    "dfo_f01": (
        [0.329482, 0.333652, 0.336866, 0.25, 133199, 45600],
        [0.326977, 0.380463, 0.29256, 0.22, 1842.94, 1819.17],
    ),
    "dfo_indicator": ([1.30358, 0.538374, 36000, 36000], [1.12171, 3.32159, 2726, 2726]),
    "adopted": (
        [1.3471, 1.42381, 45728.8, 40573.9, 40573.9, 40573.9],
        [1.17225, 1.69271, 2654.32, 2689.92, 2689.92, 2726],
    ),
}


@pytest.mark.parametrize("kind", WORKED)
def test_each_step_to_the_first_tac(kind):
    changes = {"east": 0.5, "west": 0.5, "k2_over_k1": 4} if kind == "tn" else {}
    for area, expected in enumerate(WORKED[kind]):
        assert steps(kind, area, **changes) == pytest.approx(expected, rel=1e-5)


def test_the_adopted_procedure_gives_the_published_tacs():
    assert [round(steps("adopted", area)[-2], -1) for area in range(2)] == [40_570, 2690]


@pytest.mark.parametrize(
    ("area", "biomasses", "catch", "previous", "changes", "tac"),
    [
        (0, (900e3, 700e3), 36_000, 36_000, {}, 39179.8),
        (1, (70e3, 130e3), 2350, 2726, {}, 2533.86),
        (0, (620e3, 620e3), 36_000, 36_000, {}, 36_000),  # too small a change
        (0, (9e6, 9e6), 36_000, 36_000, {}, 45_000),
        (0, (9e6, 9e6), 36_000, 79_000, {}, 80_000),
        (0, (1e3, 1e3), 36_000, 36_000, {}, 27_000),
        (1, (1e3, 1e3), 2350, 510, {}, 500),
        (0, (880e3, 880e3), 1, 36_000, {"beta_f": 0, "alpha_b": 1}, 36_000 * np.exp(0.1)),
        (0, (720e3, 720e3), 1, 36_000, {"beta_f": 0, "alpha_b": 1}, 36_000 * np.exp(-0.1)),
    ],
)
def test_each_branch_of_tc(area, biomasses, catch, previous, changes, tac):
    inputs = np.array(biomasses)[:, None], np.array([catch]), np.array([previous])
    assert list(tc.adjust(*inputs, area, values("tc", **changes)).values())[-1] == pytest.approx(
        tac, rel=1e-5
    )


UP, DOWN = [3, 6, 9], [0.01] * 3


@pytest.mark.parametrize(
    ("kind", "area", "seen", "tac"),
    [
        ("br", 0, trending(UP), 43_200),
        ("br", 0, trending(UP, (54_000, 1)), 55_000),
        ("br", 0, trending([9, 3, 1, 0.6]), 36_000),  # high, but falling
        ("br", 0, trending(DOWN), 25_200),
        ("ea", 0, trending(UP), 43_200),
        ("ea", 0, trending(DOWN), 28_800),
        ("tn", 0, trending(UP), 43_200),
        ("tn", 0, trending(DOWN), 25_200),
        ("lw", 0, trending([1, 50, 50]), 43_200),
        ("lw", 0, trending([1, 0.01, 0.01]), 25_200),
        ("pw", 0, trending([1, 50, 50]), 43_200),
        ("adopted", 0, trending(DOWN), 32_400),
        ("adopted", 0, trending(DOWN, year=2024), 23_400),
        ("adopted", 0, trending(UP), 43_200),
        ("dfo_f01", 0, trending([1e-6] * 3), 21_612),
        ("dfo_indicator", 0, trending(DOWN), 25_200),
    ],
)
def test_the_limits_on_change(kind, area, seen, tac):
    assert steps(kind, area, seen)[-1] == pytest.approx(tac, rel=1e-4)


def test_br_falls_as_a_parabola_below_its_threshold_and_its_cut_deepens():
    then, now, raw, _, cut, _ = steps("br", 1, trending([0.5] * 3))
    assert raw == pytest.approx(2350 / then * now**2)
    assert cut == pytest.approx(0.2 + 0.2 * (1 - now / then))


def test_f01_falls_back_when_every_index_is_at_its_lowest():
    real = real_observations()
    lowest = {n: np.c_[each[:, :-3], np.full((1, 3), 2.0**-20)] for n, each in real.indices.items()}
    assert steps("dfo_f01", 0, Observations(2023, lowest, real.catch, real.previous))[3] == 0.2


def test_each_branch_of_the_indicator():
    ratio, gap = np.array([1.2, 1.2, 1.2, 0.9, 0.9]), np.array([1, 1.5, 2, 2, 1.5])
    for area, falling in enumerate((1.072, 1.05)):
        expected = [1, 1.05, 1, 0.9 * falling, 0.9 * 0.9648]
        assert dfo_indicator.factor(ratio, gap, area) == pytest.approx(expected)


def test_each_branch_of_ai():
    biomass = steps("ai", 0)[0]

    def tac(wanted, previous=36_000):
        return steps("ai", 0, trending([1], (previous, 1)), east=wanted / biomass)[-1]

    assert [tac(40e3), tac(37e3), tac(9e4), tac(1e3)] == pytest.approx([40e3, 36e3, 45e3, 23_400])
    assert [tac(9e4, 49e3), tac(1e3, 11e3)] == [50e3, 10e3]


def test_the_smoother_follows_a_curve_through_missing_years():
    curve = np.exp(0.1 * np.arange(30.0) - 0.002 * np.arange(30.0) ** 2)[None]
    assert smoothed(np.where(np.arange(30) % 4 == 2, np.nan, curve)) == pytest.approx(curve[0, -1])


@pytest.mark.parametrize("kind", [k for k in PROCEDURE_TYPES if PROCEDURE_TYPES[k].uses])
def test_no_procedure_sees_data_early(kind):
    model, futures = operating_model("1", "A", "--"), draw_futures(Streams(1, "w", range(8)), 14)
    shocked = futures.observation.copy()
    shocked[:, 2028 - FIRST_YEAR - FITTED_YEARS :] -= 3
    usual, after = (
        project_under(model, each, Procedure(kind), "pgk60").tacs[:, PAST_YEARS:]
        for each in (futures, Futures(futures.recruitment, shocked))
    )
    assert (usual != after).any(axis=(0, 2)).argmax() == 2031 - 2023  # 2029 sees only to 2027


def test_the_last_catch_that_a_procedure_sees_is_its_tac():
    assert real_observations().catch[0][0, -2:].tolist() == [35_048, 36_000]


@pytest.mark.parametrize("name", MODELS, ids=" ".join)
def test_each_model_starts_sound_conserves_catch_and_recovers_without_fishing(name):
    model = operating_model(*name)
    start = population.spawning_biomass(model.past.biology, model.past.numbers[-1])
    assert (start > [3e5, 4e3]).all()
    official, then = calibration.reference_points(*name), 2016 - FIRST_YEAR
    anchored = population.spawning_biomass(model.past.biology, model.past.numbers[then])
    assert anchored == pytest.approx(official.spawning_biomass, rel=0.06)
    assert model.dynamic_unfished[then] == pytest.approx(official.dynamic_unfished, rel=0.08)
    out = project_under(
        model,
        draw_futures(Streams(1, "w", range(8))),
        Procedure("constant", (("west", 9000),)),
        "pgk60",
    )
    np.testing.assert_allclose(
        out.catch[:, PAST_YEARS:] @ model.removed_per_catch, out.removals[:, PAST_YEARS:].sum(2)
    )
    calm = model._replace(variability=0 * model.variability)
    out = project_under(
        calm, draw_futures(Streams(1, "w", range(1)), 50), Procedure("zero"), "pgk60"
    )
    depletion = out.spawning_biomass[0] / model.dynamic_unfished
    assert (abs(1 - depletion[-1]) < 0.1).all()
    assert (abs(1 - depletion[-1]) < np.maximum(abs(1 - depletion[-20]), 0.005)).all()


def test_the_compiled_years_follow_the_plain_equations():
    model, futures = operating_model("3", "B", "--"), draw_futures(Streams(1, "w", range(4)))
    out = project_under(model, futures, Procedure("constant", (("west", 9000),)), "pgk60")
    biology, survivors = model.past.biology, model.past.survivors + np.zeros((4, 1, 1))
    spawners = population.spawning_biomass(biology, model.past.numbers[-1])
    sigma = model.variability[FITTED_YEARS - 1, :, 0]
    deviation, errors = model.last_deviation / sigma + sigma / 2, []
    for step, year in enumerate(range(FITTED_YEARS, out.catch.shape[1])):
        sigma, rho = model.variability[year].T
        deviation = rho * deviation + np.sqrt(1 - rho**2) * futures.recruitment[:, step]
        recruits = model.regimes[year].recruits(biology, spawners)
        numbers = population.aged(survivors, recruits * np.exp(sigma * deviation - sigma**2 / 2))
        spawners = population.spawning_biomass(biology, numbers)
        wanted = (out.tacs if year >= PAST_YEARS else out.catch)[:, year] * model.removed_per_catch
        survivors, removals, _ = population.fish(
            biology, numbers, population.selectivity_in(2019), wanted
        )
        signals = np.einsum("isa,fsa->fi", population.index_weights(biology), numbers)
        errors.append(np.log(out.observed[:, year] / (model.catchability * signals)))
        np.testing.assert_allclose(out.spawning_biomass[:, year], spawners, rtol=1e-8)
        np.testing.assert_allclose(out.removals[:, year], removals.sum(axis=1), rtol=1e-8)
    sigma, rho = np.array([[i["sigma"], i["autocorrelation"]] for i in indices().values()]).T
    fresh = sigma * np.sqrt(1 - rho**2) * futures.observation[:, 5]
    np.testing.assert_allclose(errors[5], rho * errors[4] + fresh, atol=1e-9)
    assert 1.9 < np.abs(futures.observation).max() < 1.96


def test_the_adopted_procedure_s_west_multiplier_falls_until_2030():
    def raw(area, year):
        seen = trending([1], year=year)
        indices = {name: np.ones((1, year - 1 - FIRST_YEAR)) for name in seen.indices}
        return steps("adopted", area, Observations(year, indices, seen.catch, seen.previous))[2]

    assert raw(1, 2029) / raw(1, 2023) == pytest.approx((0.81 - 6 * 0.032) / 0.81)
    assert raw(1, 2030) == raw(1, 2035) < raw(1, 2029)
    assert raw(0, 2027) == raw(0, 2030)


def test_what_is_said_of_the_agreement_with_iccat_holds():
    rows = beside_published(BLUEFIN, run)
    adopted = {
        row.metric.id: (row.simulated["adopted"].value, row.published["adopted"])
        for row in rows
        if "adopted" in row.published
    }
    for name in ("pgk_east", "pgk_west", "ld_east", "ld_west"):
        assert adopted[name][0] == pytest.approx(adopted[name][1], abs=0.07)
    assert np.divide(*adopted["avc30_west"]) == pytest.approx(1.09, abs=0.02)
    assert np.divide(*adopted["avc30_east"]) == pytest.approx(1.24, abs=0.03)
    assert np.isnan(agreement(rows).rank_correlation)
    [may] = (row for row in rows if (row.source, row.metric.id) == ("May 2022", "avc30_east"))
    assert sum(29_200 <= each < 31_250 for each in may.published.values()) == 6


@pytest.mark.parametrize(("row", "extra"), [("This product", 1.15), ("Without the sixth step", 1)])
def test_the_manual_s_figures_are_the_model_s(monkeypatch, row, extra):
    manual = " ".join((ROOT / "docs/bluefin.md").read_text(encoding="utf-8").split())
    monkeypatch.setattr("mse_core.bluefin.operating_model.EXTRA_REMOVALS", (extra, 1))
    monkeypatch.setattr(
        "mse_core.studies.bluefin.simulation.operating_model", operating_model.__wrapped__
    )
    results = run(Comparison("bluefin", options=["adopted"]), use_cache=False)
    scores = summarize(results).set_index("metric").value
    cells = [f"{scores.avc30_east / 1e3:.1f}, {scores.avc30_west / 1e3:.2f}"]
    cells += [f"{scores[f'{m}_east']:.2f}, {scores[f'{m}_west']:.2f}" for m in ("pgk", "ld")]
    assert f"| {row} | {' | '.join(cells)} |" in manual
    catches = summarize(results, by=["recruitment"]).query("metric == 'avc30_east'").value / 1e3
    assert extra == 1 or "takes {:.0f}, {:.0f} and {:.0f} kt".format(*catches) in manual
    fits = (fitted_values("network")[area]["r_squared"] for area in ("east", "west"))
    assert "R² is {:.2f} in the East and {:.2f} in".format(*fits) in manual


def test_a_pooled_catch_is_quoted_with_its_spread(mse):
    results = run(Comparison("bluefin", options=["adopted"], by=["recruitment"]))
    catches = summarize(results).query("metric == 'avc30_east'").value
    spread = f"{round(catches.min(), -3):,.0f} to {round(catches.max(), -3):,.0f}"
    drawn = draw(BLUEFIN, "?options=adopted", "", 900)
    printed = " ".join(mse("compare", "bluefin", "--options", "adopted")[1].split())
    assert "range by recruitment" in drawn["table"]
    assert spread in drawn["table"]
    assert f"{round(catches.max(), -3):,.0f}" in printed
    assert "by recruitment" not in draw(BLUEFIN, "?options=adopted&recruitment=1", "", 900)["table"]


def test_the_commands_remake_the_shipped_model():
    fit = conditioning.condition_one("1", "B", "-+")
    np.testing.assert_allclose(
        fit["unfished_recruits"],
        fitted_values("conditioned")["1 B -+"]["unfished_recruits"],
        rtol=0.01,
    )
    assert training.train(futures=8, epochs=200)["east"]["r_squared"] > 0.5


@pytest.mark.parametrize(("tuning", "tolerance"), [("pgk60", 0.05), ("br30", 0.1)])
def test_on_fresh_seeds_the_tuned_procedures_meet_their_targets(tuning, tolerance):
    results = run(Comparison("bluefin", factors={"tuning": tuning}))
    scores = summarize(results).set_index(["metric", "option"]).value
    tuned = [option.id for option in BLUEFIN.options if not option.yardstick]
    assert len(tuned) == 8
    for metric, target in TUNINGS[tuning]:
        assert scores[metric][tuned].to_numpy() == pytest.approx(target, abs=tolerance)
    every = results.scores().query("option == 'br'")
    assert scores["pgk_west", "br"] == pytest.approx(
        np.average(every.pgk_west, weights=every.weight)
    )
    low = np.quantile(every.ld_west, 0.15, weights=every.weight, method="inverted_cdf")
    assert scores["ld_west", "br"] == pytest.approx(low, abs=0.01)


@pytest.mark.parametrize("statistic", ["mean", "median", "q15"])
def test_weighted_errors_match_the_spread_over_fresh_seeds(statistic):
    draws = np.random.default_rng(2).normal(size=(600, 3, 380)) + np.array([[0], [1], [3]])
    found = estimate(draws, ["a", "b", "c"], statistic, np.array([0.7, 0.2, 0.1]))
    spread = np.std([each.value for each in found])
    assert np.mean([each.se for each in found]) == pytest.approx(spread, rel=0.12)


def test_a_function_is_a_procedure_and_is_never_served_from_another_s_cache():
    def scores(function):
        settings = {"custom": {"mine": {"function": function}}, "options": ["mine", "constant"]}
        return run(
            Comparison("bluefin", factors={"recruitment": "2"}, replicates=4, **settings)
        ).scores()

    same = scores(lambda seen: seen.previous).groupby("option").br30_west.sum()
    assert same["mine"] == same["constant"]
    assert scores(lambda seen: (0, 0)).query("option == 'mine'").avc30_east.max() == 0
    with pytest.raises(InputError, match="returns for 2023"):
        scores(lambda seen: (-1, 0))
