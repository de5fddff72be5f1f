"""/limits"""

from mse_ui.web import limits
from mse_ui.web.page import Page

page = Page("/limits", "Catch limits", 1, limits.layout, callbacks=limits.callbacks)
