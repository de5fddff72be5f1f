"""What a visitor waits for, in a real browser that shares the machine with the server."""

import statistics
import tempfile
import time
from pathlib import Path
from typing import Any

from playwright.sync_api import Locator, Page, sync_playwright

from benchmarks.room import wait_for_models
from benchmarks.timing import report
from mse_core.recreational.inputs import STATES
from tests.browser.server import launch, serving
from tests.browser.steps import tick

ROUNDS = 7
USUAL = "?stock=summer_flounder"
# Seconds from the next click until results are painted, partial and then finished.
STOPWATCH = """() => {
  const times = {};
  const start = () => (times.clicked = performance.now());
  addEventListener("click", start, { once: true, capture: true });
  window.timing = new Promise((resolve) => {
    const watcher = new MutationObserver((changes) => {
      const state = changes.at(-1).target.dataset.state;
      if (state === "finished") watcher.disconnect();
      if (state !== "finished" && state !== "partial") return;
      requestAnimationFrame(() => setTimeout(() => {
        const seconds = (performance.now() - times.clicked) / 1000;
        times.first ??= seconds;
        if (state === "finished") resolve([times.first, seconds]);
      }));
    });
    watcher.observe(document.body, { subtree: true, attributeFilter: ["data-state"] });
  });
}"""

# Seconds from the next key until the limits are painted, and then the risks.
LIMITS_STOPWATCH = """() => {
  const times = {};
  addEventListener("keydown", () => (times.typed = performance.now()), { once: true });
  window.timing = new Promise((resolve) => {
    new MutationObserver(([{ target }], watcher) => {
      const pending = "pending" in target.dataset;
      if (!pending) watcher.disconnect();
      requestAnimationFrame(() => setTimeout(() => {
        const seconds = (performance.now() - times.typed) / 1000;
        times.first ??= seconds;
        if (!pending) resolve([times.first, seconds]);
      }));
    }).observe(document.getElementById("limits"), { attributeFilter: ["data-pending"] });
  });
}"""


def timed_click(page: Page, target: Locator) -> Any:
    page.wait_for_timeout(600)
    page.evaluate(STOPWATCH)
    target.click()
    return page.evaluate("window.timing")


def settle(page: Page, address: str) -> None:
    page.goto(address)
    page.wait_for_selector("#results[data-state=finished]")


def report_times(measure: str, times: list[float]) -> None:
    report(measure, f"{statistics.median(times):.2f} s (slowest {max(times):.2f})")


def measure_page() -> None:
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as home:
        page = launch(playwright).new_page(viewport={"width": 1280, "height": 720})
        started = time.perf_counter()
        with serving(Path(home), NUMBA_CACHE_DIR=str(Path(home, "kernels"))) as (address, _):
            settle(page, f"{address}/control-rules")
            report(
                "mse serve to first results, nothing compiled",
                f"{time.perf_counter() - started:.1f} s",
            )
            compiled = wait_for_models(address)
            report("Until the background compile ends", f"{compiled - started:.0f} s")
            measure_redraws(page, address)
            measure_regrouping(page, address)
            measure_limits(page, address)
            measure_new_rule(page, address)
            measure_own_regulations(page, address)
            measure_changed_procedure(page, address)
            measure_angler_s_step(page, address)


def measure_redraws(page: Page, address: str) -> None:
    for name, query in {
        "table": USUAL,
        "over time": "?view=over-time",
        "table of up to nine scenarios": "?productivity=all&stock=summer_flounder,butterfish",
    }.items():
        settle(page, f"{address}/control-rules{query}")
        box = tick(page, "Scup (to")
        times = [timed_click(page, box)[1] for _ in range(ROUNDS)]
        report_times(f"Redrawing a precomputed choice: {name}", times)


def measure_regrouping(page: Page, address: str) -> None:
    for study in ("life-histories", "data-precision"):
        started = time.perf_counter()
        settle(page, f"{address}/{study}")
        report(f"First opening of {study}", f"{time.perf_counter() - started:.1f} s")
        box = tick(page, "Past fishing")
        report_times(f"Regrouping {study}", [timed_click(page, box)[1] for _ in range(ROUNDS)])


def measure_limits(page: Page, address: str) -> None:
    page.goto(f"{address}/limits?proposal=alt1")
    limits, risks = [], []
    for index in range(ROUNDS):
        page.wait_for_selector("#limits:not([data-pending]) #what-ifs-table")
        page.get_by_label("OFL CV", exact=True).fill(f"{70 + index}%")
        page.wait_for_timeout(600)
        page.evaluate(LIMITS_STOPWATCH)
        page.keyboard.press("Enter")
        first, last = page.evaluate("window.timing")
        limits.append(first)
        risks.append(last)
    report_times("Catch limits: a changed assumption to the limits", limits)
    report_times("Catch limits: to the base case's risks, two rules", risks)


def time_new_rule(page: Page, address: str, index: int) -> Any:
    settle(page, f"{address}/control-rules{USUAL}")
    page.get_by_role("button", name="Design a rule").click()
    page.get_by_label("B/Bmsy of point 1").fill(f"0.2{index}")
    return timed_click(page, page.get_by_role("button", name="Add and run"))


def measure_new_rule(page: Page, address: str) -> None:
    times = [time_new_rule(page, address, index) for index in range(ROUNDS)]
    report_times("A new rule: click to first partial results", [first for first, _ in times])
    report_times("A new rule: click to the finished table", [last for _, last in times])


def measure_own_regulations(page: Page, address: str) -> None:
    own, nudged = [], []
    for index in range(ROUNDS):
        settle(page, f"{address}/recreational?replicates=100")
        page.get_by_role("button", name="Edit the regulations").click()
        page.get_by_label("Bag", exact=True).fill(str(index + 1))
        own.append(timed_click(page, page.get_by_role("button", name="Add and run"))[1])
        settle(page, f"{address}/recreational?state={list(STATES)[index]}")
        page.locator("#more-views summary").click()
        nudged.append(timed_click(page, page.get_by_role("button", name="One more"))[1])
    report_times("Own regulations, 100 replicates: click to result", own)
    report_times("One more day, fish or inch, 200 replicates", nudged)


def measure_angler_s_step(page: Page, address: str) -> None:
    page.goto(f"{address}/anglers?state=NY")
    times = []
    for step in range(1, ROUNDS + 1):
        page.wait_for_selector("#outcomes dl")
        started = time.perf_counter()
        page.get_by_role("button", name="Half an inch larger").dispatch_event("click")
        page.wait_for_function(
            "(size) => document.querySelector('.levers').textContent.includes(size)",
            arg=f"{19 + step / 2:g} and",
        )
        times.append(time.perf_counter() - started)
    report_times("A step on the anglers' page: tap to result", times)


def measure_changed_procedure(page: Page, address: str) -> None:
    times = []
    for index in range(ROUNDS):
        settle(page, f"{address}/bluefin")
        page.get_by_role("button", name="Change a procedure").click()
        page.get_by_label("Largest rise in TAC").fill(f"0.1{index}")
        times.append(timed_click(page, page.get_by_role("button", name="Add and run"))[1])
    report_times("A changed bluefin procedure, whole grid: click to result", times)
