"""Spreadsheets as people keep them."""

import numpy as np
import pytest

from mse_core import InputError, open_stock
from mse_core.stocks.completion import complete
from mse_core.stocks.review import warnings_of
from mse_ui.stocks.sheets import age_rows, year_rows
from tests.stocks.asap_files import HISTORY, NUMBERS, SAMPLES, needs_samples
from tests.stocks.test_reading import TABLES, drafted, read

DRAFT = drafted(("stock.csv", TABLES))
AGES, (_, *YEARS) = age_rows(DRAFT), year_rows(DRAFT)
USUAL = ["year", "catch", "ssb", "recruits", "f"]
POUND = 0.45359237


def sheet(headings=USUAL, scale=1, before=(), after=(), ages=AGES, years=None):
    years = years or (np.array(YEARS) * scale).tolist()
    rows = [*ages, [], headings, *before, *years, *after]
    return "\n".join(
        ";".join(f"{c:.12g}" if isinstance(c, float) else str(c) for c in row) for row in rows
    )


def turned(rows):
    return list(zip(*rows, strict=True))


PARTS = [[year, 0.5 * c, 0.3 * c, 0.2 * c, *rest] for year, c, *rest in YEARS]
SAME = {
    "other names": (sheet(["Yr", "Catches", "SSB_mt", "Recruitment", "Fbar 4-6"]), ""),
    "ages in headings": (
        sheet(["Year", "Total catch, t", "SSB", "Age 0 recruits (000s)", "F (age 4)"]),
        "",
    ),
    "pounds": (
        sheet([*USUAL[:1], "Catch (million lb)", *USUAL[2:]], [1, 1e-3 / POUND, 1, 1, 1]),
        "converted",
    ),
    "fish": (sheet([*USUAL[:3], "recruits in fish", "f"], [1, 1, 1, 1e3, 1]), "converted"),
    "a row of units": (
        sheet(scale=[1, 1e3, 1e-3, 1, 1], before=[["", "kg", "1000 t", "000s", "-"]]),
        "converted",
    ),
    "one unit in its row": (sheet(scale=[1, 1e3, 1, 1, 1], before=[["", "kg"]]), "converted"),
    "ages across": (sheet(ages=turned(AGES)), ""),
    "named ages across": (
        sheet(ages=turned([["", *AGES[0][1:]], *([f"Age {a}", *r] for a, *r in AGES[1:])])),
        "",
    ),
    "years across": (
        "\n".join(";".join(map(str, row)) for row in [*AGES, [], *turned([USUAL, *YEARS])]),
        "",
    ),
    "parts of the catch": (
        sheet(
            ["year", "Commercial landings", "Rec. harvest", "Dead discards (mt)", *USUAL[2:]],
            years=PARTS,
        ),
        "is the sum of",
    ),
    "a total beside its parts": (
        sheet(
            ["year", "com landings", "rec landings", "discards", *USUAL[2:], "Total landings"],
            years=[[*row, row[1] + row[2]] for row in PARTS],
        ),
        "sum of discards and Total landings",
    ),
    "summaries": (sheet(after=[["Mean 1984-2016", 1, 2, 3, 4], ["Total", 5]]), "is a summary"),
    "a year to come": (sheet(after=[[2017, "NA", 45000]]), "left out: 2017"),
}


@pytest.mark.parametrize(("text", "note"), SAME.values(), ids=SAME)
def test_a_sheet_kept_another_way_gives_the_same_stock(text, note):
    draft = drafted(("stock.csv", text))
    stock = complete(draft)
    for key in ("catch", "spawning_biomass", "recruits", "fishing_mortality"):
        assert getattr(stock.history, key) == pytest.approx(getattr(HISTORY, key))
    assert stock.biology == read(TABLES).biology
    assert note in " ".join(draft.notes) if note else not draft.notes


def test_numbers_at_age_are_an_optional_column():
    column = ["Numbers (millions)", *(NUMBERS[-1] / 1000).tolist()]
    stock = read(sheet(ages=[[*row, cell] for row, cell in zip(AGES, column, strict=True)]))
    assert stock.history.last_numbers == pytest.approx(NUMBERS[-1])


def test_an_unknown_heading_is_named_when_its_column_is_needed():
    with pytest.raises(InputError, match=r'columns headed catch .* not known: "Fang"'):
        read(sheet(["year", "Fang", *USUAL[2:]]))


def test_kilograms_and_fish_throughout_are_suspected():
    assert "suggests kg and fish" in " ".join(warnings_of(read(sheet(scale=[1, 1e3, 1e3, 1e3, 1]))))


def test_fmsy_beside_an_spr_limit_is_the_stated_limit():
    stock = read(f"setting,value\nspr_limit,0.4\nFmsy,0.22\n\n{TABLES}")
    assert (stock.management.spr_limit, stock.provenance.stated_f_limit) == (0.4, 0.22)


@needs_samples
def test_real_sheets_all_give_the_reference_stock():
    paths = sorted((SAMPLES.parent / "sheets").glob("*.csv"))
    editions = {path.stem: open_stock(path).checksum for path in paths}
    assert [name for name in editions if editions[name] != editions["reference"]] == ["kg_and_fish"]
