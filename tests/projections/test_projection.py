"""Projections as the Science Center makes them."""

import csv
import io
import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import InputError, open_stock, project
from mse_core.projections import rebuilding
from mse_core.projections.agency_check import agency_cases
from mse_core.projections.start import Assumptions, basis_of, start_of
from mse_core.stocks import dynamics
from mse_core.stocks.bundled import RECENT_STOCKS, bundled_stock
from mse_core.stocks.catches import read_catches
from tests.stocks.asap_files import SAMPLES, needs_samples

MACKEREL, FLOUNDER = "atlantic_mackerel", "summer_flounder_2025"
DEPLETED = {"scale_newest": 0.1, "recruits": (2009, 2023)}
# OFL, P*, ABC, F and biomass in 2024 to 2026, worked out separately from the 2023 assessment.
WORKED = {
    (): [
        (13188.8, 0.0833, 6123.9, 0.0934, 69947.1),
        (18069.2, 0.1769, 10806.4, 0.1213, 93562.2),
        (21609.3, 0.2536, 14958.9, 0.1414, 110160.0),
    ],
    ("--constant-abc",): [
        (13188.8, 0.3486, 10629.7, 0.1666, 67927.7),
        (17243.6, 0.1915, 10629.7, 0.1252, 89075.3),
        (20786.2, 0.1133, 10629.7, 0.1028, 107788.9),
    ],
}


@needs_samples
@pytest.mark.parametrize("flags", WORKED)
def test_mackerel_s_abcs_are_those_of_the_committee_s_steps(mse, flags):
    given = "--set f_limit=0.21 --set target_biomass=154107 --catch 2023=5953 --recruits 177711"
    given += " --rule council_2020 --ofl-cv 0.6 --years 4 --format csv"
    printed = mse("project", SAMPLES / "mackerel_2023.rdat", *given.split(), *flags)[1]
    assert printed.startswith("year,ofl,p_star,abc,catch,f,ssb,ssb_q05,ssb_q95,p_above_target\n")
    bridge, *rows = csv.DictReader(io.StringIO(printed))
    found = [[float(row[key]) for key in ("ofl", "p_star", "abc", "f", "ssb")] for row in rows]
    np.testing.assert_allclose(found, WORKED[flags], rtol=1e-3)
    assert (bridge["catch"], bridge["p_star"]) == ("5953", "")


def test_the_agency_s_medians_are_matched():
    assert [each.largest_gap < 0.08 for each in agency_cases()] == [True, True]


def test_a_fixed_f_follows_baranov_with_the_selectivity_as_given():
    stock, found = bundled_stock("scup"), project("scup", f=0.3, recruits=0, years=3)
    selectivity = np.divide(stock.fishery.selectivity, max(stock.fishery.selectivity))
    natural, numbers = np.array(stock.biology.natural_mortality), start_of(stock).survivors
    for row in found.rows():
        catch = (
            dynamics.caught_at_age(numbers, natural, 0.3 * selectivity) @ stock.biology.catch_weight
        )
        biomass = dynamics.spawning_biomass(stock.biology, numbers, natural + 0.3 * selectivity)
        assert (row["catch"], row["ssb"], row["ssb_q05"]) == pytest.approx(
            (catch, biomass, biomass)
        )
        numbers = dynamics.survivors_of(numbers, natural + 0.3 * selectivity, 0)


@settings(max_examples=25)
@given(
    st.sampled_from(RECENT_STOCKS),
    st.floats(0, 3),
    st.integers(2, 11),
    st.booleans(),
    st.floats(0, 1),
)
def test_no_abc_passes_its_ofl_and_each_is_caught(stock_id, newest, years, constant, recruits):
    thousands = recruits * bundled_stock(stock_id).biology.unfished_recruits
    found = project(
        stock_id, years=years, constant_abc=constant, scale_newest=newest, recruits=thousands
    )
    assert (found.abc <= found.ofl)[1:].all()
    np.testing.assert_allclose(found.catch[1:, 0], found.abc[1:], rtol=1e-6)
    assert not constant or len(set(found.abc[1:]) - {0}) <= 1


def test_a_constant_abc_is_lowered_just_to_the_lowest_ofl():
    found = project(MACKEREL, recruits=0, years=6, constant_abc=True)
    assert found.abc[1] == pytest.approx(found.ofl[1:].min(), rel=1e-3)


def test_recruits_are_drawn_from_the_years_chosen():
    history = bundled_stock(MACKEREL).history
    start, recent = start_of(bundled_stock(MACKEREL)), history.recruits[-6:-1]
    assumed = Assumptions.parse(
        start, "2019-2023", "1e5=2024-2024", first_recruits=7, scale_newest=2
    )
    basis = basis_of(start, assumed, 20)
    assert min(recent) <= basis.recruits.min() < basis.recruits.max() <= max(recent)
    assert np.median(basis.recruits) == pytest.approx(np.median(recent), rel=0.05)
    assert set(basis.recruits_above.flat) == {history.recruits[-1]}
    assert basis.numbers[:2, 0].tolist() == [7, 2 * start.survivors[1]]


def test_a_longer_projection_begins_like_a_shorter_one():
    assert project(FLOUNDER, years=8).rows()[1:3] == project(FLOUNDER, years=3).rows()[1:]


@pytest.mark.parametrize("chance", [0.3, 0.5, 0.61])
def test_the_rebuilding_f_gives_its_chance(chance):
    found = project(MACKEREL, rebuild_by=2034, chance=chance, **DEPLETED).rows()[-1]
    assert (found["year"], found["p_above_target"]) == (2034, pytest.approx(chance, abs=0.002))
    assert found["p_above_target"] >= chance
    higher = project(MACKEREL, f=found["f"] + 0.003, years=10, **DEPLETED)
    assert higher.p_above_target[-1] < chance


def test_tmin_is_the_first_year_with_an_even_chance_unfished():
    start = start_of(bundled_stock(MACKEREL))
    times = rebuilding.rebuilding_times(start, Assumptions.parse(start, **DEPLETED), [3200], 1)
    chances = project(MACKEREL, f=0, years=1 + times.t_min, **DEPLETED).p_above_target
    assert (times.t_min > 1, chances[-2] < 0.5 <= chances[-1], times.t_max) == (True, True, 10)
    assert times._replace(t_min=12, generation=7.6).t_max == 20
    with pytest.raises(InputError, match="with no fishing, the chance then is"):
        project(MACKEREL, rebuild_by=2026, **DEPLETED)


def test_a_generation_is_the_mean_age_of_unfished_spawners():
    start = start_of(bundled_stock(MACKEREL))
    flat = start._replace(biology=start.biology._replace(mature_weight=np.ones(10)))
    assert rebuilding.generation_time(flat, 1) == pytest.approx(1 / (1 - np.exp(-0.2)))


def test_catches_already_set_are_part_of_a_stock():
    assert read_catches("", "2026: 19.32 million lb, 2025=3,200") == (
        (2025, 3200),
        (2026, pytest.approx(8763.4, 1e-4)),
    )
    found = project(open_stock(MACKEREL, catches_set="2025=3200; 2026=15000"), catches={2027: 1})
    assert (found.abc[:3].tolist(), found.set_years) == ([3200, 15000, 1], 3)
    assumed = project("butterfish_2020")
    assert (assumed.abc[0], "assumed to be that of 2019" in str(assumed.notes)) == (5082, True)


@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_bundled_numbers_at_age_are_rebuilt_from_recruits_and_f(stock_id):
    stock = bundled_stock(stock_id)
    fishing = np.outer(stock.history.fishing_mortality, stock.fishery.selectivity)
    numbers = dynamics.numbers_through_time(
        np.array(stock.history.recruits), stock.biology.natural_mortality + fishing
    )
    assert stock.history.last_numbers == pytest.approx(numbers[-1], rel=1e-4)
    assert "last_numbers" in stock.provenance.estimated


def test_the_command_writes_json_and_says_what_it_is_for(mse):
    document = json.loads(mse("project", MACKEREL, "--format", "json", "--years", 2)[1])
    assert [row["abc"] for row in document["results"]] == project(MACKEREL, years=2).abc.tolist()
    assert "11,237" in str(document["caveats"])
    assert "Official advice" in mse("project", FLOUNDER)[1]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--catch 2024=5", "in a row from 2025"),
        ("--catch 5000", "YEAR=TONS"),
        ("--catch 2025=1 --catch 2025=2", "each year once"),
        ("--f 0.1 --rule alt1", "just one of them"),
        ("--f 0.1 --constant-abc", "a rule, to hold"),
        ("--chance 0.6", "rebuild_by is missing"),
        ("--recruits 1900-2000", "from 1975 to 2024"),
        ("--recruits many", "thousands of fish, or years"),
        ("--recruits-above 5", "TONS=FIRST-LAST"),
        ("--rule none", "one of alt1"),
        ("--years 0", "from 1 to 200"),
    ],
)
def test_a_wrong_flag_is_named(mse, flags, message):
    status, _, errors = mse("project", MACKEREL, *flags.split())
    assert (status, message in errors, errors.count("\n")) == (2, True, 1)
