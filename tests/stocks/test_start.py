"""Where an imported stock starts, and what it expects of its recruits."""

import json

import numpy as np
import pytest

from mse_core import InputError, open_stock
from mse_core.equations import beverton_holt
from mse_core.loop.configure import stock_model
from mse_core.stocks import derived, dynamics, library, plus_group, review
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.completion import complete
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.recruitment import curve_recruits
from tests.stocks.asap_files import NUMBERS, SAMPLES, needs_samples, rdat
from tests.stocks.test_fits import results_of, scores_of
from tests.stocks.test_reading import drafted, read
from tests.support import ROOT


def simulated(first_age=1, ages=8, m=0.2, growth=0.4, years=200, sigma=0.8, rho=0.5):
    """A stock of steepness 0.5, fished in slow cycles, as the tables that a user would give."""
    age, random, lag = np.arange(ages), np.random.default_rng(5), max(first_age, 1)
    weight, mature = (1 - np.exp(-growth * (age + 1))) ** 3, 1.0 * (age >= ages // 8)
    natural, selectivity = np.full(ages, m), 1 / (1 + np.exp(ages / 8 - age))
    f = m * (0.9 + 0.8 * np.sin(np.arange(years) / 9))
    numbers, noise = 1000 * dynamics.numbers_per_recruit(natural), 0.0
    unfished, rows = numbers @ (weight * mature), []
    for year in range(years):
        caught = dynamics.caught_at_age(numbers, natural, f[year] * selectivity)
        rows.append((caught @ weight, numbers @ (weight * mature), numbers[0], f[year]))
        noise = rho * noise + sigma * np.sqrt(1 - rho**2) * random.normal()
        mean = beverton_holt(rows[max(year + 1 - lag, 0)][1], 1000, unfished, 0.5)
        last, recruits = numbers, mean * np.exp(noise - sigma**2 / 2)
        numbers = dynamics.survivors_of(numbers, natural + f[year] * selectivity, recruits)
    keys = ("catch", "spawning_biomass", "recruits", "fishing_mortality")
    by_age = {"natural_mortality": natural, "maturity": mature, "catch_weight": weight}
    by_age |= {"selectivity": selectivity, "last_numbers": last}
    return Draft(
        {key: values.tolist() for key, values in by_age.items()}
        | {
            key: dict(enumerate(each, 1800))
            for key, each in zip(keys, np.array(rows).T.tolist(), strict=True)
        }
        | {"first_age": first_age}
    )


def test_recruitment_noise_is_measured_about_the_curve():
    draft = simulated()
    about_mean = complete(draft).variability.recruitment
    draft.values["recruitment"] = "curve"
    noise = complete(draft).variability.recruitment
    assert about_mean.sigma > noise.sigma
    assert (noise.sigma, noise.autocorrelation) == pytest.approx((0.8, 0.5), abs=0.1)


def test_recruits_come_from_the_spawners_of_their_own_birth_year():
    stock = complete(simulated(first_age=3, sigma=0.02))
    assert stock.biology.steepness == pytest.approx(0.5, abs=0.01)
    assert stock_model(stock).recruitment.lag == 3
    assert stock_model(complete(simulated(first_age=0))).recruitment.lag == 1


def test_the_past_ends_at_the_last_numbers_and_takes_the_catches():
    draft = simulated(years=30)
    draft.values["last_numbers"] = (draft.values["last_numbers"] * np.linspace(2, 0.4, 8)).tolist()
    stock = complete(draft)
    known, last = derived.derive(stock), np.array(stock.history.last_numbers)
    numbers = known.initial_numbers
    for recruits, mortality in zip([*known.recruits[1:], 0], known.total_mortality, strict=True):
        numbers = dynamics.survivors_of(numbers, mortality, recruits)
    assert numbers == pytest.approx(dynamics.survivors_of(last, derived.last_mortality(stock), 0))
    assert derived.simulated_past(stock)[1] == pytest.approx(stock.history.catch, rel=1e-5)
    assert any(
        "last years differ" in text and "recruits by +" in text
        for text in review.warnings_of(stock)
    )


def test_a_start_that_matches_draws_no_warning():
    assert max(abs(each.gap) for each in review.start_of(complete(simulated(years=30)))) < 0.01


def test_a_depleted_stock_s_curve_stays_near_what_was_seen():
    draft = simulated(years=30, sigma=0.1)
    for key in ("catch", "spawning_biomass", "recruits"):
        falling = 0.9 ** np.arange(30) * draft.values[key][1800]
        draft.values[key] = dict(enumerate(falling.tolist(), 1800))
    del draft.values["last_numbers"]
    stock = complete(draft)
    settled = curve_recruits(stock, derived.derive(stock).f_limit) * derived.spawners_at_limit(
        stock
    )
    assert settled <= 1.5 * max(stock.history.spawning_biomass)


def test_typical_years_set_the_recruits_and_the_assumed_target(tmp_path):
    (path := tmp_path / "run.rdat").write_text(rdat())
    late, early = (
        open_stock(path, first_typical_year=2000),
        open_stock(path, last_typical_year=1999),
    )
    ratio = NUMBERS[16:, 0].mean() / NUMBERS[:16, 0].mean()
    assert late.management.target_biomass / early.management.target_biomass == pytest.approx(
        ratio, 1e-3
    )
    assert late.biology.unfished_recruits != early.biology.unfished_recruits
    with pytest.raises(InputError, match=r"first_typical_year cannot be 1900.* 1,?984 to 2,?016"):
        open_stock(path, first_typical_year=1900)


def test_an_assumed_target_is_called_so(mse, tmp_path):
    (path := tmp_path / "run.rdat").write_text(rdat())
    printed = mse("stock", "add", path, "--id", "a")[1]
    assert "of its assumed target" in printed
    assert "Only assumed: the biomass target" in printed
    assert (
        "target is assumed"
        in mse("compare", "control-rules", "--set", "stock=a", "--replicates", 8)[1]
    )
    mse("stock", "add", path, "--id", "b", "--set", "target_biomass=9e4")
    printed = mse("compare", "control-rules", "--set", "stock=b", "--replicates", 8)[1]
    assert "target is assumed" not in printed


def test_a_stock_s_id_takes_settings_and_a_high_limit_can_be_exceeded(mse):
    found = json.loads(
        mse("stock", "inspect", "scup", "--set", "steepness=0.7", "--format", "json")[1]
    )
    assert (found["values"]["steepness"], found["last_year"], found["first_age"]) == (0.7, 2016, 0)
    [records] = results_of(open_stock("butterfish", f_limit=5.1)).cells.values()
    assert 0 < records["p_overfishing"].mean() < 0.6


def test_old_ages_are_gathered_where_reference_points_hardly_change():
    stock = complete(simulated(ages=100, m=0.06, growth=0.1, years=60, sigma=0.5))
    whole = stock.model_copy(
        update={"biology": stock.biology.model_copy(update={"model_ages": None})}
    )
    assert len(stock_model(stock).biology.catch_weight) == stock.biology.model_ages < 50
    assert plus_group.largest_change(stock, stock.biology.model_ages) < 0.01
    assert derived.derive(stock).f_limit == pytest.approx(derived.derive(whole).f_limit, rel=0.01)
    assert derived.implied_target(stock) == pytest.approx(derived.implied_target(whole), rel=0.01)
    assert "into a plus group" in review.notes_of(stock)[0]
    assert scores_of(stock).failed_fits.mean() < 0.1


def test_a_stock_saved_with_the_last_release_keeps_its_values_and_marks():
    content = (ROOT / "tests/released/stock.toml").read_bytes()
    saved, again = library._parsed("stock.toml", content).stock, read(content, "stock.toml")
    assert (again.checksum, again.provenance) == (saved.checksum, saved.provenance)


@needs_samples
@pytest.mark.parametrize(
    ("name", "biomass", "sigma", "f40"),
    [
        ("gom_haddock_2017", 67_629, 1.44, 0.419),
        ("gom_cod_2017", 4_896, 0.92, 0.181),
        ("herring_2015", 963_244, 0.64, 0.374),
        ("plaice_2017", 14_042, 0.45, 0.278),
        ("mackerel_2023", 42_276, 1.22, 0.210),
    ],
)
def test_real_asap_runs_start_from_their_own_numbers(name, biomass, sigma, f40):
    stock = open_stock(SAMPLES / f"{name}.rdat", recruitment="curve")
    known = derived.derive(stock)
    natural = np.array(known.biology.natural_mortality)
    assert dynamics.spawning_biomass(known.biology, known.survivors, natural) == pytest.approx(
        biomass, rel=0.001
    )
    assert stock.variability.recruitment.sigma == pytest.approx(sigma, rel=0.1)
    as_asap = derived.derive(open_stock(SAMPLES / f"{name}.rdat", biology_years=1))
    assert as_asap.f_limit / as_asap.peak == pytest.approx(f40, rel=0.003)
    assert curve_recruits(stock, known.f_limit) * derived.spawners_at_limit(stock) < 2 * max(
        stock.history.spawning_biomass
    )


def test_a_file_s_median_curve_is_raised_to_the_mean():
    median = np.exp(np.log(NUMBERS[1:, 0]).mean())
    text = rdat().replace("like =", f"SR.parms = list(SR.alpha = {median}, SR.beta = 0), like =")
    values = drafted(("run.rdat", text.replace('"like"', '"SR.parms", "like"'))).values
    sigma = np.log(NUMBERS[1:, 0]).std(ddof=1)
    assert values["unfished_recruits"] == pytest.approx(median * np.exp(sigma**2 / 2), rel=1e-4)


def test_a_bundled_stock_s_first_age_changes_no_key():
    draft = draft_of(bundled_stock("scup"))
    draft.values["first_age"] = 1
    assert complete(draft).checksum == bundled_stock("scup").checksum
