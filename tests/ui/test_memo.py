"""The catch limits memo: its figures, its address, and the files that are made from it."""

import pytest
from lxml import html
from openpyxl import load_workbook

from mse_core import project, run, summarize
from mse_core.stocks.bundled import BUNDLED
from mse_ui.address import parameters, read_address
from mse_ui.address.limits_address import comparison_link, moved_link, read_limits
from mse_ui.limits.memo import Memo
from mse_ui.limits.memo_blocks import Document
from mse_ui.limits.settings import PLAN, read_settings
from mse_ui.limits.what_ifs import BUTTONS
from mse_ui.web import limits_page
from tests.documents import html_tables, word_tables, word_text
from tests.support import CONTROL_RULES

FLOUNDER, MACKEREL, HERRING = "summer_flounder_2025", "atlantic_mackerel", "atlantic_herring_2024"


def search_of(link):
    return link.partition("?")[2]


def after(*changes, search=""):
    """The page once each control has been given its text."""
    drawn = limits_page.draw({"search": search, "width": 900})
    for control, text in changes:
        request = {"control": control, "text": text, "width": 900}
        drawn = limits_page.draw({"search": search_of(drawn["link"]), **request})
    return drawn


def settings_after(*changes, search=""):
    return read_limits(search_of(after(*changes, search=search)["link"])).settings


def row(table, name):
    return next([cell.value for cell in each.cells] for each in table.rows if name in each.name)


def few(comparison):
    return run(comparison.changed(replicates=24))


@pytest.mark.parametrize("stock", BUNDLED)
def test_every_bundled_stock_opens_finished(stock):
    drawn = after(search=f"stock={stock}")
    assert (drawn["pending"], drawn["problem"]) == (False, "")
    text = html.fromstring(f"<div>{drawn['top']}{drawn['rest']}</div>").text_content()
    assert "…" not in text
    assert "nan" not in text.split()


def test_the_limits_are_those_of_the_projection_under_the_changed_assumptions():
    changes = ("proposal", "alt1"), ("ofl_cv", "100%"), ("catch 0", "9,000"), ("units", "mlb")
    table = Document(Memo(settings_after(*changes))).limits
    assume = {"ofl_cv": 1.0, "catches_set": "2025=9000"}
    expected = [project(FLOUNDER, rule=rule, assume=assume) for rule in ("council_2020", "alt1")]
    for name, key in (("OFL", "ofl"), ("ABC", "abc")):
        tons = [value for each in expected for value in getattr(each, key)[1:]]
        assert row(table, name)[-4:] == pytest.approx([t / 453.59237 for t in tons], abs=0.0051)
    chances = [value for each in expected for value in each.p_overfishing[1:]]
    assert row(table, "Chance of overfishing")[-4:] == pytest.approx(chances, abs=0.0051)


def test_the_risks_are_those_of_the_full_comparison():
    memo = Memo(settings_after(("proposal", "alt1"), ("scale_newest", "0.5")), few)
    address = read_address(CONTROL_RULES, parameters(search_of(comparison_link(memo))))
    scores = summarize(few(address.comparison)).set_index(["option", "metric"]).value
    shown = row(Document(memo).what_ifs, "As assumed")
    for place, option in enumerate(("council_2020", "alt1")):
        catch, *risks = shown[3 * place :][:3]
        assert catch == pytest.approx(scores[option, "catch_long"], rel=0.05)
        assert risks == [round(scores[option, name], 2) for name in CONTROL_RULES.risks]


@pytest.mark.parametrize("stress", BUTTONS)
def test_a_what_if_changes_the_risks_and_never_the_limits(stress):
    base, stressed = (Memo(settings_after(*each), few) for each in ((), [(f"add {stress}", None)]))
    assert Document(base).limits == Document(stressed).limits
    first, second = Document(stressed).what_ifs.rows
    assert first.cells != second.cells
    assert "everity" not in second.name


def test_a_what_if_has_the_size_that_is_typed():
    memo = Memo(settings_after(("add unreported_catch", None), ("size 0", "20")))
    (what_if,) = memo.settings.what_ifs
    assert what_if.name == "20% of the catch goes unreported"
    assert memo.stressed(what_if) != memo.stressed(what_if._replace(size=0.3))


def test_typed_abcs_are_the_limits_and_the_first_catches_of_the_loop():
    memo = Memo(settings_after(("proposal", "_abcs"), ("abc 0", "9000"), ("abc 1", "22 mlb")), few)
    assert row(Document(memo).limits, "ABC")[-2:] == [9000, 9979]
    years = memo.base_case.results.trajectories().query("option == 'own1'")
    assert years.groupby("year").catch.median()[[2026, 2027]].tolist() == pytest.approx(
        [9000, 9979], rel=0.01
    )


def test_a_proposed_plan_rebuilds_with_its_chance():
    settings = read_settings(
        {"stock": MACKEREL, "assume": {"scale_newest": 0.2}, "proposal": PLAN, "chance": 0.6}
    )
    document = Document(Memo(settings, lambda _: None))
    assert row(document.rebuilding, "Chance of being rebuilt")[1] == pytest.approx(0.6, abs=0.011)
    assert "Tmin" in document.rebuilding_note
    assert "Tmax" in document.rebuilding_note


def test_a_catch_that_the_stock_cannot_supply_is_warned_of():
    drawn = after(("catch 0", "900000"))
    expected = project(FLOUNDER, assume={"catches_set": "2025=900000"}).warnings
    assert expected
    assert all(text in html.fromstring(drawn["top"]).text_content() for text in expected)


def test_figures_that_are_not_yet_run_are_left_blank():
    drawn = after(("ofl_cv", "77%"))
    cells = html.fromstring(drawn["rest"]).xpath("//td")
    assert drawn["pending"]
    assert {cell.text_content() for cell in cells} == {"…"}


def test_a_change_can_be_undone_and_waits_for_its_own_stock():
    assert settings_after(("ofl_cv", "100%"), ("ofl_cv", None)).base.assume == {}
    away = ("proposal", "alt1"), ("ofl_cv", "100%"), ("stock", MACKEREL)
    assert (settings_after(*away).base.assume, settings_after(*away).proposal) == ({}, "alt1")
    assert settings_after(*away, ("stock", FLOUNDER)).base.assume == {"ofl_cv": 1.0}


@pytest.mark.parametrize(
    ("control", "text"),
    [("ofl_cv", "lots"), ("catch 0", "-1"), ("recruits", "1066-1100"), ("size 3", "1"), ("x", "")],
)
def test_a_bad_value_is_refused_beside_its_field(control, text):
    drawn = after((control, text))
    assert drawn["field_problem"]
    assert "link" not in drawn


def test_one_bad_part_of_an_address_loses_no_other():
    drawn = after(search=f"stock={MACKEREL}&proposal=nothing&to=The+Council")
    assert "proposal" in drawn["problem"]
    assert read_limits(search_of(drawn["link"])).settings.texts["to"] == "The Council"


def test_the_addresses_of_the_two_old_tools_lead_here_with_their_inputs():
    form = '{"stock":"atlantic_mackerel","scale_newest":0.2,"by":2031,"chance":0.61}'
    old = f"stock={MACKEREL}&view=rebuilding&units=mlb&projection={form}&model=2"
    settings = read_limits(
        search_of(moved_link(read_address(CONTROL_RULES, parameters(old))))
    ).settings
    assert (settings.stock_id, settings.proposal, settings.units) == (MACKEREL, PLAN, "mlb")
    assert (settings.chance, settings.stock.management.rebuild_by) == (0.61, 2031)
    assert settings.base.assume["scale_newest"] == 0.2


def test_the_command_writes_the_same_tables_in_every_form(mse, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "nothing"))
    words = ("--to", "=1+1", "--recommendation", "<b>Adopt</b> it.")
    for ending in ("docx", "html", "xlsx"):
        output = ("--output", tmp_path / f"m.{ending}")
        assert mse("memo", FLOUNDER, "--proposal", "alt1", *words, *output)[0] == 0
    in_word, in_html = word_tables(tmp_path / "m.docx"), html_tables(tmp_path / "m.html")
    abcs = [
        round(tons)
        for rule in ("council_2020", "alt1")
        for tons in project(FLOUNDER, rule=rule).abc[1:]
    ]
    for tables in (in_word, in_html):
        found = next(cells for table in tables for cells in table if "(ABC)" in cells[0])
        assert found[-4:] == [f"{each:,}" for each in abcs]
    book = load_workbook(tmp_path / "m.xlsx")
    assert [cell.value for cell in book.worksheets[0][3]][-4:] == abcs
    assert not any(cell.data_type == "f" for sheet in book for cells in sheet for cell in cells)
    text = word_text(tmp_path / "m.docx")
    assert "<b>Adopt</b> it." in text
    assert "no browser" in text

    assert mse("memo", tmp_path / "m.docx", "--output", tmp_path / "again.docx")[0] == 0
    assert word_tables(tmp_path / "again.docx") == in_word


@pytest.mark.parametrize(
    "arguments",
    [
        ("--proposal", "nothing"),
        ("--assume", "ofl_cv=-1"),
        ("--what-if", "comet"),
        ("--units", "kg"),
    ],
)
def test_the_command_refuses_bad_input_in_one_line(mse, tmp_path, arguments):
    status, _, errors = mse("memo", FLOUNDER, *arguments, "--output", tmp_path / "m.xlsx")
    assert (status, errors.count("\n")) == (2, 1)
    assert not (tmp_path / "m.xlsx").exists()


def test_the_rule_in_force_is_always_the_baseline():
    for stock, rule in ((FLOUNDER, "council_2020"), (HERRING, "herring")):
        comparison = Memo(read_settings({"stock": stock, "proposal": "alt1"})).comparison
        assert comparison.baseline.id == rule


def test_a_plan_that_does_not_bind_has_the_limits_of_the_rule_in_force():
    memo = Memo(read_settings({"stock": HERRING, "proposal": PLAN}))
    in_force, planned = memo.projections
    assert planned.abc == pytest.approx(in_force.abc)
