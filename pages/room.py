"""/room"""

from mse_ui.web import room
from mse_ui.web.page import Page

page = Page("/room", "Workshop room", 4, room.layout, callbacks=room.callbacks, is_folded=True)
