"""/room"""

from mse_ui.web import room_page
from mse_ui.web.page import Page

page = Page(
    "/room", "Workshop room", 4, room_page.layout, callbacks=room_page.callbacks, is_folded=True
)
