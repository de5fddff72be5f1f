"""Looking through results that are ready."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from mse_core import STUDIES, Comparison, read_comparison, run, summarize
from mse_ui.views.catalogue import SHARED_VIEWS, presentation_of
from tests.browser.steps import (
    USUAL,
    choose,
    download,
    open_tool,
    press,
    reaches,
    shows,
    table,
    tick,
    unfolded,
    upload,
    visit,
)


def test_home_leads_to_finished_results_that_equal_the_library(page):
    page.goto("/")
    page.locator(".way-in").first.click()
    reaches(page)
    expect(page.locator("#run-bar")).to_be_hidden()
    shows(page, "Summer flounder 2025")
    expect(page.locator(".scores tr.baseline")).to_contain_text("2020")
    today = Comparison("control-rules", factors={"stock": "summer_flounder_2025"})
    catch = summarize(run(today)).query("metric == 'catch_long'")
    press(page, "All rules")
    expect(page.locator(".scores tbody tr")).to_have_count(9)
    shown = [float(cells[0].replace(",", "")) for cells in table(page).values()]
    *others, in_force = catch.value
    assert shown == pytest.approx([in_force, *others], abs=50)
    page.get_by_label("All measures").check()
    expect(page.locator(".scores tr.focus td")).to_have_count(8)


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
@pytest.mark.parametrize("width", [390, 1280])
def test_every_view_draws_and_fits_the_screen(page, study, width):
    page.set_viewport_size({"width": width, "height": 720})
    factor = study.factors[0]
    visit(page, f"/{study.id}?{factor.id}={','.join(list(factor.levels)[::2])}")
    for view in (*SHARED_VIEWS[1:], *presentation_of(study).tabs):
        guide = page.locator("#notes .guide").first.text_content()
        if view in SHARED_VIEWS:
            page.get_by_role("tab", name=view.name).click()
        else:
            open_tool(page, view.name)
        expect(page).to_have_url(re.compile(f"view={view.id}"))
        reaches(page)
        expect(page.locator("#notes .guide").first).not_to_have_text(guide)
        expect(page.locator("#figure :is(.trace, .contour), #table td").first).to_be_attached()
        assert page.evaluate("document.documentElement.scrollWidth") <= width, view.id


@pytest.mark.parametrize("study", STUDIES)
def test_a_phone_opens_on_a_result(page, study):
    page.set_viewport_size({"width": 390, "height": 844})
    visit(page, f"/{study}")
    expect(page.locator(".finding")).to_be_in_viewport(ratio=1)
    expect(page.locator(".scores td").first).to_be_in_viewport(ratio=1)
    for folded in ("#settings", "header nav"):
        expect(page.locator(folded)).to_be_hidden()


def test_a_click_on_a_row_puts_it_in_focus(page):
    visit(page, "/control-rules")
    page.locator(".scores .name", has_text="Always 40%").click()
    expect(page.locator(".scores tr.focus")).to_contain_text("Alt. 3")
    expect(page.get_by_role("textbox", name="Proposal")).to_have_value("Always 40% risk")
    expect(page).to_have_url(re.compile("focus=alt3"))


def test_another_stock_brings_its_rule_in_force_and_assumptions_can_be_had_back(page):
    visit(page, '/control-rules?stock=scup_2025&options=alt7,council_2020&assume={"rho":0}')
    unfolded(page.get_by_label("Only Acadian redfish")).click()
    shows(page, "Acadian redfish")
    expect(page.locator(".scores tr.baseline")).to_contain_text("75% of Fmsy Rule in force")
    assert "assume" not in page.url
    press(page, "Undo")
    shows(page, "Scup")
    assert "assume" in page.url


def test_the_address_is_the_state(page):
    visit(page, USUAL)
    first = table(page)
    tick(page, "Scup (").check()
    tick(page, "Summer flounder (to 2017)").uncheck()
    choose(page, "Baseline", "Always 40% risk")
    choose(page, "Show scores as", "Differences")
    choose(page, "Weights", "Million lb")
    page.get_by_label("All measures").check()
    expect(page.locator(".scores")).to_contain_text("million lb")
    page.get_by_role("button", name="Long-term catch").click()
    expect(page.locator("th[aria-sort=descending]")).to_contain_text("Long-term catch")
    changed = table(page)
    assert set(changed["Always 40% risk"]) == {"0"}
    assert list(changed) != list(first)

    colleague = page.context.new_page()
    visit(colleague, page.url)
    assert list(table(colleague).items()) == list(changed.items())
    page.evaluate("history.go(-7)")
    shows(page, "Summer flounder (to 2017) · Average")
    expect(tick(page, "Scup (")).not_to_be_checked()
    assert table(page) == first
    page.go_forward()
    shows(page, "Summer flounder (to 2017), Scup")


def test_unticking_the_baseline_picks_another_and_ticking_restores_the_order(page):
    visit(page, "/control-rules?mode=difference")
    names = list(table(page))
    tick(page, "Pre-2020").uncheck()
    expect(page.locator(".scores tr.baseline")).to_contain_text("Alt. 2")
    tick(page, "Pre-2020").check()
    expect(page.locator(".scores tbody tr")).to_have_count(9)
    assert list(table(page)) == [names[1], names[0], *names[2:]]  # the baseline comes first


def test_the_keyboard_reaches_views_and_errors(page):
    visit(page, "/control-rules")
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    for _ in ("Present", "Download", "Table"):
        page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    expect(page.locator("#notes")).to_contain_text("middle half")
    page.keyboard.press("ArrowLeft")
    tick(page, "Show Monte Carlo errors").press("Space")
    expect(page.locator(".scores td").first).to_contain_text("±")


def test_downloads_hold_what_is_on_screen(page):
    visit(page, "/control-rules?stock=scup&options=alt2,alt5&replicates=300")
    comparison = read_comparison(download(page, "Settings (TOML)"))
    assert comparison == Comparison(
        "control-rules", factors={"stock": "scup"}, options=["alt2", "alt5"], replicates=300
    )
    scores = pd.read_csv(download(page, "CSV"), comment="#").drop(columns=["unit", "shown"])
    pd.testing.assert_frame_equal(scores, summarize(run(comparison)), rtol=1e-5)
    for tab in ("Table", "Over time"):
        page.get_by_role("tab", name=tab).click()
        image = download(page, "Image (PNG)").read_bytes()
        assert image.startswith(b"\x89PNG")
        assert len(image) > 50_000


def test_a_bad_address_is_explained_and_can_be_repaired(page):
    visit(page, "/control-rules?stock=scup&productivity=<b>great</b>", "old")
    expect(page.locator("#problem")).to_contain_text(
        'productivity cannot be "<b>great</b>": use one of average'
    )
    press(page, "Use the settings shown")
    reaches(page)
    shows(page, "Scup (to 2016) · Average")
    expect(page.locator("#problem")).to_be_hidden()
    page.goto("/no-such-study")
    expect(page.get_by_role("heading")).to_have_text("No such page")


def test_a_bad_number_is_explained_and_stays_to_be_mended(page):
    visit(page, "/control-rules")
    unfolded(page.get_by_label("OFL CV", exact=True).first).fill("60")
    expect(page.locator("#beside")).to_contain_text('cannot be "60": use a number from 0.05 to 3')
    reaches(page, "old")
    page.get_by_label("OFL CV", exact=True).first.fill("60%")
    reaches(page)
    expect(page.locator("#beside")).to_be_hidden()


def test_a_comparison_file_opens_or_is_explained(page, tmp_path):
    visit(page, "/control-rules")
    path = tmp_path / "rules.toml"
    path.write_text('study = "control-rules"\nreplicate = 5')
    upload(page, path)
    expect(page.locator("#problem")).to_contain_text('"replicate": use one of')
    path.write_text(
        'study = "control-rules"\n[custom.a]\nname = "<b>x</b>"\npoints = [[0.1, 0], [1, 0.4]]'
    )
    upload(page, path)
    expect(page.locator(".scores tbody tr")).to_have_count(10)
    assert table(page)["<b>x</b>"] == table(page)["Pre-2020 policy"]
