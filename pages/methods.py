"""/methods"""

from mse_ui.web.methods import methods, methods_callbacks
from mse_ui.web.page import Page

page = Page("/methods", "Methods", 9, methods, callbacks=methods_callbacks)
