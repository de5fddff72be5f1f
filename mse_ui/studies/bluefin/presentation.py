"""What the page has for this study alone."""

from mse_ui.studies.bluefin.east_west import EAST_WEST
from mse_ui.studies.bluefin.editor import PROCEDURE_EDITOR
from mse_ui.studies.bluefin.fits import MODEL_FITS
from mse_ui.studies.bluefin.tac import TAC_STEPS
from mse_ui.views.view import Presentation

OPENING = "?options=br,tc,adopted&baseline=adopted"

PRESENTATION = Presentation(
    tabs=(EAST_WEST, TAC_STEPS, MODEL_FITS),
    factors=("recruitment",),
    editor=PROCEDURE_EDITOR,
    starts=(
        ("Against the adopted procedure", OPENING),
        ("By future recruitment", f"{OPENING}&split=recruitment"),
        (
            "As in the report",
            "?tuning=br30&options=br,ea,tn,lw,pw,dfo_f01,dfo_indicator,tc,ai&measures=all",
        ),
    ),
    trust=(
        "How each procedure turns the indices into catch limits.",
        "The trade-off between the two sides of the Atlantic, in kind.",
    ),
    doubt=(
        "The level of catch in the East, which is above ICCAT's.",
        "The order of the procedures, and anything about today's stock status.",
    ),
)
