"""A full room: forty visitors browse while five start runs, and forty anglers step their rules."""

import random
import re
import statistics
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import Any
from urllib.parse import urlencode

import psutil
import requests

from benchmarks.timing import report, seconds
from mse_core import STUDIES
from mse_core.recreational.inputs import STATES
from mse_core.runs.plan import Plan
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_core.studies.declarations import Study
from mse_ui.address import read_address
from mse_ui.rooms.tally import OBJECTIVES
from mse_ui.studies.recreational.own_state import LEVERS, AnglerChoice
from mse_ui.views.catalogue import SHARED_VIEWS
from mse_ui.web.runs.callback import POLL_MILLISECONDS
from tests.browser.server import serving

VISITORS = 40
RUNNERS = 5
SECONDS = 40
CHURN = 200
THINKING = (2, 8)  # seconds between a visitor's clicks
CHANGING = 0.5  # the share of views whose scenario is not the usual one
ON_LIMITS = 0.2  # the share of requests that change an assumption on the Catch limits page
SENDING = 0.2  # the share of anglers' steps that are followed by an answer to the room
WIDTHS = (332, 347, 362, 384, 964)  # of the results, on phones and a projector


class Visitor:
    def __init__(self, address: str) -> None:
        self.address, self.session = address, requests.Session()
        self.session.trust_env = False
        found = re.search(r'"end_id":\s*"([^"]+)"', self.session.get(address).text)
        self.page_id = found[1] if found else ""

    def ask(self, name: str, **details: Any) -> Any:
        reply = self.session.post(f"{self.address}/ask/{name}", json=details, timeout=60).json()
        if reply.get("problem"):
            raise RuntimeError(reply["problem"])
        return reply

    def start(self, seed: int, replicates: int) -> None:
        """Start a run by its background callback, as Dash's script does."""
        search = f"?seed={seed}&replicates={replicates}"
        wanted = {"token": "a", "study": "control-rules", "search": search}
        self.callback: dict[str, Any] = {
            "output": "run-outcome.data",
            "outputs": {"id": "run-outcome", "property": "data"},
            "inputs": [{"id": "run-request", "property": "data", "value": wanted}],
            "changedPropIds": ["run-request.data"],
        }
        reply = self.call()
        self.handles = {key: reply[key] for key in ("cacheKey", "job")}

    def call(self, **handles: str) -> Any:
        route, query = f"{self.address}/_dash-update-component", {"endId": self.page_id, **handles}
        return self.session.post(route, params=query, json=self.callback, timeout=60).json()

    def wait_for_the_end(self) -> None:
        while "response" not in (reply := self.call(**self.handles)):
            time.sleep(POLL_MILLISECONDS / 1000)
        if problem := reply["response"]["run-outcome"]["data"]["problem"]:
            raise RuntimeError(problem)


def wait_for_models(address: str) -> float:
    """Return the time at which they were all compiled."""
    session = Visitor(address).session
    while not session.get(f"{address}/health").json()["models_ready"]:
        time.sleep(0.5)
    compiled = time.perf_counter()
    time.sleep(5)  # for the other worker, and the server itself, to load them
    return compiled


def precomputed_choices(study: Study) -> list[str]:
    """Each change of one factor that needs no run."""
    changes = [{factor.id: level} for factor in study.factors for level in factor.levels]
    ready = [each for each in changes if not Plan(read_address(study, each).comparison).tasks()]
    return list(map(urlencode, ready))


def browse(address: str, number: int, choices: dict[str, list[str]]) -> list[float]:
    choose, visitor, times = random.Random(number), Visitor(address), list[float]()
    width, end = choose.choice(WIDTHS), time.monotonic() + SECONDS
    while time.monotonic() < end:
        time.sleep(choose.uniform(*THINKING))
        if choose.random() < ON_LIMITS:
            search, cv = f"?stock={choose.choice(RECENT_STOCKS)}", f"{choose.randint(60, 150)}%"
            started = time.perf_counter()
            visitor.ask(
                "draw", study="limits", search=search, width=width, control="ofl_cv", text=cv
            )
            times.append(time.perf_counter() - started)
            continue
        study = choose.choice(list(STUDIES.values()))
        view = choose.choice([each for each in SHARED_VIEWS if not each.derive])
        search = f"?view={view.id}&units={choose.choice(['t', 'mlb'])}"
        if choose.random() < CHANGING:
            search += f"&{choose.choice(choices[study.id])}"
        started = time.perf_counter()
        reply = visitor.ask("draw", study=study.id, search=search, shown="", width=width)
        times.append(time.perf_counter() - started)
        if reply["state"] != "finished":
            raise RuntimeError(f"{study.id}{search} is not precomputed")
    return times


def step_own_rules(address: str, number: int, seed: int, room: str) -> list[float]:
    """Each angler starts some steps from today's rules, so that few ask the same question."""
    choose, visitor, times = random.Random(f"{seed} {number}"), Visitor(address), list[float]()
    bag, size, season = (choose.randint(-2, 2) for _ in range(3))
    question = AnglerChoice(choose.choice(list(STATES)), choose.random() < 0.5, bag, size, season)
    end = time.monotonic() + SECONDS
    while time.monotonic() < end:
        time.sleep(choose.uniform(*THINKING))
        question = question.stepped(choose.choice(list(LEVERS)), choose.choice((-1, 1))) or question
        started = time.perf_counter()
        if visitor.ask("anglers", search=question.search)["again"]:
            raise RuntimeError("an angler was given no answer")
        times.append(time.perf_counter() - started)
        if choose.random() < SENDING:
            send(visitor, f"{question.search}&{room}", choose)
    return times


def send(visitor: Visitor, search: str, choose: random.Random) -> None:
    fives = choose.choices(list(OBJECTIVES), k=20)
    visitor.ask("room", step="send", search=search, points={k: 5 * fives.count(k) for k in fives})


def watch_room(screen: Visitor, room: str) -> list[float]:
    end, times = time.monotonic() + SECONDS, []
    while time.monotonic() < end:
        times.append(seconds(lambda: screen.ask("room", step="show", search=f"?{room}")))
        time.sleep(1.5)
    return times


def answer_at_once(screen: Visitor) -> None:
    room = screen.ask("room", step="open", search="")["link"].partition("?")[2]
    phones = [Visitor(screen.address) for _ in range(VISITORS)]
    with ThreadPoolExecutor(VISITORS) as pool:
        sending = (partial(send, each, f"?state=NJ&{room}", random.Random(1)) for each in phones)
        times = list(pool.map(seconds, sending))
    if f"{VISITORS} answers" not in screen.ask("room", step="show", search=f"?{room}")["top"]:
        raise RuntimeError("an answer was lost")
    report_waits("answers at once", times)


def ask_without_pause(address: str) -> None:
    """Ask for a heavy view again and again, each time at a width that is not remembered."""
    visitor, end, width = Visitor(address), time.monotonic() + SECONDS, 300
    search = "?view=over-time&split=recruitment,biology,scale"
    while time.monotonic() < end:
        visitor.ask("draw", study="bluefin", search=search, shown="", width=(width := width + 20))


def report_waits(what: str, times: list[float]) -> None:
    middle, slow = statistics.median(times), statistics.quantiles(times, n=20)[-1]
    report(f"{len(times)} {what}, none failed", f"median {middle:.2f} s, 95% under {slow:.2f} s")


def measure_anglers(address: str) -> None:
    screen = Visitor(address)
    room = screen.ask("room", step="open", search="")["link"].partition("?")[2]
    for eager, what in enumerate(("anglers' steps", "steps, beside one who never pauses")):
        with ThreadPoolExecutor(VISITORS + 2) as pool:
            watching = pool.submit(watch_room, screen, room)
            other = [pool.submit(ask_without_pause, address) for _ in range(eager)]
            visits = [pool.submit(step_own_rules, address, n, eager, room) for n in range(VISITORS)]
        for each in other:
            each.result()
        report_waits(what, [each for visit in visits for each in visit.result()])
        report_waits("drawings of the room meanwhile", watching.result())
    answer_at_once(screen)


def run_to_the_end(address: str, number: int) -> float:
    visitor, started = Visitor(address), time.perf_counter()
    visitor.start(100 + number, 1000)
    visitor.wait_for_the_end()
    return time.perf_counter() - started


def resources(server: psutil.Process) -> str:
    time.sleep(1)
    family = [server, *server.children(recursive=True)]
    sizes = [each.memory_info().rss / 1e6 for each in family]
    files = sum(each.num_fds() for each in family)
    return (
        f"{len(family)} processes, {files} open files, {sum(sizes):.0f} MB ({sizes[0]:.0f} its own)"
    )


def measure_room() -> None:
    choices = {study.id: precomputed_choices(study) for study in STUDIES.values()}
    with tempfile.TemporaryDirectory() as home, serving(Path(home)) as (address, server):
        first = Visitor(address)
        wait_for_models(address)
        with ThreadPoolExecutor(VISITORS + RUNNERS) as pool:
            runs = [pool.submit(run_to_the_end, address, n) for n in range(RUNNERS)]
            visits = [pool.submit(browse, address, n, choices) for n in range(VISITORS)]
        report_waits("redraws", [each for visit in visits for each in visit.result()])
        report("The five runs ended after", ", ".join(f"{run.result():.0f} s" for run in runs))

        measure_anglers(address)
        report("Before the runs and cancels", resources(server))
        for number in range(CHURN):
            first.start(1000 + number, 64 if number % 10 == 0 else 5000)
            if number % 10 == 0:
                first.wait_for_the_end()
            time.sleep(0.08)
            first.ask("leave", token="a")
        report(f"After {CHURN} of them", resources(server))
