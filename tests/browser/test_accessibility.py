"""What axe-core can check of WCAG 2.1 AA."""

import pytest
from playwright.sync_api import expect

from mse_core import STUDIES
from mse_ui.views.catalogue import presentation_of, views_of
from tests.browser.accessibility import needs_axe, violations
from tests.browser.steps import press, visit

pytestmark = needs_axe


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_every_view(page, study):
    for view in (each for each in views_of(study) if each not in presentation_of(study).moved):
        # Some views need a run, which starts by itself if it is small.
        visit(page, f"/{study.id}?view={view.id}{'&replicates=8' if view.id == 'stress' else ''}")
        assert violations(page) == [], view.id


@pytest.mark.parametrize(
    "path",
    [
        *("/", "/?step=2", "/stocks", "/stocks?stock=scup", "/anglers", "/anglers?state=NJ&bag=1"),
        *("/?step=1", "/limits", "/limits?stock=atlantic_herring_2024&proposal=_plan"),
        *("/methods", "/methods?study=bluefin", "/room"),
    ],
)
def test_the_other_pages(page, path):
    page.goto(path)
    expect(page.locator("h1").first).to_be_visible()
    page.wait_for_load_state("networkidle")
    assert violations(page) == []


@pytest.mark.parametrize("study", ["control-rules", "recreational", "bluefin"])
def test_the_editors(page, study):
    visit(page, f"/{study}")
    press(page, presentation_of(STUDIES[study]).editor.button)
    expect(page.get_by_label("Name")).to_be_visible()
    assert violations(page) == []


def test_the_settings_when_they_are_all_open(page):
    visit(page, "/control-rules?measures=all")
    page.evaluate("document.querySelectorAll('aside details').forEach((each) => each.open = true)")
    assert violations(page) == []


def test_the_audit_finds_a_fault(page):
    visit(page, "/control-rules")
    page.evaluate("document.querySelector('main').append(document.createElement('input'))")
    assert [each for each in violations(page) if each.startswith("label")]
