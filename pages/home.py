"""/"""

from mse_ui.web.home import home
from mse_ui.web.page import Page

page = Page("/", "Home", 0, lambda search: home())
