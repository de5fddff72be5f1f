"""Every view, by id."""

from collections.abc import Mapping

from mse_core import checks
from mse_core.studies.declarations import Study
from mse_ui.studies.bluefin.east_west import EAST_WEST
from mse_ui.studies.bluefin.fits import MODEL_FITS
from mse_ui.studies.bluefin.tac import TAC_STEPS
from mse_ui.studies.data_precision.check import CHECK
from mse_ui.studies.data_precision.contours import CONTOURS
from mse_ui.studies.data_precision.errors import ERRORS
from mse_ui.studies.data_precision.readings import READINGS
from mse_ui.studies.life_histories.factor_effects import FACTOR_EFFECTS
from mse_ui.studies.life_histories.timing import TIMING
from mse_ui.studies.recreational.calendar import SEASONS
from mse_ui.studies.recreational.fit import FIT
from mse_ui.studies.recreational.lengths import LENGTHS
from mse_ui.studies.recreational.one_more import ONE_MORE
from mse_ui.studies.recreational.one_state import ONE_STATE
from mse_ui.studies.recreational.states import BY_STATE
from mse_ui.views.display import SHARED_SETTINGS, Display, Setting, read_display
from mse_ui.views.over_time import OVER_TIME
from mse_ui.views.rules import RULES
from mse_ui.views.spread import SPREAD
from mse_ui.views.status import STATUS
from mse_ui.views.table import TABLE
from mse_ui.views.tools.calculator import CALCULATOR
from mse_ui.views.tools.objectives import OBJECTIVES
from mse_ui.views.tools.priorities import PRIORITIES
from mse_ui.views.tools.search import SEARCH
from mse_ui.views.trade_offs import TRADE_OFFS
from mse_ui.views.view import View

SHARED_VIEWS = (TABLE, SPREAD, TRADE_OFFS, OVER_TIME, STATUS)
TOOLS = (SEARCH, PRIORITIES, OBJECTIVES, CALCULATOR)
VIEWS = {
    view.id: view
    for views in (
        (*SHARED_VIEWS, *(tool.view for tool in TOOLS), RULES),
        (BY_STATE, ONE_STATE, ONE_MORE, LENGTHS, SEASONS, FIT),
        (FACTOR_EFFECTS, TIMING),
        (CHECK, READINGS, CONTOURS, ERRORS),
        (EAST_WEST, TAC_STEPS, MODEL_FITS),
    )
    for view in views
}


def tabs_of(study: Study) -> list[View]:
    return [*SHARED_VIEWS, *(VIEWS[view_id] for view_id in study.own_views)]


def tools_of(study: Study) -> list[View]:
    return [tool.view for tool in TOOLS if tool.suits(study)]


def views_of(study: Study) -> list[View]:
    return [*tabs_of(study), *tools_of(study)]


def own_settings(study: Study) -> list[Setting]:
    return list(dict.fromkeys(each for view in views_of(study) for each in view.settings))


def display_keys(study: Study) -> list[str]:
    return ["view", *(each.key for each in (*SHARED_SETTINGS, *own_settings(study)))]


def display_of(study: Study, given: Mapping[str, str]) -> Display:
    checks.choice("view", given.get("view", TABLE.id), [view.id for view in views_of(study)])
    return read_display(study, given, own_settings(study))
