"""Remakes the manual's pictures from the running product: `python -m scripts.pictures`."""

import json
import random
import tempfile
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import Browser, Page, sync_playwright

from mse_ui.rooms.tally import OBJECTIVES
from tests.browser.server import launch, serving

FOLDER = Path(__file__).parent.parent / "docs/pictures"
SCREEN = (1280, 720)
PHONE = (390, 760)
TODAY = (
    "/control-rules?stock=summer_flounder_2025&baseline=council_2020&options=council_2020,alt3,alt7"
)
PROPOSAL = quote(json.dumps({"own1": {"name": "Closes at 20%", "points": [[0.2, 0], [1, 0.4]]}}))
PICTURES = {
    "limits": ("/limits?stock=summer_flounder_2025&proposal=alt7", SCREEN),
    "proposal": (f"{TODAY},own1&custom={PROPOSAL}&focus=own1", SCREEN),
    "stress": (f"{TODAY}&view=stress&focus=alt7", SCREEN),
    "anglers": ("/anglers?state=NJ&size=-2", PHONE),
}
ANSWERS = 24
RULES = ("state=NJ&size=-2", "state=NJ&slot=2&opens=28", "state=NY&size=-1&where=all", "state=RI")
FINISHED = (
    "#results[data-state=finished], #outcomes dl, #limits:not([data-pending]) #what-ifs-table"
)


def finish(page: Page) -> None:
    run = page.get_by_role("button", name="Run", exact=True).locator("visible=true")
    page.locator(FINISHED).or_(run).first.wait_for()
    if run.count():
        run.click()
    page.locator(FINISHED).wait_for()
    page.mouse.move(0, 0)
    page.wait_for_timeout(1500)  # for plots and fading colours


def room(browser: Browser, server: str) -> None:
    """Its answers are made up, to show the screen."""
    screen, choose = browser.new_page(viewport={"width": 1280, "height": 720}), random.Random(1)
    screen.goto(f"{server}/room")
    screen.get_by_role("button", name="Open a room").click()
    search = "?" + screen.locator("#room-address").inner_text().partition("?")[2]
    for _ in range(ANSWERS):
        fives = choose.choices(list(OBJECTIVES), [choose.random() ** 2 for _ in OBJECTIVES], k=20)
        points = {key: 5 * fives.count(key) for key in OBJECTIVES}
        sent = {"step": "send", "search": f"{search}&{choose.choice(RULES)}", "points": points}
        browser.new_context().request.post(f"{server}/ask/room", data=sent)
    screen.get_by_text(f"{ANSWERS} answers").wait_for()
    screen.get_by_text("Getting the model ready").first.wait_for(state="detached", timeout=300_000)
    screen.mouse.move(0, 0)
    screen.screenshot(path=FOLDER / "room.png")


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as home,
        serving(Path(home), MSE_ROOM_ADDRESS="http://192.0.2.7:8050/") as (server, _),
    ):
        browser = launch(playwright)
        for name, (address, (width, height)) in PICTURES.items():
            page = browser.new_page(viewport={"width": width, "height": height})
            page.set_default_timeout(300_000)
            page.goto(server + address)
            finish(page)
            page.screenshot(path=FOLDER / f"{name}.png")
        room(browser, server)


if __name__ == "__main__":
    main()
