"""The settings that the recreational views share."""

from mse_core.recreational.inputs import AREA_NAMES, COAST, STATES
from mse_core.studies.recreational.metrics import BY_STATE
from mse_ui.views.display import Setting

STATE = Setting("state", "State", lambda _: COAST, lambda _: {COAST: AREA_NAMES[COAST], **STATES})
STATE_METRIC = Setting(
    "state_metric",
    "Show",
    lambda study: study.reward,
    lambda study: {name: study.metric(name).name for name in BY_STATE.metrics},
)
