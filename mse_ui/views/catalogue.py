"""Every view, by id."""

from mse_core.studies.declarations import Study
from mse_ui.display import SHARED_VIEWS
from mse_ui.views.data_precision.check import CHECK
from mse_ui.views.data_precision.contours import CONTOURS
from mse_ui.views.data_precision.errors import ERRORS
from mse_ui.views.data_precision.readings import READINGS
from mse_ui.views.life_histories.matters import MATTERS
from mse_ui.views.life_histories.timing import TIMING
from mse_ui.views.over_time import OVER_TIME
from mse_ui.views.recreational.calendar import SEASONS
from mse_ui.views.recreational.fit import FIT
from mse_ui.views.recreational.lengths import LENGTHS
from mse_ui.views.recreational.one_more import ONE_MORE
from mse_ui.views.recreational.one_state import ONE_STATE
from mse_ui.views.recreational.states import BY_STATE
from mse_ui.views.rules import RULES
from mse_ui.views.spread import SPREAD
from mse_ui.views.status import STATUS
from mse_ui.views.table import TABLE
from mse_ui.views.trade_offs import TRADE_OFFS
from mse_ui.views.view import View

VIEWS = {
    view.id: view
    for views in (
        (TABLE, SPREAD, TRADE_OFFS, OVER_TIME, STATUS, RULES),
        (BY_STATE, ONE_STATE, ONE_MORE, LENGTHS, SEASONS, FIT),
        (MATTERS, TIMING),
        (CHECK, READINGS, CONTOURS, ERRORS),
    )
    for view in views
}


def views_of(study: Study) -> list[View]:
    return [VIEWS[view_id] for view_id in (*SHARED_VIEWS, *study.own_views)]
