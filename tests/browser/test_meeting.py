"""The tools for deciding, as a room would use them."""

import io
from xml.etree import ElementTree

import docx
import pandas as pd
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.steps import download, open_tool, press, reaches, table, upload, visit
from tests.documents import html_tables, scores_in, word_tables, word_text

NAME, NOTE = "=1+1 <b>x</b>", "<i>Agreed</i> & carried"


def drag(page, handle, right, up):
    box = handle.bounding_box()
    x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + right, y - up, steps=3)
    page.mouse.up()


def pin(page, note, count):
    page.locator("#pin").click()
    page.get_by_label("Note", exact=True).fill(note)
    press(page, "Pin this view")
    expect(page.locator(".pins li")).to_have_count(count)
    press(page, "Close")
    expect(page.locator(".note")).to_contain_text(note)


def says(page, text):
    expect(page.locator(".sentences")).to_contain_text(text)


def test_a_meeting_designs_weighs_pins_and_leaves_with_the_briefing(page, mse, tmp_path):
    visit(page, "/control-rules?stock=summer_flounder&replicates=128")
    press(page, "Design a rule")
    top = page.locator("#curve circle").nth(1)
    drag(page, top, 0, 120)
    expect(page.locator("dialog [role=alert]")).to_contain_text("exceed the overfishing limit")
    drag(page, top, 60, -26)
    expect(page.get_by_label("P* of point 2")).to_have_value("0.45")
    assert float(page.get_by_label("B/Bmsy of point 2").input_value()) > 1.1
    top.press("ArrowDown")
    page.get_by_label("Most that the ABC may change").fill("15")
    page.get_by_label("Name").fill(NAME)
    press(page, "Add and run")
    expect(page.locator(".scores tbody tr")).to_have_count(10, timeout=300_000)
    reaches(page)
    on_screen = table(page)
    pin(page, NOTE, 1)

    open_tool(page, "What matters to you?")
    for objective in ("Long-term catch", "Chance of overfishing", "Chance of being overfished"):
        page.get_by_role("slider", name=objective).fill("0")
    page.get_by_role("slider", name="Average catch change").fill("80")
    says(page, f"{NAME} comes first")
    expect(page.locator("#figure")).to_contain_text(NAME)
    press(page, "Add a group")
    says(page, "For Group 2")
    page.get_by_label("Add a limit").select_option(label="Average catch change")
    page.get_by_label("Limit on Average catch change", exact=True).fill("1")
    says(page, "the limits rule out every rule")
    page.get_by_label("Limit on Average catch change", exact=True).fill("15")
    says(page, "easiest for all to live with")
    pin(page, "Steadiness", 2)
    reaches(page)
    ranking = page.locator("#answer, #notes").all_inner_texts()

    word, web = download(page, "Briefing (Word)"), download(page, "Briefing (HTML)")
    assert scores_in(word_tables(word)) == scores_in(html_tables(web)) == on_screen
    assert NOTE in word_text(word)
    assert len(docx.Document(word).inline_shapes) == 1
    assert "<b>" not in web.read_text(encoding="utf-8")
    assert NAME in "".join(ElementTree.parse(download(page, "Image (SVG)")).getroot().itertext())

    saved = tmp_path / "meeting.toml"
    saved.write_bytes(download(page, "Settings (TOML)").read_bytes())
    assert "[1.2" in saved.read_text(encoding="utf-8")
    printed = pd.read_csv(io.StringIO(mse("compare", saved, "--format", "csv")[1]))
    workbook = io.BytesIO(download(page, "Excel workbook").read_bytes())
    scores = pd.read_excel(workbook, "Scores")
    pd.testing.assert_frame_equal(scores[printed.columns], printed, rtol=1e-5)
    assert load_workbook(workbook)["Options"]["B11"].data_type == "s"
    risk = printed.set_index(["option", "metric"]).value["own1", "p_overfished"]
    assert on_screen[NAME][5] == f"{risk:.0%}"

    link, colleague = page.url, page.context.new_page()
    visit(colleague, link)
    expect(colleague.locator("#answer, #notes")).to_have_text(ranking, use_inner_text=True)
    visit(colleague, "/control-rules")
    upload(colleague, saved)
    expect(colleague.locator("#answer, #notes")).to_have_text(ranking, use_inner_text=True)


def test_pins_are_reordered_and_presented_with_the_keyboard(page):
    visit(page, "/control-rules?view=spread&stock=scup")
    pin(page, "first", 1)
    page.get_by_role("checkbox", name="Butterfish", exact=True).check()
    page.get_by_role("tab", name="Table").click()
    expect(page.locator(".scores")).to_have_count(2)
    pin(page, "second", 2)
    page.locator("#pin").click()
    press(page, "Up, view 2")
    expect(page.get_by_label("Note on view 1")).to_have_value("second")
    page.keyboard.press("Escape")

    small = page.locator(".scores td").first.bounding_box()["height"]
    page.keyboard.press("p")
    expect(page.locator("aside")).to_be_hidden()
    assert page.locator(".scores td").first.bounding_box()["height"] > 1.15 * small
    page.keyboard.press("ArrowRight")
    expect(page.locator(".note")).to_have_text("Pinned view 2 of 2. first")
    expect(page.locator(".scope")).not_to_contain_text("Butterfish")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".note")).to_have_text("Pinned view 1 of 2. second")
    page.keyboard.press("Escape")
    expect(page.locator("aside")).to_be_visible()


def test_a_search_runs_and_a_click_adds_what_it_found(page):
    visit(page, "/control-rules?stock=butterfish&options=alt1&replicates=32&view=search")
    says(page, "Not searched yet")
    page.get_by_label("Limit on Chance of being overfished", exact=True).fill("70")
    press(page, "Search")
    expect(page.locator("#notes")).to_contain_text("at most 70%", timeout=300_000)
    reaches(page)
    box = page.locator("#figure .scatterlayer .trace:has(.errorbar) .point").last.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("#option-ticks")).to_contain_text("Found")
    page.get_by_role("tab", name="Table").click()
    expect(page.locator("#table tbody tr")).to_have_count(2)
    reaches(page)


def test_the_calculator_works_as_one_types(page):
    visit(page, "/control-rules?options=council_2020&seed=99", "old")
    open_tool(page, "ABC calculator")
    page.get_by_label("OFL", exact=True).fill("44.74 40.58")
    page.get_by_label("B/Bmsy", exact=True).fill("2")
    expect(page.locator("#table td").nth(1)).to_contain_text("39.74")
    reaches(page)
    page.get_by_label("OFL", exact=True).fill("44,74")
    expect(page.locator("#problem")).to_contain_text("decimal point")


def test_the_guided_example_goes_from_one_future_to_the_trade_off(page):
    page.goto("/")
    page.get_by_role("button", name="New to this?").click()
    for step in range(1, 7):
        expect(page.locator("#tour")).to_contain_text(f"Step {step} of 6")
        expect(page.locator("#tour .scatterlayer .trace").first).to_be_attached()
        page.keyboard.press("Enter")
    reaches(page)
