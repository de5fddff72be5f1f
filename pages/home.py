"""/"""

from mse_ui.web.home import home
from mse_ui.web.page import Page
from mse_ui.web.tour import tour_callbacks

page = Page("/", "Home", 0, lambda search: home(), callbacks=tour_callbacks)
