"""What the page has for this study alone."""

from mse_ui.studies.data_precision.check import CHECK
from mse_ui.studies.data_precision.contours import CONTOURS
from mse_ui.studies.data_precision.estimation_errors import ERRORS
from mse_ui.views.view import Presentation

PRESENTATION = Presentation(
    tabs=(CHECK, CONTOURS, ERRORS),
    factors=("catch_error", "life_history"),
    starts=(
        ("From precise to very imprecise", "?options=pse20,pse40,pse60,pse100"),
        ("Is my estimate precise enough?", "?view=check"),
        ("As in the report", "?catch_error=inflated&split=life_history&statistics=report"),
    ),
    trust=("That less precise catch data make an assessment less precise, and by about how much.",),
    doubt=(
        "Which way the assessment is biased. That depends on whether errors in catch average out "
        "or run high, and the report's text and its tables disagree on which.",
        "Anything about one real stock. These fish are made up.",
    ),
)
