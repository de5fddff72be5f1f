"""Runs started from the page."""

import re

from playwright.sync_api import expect

from mse_core import Comparison, run, summarize
from tests.browser.server import kill, serving
from tests.browser.steps import (
    USUAL,
    download,
    health,
    open_tool,
    press,
    reaches,
    says,
    shows,
    table,
    tick,
    unfolded,
    visit,
)
from tests.runs.test_cluster import started
from tests.support import wait_until

LONG_RUN = "/control-rules?replicates=100000&seed="


def workers_of(process):
    return [each for each in process.children() if "spawn_main" in " ".join(each.cmdline())]


def is_idle(server):
    state = health(server)
    return state["runs"] == state["busy_workers"] == 0


def test_a_changed_ofl_cv_runs_live_can_be_cancelled_and_is_instant_the_second_time(page, server):
    visit(page, USUAL)
    before = table(page)
    unfolded(page.get_by_label("OFL CV", exact=True).first).fill("0.6")
    expect(page.locator("#run-bar")).to_contain_text(re.compile(r"run of about \d+ s"))
    shows(page, "Old results")
    assert table(page) == before

    press(page, "Run")
    reaches(page, "partial")
    expect(page.locator("#run-left")).to_contain_text("left")
    press(page, "Cancel")
    expect(page.locator("#run-bar")).to_contain_text("Cancelled")
    wait_until(lambda: is_idle(server), seconds=20)
    page.reload()
    reaches(page, "partial")

    press(page, "Run")
    reaches(page)
    expect(page.locator("#run-bar")).to_be_hidden()
    after = table(page)
    assert after != before
    page.go_back()
    shows(page, "OFL CV 1.0")
    page.go_forward()
    shows(page, "OFL CV 0.6 · 1,000 futures")
    expect(page.locator("#run-bar")).to_be_hidden()
    assert table(page) == after


def test_a_quick_run_starts_by_itself_with_the_results_in_view(page):
    visit(page, "/control-rules?options=alt1,alt7&replicates=64")
    before = table(page)
    unfolded(page.get_by_label("Seed")).fill("31")
    shows(page, "64 futures · seed 31")
    reaches(page)
    assert table(page) != before
    expect(page.locator(".scores")).to_be_in_viewport(ratio=1)


def test_stress_tests_lead_with_what_breaks_the_proposal_and_join_the_briefing(page):
    visit(page, "/control-rules?options=alt4,alt7,alt3&focus=alt7&replicates=16&stress=none")
    open_tool(page, "Stress tests")
    says(page, "The proposal breaks if")
    expect(page.locator("#table tbody tr")).to_have_count(8)
    reaches(page)
    page.get_by_label("Breaks above").fill("99%")
    page.get_by_label("or if overfished rises by").fill("99%")
    says(page, "holds under every stress")
    assert "Holds even if" in download(page, "Briefing (HTML)").read_text(encoding="utf-8")


def test_a_rule_is_added_run_shared_and_removed(page):
    visit(page, "/control-rules?stock=butterfish&options=alt1&replicates=128")
    press(page, "Design a rule")
    page.get_by_label("Name").fill("=1+1 <b>")
    page.get_by_label("B/Bmsy of point 1").fill("0.25")
    page.get_by_label("P* of point 2").fill("0.6")
    press(page, "Add and run")
    expect(page.locator("dialog")).to_contain_text("a P* from 0 to 0.5")
    page.get_by_label("P* of point 2").fill("0.44")
    press(page, "Add and run")
    expect(page.locator(".scores tbody tr")).to_have_count(2, timeout=300_000)
    reaches(page)

    custom = {"a": {"points": [[0.25, 0], [1, 0.44]]}}
    same = Comparison(
        "control-rules",
        factors={"stock": "butterfish"},
        options=["a"],
        custom=custom,
        replicates=128,
    )
    risk = summarize(run(same)).set_index("metric").value["p_overfished"]
    assert table(page)["=1+1 <b>"][2] == f"{risk:.0%}"
    page.reload()
    unfolded(page.get_by_label("Remove =1+1 <b>")).click()
    expect(page.locator(".scores tbody tr")).to_have_count(1)
    assert "custom" not in page.url


def test_a_background_callback_outlasts_a_lost_poll_and_is_cancelled_and_killed(browser, server):
    """It has a window of its own, since the browser logs the lost poll as an error."""
    polls, lost = [], []

    def lose_the_third(route):
        polls.append(route.request.url)
        if len(polls) == 3:
            lost.append(route.abort())
        else:
            route.continue_()

    with browser.new_context(base_url=server[0]) as context:
        page = context.new_page()
        page.route(re.compile(r"_dash-update-component\?.*cacheKey="), lose_the_third)
        visit(page, LONG_RUN + "2", "old")
        press(page, "Run")
        reaches(page, "partial")
        left = page.locator("#run-left").inner_text()
        expect(page.locator("#run-left")).not_to_have_text(left)
        assert len(lost) == 1 < len(polls) - 2
        assert health(server)["runs"] == 1

        warm = {each.pid for each in workers_of(server[1])}
        press(page, "Cancel")
        wait_until(lambda: is_idle(server), seconds=20)
        assert warm <= {each.pid for each in workers_of(server[1])}

        press(page, "Run")
        expect(page.locator("#run-left")).to_contain_text("left")
        for worker in workers_of(server[1]):
            worker.kill()
        expect(page.locator("#run-bar")).to_contain_text("stopped unexpectedly")
        expect(page.locator("#run")).to_be_visible()
        reaches(page, "partial")

        visit(page, "/control-rules?replicates=16&seed=21&options=alt1")


def test_a_run_can_be_cancelled_from_another_page(page, server):
    visit(page, LONG_RUN + "3", "old")
    press(page, "Run")
    reaches(page, "partial")
    page.get_by_role("link", name="MSE Explorer").click()
    expect(page.locator(".statuses")).to_be_visible()
    press(page, "Cancel")
    wait_until(lambda: is_idle(server), seconds=20)
    expect(page.locator("#stop")).to_be_hidden()


def test_the_page_runs_on_a_cluster_and_says_when_it_or_the_server_is_gone(browser, tmp_path):
    with (
        started(1) as (scheduler, processes),
        serving(tmp_path, "--scheduler", scheduler) as (address, server),
        browser.new_context(base_url=address) as context,
    ):
        page = context.new_page()
        visit(page, "/control-rules?replicates=10&seed=5")
        processes[0].kill()
        visit(page, "/control-rules?replicates=10&seed=6", "old")
        expect(page.locator("#run-bar")).to_contain_text("The run failed. scheduler cannot be")
        kill(server)
        tick(page, "Scup (").check()
        expect(page.locator("#problem")).to_contain_text("not answering")
        reaches(page, "old")
        page.get_by_role("link", name="Methods", exact=True).click()
        expect(page.locator("#problem")).to_contain_text("not answering")
