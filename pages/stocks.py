"""/stocks"""

from mse_ui.web import stocks
from mse_ui.web.page import Page

page = Page("/stocks", "Stocks", 8, stocks.layout, callbacks=stocks.callbacks)
