"""What the page has for this study alone."""

from urllib.parse import urlencode

from mse_core.studies.recreational.start_factor import FROM_TODAY
from mse_ui.studies.recreational.calendar import SEASONS
from mse_ui.studies.recreational.changing_rules import CHANGING_RULES
from mse_ui.studies.recreational.editor import REGULATION_EDITOR
from mse_ui.studies.recreational.lengths import LENGTHS
from mse_ui.studies.recreational.model_checks import FIT
from mse_ui.studies.recreational.one_more import ONE_MORE
from mse_ui.studies.recreational.one_state import ONE_STATE
from mse_ui.studies.recreational.states import BY_STATE
from mse_ui.views.view import Presentation

REPORT_OPTIONS = ",".join(f"alt{number}" for number in range(1, 8))
FEW = "options=alt2,alt5,alt7,rules_2024&baseline=rules_2024"

PRESENTATION = Presentation(
    tabs=(BY_STATE, ONE_STATE, ONE_MORE, LENGTHS, SEASONS, FIT),
    tools=(CHANGING_RULES,),
    factors=("scenario", "start"),
    editor=REGULATION_EDITOR,
    starts=(
        ("The coming seasons", f"?{urlencode(FROM_TODAY)}&{FEW}&focus=alt5"),
        (
            "Rules that respond",
            f"?{urlencode(FROM_TODAY)}&options=rules_2024,percent_change,to_limit"
            "&baseline=rules_2024&focus=percent_change&view=changing-rules",
        ),
        ("As in the report", f"?options={REPORT_OPTIONS}&statistics=report"),
    ),
    trust=(
        "Which regulations bring more fish home and draw more trips. The order is as published.",
        "The share of trips that keep a fish, for the coast as a whole.",
    ),
    doubt=(
        "The effect of a longer season, which is understated because effort is scaled from 2019.",
        "One small state's totals, which the survey knows poorly. Its changes are surer.",
        "The exact effect of an inch. The Fit view sets it beside that of NOAA's own model.",
        "The level of overfishing, which the source measured in a way that is not public.",
    ),
)
