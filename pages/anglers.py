"""/anglers"""

from mse_ui.web import anglers
from mse_ui.web.page import Page

page = Page("/anglers", "Anglers", 7, anglers.layout, callbacks=anglers.callbacks)
