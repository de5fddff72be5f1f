"""/life-histories"""

from mse_core import STUDIES
from mse_ui.web.rule_editor import rule_callbacks, rule_editor
from mse_ui.web.study_page import study_page

page = study_page(STUDIES["life-histories"], 3, rule_editor, rule_callbacks)
