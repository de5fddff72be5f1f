"""The anglers' page, and the ways between the ABC and anglers' rules."""

from contextlib import ExitStack

import segno
from playwright.sync_api import expect

from tests.browser.server import kill, serving
from tests.browser.steps import press, reaches, says, shows, tick, visit
from tests.support import free_port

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
    expect(outcomes.locator(".better").first).to_contain_text("Fish kept in New Jersey +")
    expect(outcomes.locator(".worse").last).to_contain_text("Chance of passing that limit")
    expect(outcomes.locator(".worse").last).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390

    press(page, "In every state")
    expect(outcomes).to_contain_text("If every state made your change")
    page.goto(page.url)
    expect(page.locator(".levers").first).to_contain_text("17.5 inches")
    page.get_by_role("link", name="Open in the full page").click()
    reaches(page)
    says(page, "its limits are 3 fish of 17.5")


def test_an_angler_pays_for_a_slot_with_one_end_of_the_season(page):
    page.goto("/anglers?state=NJ")
    page.get_by_text("One end of the season, or a slot").click()
    for _ in range(2):
        press(page, "A wider slot")
    expect(page.locator("#more-levers")).to_contain_text("from 17 inches")
    page.get_by_role("button", name="Keep the harvest level").click()
    page.get_by_role("button", name="Move the opening").click()
    expect(page.get_by_role("group", name="Opens")).not_to_contain_text("May 4")
    expect(page.get_by_role("group", name="Closes")).to_contain_text("Sep 25")
    press(page, "Back to today's rules")
    expect(page.locator("#outcomes")).to_contain_text("With today's rules")


def answer(phone, state, lever, objective):
    if state:
        phone.get_by_role("link", name=state).click()
    press(phone, lever)
    for box in phone.locator(".points").all():
        box.locator("input").fill("100" if objective in box.inner_text() else "0")
    phone.locator("#room-answer button").click()
    expect(phone.locator("#sent")).to_be_visible()


def test_three_phones_answer_one_changes_its_mind_and_the_tally_outlives_a_restart(
    browser, tmp_path
):
    flags = ("--port", str(free_port()), "--access-code", "fluke")
    with ExitStack() as stack:
        address, server = stack.enter_context(serving(tmp_path, *flags))
        screen, *phones = (stack.enter_context(browser.new_context()).new_page() for _ in range(4))
        screen.goto(f"{address}/room")
        screen.get_by_label("Access code").fill("Fluke")
        screen.keyboard.press("Enter")
        press(screen, "Open a room")
        link = screen.locator("#room-address").inner_text()
        scanned = f"{link}&code=fluke"
        code = segno.make_qr(scanned).svg_data_uri(scale=12, border=2)
        expect(screen.locator(".joining img")).to_have_attribute("src", code)

        for phone, state in zip(phones, ("New Jersey", "New Jersey", "Virginia"), strict=True):
            phone.set_viewport_size({"width": 390, "height": 800})
            phone.goto(scanned)
            answer(phone, state, "Half an inch smaller", "The economy")
            assert "code" not in phone.url
        expect(screen.locator("#room-firsts li")).to_contain_text(["3 people"])
        answer(phones[2], "", "One fewer fish", "The stock")
        expect(phones[2].locator("#sent")).to_contain_text("Virginia: 3 fish of 15.5″")
        risk = phones[0].locator("#outcomes strong").last.inner_text().split()[0]

        kill(server)
        expect(screen.locator("#problem")).to_contain_text("not answering")
        stack.enter_context(serving(tmp_path, *flags))
        expect(screen.locator("#problem")).to_be_hidden()
        screen.reload()
        expect(screen.locator("h1")).to_have_text("3 answers")
        expect(screen.locator("#room-firsts li")).to_contain_text(["2 people", "1 person"])
        expect(screen.locator("#room-weights")).to_contain_text("median 100, from 0 to 100")
        first = screen.locator("#room-rules tbody tr").first
        expect(first.locator("th, td")).to_contain_text(
            ["New Jersey: 3 fish of 17.5″", "2", f"{risk}%"]
        )

        press(screen, "Close")
        expect(screen.locator(".joining")).to_contain_text("The room is closed")
        press(phones[0], "Change my answer")
        expect(phones[0].locator("#room-answer")).to_contain_text("takes no more answers")
        first.get_by_role("link").click()
        says(screen, f"is {risk}% under the proposal")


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
    says(page, "The coast's rules change in")
