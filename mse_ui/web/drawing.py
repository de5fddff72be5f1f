"""Answering an address with what the page should show. Nothing is simulated here."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mse_core.errors import InputError, ProductError
from mse_core.runs.executors import available_cores
from mse_core.runs.plan import Plan
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_core.studies.results import Results
from mse_ui.display import Display, read_display
from mse_ui.views.catalogue import VIEWS
from mse_ui.views.markup import render
from mse_ui.views.view import Scene
from mse_ui.web.address import parameters, read_address, salvage
from mse_ui.words import mishaps, scope, versions

START_SECONDS, QUICK_SECONDS = 0.5, 10
NARROWEST, WIDEST = 280, 2400


def draw(study: Study, search: str, shown: str, width: int) -> dict[str, Any]:
    """`shown` is the address of the results now on screen, which stay, marked old, if need be."""
    reply: dict[str, Any] = {"problem": "", "seconds": None, "state": "old", "shown": shown}
    results, warning, display = None, "", salvage(study, search).display
    try:
        given = parameters(search)
        plan = Plan(read_address(study, given).compared)
        warning = _other_model(study, given)
        if work := sum(task.size for task in plan.tasks()):
            reply["seconds"] = (
                START_SECONDS + work * study.seconds_per_replicate / available_cores()
            )
            reply["unasked"] = bool(VIEWS[display.view].derive) and reply["seconds"] < QUICK_SECONDS
        if plan.ready():
            results = plan.results()
            reply |= {"state": "partial" if results.partial else "finished", "shown": search}
    except ProductError as error:
        reply |= {"problem": str(error), "fixable": isinstance(error, InputError)}
    results = (
        results or _ready(salvage(study, shown).comparison) or _ready(salvage(study, "").comparison)
    )
    if results is None:
        return reply | {"answer": "", "table": "", "notes": "", "figure": None}
    if reply["state"] == "old" and results.comparison != salvage(study, shown).comparison:
        display = read_display(study, {"view": display.view, "units": display.units})
    if reply["state"] == "old" and VIEWS[display.view].derive:
        display = replace(display, view="table")  # such a view cannot draw any results but its own
    return reply | _content(
        results, display, min(max(width, NARROWEST), WIDEST), reply["state"], warning
    )


def _ready(comparison: Comparison) -> Results | None:
    with suppress(ProductError):
        plan = Plan(comparison)
        if plan.ready():
            return plan.results()
    return None


def _other_model(study: Study, given: Mapping[str, str]) -> str:
    if given.get("model", str(study.version)) == str(study.version):
        return ""
    return (
        f"This link was made with another version of the model. These results are from version "
        f"{study.version}, and may differ from those its author saw."
    )


def _content(
    results: Results, display: Display, width: int, state: str, warning: str
) -> dict[str, Any]:
    study, view = results.comparison.study, VIEWS[display.view]
    scene = Scene(results, display, width)
    marks = {"old": "Old results, not for the settings chosen", "partial": "Partial results"}
    return {
        "answer": render(
            "answer",
            mark=marks.get(state),
            scope=scope(results),
            warning=warning,
            sentences=view.answer(scene),
        ),
        "figure": view.figure(scene),
        "label": f"{view.name} chart. The Table view and the CSV download give the scores as text.",
        "table": view.above(scene),
        "notes": render(
            "notes",
            study=study.id,
            guide=view.guide(scene),
            markup=view.below(scene),
            notes=[
                mishaps(results),
                study.caveat,
                *study.remarks(),
                f"After {study.source}. {versions(study)}.",
            ],
        ),
    }
