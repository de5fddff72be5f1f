"""/anglers"""

from mse_ui.web import anglers
from mse_ui.web.page import Page

page = Page(
    "/anglers", "For anglers", 4, anglers.layout, callbacks=anglers.callbacks, is_folded=True
)
