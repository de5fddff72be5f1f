"""/"""

from mse_ui.web.home import home, tour_callbacks
from mse_ui.web.page import Page

page = Page("/", "Home", 0, home, callbacks=tour_callbacks)
