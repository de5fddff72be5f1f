"""What the page has for this study alone."""

from mse_ui.studies.control_rules.calculator import CALCULATOR
from mse_ui.studies.control_rules.designer import DESIGNER
from mse_ui.studies.control_rules.rules import RULES
from mse_ui.studies.life_histories.factor_effects import FACTOR_EFFECTS
from mse_ui.studies.life_histories.timing import TIMING
from mse_ui.views.view import Presentation

OPENING = "?options=ofl,ramp_cv100,fixed_cv100,f75&focus=ramp_cv100"

PRESENTATION = Presentation(
    tabs=(FACTOR_EFFECTS, TIMING, RULES),
    tools=(CALCULATOR,),
    factors=("life_history", "exploitation"),
    editor=DESIGNER,
    starts=(
        ("A buffer against none", OPENING),
        ("By how long the fish live", f"{OPENING}&split=life_history"),
        ("As in the report", "?focus=ramp_cv100&split=exploitation&statistics=report"),
    ),
    trust=(
        "Which rules overfish less and leave more fish, across many kinds of stock.",
        "How often overfishing happens, and how much catch varies. Both match the paper closely.",
    ),
    doubt=(
        "Biomass and catch as shares of their MSY levels, which run about a quarter above the "
        "paper's for every rule.",
        "Anything about one real stock. These fish are made up.",
    ),
)
