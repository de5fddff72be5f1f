"""This year's decision on the page: specifications, rebuilding and stress tests."""

from playwright.sync_api import expect

from mse_core import project
from tests.browser.steps import download, open_tool, press, reaches, says, visit

MACKEREL = "/control-rules?stock=atlantic_mackerel&options=council_2020&replicates=64"


def test_specifications_follow_typing_and_join_the_briefing(page):
    visit(page, MACKEREL)
    says(page, "11,237")
    open_tool(page, "Specifications")
    abc = project("atlantic_mackerel", rule="council_2020").abc[1]
    says(
        page,
        f"ABC of {abc:,.0f} metric tons in 2026",
    )
    expect(page.locator("#notes")).to_contain_text("Quota for 2026")
    page.get_by_label("Multiply the newest year class by").fill("0.25")
    page.get_by_label("Catches set").fill("2025=5,000")
    abc = project(
        "atlantic_mackerel", rule="council_2020", scale_newest=0.25, catches={2025: 5000}
    ).abc[1]
    says(page, f"ABC of {abc:,.0f} metric tons")
    page.get_by_label("Years to set").fill("40")
    expect(page.locator("#beside")).to_contain_text("from 1 to 10")
    page.get_by_label("Years to set").fill("3")
    expect(page.locator("#table")).to_contain_text("2028")
    page.get_by_role("tab", name="Table").click()
    press(page, "Run")
    reaches(page)
    says(page, "Chance of being rebuilt")
    briefing = download(page, "Briefing (HTML)").read_text(encoding="utf-8")
    assert f"{abc:,.0f}" in briefing
    assert "Official advice comes from" in briefing


def test_a_rebuilding_f_is_found_and_tried_in_the_closed_loop(page):
    visit(page, f"{MACKEREL}&view=specifications")
    press(page, "Rebuild")
    page.get_by_label("Multiply the newest year class by").fill("0.1")
    page.get_by_label("Rebuild by").fill("2031")
    page.get_by_label("With a chance of").fill("61%")
    says(page, "rebuilds the stock by 2031 with a chance of 61%")
    press(page, "Try this plan in the closed loop")
    expect(page.locator(".scores").first).to_contain_text("Rebuild at F")
    reaches(page)
    says(page, "newest year class times 0.1")


def test_stress_tests_fill_in_and_join_the_briefing(page):
    visit(page, "/control-rules?options=alt4,alt7,alt3&focus=alt7&replicates=16&stress=none")
    open_tool(page, "Stress tests")
    says(page, "The rule in focus")
    expect(page.locator("#table tbody tr")).to_have_count(6)
    reaches(page)
    page.get_by_label("Breaks above").fill("99%")
    page.get_by_label("or if overfished rises by").fill("99%")
    says(page, "holds under every stress")
    assert "Holds even if" in download(page, "Briefing (HTML)").read_text(encoding="utf-8")
