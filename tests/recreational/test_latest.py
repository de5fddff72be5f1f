"""The start from the latest assessment, beside the survey and the Catch limits page."""

import numpy as np
import pytest

from mse_core import STUDIES, Comparison, InputError, project, run, summarize
from mse_core.recreational import calibration, latest, past_years
from mse_core.recreational.cycle import limit_multiplier
from mse_core.recreational.effort import kept_share
from mse_core.recreational.futures import draw_futures
from mse_core.recreational.inputs import INCHES, STATES, STOCK_ID, fitted, read_inputs, surveyed
from mse_core.recreational.regulations import built_in, real_rules
from mse_core.recreational.seasons import BagLimit
from mse_core.runs.plan import Plan
from mse_core.stocks.bundled import bundled_stock
from mse_core.streams import Streams
from mse_core.studies.recreational.simulation import world_of, years_under

STUDY, STOCK, NC = STUDIES["recreational"], bundled_stock(STOCK_ID), list(STATES).index("NC")
INCH = {"nj": {"start_from": "rules_2024", "states": {"NJ": {"min_inches": 17}}}}
ASSUMED = [
    {},
    {"ofl_cv": 1.5, "constant_abc": "no", "scale_newest": 0.5, "recreational_buffer": 0.1},
    {"rule": "alt7", "rho": 0.3, "catches_set": "2025=8763; 2026=12000"},
]


def from_today(options=("rules_2024",), factors=(), **more):
    factors = {"start": "latest", **dict(factors)}
    return Comparison("recreational", factors=factors, options=list(options), **more)


def scores(comparison):
    return summarize(run(comparison)).set_index(["option", "metric"]).value


def test_the_shipped_calibration_is_what_the_fit_gives():
    found = calibration.fit()
    assert found["growth"] == pytest.approx(fitted()["growth"], abs=2e-3)
    for state, own in fitted()["states"].items():
        for key, value in own.items():
            assert found["states"][state][key] == pytest.approx(value, abs=2e-3)


def test_fish_weigh_what_the_assessment_says_and_give_its_biomass():
    weights = latest.latest_biology().weight_at_age()
    assert weights[1:] == pytest.approx(STOCK.biology.catch_weight[1:], rel=0.09)
    assert past_years.assessed_biomass(2024) == pytest.approx(40_516, rel=0.1)


@pytest.mark.parametrize(("year", "millions"), [(2019, (2.38, 27.4)), (2022, (3.38, 25.6))])
def test_the_coast_s_catch_is_the_survey_s(year, millions):
    assert surveyed(year).sum(axis=1) / 1e6 == pytest.approx(millions, rel=0.01)
    assert past_years.assessed_catch(year).coastwide_errors(year) == pytest.approx([0, 0], abs=0.05)


def test_lengths_have_no_cliff_at_the_old_limit_and_keep_their_trophies():
    raw = np.array(read_inputs("anglers")["states"]["NJ"]["catch_at_length"], float)
    raw /= raw.sum()
    smooth, at_17 = calibration.smoothed(raw), list(INCHES).index(17)
    assert raw[at_17] / raw[at_17 + 1] > 3 > 1.7 > smooth[at_17] / smooth[at_17 + 1]
    assert (smooth.sum(), *smooth[INCHES >= 23]) == pytest.approx((1, *raw[INCHES >= 23]))


def test_some_legal_fish_are_released_or_some_short_ones_kept():
    near = (INCHES >= 15) & (INCHES <= 18)
    assert kept_share(BagLimit(3, 18), 0.6, True)[near] == pytest.approx([0, 0, 0, 0.6])
    assert kept_share(BagLimit(3, 18), 1.2, True)[near] == pytest.approx([0, 0.2, 0.2, 1])
    assert kept_share(BagLimit(3, 18), 1.2, False)[near] == pytest.approx([0, 0, 0, 1])


def test_the_real_rules_of_2024_cut_the_harvest_about_as_noaa_predicted():
    (cut, change), *others = past_years.beside_noaa()
    assert (cut["area"], cut["change"]) == ("coast", -0.28)
    assert -0.34 < change < -0.24
    assert all(ours * run["change"] > 0 for run, ours in others if "recalled" not in run["note"])


def test_north_carolina_has_its_real_seasons():
    assert built_in("rules_2024")[NC].describe() == "1 fish of 15″ or more, Sep 1 to Sep 14"
    assert real_rules(2023)[NC].describe().endswith("Sep 15 to Sep 29")
    assert real_rules(2024)[NC].describe() == "closed all year"


@pytest.mark.parametrize("assume", ASSUMED)
def test_the_first_limits_and_the_stock_are_those_of_the_catch_limits_page(assume):
    comparison, page = from_today(assume=assume), project(STOCK_ID, **assume)
    [scenario], rows = comparison.scenarios, page.rows()[page.set_years :]
    assert STUDY.timeline(scenario).first_year == rows[0]["year"] == 2025 + page.set_years
    years = years_under(STUDY, scenario, comparison.baseline.definition, 1, range(50))
    for row, year in zip(rows, years, strict=False):
        assert year.abc.tolist() == pytest.approx([row["abc"]] * 50)
        assert year.harvest_limit.tolist() == pytest.approx([row["recreational_limit"]] * 50)
        anglers = year.harvest.sum(axis=(1, 2)) + year.dead_discards.sum(axis=1)
        assert np.median(year.total_catch - anglers) == pytest.approx(0.55 * row["abc"])
    assert next(years).abc.std() > 1000  # once the next assessment has erred

    world = world_of(scenario)
    future = draw_futures(world, Streams(1, "", range(2000)))
    biomass = world.biology.spawning_biomass(future.numbers, future.exploited)
    wanted = np.quantile(page.ssb[page.set_years - 1], [0.1, 0.5, 0.9])
    # This model's weights at age are fitted, and its recruits have runs of luck.
    assert np.quantile(biomass, [0.1, 0.5, 0.9]) == pytest.approx(wanted, rel=0.07)


def test_new_jersey_s_inch_is_not_nearly_free():
    found = scores(from_today(["rules_2024", "nj"], custom=INCH))
    assert found["nj", "p_over_limit_short"] > found["rules_2024", "p_over_limit_short"] + 0.1
    assert 1.1 < found["nj", "harvest_short"] / found["rules_2024", "harvest_short"] < 1.3


def test_the_first_years_scores_are_of_the_two_with_a_known_limit():
    results = run(from_today(["alt1"], replicates=9))
    first = results.trajectories().query("year <= 2027").groupby("replicate").trips_yearly
    assert first.size().tolist() == [2] * 9
    assert first.mean().tolist() == pytest.approx(results.scores().trips_short.tolist(), rel=0.003)


def test_fishing_at_the_limit_leaves_35_percent_of_spawners_at_spawning_time():
    biology, (numbers, exploited) = latest.latest_biology(), latest.assessed_year(2024)
    exploited = exploited.repeat(2, axis=1)
    both = np.concatenate([exploited * limit_multiplier(biology, exploited), 0 * exploited])
    numbers = numbers.repeat(2, axis=0)
    for _ in range(100):
        numbers = biology.aged(numbers, both)
        numbers[..., 0] = 0.5
    fished, unfished = biology.spawning_biomass(numbers, both)
    assert fished / unfished == pytest.approx(0.35, rel=1e-3)


@pytest.mark.parametrize(
    "factors", [{}, {"calibration": "own", "abc_rule": "council_2020"}, {"calibration": "source"}]
)
def test_there_is_one_start_from_today_and_it_is_precomputed(factors):
    plan = Plan(from_today(factors=factors))
    assert (plan.tasks(), [*plan.keys.values()]) == ([], [*Plan(from_today()).keys.values()])


@pytest.mark.parametrize(
    ("start", "assume", "words"),
    [
        ("2019", {"ofl_cv": 1}, "start=latest"),
        ("latest", {"assessment_interval": 3}, "an assumption of this study"),
        ("latest", {"rule": "ismooth"}, "council_2020"),
    ],
)
def test_an_assumption_that_it_could_not_follow_is_refused(start, assume, words):
    with pytest.raises(InputError, match=words):
        Comparison("recreational", factors={"start": start}, assume=assume)
