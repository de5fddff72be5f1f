"""Users' files: each gives a stock, or an error that says where and why."""

import io
import json
import re
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mse_core import InputError
from mse_core.stocks.bundled import BUNDLED, bundled_stock
from mse_core.stocks.completion import complete, lacking
from mse_core.stocks.draft import Draft, draft_of
from mse_core.stocks.reading.r_text import parse_r
from mse_core.stocks.reading.recognition import add_file
from mse_core.stocks.review import warnings_of
from mse_ui.formats.excel import workbook_bytes
from mse_ui.stocks.sheets import age_rows, stock_file, year_rows
from tests.stocks.asap_files import SAMPLES, STOCK, dat, estimates, needs_samples, rdat

CSV = stock_file(STOCK, "csv").decode("utf-8-sig").replace("\r", "")
TABLES = CSV[CSV.index("age,natural") :]


def drafted(*files):
    draft = Draft()
    for name, content in files:
        add_file(draft, content.encode() if isinstance(content, str) else content, name)
    return draft


def read(content, name="stock.csv"):
    return complete(drafted((name, content)))


@pytest.mark.parametrize("form", ["xlsx", "csv", "toml"])
@pytest.mark.parametrize("stock_id", BUNDLED)
def test_an_exported_stock_reads_back_whole(stock_id, form):
    stock = bundled_stock(stock_id)
    again = read(stock_file(stock, form), f"x.{form}")
    assert (again.checksum, again.name, again.sources) == (
        stock.checksum,
        stock.name,
        stock.sources,
    )


def test_an_output_file_gives_the_stock_with_its_defaults_marked():
    stock = read(rdat(), "run.txt")
    unnumbered = stock.history.model_copy(update={"last_numbers": None, "last_mortality": None})
    assert unnumbered == STOCK.history
    assert stock.fishery.selectivity == pytest.approx(STOCK.fishery.selectivity, rel=1e-5)
    assert (stock.biology.maturity, stock.provenance.fleets) == (STOCK.biology.maturity, 2)
    assert (stock.management.spr_limit, stock.monitoring) == (
        0.4,
        bundled_stock(BUNDLED[0]).monitoring,
    )
    assert {"spr_limit", "target_biomass", "steepness", "catch_sigma"} < {*stock.provenance.assumed}
    assert stock.management.target_biomass == pytest.approx(
        STOCK.management.target_biomass, rel=0.1
    )


def test_an_input_file_asks_for_estimates_and_then_recovers_the_selectivity():
    with pytest.raises(InputError, match="a table by year as well, to give spawning_biomass"):
        read(dat(), "run.dat")
    stock = complete(drafted(("run.dat", dat()), ("estimates.csv", estimates())))
    assert (stock.history, stock.biology.catch_weight) == (
        STOCK.history,
        STOCK.biology.catch_weight,
    )
    assert stock.fishery.selectivity == pytest.approx(STOCK.fishery.selectivity, abs=0.002)
    assert "selectivity" in stock.provenance.estimated


@needs_samples
@pytest.mark.parametrize(
    ("name", "expected"),
    {
        "summer_flounder_2021.dat": (1982, 2019, 8, 4, 9808.0),
        "butterfish_2017.dat": (1989, 2016, 5, 1, 2818.0),
        "mackerel_2023.dat": (1968, 2022, 10, 1, 3636.24),
        "mackerel_2023.rdat": (1968, 2022, 10, 1, 3636.24),
        "bluefish_2023.dat": (1985, 2022, 7, 2, 7435.62),
        "black_sea_bass_north.dat": (1989, 2021, 8, 2, 6324.1),
        "north_sea_cod.dat": (1963, 2016, 6, 1, 50310.42),
    }.items(),
)
def test_real_files_read_as_their_sources_say(mse, home, name, expected):
    found = json.loads(mse("stock", "inspect", SAMPLES / name, "--format", "json")[1])
    keys = ("first_year", "last_year", "ages", "fleets", "last_catch_mt")
    assert tuple(found[key] for key in keys) == expected
    assert not home.exists()


def thousands(text, mark):
    return re.sub(r"\b(\d{2,3})(\d{3})\.0\b", rf"\1{mark}\2", text)


def reordered(text):
    tables = [
        [line.split(",") for line in each.splitlines()] for each in text.strip().split("\n\n")
    ]
    rows = (row for head, *body in tables for row in (["A title"], head, [], *body[::-1]))
    return "\n".join(",".join(row[::-1]) + ",extra" * (len(row) > 1) for row in rows)


SEMICOLONS = TABLES.replace(",", ";")
SAVED_AS = {
    "utf-8 with a mark": TABLES.encode("utf-8-sig"),
    "utf-16 and tabs": TABLES.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": TABLES.encode("utf-16-le"),
    "windows-1252": f"Évaluation\n{TABLES}".replace("\n", "\r\n").encode("cp1252"),
    "old Mac": TABLES.replace("\n", "\r"),
    "decimal commas": SEMICOLONS.replace(".", ","),
    "points for thousands": thousands(SEMICOLONS, "_").replace(".", ",").replace("_", "."),
    "commas for thousands": thousands(SEMICOLONS, ","),
    "spaces for thousands": thousands(TABLES, "\N{NO-BREAK SPACE}"),
    "shouted and spaced": TABLES.upper().replace(",", " , "),
    "titles, any order, extras": reordered(TABLES),
    "text in a workbook": workbook_bytes(
        {
            "Notes": [["Nothing here"], ["year"]],
            "B": [list(map(str, row)) for row in year_rows(draft_of(STOCK))],
            "A": age_rows(draft_of(STOCK)),
        }
    ),
}


@pytest.mark.parametrize("content", SAVED_AS.values(), ids=SAVED_AS)
def test_files_as_people_save_them_give_the_same_stock(content):
    assert read(content).checksum == read(TABLES).checksum


def swollen():
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", b" " * 70_000_000)
    return content.getvalue()


YEAR = "year,catch\n"
WRONG = {
    "a word": (YEAR + "2000,1\n2001,lots", 'stock.csv, row 3, column catch cannot be "lots"'),
    "a blank": (YEAR + "2000,1\n2001,", "row 3, column catch is missing"),
    "negative": (YEAR + "2000,-999", "use a number of 0 or more"),
    "a gap": (YEAR + "2000,1\n2002,1", "row 3, column year .* 2001 is missing"),
    "twice": (YEAR + "2000,1\n2000,1", "there twice"),
    "either mark": ("year;catch\n2000;1,234", "row 2, column catch .* could be either"),
    "both marks": ("year;catch\n2000;1,5\n2001;2.5", "row 3.* one decimal mark"),
    "split by its comma": (YEAR + "2000,12,345", "row 2 .* 2 columns"),
    "another unit": ("year,catch (boxes)\n2000,1", r"row 1, column 2 .* catch \(metric tons\)"),
    "a misspelt setting": ("setting,value\nsteepnes,0.7", "row 2, column setting"),
    "too many years": (YEAR + "".join(f"{y},1\n" for y in range(1700, 2001)), "at most 300 years"),
    "too many ages": ("age,m\n" + "".join(f"{a},1\n" for a in range(101)), "at most 100 ages"),
    "too large": (b"0" * 20_000_001, "at most 20 MB"),
    "swollen": (swollen(), "unpacks to at most 60 MB"),
    "not a workbook": (b"PK\x03\x04 nothing", "not damaged"),
    "empty": ("", "tables with headings"),
    "code": ('structure(list(\na = system("ls")))', 'line 2 cannot be "system": use data alone'),
    "cut short": (rdat()[:5000], "cut short"),
    "nested": ("list(" * 5000, "not deeply nested"),
}


@pytest.mark.parametrize(("content", "message"), WRONG.values(), ids=WRONG)
def test_a_wrong_file_is_refused_with_its_place_and_cause(content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("9999999\n1980\n8\n1\n", "from 1 to 300"),
        (dat().replace("\n0.2 ", "\n", 1), r"run.dat, line \d+"),
    ],
    ids=["huge", "a number short"],
)
def test_a_wrong_input_file_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read(text, "run.dat")


def test_r_text_is_read_as_newer_versions_of_r_write_it():
    text = "list(`a b` = structure(1:6, dim = 2:3), n = c(1L, NA), e = character(0), s = 'x')"
    data = parse_r(text, "file")
    assert data["a b"].tolist() == [[1, 3, 5], [2, 4, 6]]
    assert (data["n"][0], np.isnan(data["n"][1]), len(data["e"]), data["s"]) == (1, True, 0, "x")


PIECES = st.sampled_from(
    ["", "0", "-1", "1e308", "1e-300", "nan", "NA", "9" * 400, ",", "\n", '"', "(", ")", "\0"]
)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("a.csv", CSV),
        ("a.rdat", rdat()),
        ("a.dat", dat()),
        ("a.toml", stock_file(STOCK, "toml").decode()),
    ],
    ids=["csv", "rdat", "dat", "toml"],
)
@settings(max_examples=100)
@given(
    edits=st.lists(
        st.tuples(st.integers(0, 10**6), PIECES | st.text(max_size=3)), min_size=1, max_size=3
    )
)
def test_any_damage_gives_a_stock_or_a_one_line_error(name, text, edits):
    words = re.split(r"([\s,()=]+)", text)
    for place, piece in edits:
        words[place * 7919 % len(words)] = piece
    try:
        draft = drafted((name, "".join(words)), *[("b.csv", estimates())] * (name == "a.dat"))
        outcome = warnings_of(complete(draft)) + lacking(draft)
    except InputError as error:
        outcome = [str(error)]
    assert all("\n" not in line and "nan times" not in line for line in outcome)
