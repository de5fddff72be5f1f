"""Answering an address with what the page should show. Nothing is simulated here."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from mse_core.analysis.groups import Group, groups
from mse_core.errors import InputError, ProductError
from mse_core.runs.plan import Plan
from mse_core.runs.runner import seconds_for
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_core.studies.results import Results
from mse_ui.address import Address, has_changed, parameters, read_address, valid_part
from mse_ui.address.pinning import place_among_pins
from mse_ui.text.sentences import caveats, mishaps, scope, versions
from mse_ui.views.catalogue import display_of
from mse_ui.views.markup import render
from mse_ui.views.view import Scene
from mse_ui.web.lru_cache import SharedLruCache

QUICK_SECONDS = 10
NARROWEST, WIDEST, WIDTH_STEP = 280, 2400, 20
MOST_DRAWINGS, MOST_BYTES = 300, 250_000_000
MARKS = {"old": "Old results, not for the settings chosen", "partial": "Partial results"}

_drawings = SharedLruCache[dict[str, Any]](MOST_DRAWINGS)
# Groups hold the statistics worked out so far, which serve any view, width or unit.
_groups = SharedLruCache[list[Group]](
    MOST_BYTES, lambda found: sum(each.nbytes for each in found[0].results.cells.values()) + 10**6
)


def draw(study: Study, search: str, shown: str, width: int) -> dict[str, Any]:
    """`shown` is the address of the results now on screen, which stay, marked old, if need be."""
    reply: dict[str, Any] = {"problem": "", "seconds": None, "state": "old", "shown": shown}
    results, known, warning = None, None, ""
    width = min(max(width, NARROWEST), WIDEST) // WIDTH_STEP * WIDTH_STEP
    try:
        given = parameters(search)
        address = read_address(study, given)
        warning = has_changed(address, given)
        key = (search, width, address.comparison)
        if drawn := _drawings.get(key):
            return dict(drawn)
        if not address.view.simulated:
            results, reply["state"] = Results(address.comparison, {}), "finished"
        elif known := _groups.get(address.compared):
            results = known[0].results
            reply |= {"state": "finished", "shown": search}
        else:
            plan = Plan(address.compared)
            if work := [(task.scenario, task.size) for task in plan.tasks()]:
                reply["seconds"] = seconds_for(study, work)
                reply["unasked"] = bool(address.view.derive) and reply["seconds"] < QUICK_SECONDS
            if plan.ready():
                results = plan.results()
                reply |= {"state": "partial" if results.partial else "finished", "shown": search}
                if not results.partial:
                    _groups.put(address.compared, known := groups(results, whole=True))
    except ProductError as error:
        address = valid_part(study, search)
        reply |= {"problem": str(error), "fixable": isinstance(error, InputError)}
    if results is None:
        address, results = _fall_back(address, valid_part(study, shown).comparison)
    if results is None:
        return reply | {"answer": "", "table": "", "notes": "", "form": "", "figure": None}
    scene = Scene(results, address.display, width, asked=address.comparison, known=known)
    reply |= _content(address, scene, MARKS.get(reply["state"]), warning)
    # What a search shows changes once it is done.
    if reply["state"] == "finished" and not address.view.work:
        _drawings.put(key, reply | {"shown": search})
    return reply


def _fall_back(address: Address, last: Comparison) -> tuple[Address, Results | None]:
    """To the results last shown or, failing those, the study's usual ones."""
    study, display = last.study, address.display
    if (results := _ready(last)) is None:
        results = _ready(valid_part(study, "").comparison)
        usual = display_of(study, {"view": display.view, "units": display.units})
        display = replace(usual, own=display.own)
    if address.view.derive and not address.view.form:
        display = replace(display, view="table")  # such a view cannot draw any results but its own
    return address._replace(display=display), results


def _ready(comparison: Comparison) -> Results | None:
    with suppress(ProductError):
        plan = Plan(comparison)
        if plan.ready():
            return plan.results()
    return None


def _content(address: Address, scene: Scene, mark: str | None, warning: str) -> dict[str, Any]:
    study, view, results = address.comparison.study, address.view, scene.results
    place, note = place_among_pins(address), ""
    if place is not None:
        note = f"Pinned view {place + 1} of {len(address.pins)}. {address.pins[place].note}"
    notes = [mishaps(results), *caveats(results.comparison), *study.remarks()]
    notes = notes if view.simulated or view.id in study.own_views else []
    return {
        "answer": render(
            "answer",
            mark=mark,
            scope=scope(results),
            warning=warning,
            note=note,
            sentences=view.answer(scene),
        ),
        "form": view.form(scene) if view.form else "",
        "figure": view.figure(scene),
        "label": f"{view.name} chart. The Table view and the CSV download give the scores as text.",
        "table": view.above(scene),
        "notes": render(
            "notes",
            study=study.id,
            guide=view.guide(scene),
            markup=view.below(scene),
            notes=[*notes, f"After {study.source}. {versions(study)}."],
        ),
        "pins": len(address.pins),
    }
