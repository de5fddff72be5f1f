"""Projections as the Science Center makes them."""

import csv
import io
import json
import tomllib

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import InputError, open_stock, project
from mse_core.equations import recruits_of
from mse_core.projections import rebuilding
from mse_core.projections.agency_check import agency_cases
from mse_core.projections.start import Draws, assessed, projection_inputs
from mse_core.stocks import dynamics
from mse_core.stocks.bundled import RECENT_STOCKS, bundled_stock
from mse_core.stocks.library import stock_toml
from mse_core.stocks.stock import RULE_IDS, Assumptions
from mse_core.stocks.written import read_catches
from mse_core.studies.control_rules.options import BUILT_IN
from tests.stocks.asap_files import SAMPLES, needs_samples
from tests.support import ROOT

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


def mackerel_2023(folder):
    """The 2023 assessment's last numbers, which the bundled stock shares its biology with."""
    data = tomllib.loads((ROOT / "mse_core/projections/data/mackerel_2023.toml").read_text("utf-8"))
    stock, ages = bundled_stock(MACKEREL), np.array(data["numbers"][1:])
    history = {
        key: getattr(stock.history, key)[:48]
        for key in ("catch", "spawning_biomass", "fishing_mortality")
    }
    history["spawning_biomass"] = (*history["spawning_biomass"][:47], 19017)
    last = {"last_numbers": (*ages * np.exp(0.3), 0), "last_mortality": (0.3,) * 10}
    made = stock.with_parts(
        history=history | last | {"recruits": tuple(map(float, data["recruits"]))},
        management={"catches_set": None, "rebuild_by": None},
    ).model_copy(update={"assumptions": Assumptions(recruitment="typical_years")})
    (folder / "mackerel.toml").write_text(stock_toml(made), encoding="utf-8")
    return folder / "mackerel.toml"


@pytest.mark.parametrize("is_real", [False, pytest.param(True, marks=needs_samples)])
@pytest.mark.parametrize("flags", WORKED)
def test_mackerel_s_abcs_are_those_of_the_committee_s_steps(mse, flags, is_real, tmp_path):
    file = SAMPLES / "mackerel_2023.rdat" if is_real else mackerel_2023(tmp_path)
    given = "--set f_limit=0.21 --set target_biomass=154107 --catch 2023=5953 --recruits 177711"
    given += " --rule council_2020 --ofl-cv 0.6 --years 4 --format csv"
    printed = mse("project", file, *given.split(), *flags)[1]
    assert printed.startswith("year,ofl,p_star,abc,catch,f,ssb,ssb_q05,ssb_q95,p_above_target,")
    bridge, *rows = csv.DictReader(io.StringIO(printed))
    found = [[float(row[key]) for key in ("ofl", "p_star", "abc", "f", "ssb")] for row in rows]
    np.testing.assert_allclose(found, WORKED[flags], rtol=1e-3)
    assert (bridge["catch"], bridge["p_star"]) == ("5953", "")


def test_the_agency_s_medians_are_matched():
    assert [each.largest_gap < 0.08 for each in agency_cases()] == [True, True]


@pytest.mark.parametrize("case", [0, 1])
def test_the_command_matches_the_agency_s_range_and_medians(case, tmp_path):
    agency = agency_cases()[case]
    found = project(
        open_stock(mackerel_2023(tmp_path), start_sigma=0.36, target_biomass=154107),
        catches={2023: 5953},
        f=(0.11, 0.07)[case],
        years=10,
        replicates=5000,
        recruits="2009-2022",
        recruits_above="77053=1975-2022",
        first_recruits=177711,
        scale_newest=(1, 87637 / 252424)[case],
    ).table()
    assert [found.ssb_q05[0], found.ssb_q95[0]] == pytest.approx(agency.agency_first_range, 0.15)
    assert found.ssb.tolist() == pytest.approx(agency.agency_ssb, rel=0.08)
    assert found.catch.tolist() == pytest.approx(agency.agency_catch, rel=0.08)


def test_the_start_is_uncertain_about_the_assessed_biomass():
    exact, drawn = (
        project(FLOUNDER, f=0, catches_set="none", first_recruits=0, years=1, **each)
        for each in ({"recruits": 1}, {})
    )
    assert drawn.rows()[0]["ssb"] == pytest.approx(exact.ssb[0, 0], rel=1e-9)
    sigma, row = np.log(drawn.ssb[0]).std(), drawn.rows()[0]
    assert 0.3 < sigma < 0.38
    assert np.log(row["ssb_q95"] / row["ssb_q05"]) == pytest.approx(2 * 1.645 * sigma, rel=0.03)
    assert 0.5 < project(FLOUNDER).p_above_target[0] < 0.65


def test_the_ofl_is_at_the_limit_whatever_f_is_fished():
    ofls = [project(FLOUNDER, f=f, years=2).ofl[1] for f in (0.1, 0.3)]
    assert ofls == pytest.approx([project(FLOUNDER).ofl[1]] * 2)


def test_the_chance_of_overfishing_is_p_star_if_the_cv_is_the_real_one():
    stock = open_stock(MACKEREL, rule="alt3", start_sigma=0.4, recruits=2e5, first_recruits=2e5)
    drawn = projection_inputs(assessed(stock), Draws(), 1).numbers.T
    sigma = np.log(drawn @ (assessed(stock).selectivity * stock.biology.catch_weight)).std()
    found = project(stock, ofl_cv=np.sqrt(np.expm1(sigma**2)), years=2)
    assert found.p_overfishing[1] == pytest.approx(0.4, abs=0.04)


def test_rho_divides_the_last_numbers_and_the_status():
    plain, adjusted = (open_stock(FLOUNDER, rho=rho) for rho in (0, 0.25))
    assert assessed(adjusted).survivors == pytest.approx(assessed(plain).survivors / 1.25)
    assert adjusted.present_biomass_ratio == pytest.approx(0.834 / 1.25, abs=1e-3)


def test_the_newest_year_class_is_never_scaled_twice():
    whole = assessed(open_stock(MACKEREL, scale_newest=1)).survivors[1]
    again = project(open_stock(MACKEREL, scale_newest=0.5), scale_newest=0.1)
    assert again.start.survivors[1] == pytest.approx(0.1 * whole)
    assert "4.6 times the mean, is set to the mean" in str(project(MACKEREL).warnings)


def test_a_stock_may_have_any_built_in_rule_in_force():
    assert set(RULE_IDS) == set(BUILT_IN)


def test_a_fixed_f_follows_baranov_with_the_selectivity_as_given():
    stock, found = bundled_stock("scup"), project("scup", f=0.3, recruits=0, years=3)
    selectivity = np.divide(stock.fishery.selectivity, max(stock.fishery.selectivity))
    natural, numbers = np.array(stock.biology.natural_mortality), assessed(stock).survivors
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
    assumed = {"recruits": "2019-2023", "recruits_above": "1e5=2024-2024", "first_recruits": 7}
    inputs = projection_inputs(assessed(open_stock(MACKEREL, **assumed)), Draws(), 20)
    recent = history.recruits[-6:-1]
    assert min(recent) <= inputs.recruits.min() < inputs.recruits.max() <= max(recent)
    assert np.median(inputs.recruits) == pytest.approx(np.median(recent), rel=0.05)
    assert set(inputs.recruits_above.flat) == {history.recruits[-1]}
    assert set(inputs.numbers[0]) == {7}


def test_recruits_fall_in_proportion_below_the_lowest_biomass_on_record():
    model = assessed(bundled_stock(FLOUNDER)).recruits.model
    found = recruits_of(model, np.array([761, 7610, 99_000]), 0, 1000, 0)
    assert found == pytest.approx([100, 1000, 1000])
    assert project(FLOUNDER, f=9, years=40).rows()[-1]["ssb"] < 100


def test_a_curve_is_used_if_it_is_asked_for_or_given():
    steep, flat = (project(FLOUNDER, f=1.5, years=20, steepness=h).ssb[-1] for h in (0.4, 0.99))
    assert np.median(steep) < 0.2 * np.median(flat)
    assert "Beverton-Holt" in str(project(FLOUNDER, recruitment="curve").notes)


@pytest.mark.parametrize("recruitment", ["typical_years", "curve"])
@pytest.mark.parametrize("stock_id", RECENT_STOCKS)
def test_a_stock_settles_near_its_target_or_says_why_not(stock_id, recruitment):
    stock = open_stock(stock_id, recruitment=recruitment)
    found = project(stock, f=assessed(stock).f_limit, years=100, replicates=200)
    ratio = np.median(found.ssb[-20:]) / stock.management.target_biomass
    assert abs(ratio - 1) < 0.15 or "it settles at" in str(found.warnings)


def test_late_recruits_unlike_the_typical_ones_are_a_warning():
    assert "last ten years' recruits were 55%" in str(project(MACKEREL).warnings)
    assert "last ten years" not in str(project(MACKEREL, recruits="2015-2023").warnings)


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
    plan, unfished = project(MACKEREL, **DEPLETED), project(MACKEREL, f=0, years=9, **DEPLETED)
    t_min = unfished.years[np.argmax(unfished.p_above_target >= 0.5)]
    assert (plan.rebuilding.t_min, t_min > 2027, plan.rebuilding.t_max) == (t_min, True, 2032)
    assert f"{t_min}, which is Tmin. Counting from 2023, Tmax is 2032." in str(plan.notes)
    with pytest.raises(InputError, match="with no fishing, the chance then is"):
        project(MACKEREL, rebuild_by=2026, **DEPLETED)


@pytest.mark.parametrize(("t_min", "t_max"), [(2026, 2035), (2035, 2035), (2036, 2044)])
def test_tmax_is_ten_years_unless_tmin_is_longer(t_min, t_max):
    assert rebuilding.t_max_of(2026, t_min, 7.6) == t_max


def test_a_long_tmax_may_be_the_time_at_three_quarters_of_the_limit():
    given = {"rebuild_from": 2017, "recruits": 2.2e5, "scale_newest": 0.05}
    plan = project(MACKEREL, **given).rebuilding
    at_share = project(MACKEREL, f=0.75 * project(MACKEREL).start.f_limit, **given).rebuilding
    assert plan.t_min < plan.t_max_at_share_of_limit == at_share.year


def overfished(folder):
    """A stock that has long been fished at an F of 0.9, three times its limit."""
    weight, selectivity = np.array([0.2, 0.5, 1, 1.5, 2, 3]), np.array([0.05, 0.4, 0.8, 1, 1, 1])
    numbers = 1000 * dynamics.numbers_per_recruit(0.2 + 0.9 * selectivity)
    ages = zip(range(1, 7), [0, 0.5, 1, 1, 1, 1], weight, selectivity, numbers, strict=True)
    lines = [
        "setting,value\nspawning_time,0.5\nf_limit,0.3\ntarget_biomass,2200\n",
        "age,m,maturity,weight,selectivity,numbers",
        *("{},0.2,{},{},{},{}".format(*each) for each in ages),
        "\nyear,catch,ssb,recruits,f",
        *(f"{year},585.396,703.98,1000,0.9" for year in range(2005, 2025)),
    ]
    (folder / "low.csv").write_text("\n".join(lines), encoding="utf-8")
    return open_stock(folder / "low.csv")


def test_a_plan_starts_after_the_year_being_fished_and_takes_the_lower_abc(tmp_path):
    asked = {"stock": overfished(tmp_path), "rebuild_by": 2029, "recruits": 1000}
    found, excepted = project(**asked), project(**asked, rebuilding_exception=True)
    assert found.rebuilding.f == pytest.approx(0.202, abs=0.001)
    assert (found.abc[:2].round().tolist(), excepted.abc[1].round()) == ([585, 87], 169)
    assert "169 metric tons in 2026" in str(found.notes)
    assert (found.rebuilding.t_min, found.rebuilding.t_max) == (2028, 2035)
    later = project(**asked, catches={2025: 300, 2026: 100}).rebuilding
    assert (later.first_year, later.t_max) == (2027, 2036)


def test_a_plan_past_tmax_or_under_an_even_chance_is_a_warning(tmp_path):
    warnings = str(project(overfished(tmp_path), rebuild_by=2040, chance=0.2).warnings)
    assert "later than Tmax, 2035" in warnings
    assert "chance of only" in str(
        project(MACKEREL, rebuild_by=2032, chance=0.2, **DEPLETED).warnings
    )
    assert "Tmax" not in str(project(MACKEREL).warnings)


def test_mackerel_s_plan_fishes_at_its_f_unless_it_is_closed():
    found = project(MACKEREL)
    assert found.table().f[1:].tolist() == pytest.approx([0.11, 0.11], rel=1e-4)
    assert found.abc[1] < project(MACKEREL, rule="council_2020").abc[1]
    closing = {"kind": "rebuilding", "points": [[0, 0.4]], "rebuilding_f": 0.11, "closure": 0.9}
    assert project(MACKEREL, rule=closing).abc[1] == 0


def test_constant_recruits_leave_nothing_to_chance():
    found = project(MACKEREL, rebuild_by=2032, recruits=2e5)
    assert (found.ssb.shape[1], "with a chance" in str(found.notes)) == (1, False)
    with pytest.raises(InputError, match="recruits that vary"):
        project(MACKEREL, rebuild_by=2032, recruits=2e5, chance=0.9)


def test_an_unknown_argument_is_named():
    with pytest.raises(InputError, match='an argument cannot be "year"'):
        project("scup", year=3)


@pytest.mark.parametrize(
    ("flags", "settings"),
    [
        ("--ofl-cv 1.5", "ofl_cv=1.5"),
        ("--no-constant-abc", "constant_abc=false"),
        ("--scale-newest 0.3", "scale_newest=0.3"),
        ("--recruits 2011-2022", "recruits=2011-2022"),
        ("--recruits-above 40000=2011-2022", "recruits_above=40000=2011-2022"),
        ("--first-recruits 9000", "first_recruits=9000"),
        ("--rule f75", "rule=f75"),
        ("--catch 2025=12000", "catches_set=2025=12000"),
    ],
)
def test_a_flag_is_another_spelling_of_a_setting(mse, flags, settings):
    usual, flagged, set_ = (
        mse("project", FLOUNDER, "--format", "csv", *each)[1]
        for each in ([], flags.split(), ["--set", settings])
    )
    assert usual != flagged == set_


@pytest.mark.parametrize("flags", ["--set f_limit=0.3 --seed 4", "--rebuild-by 2030 --chance 0.6"])
def test_an_export_records_the_whole_request(mse, tmp_path, flags):
    mse("project", MACKEREL, *flags.split(), "--output", tmp_path / "p.csv")
    again = mse("project", tmp_path / "p.csv.settings.toml", "--format", "csv")[1]
    assert again == (tmp_path / "p.csv").read_text(encoding="utf-8")
    printed = mse("project", FLOUNDER, "--set", "f_limit=0.3", "--format", "json")[1]
    expected = {"f_limit": 0.3, "rule": "council_2020", "ofl_cv": 0.6, "seed": 1, "years": 3}
    assert expected.items() <= json.loads(printed)["settings"].items()


def test_a_generation_is_the_mean_age_of_unfished_spawners():
    start = assessed(bundled_stock(MACKEREL))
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


@pytest.mark.parametrize("stock_id", [FLOUNDER, MACKEREL, "butterfish_2020"])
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
