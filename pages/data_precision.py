"""/data-precision"""

from mse_core import STUDIES
from mse_ui.web.study_page import study_page

page = study_page(STUDIES["data-precision"], 6)
