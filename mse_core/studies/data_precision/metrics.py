"""The report's twenty performance measures (its Table 4)."""

from mse_core.studies.declarations import Metric
from mse_core.studies.life_histories.metrics import SHARED, YEARS_OVERFISHED
from mse_core.studies.status import OVERFISHING_CHANCE, OVERFISHING_YEARS

YEARS = 18
DATA_YEARS = 30
NEAR = 0.2
ESTIMATED = {
    "ssb": "biomass",
    "recruits": "recruits",
    "ofl": "the OFL",
    "f_rec": "anglers' F",
    "f_total": "total F",
}
ERROR = "(estimated - true) / true"
OVER = "over a future's 10 assessments"

METRICS = (
    *(
        Metric(
            f"{key}_mre",
            f"Bias in {name}",
            f"The median, {OVER}, of {ERROR} in the latest estimate of {name}.",
            "share",
            None,
            "median",
            "Bias",
            phrase=f"a bias of {{}} in {name}",
        )
        for key, name in ESTIMATED.items()
    ),
    *(
        Metric(
            f"{key}_mare",
            f"Error in {name}",
            f"The median size, {OVER}, of {ERROR} in the latest estimate of {name}.",
            "share",
            "lower",
            "median",
            "Accuracy",
        )
        for key, name in ESTIMATED.items()
    ),
    *(
        Metric(
            f"{key}_within_20",
            f"Close on {ESTIMATED[key]}",
            f"The share of assessments that put {ESTIMATED[key]} within {NEAR:.0%} of the truth.",
            "share",
            "higher",
            "median",
            "Accuracy",
        )
        for key in ("ssb", "ofl")
    ),
    Metric(
        "false_positive",
        "False alarms",
        "The share of assessments that find overfishing when there is none.",
        "share",
        "lower",
        "median",
        "Accuracy",
    ),
    Metric(
        "false_negative",
        "Missed overfishing",
        "The share of assessments that miss overfishing.",
        "share",
        "lower",
        "median",
        "Accuracy",
    ),
    Metric(
        "catch_ratio",
        "Catch / MSY",
        "Mean catch over the maximum sustainable yield.",
        "ratio",
        "higher",
        "median",
        "Stock and fishery",
    ),
    Metric(
        "ssb_ratio",
        "Biomass / Bmsy",
        "Mean spawning biomass over that which gives the maximum sustainable yield.",
        "ratio",
        "higher",
        "median",
        "Stock and fishery",
    ),
    Metric(
        "ssb_change",
        "Change in biomass",
        "The change in spawning biomass from the first year of management to the last.",
        "share",
        "higher",
        "median",
        "Stock and fishery",
    ),
    *(
        each.in_group("Stock and fishery")
        for each in (OVERFISHING_CHANCE, OVERFISHING_YEARS, YEARS_OVERFISHED)
    ),
    Metric(
        "abc_above_biomass",
        "ABC above the stock",
        "The share of years in which the ABC exceeds all the exploitable biomass.",
        "share",
        "lower",
        "median",
        "Stock and fishery",
    ),
    SHARED["failed_fits"],
    Metric(
        "capped_years",
        "Capped years",
        "The number of years in a future when catch was cut to 60% of the exploitable biomass.",
        "ratio",
        "lower",
        "mean",
        counts="had their catch capped at 60% of the exploitable biomass",
        counts_years=True,
    ),
)
