"""The recreational study's editor and its own views."""

import pandas as pd
import pytest
from playwright.sync_api import expect

from mse_core import read_comparison, run, summarize
from mse_core.typed import read_number
from tests.browser.steps import (
    COMPILE_MILLISECONDS,
    choose,
    download,
    open_tool,
    press,
    reaches,
    visit,
)


def enter(page, label, text, season=0):
    field = page.get_by_role("dialog").get_by_label(label, exact=True).nth(season)
    field.fill(text)
    expect(page.locator("form.editor")).not_to_have_attribute("aria-busy", "true")
    return field


def scores(page):
    return page.locator(".scores").all_inner_texts()


def test_one_states_rules_are_edited_run_and_shared(page):
    visit(page, "/recreational?options=alt1&view=state&state=NJ")
    expect(page.locator(".finding")).to_contain_text("New Jersey")
    expect(page.locator("#answer")).to_contain_text("overfishing")
    press(page, "Edit the regulations")
    area = page.get_by_label("Change", exact=True)
    expect(area).to_have_value("NJ")
    area.select_option(label="The whole coast")
    expect(page.get_by_label("Opens")).to_have_value("")
    enter(page, "Bag", "2")
    expect(page.locator(".calendar")).to_contain_text("2 fish of 19″ or more")
    area.select_option(label="New Jersey")
    expect(page.get_by_label("Opens")).to_have_value("May 16")

    enter(page, "Minimum size", "16 1/2")
    expect(page.get_by_role("dialog")).to_contain_text("Read as 16.5")
    slot = enter(page, "Maximum size", "15")
    expect(slot).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_role("dialog")).to_contain_text("a size above the minimum of 16.5")
    press(page, "Add and run")
    area.select_option(label="Delaware")
    expect(page.locator("dialog [role=alert]")).to_contain_text("New Jersey: Maximum size cannot")
    area.select_option(label="New Jersey")
    expect(slot).to_have_value("15")
    enter(page, "Maximum size", '22"')

    press(page, "Add a season")
    expect(enter(page, "Opens", "Nov 31", season=1)).to_have_attribute("aria-invalid", "true")
    enter(page, "Opens", "Nov 20", season=1)
    enter(page, "Closes", "12/10", season=1)
    expect(page.locator("dialog .warning")).to_contain_text("no trips then: NJ (Dec)")
    press(page, "Add and run")
    expect(page.locator(".scores tbody tr")).to_have_count(2, timeout=COMPILE_MILLISECONDS)
    reaches(page)
    expect(page.locator("#figure")).to_contain_text(
        "2 fish from 16.5″ to under 22″, May 16 to Sep 30"
    )

    colleague = page.context.new_page()
    visit(colleague, page.url)
    assert scores(colleague) == scores(page)
    comparison = read_comparison(download(page, "Settings (TOML)"))
    assert (
        comparison.custom[0].definition.by_state["DE"].describe()
        == "2 fish of 17″ or more, all year"
    )
    shown = pd.read_csv(download(page, "CSV"), comment="#").query(
        "option == 'own1' and metric == 'trips'"
    )
    fresh = summarize(run(comparison, use_cache=False)).query(
        "option == 'own1' and metric == 'trips'"
    )
    means = shown.set_index("state")["mean"]
    assert means["NJ"] < means["all"] == pytest.approx(fresh["mean"].item(), rel=1e-5)


def test_one_click_gives_one_more_day_fish_or_inch(page):
    visit(page, "/recreational?state=DE&replicates=100")
    open_tool(page, "One more…")
    rows = page.locator(".scores").first.locator("tbody tr")
    expect(rows).to_have_count(7, timeout=COMPILE_MILLISECONDS)
    reaches(page)
    harvest = {
        row.locator(".name").inner_text(): row.locator("td").first.inner_text()
        for row in rows.all()
    }
    assert harvest["Close a day later, DE"] == "no change"
    gains = [harvest[f"{each}, DE"] for each in ("One more fish", "Minimum an inch lower")]
    assert 0 < read_number(gains[0]) < read_number(gains[1])
    assert harvest["Minimum an inch higher, DE"].startswith("\N{MINUS SIGN}")
    page.get_by_role("tab", name="Table").click()
    expect(page.locator(".scores").first.locator("tbody tr")).to_have_count(9)


def test_the_map_shows_who_gains_and_who_loses(page):
    visit(page, "/recreational?view=by-state")
    choose(page, "Proposal", "Three regions")
    expect(page.locator("#answer")).to_contain_text("lowers it in MA and NC")
    change = page.get_by_role("row", name="Three regions").locator("td").first.inner_text()
    expect(page.locator("#figure")).to_contain_text(f"MA{change}")
