"""Every view, by id. A study's own are found in its folder, by its id."""

from collections.abc import Mapping
from functools import cache
from importlib import import_module
from importlib.resources import files
from types import ModuleType

from mse_core import STUDIES, checks
from mse_core.studies.declarations import Study
from mse_ui.views.display import SHARED_SETTINGS, Display, Setting, read_display
from mse_ui.views.over_time import OVER_TIME
from mse_ui.views.spread import SPREAD
from mse_ui.views.table import TABLE
from mse_ui.views.tools.priorities import PRIORITIES
from mse_ui.views.tools.search import SEARCH
from mse_ui.views.trade_offs import TRADE_OFFS
from mse_ui.views.view import Presentation, View

SHARED_VIEWS = (TABLE, SPREAD, TRADE_OFFS, OVER_TIME)
TOOLS = (SEARCH, PRIORITIES)
# Released views that are now part of another: the settings that open it there.
FOLDED = {
    "status": {"view": "over-time", "series": "kobe"},
    "objectives": {"view": "table", "measures": "all"},
    "readings": {"view": "check"},
}


def study_module(study: Study, name: str) -> ModuleType | None:
    folder = study.id.replace("-", "_")
    present = (files("mse_ui.studies") / folder / f"{name}.py").is_file()
    return import_module(f"mse_ui.studies.{folder}.{name}") if present else None


@cache
def presentation_of(study: Study) -> Presentation:
    module = study_module(study, "presentation")
    return module.PRESENTATION if module else Presentation()


VIEWS = {view.id: view for view in (*SHARED_VIEWS, *(tool.view for tool in TOOLS))} | {
    view.id: view
    for own in map(presentation_of, STUDIES.values())
    for view in (*own.tabs, *own.tools, *own.moved)
}


def more_views(study: Study) -> list[View]:
    """Return those beyond the tabs."""
    own, tools = presentation_of(study), (tool.view for tool in TOOLS if tool.suits(study))
    return [*own.tabs, *(VIEWS[each] for each in study.own_views), *tools, *own.tools]


def views_of(study: Study) -> list[View]:
    return [*SHARED_VIEWS, *more_views(study), *presentation_of(study).moved]


def own_settings(study: Study) -> list[Setting]:
    return list(dict.fromkeys(each for view in views_of(study) for each in view.settings))


def display_keys(study: Study) -> list[str]:
    return ["view", *(each.key for each in (*SHARED_SETTINGS, *own_settings(study)))]


def display_of(study: Study, given: Mapping[str, str]) -> Display:
    given = {**given, **FOLDED.get(given.get("view", ""), {})}
    view = checks.choice("view", given.get("view", TABLE.id), [each.id for each in views_of(study)])
    if VIEWS[view].ignores == ("baseline",):  # so the usual focus holds, even if it is the baseline
        given = {"focus": study.featured_option, **given}
    return read_display(study, given, own_settings(study))


def opening_search(study: Study, search: str) -> str:
    """Return the query that a page opens on: its first starting point, if it was given none."""
    starts = presentation_of(study).starts
    return starts[0][1] if starts and not search.strip("?") else search
