"""The bluefin page."""

from playwright.sync_api import expect

from tests.browser.steps import download, open_tool, press, reaches, visit


def test_a_changed_procedure_runs_on_the_whole_grid_and_its_tac_is_traced(page):
    visit(page, "/bluefin?options=br,tc")
    expect(page.locator(".warnings")).to_contain_text("not ICCAT's")
    press(page, "Change a procedure")
    page.get_by_role("dialog").get_by_label("Start from").select_option("ea")
    page.get_by_label("Responsiveness").fill("7")
    expect(page.locator("dialog")).to_contain_text("from 0 to 1")
    page.get_by_label("Responsiveness").fill("0.5")
    page.get_by_label("Years between catch limits").select_option("3")
    press(page, "Add and run")
    expect(page.locator(".scores").first).to_contain_text("My procedure 1", timeout=300_000)
    reaches(page)
    expect(page.locator(".scope")).to_contain_text("48 futures in each of 24 scenarios")
    assert "not ICCAT's" in download(page, "CSV").read_text(encoding="utf-8")

    open_tool(page, "How is the TAC set?")
    expect(page.locator("#answer")).to_contain_text("From the real indices, the proposal sets")
    before = page.locator("#table").inner_text()
    page.get_by_label("Moroccan and Portuguese traps").fill("0.1")
    expect(page.locator("#answer")).to_contain_text("as changed")
    assert page.locator("#table").inner_text() != before
    open_tool(page, "East against West")
    expect(page.locator("#answer")).to_contain_text("changes the western stock")
