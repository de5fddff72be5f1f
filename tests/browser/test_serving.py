"""Servers that share a home, restart, or sit under a path."""

from playwright.sync_api import expect

from mse_ui.web.runs.queue import PATIENCE_SECONDS
from tests.browser.server import kill, serving
from tests.browser.steps import press, reaches, table, visit
from tests.browser.test_running import LONG_RUN, is_idle
from tests.support import free_port, wait_until


def test_a_page_outlives_a_restart_and_a_second_server_shares_its_results(browser, tmp_path):
    port = ("--port", str(free_port()))
    with (
        serving(tmp_path, *port) as (address, server),
        browser.new_context(base_url=address) as context,
    ):
        page = context.new_page()
        visit(page, "/control-rules?options=alt1&replicates=8000&seed=8", "old")
        page.evaluate("mse.actions.run()")  # a quick machine would start it unasked
        reaches(page, "partial")
        kill(server)
        with serving(tmp_path, *port) as _, serving(tmp_path) as (other, _):
            # The page asks again, and so the run resumes, unless the restart outlasts its patience.
            ended = page.locator("#results[data-state=finished]")
            expect(ended.or_(page.get_by_text("The run was lost"))).to_be_visible(timeout=300_000)
            expect(page.locator("#stop")).to_be_hidden()
            visit(page, "/control-rules?options=alt1&replicates=64&seed=8")
            scores = table(page)
            visit(page, f"{other}/control-rules?options=alt1&replicates=64&seed=8")
            assert table(page) == scores


def test_jobs_run_under_a_prefix_behind_an_access_code(browser, tmp_path):
    flags = ("--prefix", "/mse", "--access-code", "fluke")
    variables = {"MSE_ROOM_ADDRESS": "http://192.0.2.7:8050/mse/"}
    with serving(tmp_path, *flags, **variables) as (address, _), browser.new_context() as context:
        page, asked = context.new_page(), []
        page.on("request", lambda request: asked.append(request.url))
        page.goto(f"{address}/")
        page.get_by_label("Access code").fill("fluke")
        page.keyboard.press("Enter")
        page.get_by_role("link", name="Compare rules", exact=True).click()
        reaches(page)
        visit(page, f"{address}/control-rules?replicates=8&seed=4")
        press(page, "QR code")
        expect(page.locator(".room")).to_contain_text(["/mse/anglers", "192.0.2.7"])
        assert all(each.startswith((address, "data:")) for each in asked)


def test_closing_the_page_ends_its_run(page, server):
    visit(page, LONG_RUN + "12", "old")
    press(page, "Run")
    reaches(page, "partial")
    assert not is_idle(server)
    page.goto("about:blank")
    # Sooner than the run could finish, or be dropped for want of anyone asking after it.
    wait_until(lambda: is_idle(server), seconds=PATIENCE_SECONDS / 4)
