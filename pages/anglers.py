"""/anglers"""

from mse_ui.web import anglers_page
from mse_ui.web.page import Page

page = Page(
    "/anglers",
    "For anglers",
    4,
    anglers_page.layout,
    callbacks=anglers_page.callbacks,
    is_folded=True,
)
