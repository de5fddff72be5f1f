"""The output of WHAM, Stock Synthesis and BAM."""

import bz2
import csv
import gzip
import json
import lzma
import re
import tracemalloc

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import Comparison, InputError, open_stock, project, run
from mse_core.equations import beverton_holt
from mse_core.stocks import derived, dynamics
from mse_core.stocks.reading.r_text import parse_r
from mse_core.stocks.reconciliation import at_limit
from mse_core.stocks.review import warnings_of
from mse_core.studies.records import decode
from mse_ui.stocks.sheets import stock_file
from tests.stocks import fit_files as files
from tests.stocks.asap_files import FISHING, NUMBERS, SAMPLES, needs_samples
from tests.stocks.fit_files import bam, item, rds, synthesis, wham, words
from tests.stocks.test_reading import PIECES, drafted, read

FITS = SAMPLES.parent / "assessments"
REAL = [
    *("wham_mackerel.rds", "wham_mackerel_single_stock_layout.rds", "wham_yellowtail.RData"),
    *(f"ss3_{name}.Report.sso.gz" for name in ("hake", "two_sexes", "vermilion_snapper")),
    *(f"bam_{name}.rdat.gz" for name in ("red_porgy", "red_snapper", "scamp")),
]
PLAIN = gzip.decompress(rds(wham()))
MADE = {
    "multi.rds": rds(wham()),
    "single.rds": rds(wham(multi=False)),
    "regions.rds": rds(wham(regions=2)),
    "workspace.RData": rds({"n": 1, "fit": wham()}, workspace=True),
    "plain.rds": PLAIN,
    "bzip2.rds": bz2.compress(PLAIN),
    "xz.rds": lzma.compress(PLAIN),
    "Report.sso": synthesis(),
    "Report.sso.gz": gzip.compress(synthesis().replace("\n", "\r\n").encode()),
    "bam.rdat": bam(),
}


@pytest.mark.parametrize("name", MADE)
def test_every_format_gives_the_same_known_stock(name):
    stock = read(MADE[name], name)
    history, known = stock.history, derived.derive(stock)
    assert history.spawning_biomass == pytest.approx(files.SSB, rel=1e-5)
    assert history.catch == pytest.approx(files.CATCH, rel=1e-5)
    assert history.fishing_mortality == pytest.approx(FISHING.max(axis=1), rel=1e-5)
    survivors = dynamics.survivors_of(NUMBERS[-1], files.M[-1] + FISHING[-1], 0)
    assert known.survivors == pytest.approx(survivors, rel=1e-5)
    spawn = np.multiply(stock.biology.maturity, stock.biology.spawning_weight)
    assert spawn == pytest.approx(files.SPAWN, rel=1e-5)
    assert stock.biology.catch_weight == pytest.approx(files.BIOLOGY.catch_weight, rel=1e-5)
    assert (stock.management.target_biomass, stock.biology.ssb_unit) == (90_000, "metric tons")
    spr = 0.45 if name.startswith("Report") else 0.4
    assert (stock.management.spr_limit, stock.management.f_limit) == (spr, None)
    if not name.startswith(("Report", "regions")):
        assert stock.provenance.stated_f_limit == 0.23


def test_a_wham_fit_keeps_its_ages_years_curve_and_doubts():
    fit = wham(log_SR_a=np.log(9.0), log_SR_b=np.log(5e-5)) | {"opt": {"convergence": 1}}
    stock = read(rds(fit), "fit.rds")
    biology, spawners = stock.biology, np.array([1e4, 2e5])
    unfished = biology.unfished_recruits, derived.derive(stock).unfished_biomass
    expected = 9 * spawners / (1 + 5e-5 * spawners)
    assert beverton_holt(spawners, *unfished, biology.steepness) == pytest.approx(expected, 1e-3)
    assert (biology.first_age, stock.history.first_typical_year) == (3, files.ALL_YEARS[10])
    again = read(stock_file(stock, "xlsx"), "again.xlsx")
    assert (again.checksum, again.biology.first_age) == (stock.checksum, 3)
    assert "did not converge" in warnings_of(again)[0]


def recruits_at(stock, spawners):
    biology, unfished = stock.biology, derived.derive(stock).unfished_biomass
    return beverton_holt(spawners, biology.unfished_recruits, unfished, biology.steepness)


def test_a_file_s_own_curve_is_kept_and_used():
    spawners, curve = np.array([1e4, 2e5]), (0.7, 150_000.0, 4e5)
    own = {"BH.steep": 0.7, "BH.R0": 1.5e8, "BH.Phi0": 4e5 / 1.5e8, "BH.biascorr": 1.2}
    for stock, mean in (
        (read(synthesis(curve=curve), "Report.sso"), 1),
        (read(bam("BH", **own), "b.rdat"), 1.2),
    ):
        expected = mean * beverton_holt(spawners, *curve[1:], curve[0])
        assert recruits_at(stock, spawners) == pytest.approx(expected, rel=1e-3)
        assert stock.assumptions.recruitment == "curve"
    assert read(bam(), "b.rdat").assumptions.recruitment == "typical_years"


def test_a_wham_curve_with_no_bias_correction_is_raised_to_the_mean():
    fit = wham(log_SR_a=np.log(9.0), log_SR_b=np.log(5e-5))
    fit["input"]["data"]["bias_correct_pe"] = 0
    residuals = np.log(NUMBERS[3:, 0] * (1 + 5e-5 * files.SSB[:-3]) / files.SSB[:-3])
    expected = 9e5 / 6 * np.exp(residuals.var(ddof=1) / 2)
    assert recruits_at(read(rds(fit), "fit.rds"), 1e5) == pytest.approx(expected, rel=1e-3)


def test_a_file_s_own_error_of_its_biomass_is_the_projection_s():
    errors = {"value": [1, np.log(files.SSB[-1])], "sd": [9, 0.2]}
    fit = wham() | {"sdrep": {key: np.array(each) for key, each in errors.items()}}
    last = f"SSB_{files.ALL_YEARS[-1]} {files.SSB[-1]}"
    report = synthesis().replace(f"{last} 1", f"{last} {0.202 * files.SSB[-1]}")
    for stock in (read(rds(fit), "fit.rds"), read(report, "Report.sso")):
        found = project(stock, f=0, years=1, first_recruits=0)
        assert np.log(found.ssb).std() == pytest.approx(0.2, rel=0.05)


def test_r_s_falling_ranges_and_deferred_text_are_read():
    assert parse_r("structure(6:1, dim = 3:2)", "").tolist() == [[6, 3], [5, 2], [4, 1]]
    about = words(2, 1) + files.characters("deferred_string") + words(254)
    ages = words(238) + about + words(2) + item(np.arange(10.0)) + words(254, 254)
    assert read(rds(wham() | {"ages.lab": ages}), "fit.rds").biology.first_age == 0


def test_eggs_are_never_called_tons(mse, tmp_path):
    (path := tmp_path / "Report.sso").write_text(synthesis(eggs=1e12))
    stock = open_stock(path)
    for text in (mse("stock", "inspect", path)[1], stock_file(stock, "csv").decode()):
        lines = [line for line in text.splitlines() if re.search("target_b|spawning_b", line)]
        assert lines
        assert not any(re.search(r"biomass \(metric tons", line) for line in lines)
        assert "egg output" in text
    assert read(stock_file(stock, "csv")).checksum == stock.checksum
    eggs, tons = scores_of(stock), scores_of(read(synthesis(), "Report.sso"))
    assert eggs.failed_fits.sum() == 0
    assert eggs.catch_long.mean() == pytest.approx(tons.catch_long.mean(), rel=0.01)


def results_of(stock, replicates=16):
    chosen = {"factors": {"stock": "own"}, "stocks": {"own": stock}, "options": ["council_2020"]}
    return run(Comparison("control-rules", replicates=replicates, **chosen), use_cache=False)


def scores_of(stock):
    return results_of(stock).scores()


@needs_samples
@pytest.mark.parametrize("name", REAL)
def test_real_fits_give_their_true_values_and_a_run_that_follows_on(mse, name):
    with (FITS / "truths.csv").open() as file:
        truth = next(row for row in csv.DictReader(file) if row["file"] == name)
    found = json.loads(mse("stock", "inspect", FITS / name, "--format", "json")[1])
    found["dead"] = found["last_catch_mt"] + found["last_discards_mt"]
    if "vermilion" in name:  # its F_AT_AGE counts fish released alive, and Z less M does not
        truth["terminal_f_apical"] = 0.167002
    for ours, theirs in {
        "last_year": "terminal_year",
        "last_ssb_mt": "terminal_ssb",
        "last_f": "terminal_f_apical",
        "last_recruits_thousands": "terminal_recruits_thousands",
        "dead": "terminal_catch_t",
        "target_biomass": "bmsy_or_proxy",
    }.items():
        assert found[ours] == pytest.approx(float(truth[theirs]), rel=1e-4), ours
    assert (found["ssb_unit"] == "metric tons") == truth["ssb_unit"].startswith("t")
    stock = open_stock(FITS / name)
    if "reported basis" not in truth["f_reference_basis"]:
        assert at_limit(stock).f == pytest.approx(float(truth["fmsy_or_proxy"]), rel=0.01)

    [records] = results_of(stock, 64).cells.values()
    first = np.median(decode(records["ssb_ratio"][:, 0])) * stock.management.target_biomass
    known = derived.derive(stock)
    unfished = dynamics.spawning_biomass(known.biology, known.survivors, 0 * known.survivors)
    assert 0.6 < first / unfished < 1.5
    assert records["failed_fits"].mean() < 0.1


SAM = {"pl": {"logN": 1}, "conf": {"keyLogFsta": 1}}
REFUSED = {
    "seasons": (synthesis(seasons=4), "number of seasons"),
    "3.24": ("#V3.24U\nKeyWords", "version of Stock Synthesis.*3.30 or later"),
    "no detail": (synthesis().replace("AGE_SELEX report", "A report"), "section AGE_SELEX"),
    "FLStock": (rds(words(0x219) + files.pairlist({"class": ["FLStock"]})), "is an FLStock"),
    "SAM": (rds(SAM), "is a SAM fit, which is not read.*template"),
    "not fitted": (rds({"data": 1, "par": 1, "map": 1}), "has not been fitted"),
    "VPA": ('list(info = list(program = "VPA/ADAPT"))', "output of a VPA"),
    "PDF": (b"%PDF-1.7", "is a PDF document"),
    "cut short": (rds(wham())[:3000], "cut short"),
    "text form": (b"RDA3\nA\n3\n", "ascii = FALSE"),
    "a vast vector": (rds(words(14, 2**31 - 1)), "at most 2 GB"),
    "a vast list": (rds(words(19, 2**30)), "holds too much"),
    "nested": (rds(words(19, 1) * 5000), "holds too much"),
}


@pytest.mark.parametrize(("content", "message"), REFUSED.values(), ids=REFUSED)
def test_what_is_not_read_is_named(content, message):
    with pytest.raises(InputError, match=message):
        read(content, "file")


def test_what_is_not_needed_is_skipped_in_little_memory():
    content = rds({"sdrep": item(np.zeros(15_000_000))} | wham())
    tracemalloc.start()
    draft = drafted(("fit.rds", content))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert (draft.ages, peak < 15e6) == (files.AGES, True)


def assert_a_stock_or_a_line(content, name):
    try:
        outcome = warnings_of(read(content, name))
    except InputError as error:
        outcome = [str(error)]
    assert all("\n" not in line and "nan times" not in line for line in outcome)


# Most of a fit is numbers, so damage is aimed at the small integers that give it its structure.
STRUCTURE = [found.start() for found in re.finditer(rb"(?=\0\0[\0-\x06][^\0])", PLAIN)]


@settings(max_examples=400)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(STRUCTURE) | st.integers(0, len(PLAIN) - 4),
            st.integers(-2, 0x6FF) | st.integers(-(2**31), 2**31 - 1),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_a_damaged_binary_file_gives_a_stock_or_a_one_line_error(edits):
    content = bytearray(PLAIN)
    for place, word in edits:
        content[place : place + 4] = words(word)
    assert_a_stock_or_a_line(bytes(content), "fit.rds")


@pytest.mark.parametrize("name", ["Report.sso", "bam.rdat"])
@settings(max_examples=150)
@given(edits=st.lists(st.tuples(st.integers(0, 10**6), PIECES), min_size=1, max_size=3))
def test_a_damaged_text_file_gives_a_stock_or_a_one_line_error(name, edits):
    parts = re.split(r"([\s,()=]+)", MADE[name])
    for place, piece in edits:
        parts[place * 7919 % (len(parts) if place % 2 else 200)] = piece
    assert_a_stock_or_a_line("".join(parts), name)
