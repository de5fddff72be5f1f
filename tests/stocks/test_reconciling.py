"""An import gives its file's own answers, or says by how much it does not."""

import csv
import json
import re

import numpy as np
import pytest

from mse_core import InputError, ProductError, open_stock, project
from mse_core.stocks import derived, library
from mse_core.stocks.bundled import bundled_stock
from mse_core.stocks.reconciliation import NOT_RECONCILED, at_limit, gap_warnings, reconciled
from mse_core.stocks.review import warnings_of
from mse_core.studies.control_rules.cautions import stock_warnings
from mse_ui.stocks.sheets import stock_file
from tests.stocks import fit_files as files
from tests.stocks.asap_files import AGES, FISHING, NUMBERS, SAMPLES, needs_samples
from tests.stocks.model_files import LAST, Model
from tests.stocks.test_reading import CSV, drafted, read

TRAPS = {
    "none": {},
    "fish released alive": {"dying": 0.2},
    "other years of biology": {"recent_m": 0.4},
    "settling at age 1": {"settles_at": 1},
    "settling late": {"late": 1.1},
    "males fished harder": {"on_males": 1.5},
    "males fished less": {"on_males": 0.6},
    **{f"3.30.{version}": {"version": version, "recent_m": 0.25} for version in ("15", "16", "19")},
}


@pytest.fixture
def opened(tmp_path):
    def opening(content, name="Report.sso", **settings):
        (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return open_stock(tmp_path / name, **settings)

    return opening


@pytest.mark.parametrize("trap", TRAPS.values(), ids=TRAPS)
def test_stock_synthesis_gives_its_own_answers(opened, trap):
    model = Model(**trap)
    stock, known = opened(model.report()), model.answers()
    ours = at_limit(stock)
    assert ours.spr == pytest.approx(0.4, rel=1e-4)
    assert ours.first_ofl == pytest.approx(known["ofl"], rel=0.04 if "on_males" in trap else 2e-3)
    assert ours.catch == pytest.approx(known["catch"], rel=0.01)
    assert ours.biomass == pytest.approx(known["biomass"], rel=2e-3)
    assert ours.unfished_biomass == pytest.approx(known["unfished"], rel=2e-3)
    survivors = 2 * model.numbers()[LAST + 1][0, model.settles_at + 1 :]  # from the females
    assert derived.derive(stock).survivors[1:] == pytest.approx(survivors, rel=1e-4)
    assert (len(reconciled(stock)), gap_warnings(stock)) == (6, [])


def test_the_fact_sheet_and_the_projection_have_one_limit(opened):
    stock = opened(Model(dying=0.2).report())
    found = project(stock, f=at_limit(stock).f, catches={LAST + 1: 0})
    assert found.ofl[0] == pytest.approx(at_limit(stock).first_ofl, rel=0.01)
    assert derived.derive(stock).f_limit == pytest.approx(Model(dying=0.2).answers()["f"], 1e-3)


def test_a_gap_leads_the_fact_sheet_and_follows_the_stock(mse, opened, tmp_path):
    stock = opened(Model(ofl_times=1.25, discarded=0.3).report())
    [warning] = gap_warnings(stock)
    assert warning.startswith("OFL in 2020: the model's is 20% below the file's own")
    assert not gap_warnings(opened(Model(ofl_times=1.05).report(), "near.sso"))
    for form in ("toml", "csv", "xlsx"):
        assert warning in warnings_of(read(stock_file(stock, form), f"again.{form}"))
    assert warning in project(stock).warnings
    assert warning in " ".join(stock_warnings(stock))

    sheet = mse("stock", "inspect", tmp_path / "Report.sso")[1]
    assert re.search(r"Against its file.*OFL in 2020.*-20%, too large.*Value", sheet, re.DOTALL)
    found = json.loads(mse("stock", "inspect", tmp_path / "Report.sso", "--format", "json")[1])
    known = Model().answers()
    assert warning in found["warnings"]
    assert [
        found[key] for key in ("spr_at_limit", "first_ofl_mt", "yield_at_limit_mt", "discard_share")
    ] == pytest.approx([0.4, known["ofl"], known["catch"], 0.3], rel=2e-3)
    assert "dead discards, which are 30%" in mse("project", tmp_path / "Report.sso")[1]


def test_the_user_chooses_the_years_of_biology(opened):
    report = Model(recent_m=0.4).report()
    for years, label, m in (
        (None, "the file's benchmark", 0.25),
        (5, "2015-2019", 0.4),
        ("2008-2011", "2008-2011", 0.325),
        (2009, "2009-2009", 0.25),
    ):
        stock = opened(report, **({"biology_years": years} if years else {}))
        assert stock.provenance.biology_years == label
        assert stock.biology.natural_mortality[4] == pytest.approx(m)
        assert at_limit(stock).spr == pytest.approx(0.4, rel=1e-4)
    for years in ("1980-1995", "2019-2015", "lately"):
        with pytest.raises(InputError, match="biology_years"):
            opened(report, biology_years=years)
    with pytest.raises(InputError, match="only with an assessment's own file"):
        open_stock("scup", biology_years=3)


def test_an_implausible_value_can_be_replaced(opened):
    report = Model().report().replace("3 SR_BH", "4 SR_sigmaR 70\n3 SR_BH")
    with pytest.raises(InputError, match="--set recruitment_sigma replaces it"):
        opened(report)
    assert opened(report, recruitment_sigma=0.5).variability.recruitment.sigma == 0.5
    emptied = Model(spr_biomass=5e-13).report()
    assert opened(emptied, target_biomass=9000).management.target_biomass == 9000


@pytest.mark.parametrize("version", ["15", "22"])
def test_a_report_that_is_cut_short_is_refused_as_such(version):
    report = Model(version=version).report()
    start, end = report.index("N_seasons"), report.rindex("Dynamic_Bzero")
    line_ends = [found.end() for found in re.finditer("\n", report[:end]) if found.end() > start]
    for place in (*line_ends[::7], *line_ends[-3:], *range(start, end, 997)):
        if version == "15" and 0 < report.rfind("F_AT_AGE", 0, place) > report.rfind(
            "CATCH_AT", 0, place
        ):
            continue  # with no list of contents, it cannot be told from one that lacks a table
        with pytest.raises(InputError, match="cut short"):
            drafted(("Report.sso", report[:place]))


def menhaden(**info):
    """In billions of fish and thousands of tons, though its tables are named as if in tons."""
    return files.r_text(
        {
            "info": {"units.ssb": "mt", "rec.model": "Mean"} | info,
            "parms": {"styr": files.ALL_YEARS[0], "endyr": files.ALL_YEARS[-1]}
            | {"spawn.time": files.BIOLOGY.spawning_time, "F40": 0.2, "SSB.F40": files.TARGET},
            "a.series": {"age": np.arange(AGES), "M": files.M[0], "reprod": files.SPAWN * 1e6},
            "t.series": {"SSB": files.SSB, "total.L.mt": files.CATCH / 1000},
            "N.age": NUMBERS / 1e6,
            "F.age": FISHING,
            "L.age.pred.mt": files.CAUGHT * files.BIOLOGY.catch_weight / 1000,
        }
    )


def test_stated_units_are_used_and_a_slip_stops_the_import():
    stock = read(menhaden(**{"units.naa": "billion fish", "units.landings": "1000s mt"}), "b.rdat")
    assert stock.history.catch == pytest.approx(files.CATCH, rel=1e-5)
    assert stock.history.recruits == pytest.approx(NUMBERS[:, 0], rel=1e-5)
    assert stock.biology.catch_weight == pytest.approx(files.BIOLOGY.catch_weight, rel=1e-5)
    slipped = re.sub(r"total\.L\.klb", "total.L.mt", files.bam())
    with pytest.raises(InputError, match=r"multiplied by 2\.205.*pounds"):
        read(slipped, "b.rdat")
    with pytest.raises(InputError, match=r"multiplied by 1000.*fish or millions for thousands"):
        read(re.sub(r"(SSB_[0-9]{4} \S+)", r"\1e3", Model().report()), "Report.sso")


def test_bam_with_weights_in_its_series_by_age_and_its_own_mean_recruits():
    text = files.bam(**{"R.F40": 1.2e8})
    selectivity = FISHING[-1] / FISHING[-1].max()
    weights = files.r_text(np.array(files.BIOLOGY.catch_weight) / 453.59237)
    text = text[: text.index(", L.age.pred.knum")].replace(
        "M = ", f"wgt.wgted.L.klb = {weights}, M = "
    )
    stock = read(f"{text}, sel.age = {files.r_text({'sel.v.wgted.L': selectivity})})", "b.rdat")
    assert stock.biology.catch_weight == pytest.approx(files.BIOLOGY.catch_weight, rel=1e-5)
    limit = at_limit(stock)
    assert limit.biomass == pytest.approx(120_000 * derived.spawners_at_limit(stock), rel=1e-4)
    late = project(stock, f=0, years=40).ssb[-1]
    assert late.mean() == pytest.approx(limit.unfished_biomass, rel=0.04)


@pytest.mark.parametrize(
    ("heading", "factor"),
    [("R (age-0; 000s)", 1), ('"recruits (millions, on 1 January)"', 1000), ("R (age-0)", 1)],
)
def test_a_heading_may_hold_a_remark_beside_its_unit(heading, factor):
    plain = drafted(("a.csv", "year,recruits\n2000,5\n2001,6"))
    found = drafted(("a.csv", f"year,{heading}\n2000,5\n2001,6"))
    assert found.values["recruits"][2001] == factor * plain.values["recruits"][2001]


@pytest.mark.parametrize("unit", ["mt; 000s", "mt; hundreds", "mt; x 10^3", "mt; kg", "mt; log"])
def test_a_remark_that_may_change_the_unit_is_refused(unit):
    with pytest.raises(InputError, match="the unit in"):
        drafted(("a.csv", f"year,catch ({unit})\n2000,5\n2001,6"))


@pytest.mark.parametrize("cells", ["0.2,0,0,0,0", "NA,NA,NA,NA,NA", "0.2,,,,"])
def test_an_empty_last_age_does_not_displace_the_plus_group(cells):
    lines = CSV.replace("\r", "").split("\n")
    last = lines.index("", next(i for i, line in enumerate(lines) if line.startswith("age,"))) - 1
    padded = [
        *lines[: last + 1],
        f"{int(lines[last].split(',')[0]) + 1},{cells}",
        *lines[last + 1 :],
    ]
    assert read("\n".join(padded)).biology == read(CSV).biology


def test_a_sheet_s_discards_are_kept_as_a_share():
    for table in (
        "landings,discards\n2000,70,30\n2001,60,20",
        "catch,discards\n2000,9,1\n2001,80,20",
    ):
        assert drafted(("a.csv", f"year,{table}")).values["discard_share"] == 0.25


def test_a_stock_from_an_earlier_reader_says_so():
    source = "run.rdat; its biology is the mean of the last 5 years."
    stock = bundled_stock("scup").model_copy(update={"sources": (source,)})
    assert NOT_RECONCILED in warnings_of(stock)


def test_a_save_does_not_undo_a_change_made_since_the_stock_was_opened():
    library.add("mine", bundled_stock("scup"))
    stamp, first = library.entry("mine").stamp, open_stock("scup", target_biomass=100_000)
    library.add("mine", first, replace=True, stamp=stamp)
    with pytest.raises(ProductError, match="changed elsewhere"):
        library.add("mine", open_stock("scup", catches_set="2017=9000"), replace=True, stamp=stamp)
    assert library.entry("mine").stock == first


FAULTS = SAMPLES.parent / "faults"
NOT_COMPARABLE = {("first_ofl", "flathead"), ("catch", "dogfish")}
WARNED = ("ss_aicod_2023", "ss_three_area")


@needs_samples
def test_real_files_give_their_own_answers_or_say_by_how_much_they_do_not():
    with (FAULTS / "truths.csv").open() as file:
        truths = list(csv.DictReader(file))
    for truth in truths:
        stock, name = open_stock(FAULTS / truth["name"]), truth["name"]
        for key, column in (("first_ofl", "first_ofl_t"), ("catch", "yield_at_limit_t")):
            if truth[column] and (key, name.split("_")[1].split(".")[0]) not in NOT_COMPARABLE:
                gap = getattr(at_limit(stock), key) / float(truth[column]) - 1
                is_warned = any(f"is {abs(gap):.0%}" in each for each in gap_warnings(stock))
                assert abs(gap) < 0.06 or (name.startswith(WARNED) and is_warned), (name, key)
    assert at_limit(open_stock(FAULTS / "zero_last_age.csv")).first_ofl == pytest.approx(862, 0.01)
    vermilion = open_stock(SAMPLES.parent / "assessments/ss3_vermilion_snapper.Report.sso.gz")
    found = project(vermilion, catches={2018: 2550, 2019: 2315, 2020: 2362})
    assert found.ofl[3] == pytest.approx(5522, rel=0.06)
