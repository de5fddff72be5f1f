"""The anglers' page, and the ways between the ABC and anglers' rules."""

from playwright.sync_api import expect

from tests.browser.steps import press, reaches, says, shows, tick, visit

FLOUNDER = "summer_flounder_2025"


def test_three_taps_on_a_phone_change_a_size_limit(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/")
    page.get_by_role("link", name="Try your own state's rules").click()
    page.get_by_role("link", name="New Jersey").click()
    expect(page.locator("#anglers")).to_contain_text("keep up to 3 fish a day, 18 inches or longer")
    press(page, "Half an inch smaller")
    outcomes = page.locator("#outcomes")
    expect(outcomes).to_contain_text("If only New Jersey made your change")
    expect(outcomes.locator(".better").first).to_contain_text("up from")
    expect(outcomes.get_by_text("in the long run")).to_be_in_viewport()
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    press(page, "In every state")
    expect(outcomes).to_contain_text("If every state made your change")
    page.goto(page.url)
    expect(page.locator(".levers")).to_contain_text("17.5 inches")
    page.get_by_role("link", name="Open in the full page").click()
    reaches(page)
    says(page, "its limits are 3 fish of 17.5")


def test_a_wrong_link_leads_to_the_states(page):
    page.goto("/anglers?state=NJ&bag=lots")
    expect(page.locator("#anglers")).to_contain_text('bag cannot be "lots"')
    expect(page.get_by_role("link", name="Virginia")).to_be_visible()


def test_a_designed_abc_rule_is_brought_to_anglers_whose_table_is_edited(page):
    custom = '{"own1":{"name":"Wary","points":[[0.2,0],[1,0.3]]}}'
    visit(page, f"/control-rules?stock={FLOUNDER}&custom={custom}&options=own1&replicates=8")
    page.get_by_role("link", name="would mean for anglers").click()
    expect(tick(page, "ABC rule: Wary")).to_be_checked()
    reaches(page)
    shows(page, "ABC rule: Wary")
    press(page, "Edit the regulations")
    page.get_by_label("Start from").last.select_option("percent_change")
    cell = page.get_by_label("Limit below, biomass under 100%")
    cell.fill("half")
    expect(page.locator("dialog")).to_contain_text("a change from -100% to 100%")
    cell.fill("up to -60%")
    press(page, "Add and run")
    expect(page.locator("#table")).to_contain_text("My rules 1")
    expect(page.locator("#table")).to_contain_text("Cycles with new rules")
    assert "up+to+-60" in page.url
    visit(page, f"{page.url}&view=changing-rules")
    says(page, "Under My rules 1, the coast's rules change in")
