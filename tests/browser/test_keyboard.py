"""The main tasks, with no pointer."""

from playwright.sync_api import expect

from tests.browser.steps import reaches, shows, visit
from tests.stocks.asap_files import rdat

MOST_STOPS = 90


def use(page, target, key="Enter"):
    """Tab to it, and press a key there."""
    expect(target).to_be_visible()
    for _ in range(MOST_STOPS):
        if target.evaluate("target => target === document.activeElement"):
            return page.keyboard.press(key)
        page.keyboard.press("Tab")
    raise AssertionError(f"Tab does not reach {target}")


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def test_a_rule_is_designed_weighed_pinned_and_exported(page):
    visit(page, "/control-rules?options=alt1,alt4&replicates=32")
    use(page, page.locator("#pick-stock summary"))
    use(page, page.get_by_role("checkbox", name="Scup (to"), "Space")
    shows(page, "Summer flounder (to 2017), Scup")
    use(page, button(page, "Design a rule"))
    use(page, page.locator("#curve circle").nth(1), "ArrowDown")
    use(page, button(page, "Add and run"))
    expect(page.locator(".scores").first).to_contain_text("My rule 1", timeout=300_000)
    reaches(page)
    use(page, page.locator("#more-views summary"))
    use(page, button(page, "What matters to you?"))
    use(page, page.get_by_role("slider", name="Short-term catch"), "End")
    page.wait_for_url("**priorities=*")
    use(page, page.locator("#downloads summary"))
    use(page, page.locator("#pin"))
    use(page, button(page, "Pin this view"))
    expect(page.locator(".pins li")).to_have_count(1)
    with page.expect_download() as started:
        use(page, button(page, "HTML briefing"))
    assert "My rule 1" in started.value.path().read_text(encoding="utf-8")


def test_an_angler_finds_a_state_and_changes_its_bag(page):
    page.goto("/")
    use(page, page.get_by_role("link", name="For anglers"))
    use(page, page.get_by_role("link", name="Virginia"))
    use(page, button(page, "One more fish"))
    expect(page.locator("#outcomes")).to_contain_text("If only Virginia made your change")
    expect(button(page, "One more fish")).to_be_focused()
    page.goto("/recreational?view=state")
    reaches(page)
    use(page, page.get_by_role("textbox", name="State", exact=True), "ArrowDown")
    expect(page.get_by_role("option", name="Massachusetts")).to_be_visible()
    marked = page.locator("[role=option][data-combobox-selected]")
    expect(marked).to_have_text("The whole coast")
    page.keyboard.press("ArrowDown")
    expect(marked).to_have_text("Massachusetts")
    page.keyboard.press("Enter")
    expect(page.locator("#answer")).to_contain_text("Massachusetts")
    use(page, button(page, "Edit the regulations"))
    use(page, page.get_by_label("Bag", exact=True), "2")
    use(page, button(page, "Add and run"))
    expect(page.locator(".scores")).to_contain_text("My rules 1", timeout=300_000)
    reaches(page)


def test_a_stock_is_added(page):
    page.goto("/stocks")
    with page.expect_file_chooser() as opened:
        use(page, page.locator("#stock-files"), "Space")
    opened.value.set_files(
        {"name": "keys.rdat", "mimeType": "text/plain", "buffer": rdat().encode()}
    )
    use(page, button(page, "Save"))
    expect(page.get_by_text("to edit it")).to_be_visible()
