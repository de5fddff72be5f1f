"""The paper's performance measures (its Table 5)."""

from mse_core.studies.control_rules import metrics as control_rules
from mse_core.studies.control_rules.metrics import LONG_TERM_YEARS, SHORT_TERM_YEARS
from mse_core.studies.declarations import Metric, Series
from mse_core.studies.status import (
    BIOMASS_RATIO,
    F_NEAR_CATCH_RATE,
    OVERFISHING_CHANCE,
    OVERFISHING_YEARS,
)

YEARS = 50
SHARED = {metric.id: metric for metric in control_rules.METRICS}
YEARS_OVERFISHED = Metric(
    "years_overfished",
    "Years overfished",
    "The share of years in which spawning biomass is below half of its target.",
    "share",
    "lower",
    "median",
    "Risk",
    phrase="an overfished stock in {} of years",
    noun="the share of years overfished",
)

METRICS = (
    Metric(
        "catch_short_ratio",
        "Short-term catch, of MSY",
        f"Mean catch in the first {SHORT_TERM_YEARS} years, over the maximum sustainable yield.",
        "relative",
        "higher",
        "median",
        "Reward",
    ),
    Metric(
        "catch_long_ratio",
        "Long-term catch, of MSY",
        f"Mean catch in the last {LONG_TERM_YEARS} years, over the maximum sustainable yield.",
        "relative",
        "higher",
        "median",
        "Reward",
    ),
    SHARED["avg_catch_change"],
    OVERFISHING_CHANCE,
    OVERFISHING_YEARS,
    Metric(
        "overfishing_magnitude",
        "Size of overfishing",
        "The mean fishing rate over its limit, in the years of overfishing. Futures with none are "
        "left out.",
        "ratio",
        "lower",
        "median",
        "Risk",
    ),
    YEARS_OVERFISHED,
    Metric(
        "years_overfished_healthy",
        "Years overfished, from a sound start",
        "The same, leaving out the futures that began overfished.",
        "share",
        "lower",
        "median",
        "Risk",
    ),
    Metric(
        "rebuilding_years",
        "Rebuilding time",
        f"Years until biomass reaches its target, in the futures that began overfished; {YEARS} if "
        f"it never does.",
        "years",
        "lower",
        "median",
        "Risk",
    ),
    SHARED["ssb_ratio_long"],
    SHARED["failed_fits"],
    SHARED["capped_years"],
)
SERIES = (BIOMASS_RATIO, Series("catch", "Catch / MSY", "ratio"), F_NEAR_CATCH_RATE)
