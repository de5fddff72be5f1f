"""Setting catch limits, from the home page to the memo."""

import csv
import io

from openpyxl import load_workbook
from playwright.sync_api import expect

from mse_core import project
from tests.browser.steps import COMPILE_MILLISECONDS, press, reaches
from tests.documents import word_tables, word_text
from tests.stocks.fit_files import rds, wham

MACKEREL = "/limits?stock=atlantic_mackerel"


def finishes(page):
    expect(page.locator("#what-ifs-table td").first).to_be_visible()
    busy = "#limits:is([data-pending], [data-waiting])"
    expect(page.locator(busy)).to_have_count(0, timeout=COMPILE_MILLISECONDS)


def enter(page, label, text):
    page.get_by_label(label, exact=True).fill(text)
    page.keyboard.press("Enter")


def shown(page, name, table="limits"):
    return page.locator(f"#{table}-table tr", has_text=name).first.locator("td").all_inner_texts()


def memo(page, kind, path):
    page.get_by_text("Download memo").click()
    with page.expect_download() as started:
        press(page, kind)
    started.value.save_as(path)
    return path


def test_an_assessment_file_becomes_a_memo_in_eight_clicks(page, mse, tmp_path):
    (path := tmp_path / "fit.rds").write_bytes(rds(wham()))
    page.add_init_script(
        "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"
    )
    page.goto("/")
    page.get_by_role("link", name="Set catch limits").first.click()
    with page.expect_file_chooser() as opened:
        page.get_by_text("Use an assessment file").click()
    opened.value.set_files(path)
    page.get_by_label("Name", exact=True).fill("Test fish")
    expect(page.locator("#upload .preview")).to_contain_text("Spawning biomass")
    press(page, "Use this stock")
    expect(page.locator("h1")).to_contain_text("Test fish")
    page.get_by_label("Proposal", exact=True).select_option("alt1")
    expect(page.locator("#limits-title")).to_contain_text("The proposal")
    before = shown(page, "(ABC)")
    enter(page, "OFL CV", "150%")
    expect(page.locator("#limits-ofl_cv-row")).to_contain_text("Changed from")
    finishes(page)
    word = memo(page, "Word", tmp_path / "memo.docx")
    # Choosing the proposal and entering the CV each take a click that a script does not make.
    assert page.evaluate("window.clicks") + 2 <= 8

    book = load_workbook(memo(page, "Excel workbook", tmp_path / "memo.xlsx"))
    rows = {cells[0]: cells[1:] for table in word_tables(word) for cells in table}
    sheet = {name: cells for name, *cells in book.worksheets[0].values}
    assert shown(page, "(ABC)") != before
    for name, column in (("Overfishing limit (OFL)", "ofl"), ("Acceptable catch (ABC)", "abc")):
        printed = []
        for rule in ("council_2020", "alt1"):
            arguments = ("--rule", rule, "--assume", "ofl_cv=1.5", "--format", "csv")
            years = list(csv.DictReader(io.StringIO(mse("project", path, *arguments)[1])))
            printed += [round(float(year[column])) for year in years[-2:]]
        assert shown(page, name)[-4:] == rows[name][-4:] == [f"{each:,}" for each in printed]
        assert sheet[name][-4:] == printed
    assert rows["As assumed"] == shown(page, "As assumed", "what-ifs")
    assert "150%" in word_text(word)


def test_a_bad_value_is_named_and_the_figures_are_not_passed_off_as_its_own(page):
    page.goto(MACKEREL)
    enter(page, "Newest year class, times", "0.25")
    abc = project("atlantic_mackerel", scale_newest=0.25).abc[1]
    expect(page.locator("#limits-title")).to_contain_text(f"{abc:,.0f}")
    enter(page, "Years to set", "40")
    expect(page.locator("#beside")).to_contain_text("from 1 to 10")
    expect(page.locator("#limits")).to_have_attribute("data-refused", "")
    enter(page, "Years to set", "3")
    expect(page.locator("#limits-table")).to_contain_text("2028")
    expect(page.locator("#limits[data-refused]")).to_have_count(0)


def test_a_what_if_runs_by_itself_and_finds_where_the_proposal_breaks(page):
    page.goto("/limits?proposal=alt1")
    press(page, "+ Catch goes unreported")
    row = page.locator("#what-ifs-table tr", has_text="goes unreported")
    expect(row.locator("td").last).to_contain_text("%", timeout=COMPILE_MILLISECONDS)
    press(page, "Find where it breaks")
    expect(row).to_contain_text("The proposal breaks if", timeout=COMPILE_MILLISECONDS)


def test_work_outlives_another_stock_another_page_and_starting_again(page):
    page.goto(MACKEREL)
    page.get_by_label("Proposal", exact=True).select_option("_plan")
    enter(page, "With a chance of", "61%")
    expect(page.locator("#rebuilding-table")).to_contain_text("61%")
    page.get_by_label("Recommendation").fill("Adopt the plan.")
    page.get_by_label("Stock", exact=True).focus()
    page.get_by_label("Stock", exact=True).select_option("scup_2025")
    expect(page.locator("h1")).to_contain_text("Scup")
    page.get_by_role("link", name="Methods").click()
    expect(page.locator("#fits-stock")).to_be_attached()
    page.get_by_role("link", name="Catch limits", exact=True).click()
    expect(page.locator("h1")).to_contain_text("Scup: catch limits")
    page.get_by_label("Stock", exact=True).select_option("atlantic_mackerel")
    expect(page.get_by_label("With a chance of")).to_have_value("61%")
    press(page, "Start again")
    expect(page.get_by_label("Recommendation")).to_have_value("")
    press(page, "Undo")
    expect(page.get_by_label("Recommendation")).to_have_value("Adopt the plan.")
    finishes(page)
    risks = shown(page, "As assumed", "what-ifs")[-3:]
    page.get_by_role("link", name="Open in the full comparison").click()
    reaches(page)
    cells = page.locator(".scores tr", has_text="Rebuilding at").locator("td").all_inner_texts()
    assert {*risks} <= {cell.split()[0] for cell in cells}


def test_a_rule_designed_on_the_spot_becomes_the_proposal(page):
    page.goto("/limits")
    press(page, "Design a rule…")
    page.get_by_label("Name").fill("<i>Mine</i>")
    page.get_by_label("B/Bmsy of point 1").fill("0.3")
    press(page, "Add and run")
    expect(page.locator("#limits-proposal option:checked")).to_have_text("<i>Mine</i>")
    finishes(page)
    assert len(shown(page, "As assumed", "what-ifs")) == 6


def test_slides_show_one_block_in_large_type_with_the_assumptions(page):
    page.goto(MACKEREL)
    press(page, "Present")
    press(page, "Next")
    expect(page.locator(".block:visible")).to_have_count(1)
    cell = page.locator("#limits-table td").last
    assert cell.evaluate("(cell) => parseFloat(getComputedStyle(cell).fontSize)") >= 20
    before = page.locator("#limits-title").inner_text()
    enter(page, "Newest year class, times", "0.5")
    expect(page.locator("#limits-title")).not_to_have_text(before)


def test_an_address_of_the_old_specifications_tool_leads_here(page):
    form = '{"stock":"atlantic_mackerel","scale_newest":0.25}'
    page.goto(f"/control-rules?stock=atlantic_mackerel&view=specifications&projection={form}")
    expect(page.get_by_label("Newest year class, times", exact=True)).to_have_value("0.25")
    assert "/limits?" in page.url
