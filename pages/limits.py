"""/limits"""

from mse_ui.web import limits_page
from mse_ui.web.page import Page

page = Page("/limits", "Catch limits", 1, limits_page.layout, callbacks=limits_page.callbacks)
