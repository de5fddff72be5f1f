"""Remakes the manual's pictures from the running product: `python -m scripts.pictures`."""

import json
import tempfile
from pathlib import Path
from urllib.parse import quote

from playwright.sync_api import Page, sync_playwright

from tests.browser.server import launch, serving

FOLDER = Path(__file__).parent.parent / "docs/pictures"
SCREEN, PHONE = (1280, 720), (390, 760)
TODAY = (
    "/control-rules?stock=summer_flounder_2025&baseline=council_2020&options=council_2020,alt3,alt7"
)
PROPOSAL = quote(json.dumps({"own1": {"name": "Closes at 20%", "points": [[0.2, 0], [1, 0.4]]}}))
PICTURES = {
    "limits": ("/limits?stock=summer_flounder_2025&proposal=alt7", SCREEN),
    "proposal": (f"{TODAY},own1&custom={PROPOSAL}&focus=own1", SCREEN),
    "stress": (f"{TODAY}&view=stress&focus=alt7", SCREEN),
    "anglers": ("/anglers?state=NJ&bag=-1&where=all", PHONE),
}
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


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with (
        sync_playwright() as playwright,
        tempfile.TemporaryDirectory() as home,
        serving(Path(home)) as (server, _),
    ):
        browser = launch(playwright)
        for name, (address, (width, height)) in PICTURES.items():
            page = browser.new_page(viewport={"width": width, "height": height})
            page.set_default_timeout(300_000)
            page.goto(server + address)
            finish(page)
            page.screenshot(path=FOLDER / f"{name}.png")


if __name__ == "__main__":
    main()
