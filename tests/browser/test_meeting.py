"""The tools for deciding, as a room would use them."""

import io
from xml.etree import ElementTree

import docx
import pandas as pd
from openpyxl import load_workbook
from playwright.sync_api import expect

from tests.browser.steps import (
    download,
    open_tool,
    press,
    reaches,
    says,
    table,
    tick,
    unfolded,
    upload,
    visit,
)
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
    unfolded(page.locator("#pin")).click()
    page.get_by_label("Heading", exact=True).fill(note)
    press(page, "Pin this view")
    expect(page.locator(".pins li")).to_have_count(count)
    press(page, "Close")
    expect(page.locator(".note")).to_contain_text(note)


def test_a_designed_rule_leads_wherever_the_user_goes(page):
    visit(page, "/control-rules")
    press(page, "Design a rule")
    page.get_by_label("P* of point 2").fill("35%")
    expect(page.locator("dialog")).to_contain_text("Read as 0.35")
    page.get_by_label("Name").fill("Staff proposal")
    page.go_back()
    expect(page.locator("dialog")).to_be_hidden()
    press(page, "Design a rule")
    expect(page.get_by_label("P* of point 2")).to_have_value("35%")
    page.get_by_label("Name").fill("Staff proposal")
    press(page, "Add and run")
    finding = page.locator(".finding")
    expect(page.locator(".scores tr.focus")).to_contain_text("Staff proposal", timeout=300_000)
    reaches(page)
    headline = finding.inner_text()

    page.get_by_role("link", name="Methods", exact=True).click()
    expect(page.locator(".verdicts")).to_be_visible()
    page.locator("header").get_by_role("link", name="Compare rules", exact=True).click()
    expect(finding).to_have_text(headline)
    expect(page.locator(".scores tr.focus")).to_contain_text("Staff proposal")

    press(page, "Present")
    findings = set()
    for number in range(1, 5):
        expect(page.locator(".slide")).to_contain_text(f"Slide {number} of")
        reaches(page)
        expect(finding).to_contain_text("he proposal")
        expect(page.locator(".workspace")).to_be_in_viewport(ratio=0.98)
        findings.add(finding.inner_text())
        press(page, "Next")
    assert len(findings) == 4
    press(page, "Stop presenting")

    title, *text = word_text(download(page, "Briefing (Word)")).splitlines()
    assert "Staff proposal against" in title
    assert text[text.index("Summary") + 1] == headline
    unfolded(page.get_by_text("Start again")).click()
    expect(page.locator("#option-ticks")).not_to_contain_text("Staff proposal")
    press(page, "Undo")
    expect(page.locator("#option-ticks")).to_contain_text("Staff proposal")


def test_a_meeting_designs_weighs_pins_and_leaves_with_the_briefing(page, mse, tmp_path):
    visit(page, "/control-rules?stock=summer_flounder&replicates=128")
    press(page, "Design a rule")
    top = page.locator("#curve circle").nth(1)
    drag(page, top, 0, 120)
    expect(page.get_by_label("P* of point 2")).to_have_value("0.5")  # and no higher
    expect(top).to_have_attribute("data-y", "0.5")
    drag(page, top, 60, -22)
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
    for objective in ("Long-term catch", "Years of overfishing", "Ever overfished"):
        page.get_by_role("slider", name=objective).fill("0")
    page.get_by_role("slider", name="Average catch change").fill("80")
    says(page, f"“{NAME}” comes first")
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
    link, ranking = page.url, page.locator("#answer, #notes").all_inner_texts()

    word, web = download(page, "Briefing (Word)"), download(page, "Briefing (HTML)")
    assert scores_in(word_tables(word)) == scores_in(html_tables(web))
    assert list(scores_in(html_tables(web)).values()) == list(on_screen.values())
    assert NOTE in word_text(word)
    assert len(docx.Document(word).inline_shapes) == 1
    assert "<b>" not in web.read_text(encoding="utf-8")
    assert NAME in "".join(ElementTree.parse(download(page, "Image (SVG)")).getroot().itertext())

    saved = tmp_path / "meeting.toml"
    saved.write_bytes(download(page, "Settings (TOML)").read_bytes())
    assert "[1.2" in saved.read_text(encoding="utf-8")
    printed = pd.read_csv(io.StringIO(mse("compare", saved, "--format", "csv")[1]))
    page.get_by_role("tab", name="Table").click()
    workbook = io.BytesIO(download(page, "Excel workbook").read_bytes())
    scores = pd.read_excel(workbook, "Scores")
    pd.testing.assert_frame_equal(scores[printed.columns], printed, rtol=1e-5)
    assert load_workbook(workbook)["Options"]["B11"].data_type == "s"
    risk = printed.set_index(["option", "metric"]).value["own1", "p_overfished"]
    assert on_screen[NAME][2] == f"{risk:.0%}"

    colleague = page.context.new_page()
    visit(colleague, link)
    expect(colleague.locator("#answer, #notes")).to_have_text(ranking, use_inner_text=True)
    visit(colleague, "/control-rules")
    upload(colleague, saved)
    expect(colleague.locator("#answer, #notes")).to_have_text(ranking, use_inner_text=True)


def test_pins_are_reordered_and_presented_with_the_keyboard(page):
    visit(page, "/control-rules?view=spread&stock=scup")
    pin(page, "first", 1)
    tick(page, "Butterfish (to").check()
    page.get_by_role("tab", name="Table").click()
    expect(page.locator(".scores")).to_have_count(2)
    pin(page, "second", 2)
    unfolded(page.locator("#pin")).click()
    press(page, "Up, view 2")
    expect(page.get_by_label("Heading of view 1")).to_have_value("second")
    page.keyboard.press("Escape")

    page.keyboard.press("p")
    expect(page.locator("aside")).to_be_hidden()
    expect(page.locator(".slide")).to_contain_text("Slide 1 of 2")
    page.keyboard.press("ArrowRight")
    expect(page.locator(".slide")).to_contain_text("Slide 2 of 2")
    expect(page.locator(".note")).to_have_text("first")
    expect(page.locator(".scope")).not_to_contain_text("Butterfish")
    page.keyboard.press("ArrowLeft")
    expect(page.locator(".note")).to_have_text("second")
    page.keyboard.press("Escape")
    expect(page.locator("aside")).to_be_visible()


def test_a_search_runs_and_a_click_adds_what_it_found(page):
    visit(page, "/control-rules?stock=butterfish&options=alt1&replicates=32&view=search")
    says(page, "The question:")
    page.get_by_label("Limit on Ever overfished", exact=True).fill("70")
    press(page, "Search")
    expect(page.locator("#search")).to_be_disabled(timeout=300_000)
    expect(page.locator("#results")).to_contain_text("at most 70%")
    reaches(page)
    page.locator("#figure").scroll_into_view_if_needed()
    box = page.locator("#figure .scatterlayer .trace:has(.errorbar) .point").last.bounding_box()
    page.mouse.click(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    expect(page.locator("#option-ticks")).to_contain_text("Found")
    page.get_by_role("tab", name="Table").click()
    expect(page.locator("#table tbody tr")).to_have_count(2)
    reaches(page)


def test_the_calculator_works_as_one_types(page):
    visit(page, "/control-rules?options=council_2020&seed=99")
    open_tool(page, "ABC calculator")
    ofl = page.get_by_role("textbox", name="OFL", exact=True)
    ofl.fill("44 740")
    page.get_by_label("B/Bmsy", exact=True).fill("200%")
    expect(page.locator("#form")).to_contain_text("Read as 44,740")
    says(page, "43,8")
    reaches(page)
    ofl.fill("44 74")
    expect(page.locator("#beside")).to_contain_text('cannot be "44 74"')
    says(page, "43,8")


def test_the_guided_example_goes_from_one_future_to_the_trade_off(page):
    page.goto("/")
    page.get_by_role("link", name="New to this?").click()
    for step in range(1, 8):
        expect(page.locator("#tour")).to_contain_text(f"Step {step} of 7")
        picture = "#tour .loop" if step == 1 else "#tour .scatterlayer .trace"
        expect(page.locator(picture).first).to_be_attached()
        told = page.locator("#tour").text_content()
        page.keyboard.press("Enter")
    reaches(page)
    for name, (catch, _, risk, *_) in table(page).items():
        if name in ("2020 policy", "Closes early"):
            assert f"catches {catch} tons" in told
            assert f"in {risk} of them" in told
