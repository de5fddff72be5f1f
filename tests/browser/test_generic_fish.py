"""The own views of the life-histories and data-precision studies, and the methods page."""

import pytest
from playwright.sync_api import expect

from mse_core import STUDIES, Comparison, run, summarize
from mse_ui.views.catalogue import presentation_of
from tests.browser.steps import (
    COMPILE_MILLISECONDS,
    choose,
    open_tool,
    reaches,
    shows,
    tick,
    unfolded,
    visit,
)


def test_life_histories_open_pooled_and_regroup_without_a_run(page):
    visit(page, "/life-histories")
    shows(page, "48 futures in each of 288 scenarios")
    tick(page, "Past fishing").check()
    expect(page.locator("#table h2")).to_have_text(
        ["Lightly fished", "Moderately fished", "Heavily fished"]
    )
    tick(page, "Past fishing").uncheck()
    open_tool(page, "What matters most?")
    choose(page, "Show", "Long-term biomass")
    expect(page.locator("#answer")).to_contain_text("Steepness moves long-term biomass most")
    open_tool(page, "Timing")
    expect(page.locator(".scores")).to_have_count(6)
    expect(page.locator(".scores").first).to_contain_text("5 years, projected, averaged")
    expect(page.locator("#run-bar")).to_be_hidden()


def test_an_estimate_is_checked_under_both_readings(page):
    visit(page, "/data-precision?view=check&life=fast&share=90")
    expect(page.locator("#answer")).to_contain_text("advised care from 40% to 60%")
    page.get_by_label("My PSE").fill("80")
    expect(page.locator("#answer")).to_contain_text("great caution")
    factors = {
        "life_history": "fast",
        "rec_share": 0.9,
        "catch_error": ["mean_unbiased", "inflated"],
    }
    same = Comparison("data-precision", factors=factors, options=["pse80"], by=["catch_error"])
    bias = summarize(run(same)).query("metric == 'ssb_mre'").value
    expected = [f"{value:+.0%}".replace("-", "\N{MINUS SIGN}") for value in bias]
    expect(page.get_by_role("row", name="Bias in biomass").locator("td")).to_have_text(expected)
    page.get_by_label("My PSE").fill("150")
    expect(page.locator("#answer")).to_contain_text("beyond those simulated")
    page.get_by_label("My PSE").fill("lots")
    expect(page.locator("#beside")).to_contain_text('cannot be "lots"')


@pytest.mark.parametrize(
    ("view", "drawn"),
    [
        ("readings", "Errors run high"),
        ("contours", "Anglers' share"),
        ("errors", "Management begins"),
    ],
)
def test_data_precision_views_open_on_precomputed_results(page, view, drawn):
    visit(page, f"/data-precision?view={view}")
    expect(page.locator("#figure")).to_contain_text(drawn)
    expect(page.locator("#run-bar")).to_be_hidden()


def test_the_methods_page_answers_for_every_study(page):
    visit(page, "/control-rules")
    unfolded(page.get_by_text("What to trust in this model")).click()
    expect(page.locator("#fits-figure")).to_contain_text(
        "Successive fits", timeout=COMPILE_MILLISECONDS
    )
    for study in STUDIES.values():
        page.locator(".studies").get_by_text(study.title).click()
        expect(page.locator(".methods")).to_contain_text(study.disagreements[0])
        expect(page.locator(".verdicts")).to_contain_text(presentation_of(study).doubt[0])
        expect(page.locator("#methods-figure .point").first).to_be_attached()
        expect(page.locator("#methods-table")).to_contain_text("published")
        expect(page.locator("summary", has_text="Glossary")).to_be_visible()
    unfolded(page.locator("header").get_by_text("Data precision")).click()
    reaches(page)
