"""/life-histories"""

from mse_core import STUDIES
from mse_ui.web.study_page import study_page

page = study_page(STUDIES["life-histories"], 5)
