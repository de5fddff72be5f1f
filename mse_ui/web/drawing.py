"""Answering an address with what the page should show. Nothing is simulated here."""

from contextlib import suppress
from dataclasses import replace

from plotly.io.json import to_json_plotly

from mse_core.analysis.groups import Group, groups
from mse_core.errors import InputError, ProductError
from mse_core.runs.plan import Plan
from mse_core.runs.runner import seconds_for
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_core.studies.results import Results
from mse_ui.address import Address, has_changed, parameters, read_address, valid_part
from mse_ui.address.limits_address import moved_link
from mse_ui.address.pinning import place_among_pins
from mse_ui.text.sentences import diagnostics, scope, scope_of, versions
from mse_ui.views.catalogue import SHARED_VIEWS, display_of, presentation_of
from mse_ui.views.markup import render_part
from mse_ui.views.scene import Scene
from mse_ui.web.guards import read_only
from mse_ui.web.lru_cache import SharedLruCache
from mse_ui.web.messages import Drawing

# A run starts by itself if it is quick, or fairly quick and the page has nothing else to show.
QUICK_SECONDS = 3
UNASKED_SECONDS = 25
USUAL_SEED = " · seed 1"  # which only the downloads mention
SKELETON = f'<div class="skeleton" aria-hidden="true">{"<div></div>" * 5}</div>'
MOST_DRAWING_BYTES = 20_000_000  # as JSON; in memory they are a few times that
MOST_RESULT_BYTES = 100_000_000
MARKS = {"old": "Old results, not for the settings chosen", "partial": "Partial results"}
NOT_RUN = "These settings have no results yet."

_drawings = SharedLruCache[Drawing](MOST_DRAWING_BYTES, lambda each: len(to_json_plotly(each)))
# Groups hold the statistics worked out so far, which serve any view, width or unit.
_groups = SharedLruCache[list[Group]](
    MOST_RESULT_BYTES,
    lambda found: sum(each.nbytes for each in found[0].results.cells.values()) + 10**6,
)


def draw(study: Study, search: str, shown: str, width: int) -> Drawing:
    """`shown` is the address of the results now on screen, which stay, marked old, if need be."""
    drawing: Drawing = {"problem": "", "seconds": None, "state": "old", "shown": shown}
    results, known, warning = None, None, ""
    try:
        given = parameters(search)
        address = read_address(study, given)
        if address.view in presentation_of(study).moved:
            return {"moved": moved_link(address)}
        warning = has_changed(address.comparison, given)
        key = (search, width, address.comparison)
        if drawn := _drawings.get(key):
            return drawn.copy()
        more = [task for each in address.also_compared for task in Plan(each).tasks()]
        if not address.view.simulated:
            results, drawing["state"] = Results(address.comparison, {}), "finished"
        elif not more and (known := _groups.get(address.compared)):
            results = known[0].results
            drawing |= {"state": "finished", "shown": search}
        else:
            plan = Plan(address.compared)
            if work := [(task.scenario, task.size) for task in (*plan.tasks(), *more)]:
                drawing["seconds"] = seconds = seconds_for(study, work)
                most = UNASKED_SECONDS if address.view.derive else QUICK_SECONDS
                drawing["unasked"] = seconds < most and not read_only()
            if plan.ready():
                results = plan.results()
                drawing |= {"state": "partial" if work else "finished", "shown": search}
                if not results.partial:
                    _groups.put(address.compared, known := groups(results, whole=True))
        if results:
            scene = Scene(results, address.display, width, asked=address.comparison, known=known)
            drawing |= _content(address, scene, MARKS.get(drawing["state"], ""), warning)
            if drawing["state"] == "finished" and not address.view.work:  # a search's view changes
                _drawings.put(key, drawing | {"shown": search})
            return drawing
    except ProductError as error:
        address = valid_part(study, search)
        drawing |= {"problem": str(error), "state": "old", "shown": shown}
        if isinstance(error, InputError):
            drawing["field_problem"] = str(error.named("This")) if error.given else "Choose one."
    # A page that has shown nothing yet needs results only for its form, or beside a refusal.
    needs_some = shown or address.view.form or drawing["problem"]
    if needs_some and (old := _last_results(address, valid_part(study, shown).comparison, width)):
        return drawing | old
    drawing["unasked"] = (drawing["seconds"] or UNASKED_SECONDS) < UNASKED_SECONDS
    about = scope_of(address.comparison).removesuffix(USUAL_SEED)
    answer = render_part("answer", "answer", scope=about, sentences=[NOT_RUN], warning=warning)
    return drawing | {"answer": answer, "table": SKELETON, "notes": "", "form": ""}


def _last_results(address: Address, last: Comparison, width: int) -> Drawing:
    """Return the last results, marked as old, unless they could be taken for those asked for."""
    study, view, display = last.study, address.view, address.display
    if (results := _ready(last)) is None:
        results = _ready(last := Comparison(study.id, by=["option"]))
        display = replace(
            display_of(study, {"view": view.id, "units": display.units}), own=display.own
        )
    stocks = [each.factors.get("stock") for each in (last, address.comparison)]
    if results and stocks[0] == stocks[1] and (view.form or not view.derive):
        with suppress(InputError):
            scene = Scene(results, display, width, asked=address.comparison)
            return _content(address, scene, MARKS["old"], "")
    return {}


def _ready(comparison: Comparison) -> Results | None:
    if known := _groups.get(comparison):
        return known[0].results
    with suppress(ProductError):
        plan = Plan(comparison)
        if plan.ready():
            return plan.results()
    return None


def _content(address: Address, scene: Scene, mark: str, warning: str) -> Drawing:
    study, view, results = address.comparison.study, address.view, scene.results
    place, tabs, slide = place_among_pins(address), SHARED_VIEWS, view.name
    if place is not None:
        slide = f"Slide {place + 1} of {len(address.pins)}: {view.name}"
    elif view in tabs and not address.pins:
        slide = f"Slide {tabs.index(view) + 1} of {len(tabs)}: {view.name}"
    scenarios = results.comparison.scenarios if view.uses_factors else []
    cautions = study.cautions(scenarios) if view.simulated or view.projects else []
    caveats = (
        [each for each in study.caveats(scenarios) if each not in cautions] if scenarios else []
    )
    remarks = [diagnostics(results), *study.remarks()] if view.simulated else []
    answer = render_part(
        "answer",
        "answer",
        mark=mark,
        slide=slide,
        scope=scope(results).removesuffix(USUAL_SEED),
        warning=warning,
        note="" if place is None else address.pins[place].note,
        sentences=view.answer(scene),
    )
    figure = view.figure(scene)
    tables = view.scores(scene) if view.scores and not figure else []
    notes = render_part(
        "answer",
        "notes",
        study=study.id,
        figures=view.key_figures(scene),
        cautions=cautions,
        metrics=dict.fromkeys(column.metric for table in tables for column in table.columns),
        guide=view.guide(scene),
        markup=view.below(scene),
        onward=presentation_of(study).onward(scene),
        caveats=caveats,
        diagnostics=[*remarks, f"After {study.source}. {versions(study)}."],
    )
    return {
        "answer": answer,
        "form": view.form(scene) if view.form else "",
        "figure": figure,
        "label": f"{view.name} chart. The CSV download gives its figures as text.",
        "table": view.above(scene),
        "notes": notes,
        "pins": len(address.pins),
        "slide": 0 if place is None else place + 1,
    }
