"""The report's performance measures (its Table 4), and a few more."""

import numpy as np

from mse_core.studies.declarations import Metric, Records, Series
from mse_core.studies.status import (
    BIOMASS_RATIO,
    F_NEAR_CATCH_RATE,
    OVERFISHING_CHANCE,
    OVERFISHING_YEARS,
)

YEARS = 30
SHORT_TERM_YEARS = 5
LONG_TERM_YEARS = 20
SCORED_YEARS = {
    "catch_short": range(SHORT_TERM_YEARS),
    "catch_long": range(YEARS - LONG_TERM_YEARS, YEARS),
    "p_closure": range(YEARS),
}

METRICS = (
    Metric(
        "catch_short",
        "Short-term catch",
        f"Mean yearly catch in the first {SHORT_TERM_YEARS} years.",
        unit="weight",
        better="higher",
        statistic="median",
        group="Reward",
    ),
    Metric(
        "catch_long",
        "Long-term catch",
        f"Mean yearly catch in the last {LONG_TERM_YEARS} years.",
        unit="weight",
        better="higher",
        statistic="median",
        group="Reward",
    ),
    Metric(
        "catch_short_diff",
        "Short-term catch, less the baseline's",
        "Short-term catch less that of the baseline option in the same future.",
        unit="weight",
        better="higher",
        statistic="median",
        difference_of="catch_short",
    ),
    Metric(
        "catch_long_diff",
        "Long-term catch, less the baseline's",
        "Long-term catch less that of the baseline option in the same future.",
        unit="weight",
        better="higher",
        statistic="median",
        difference_of="catch_long",
    ),
    Metric(
        "avg_catch_change",
        "Average catch change",
        "The year-to-year changes in catch, summed, as a share of the total catch.",
        unit="share",
        better="lower",
        statistic="median",
        group="Stability",
    ),
    Metric(
        "max_catch_change",
        "Largest catch change",
        "The largest change in catch from one year to the next, as a share of the larger catch.",
        unit="share",
        better="lower",
        statistic="median",
        group="Stability",
    ),
    OVERFISHING_CHANCE,
    OVERFISHING_YEARS,
    Metric(
        "p_overfished",
        "Ever overfished",
        "The share of futures in which spawning biomass ever falls below half of its target.",
        unit="share",
        better="lower",
        statistic="mean",
        group="Risk",
        phrase="an overfished stock at some time in {} of futures",
        noun="the chance of ever being overfished",
    ),
    Metric(
        "p_closure",
        "Chance of a closure",
        "The share of futures in which the ABC is zero in at least one year.",
        unit="share",
        better="lower",
        statistic="mean",
        group="Risk",
    ),
    Metric(
        "ssb_ratio_long",
        "Long-term biomass",
        f"Mean spawning biomass in the last {LONG_TERM_YEARS} years, over its target, Bmsy.",
        unit="ratio",
        better="higher",
        statistic="median",
        group="Risk",
    ),
    Metric(
        "p_rebuilt",
        "Chance of being rebuilt",
        "The share of futures in which spawning biomass is at its target in the year by which it "
        "should be rebuilt. Under the report's practice, having reached it by then is enough.",
        unit="share",
        better="higher",
        statistic="mean",
        phrase="a {} chance of being rebuilt in time",
    ),
    Metric(
        "rebuilding_year",
        "Year rebuilt",
        "The first year in which spawning biomass has an even chance of being at its target.",
        unit="year",
        better="lower",
        statistic="median",
        phrase="an even chance of that by {}",
        noun="the year of rebuilding",
        reaches=BIOMASS_RATIO.id,
    ),
    Metric(
        "rebuilding_years",
        "Years to first reach the target",
        "The years until a future's spawning biomass first touches its target, which it may then "
        "fall below again. The plan's first year counts as 1; under the report's practice, the "
        "first simulated year counts as 0.",
        unit="years",
        better="lower",
        statistic="median",
    ),
    Metric(
        "mohn_rho",
        "Mohn's rho",
        "How far an assessment's last spawning biomass lies above what later data make of the same "
        "year, as a share, over five peels and all of a future's assessments. It has a value only "
        "if the retrospective pattern is measured.",
        unit="ratio",
        better=None,
        statistic="mean",
        needs="retrospective",
    ),
    Metric(
        "biomass_error",
        "Assessment error",
        "The mean, over a future's assessments, of (estimated - true) / true spawning biomass "
        "in the last year of data.",
        unit="share",
        better=None,
        statistic="median",
    ),
    Metric(
        "ofl_error",
        "Error of the OFL",
        "The root mean square of the log of the OFL over the true one, in the years that simulated "
        "assessments advise on. It has a value only under the committee's practice.",
        unit="ratio",
        better=None,
        statistic="mean",
        needs="practice",
    ),
    Metric(
        "failed_fits",
        "Failed fits",
        "The number of assessments in a future that did not converge, or ended at an absurd size. "
        "The last OFL and ABC then stand.",
        unit="ratio",
        better="lower",
        statistic="mean",
        counts="failed assessment fits",
    ),
    Metric(
        "capped_years",
        "Capped years",
        "The number of years in a future when the stock could not supply the ABC, and the catch "
        "was cut to 90% of that at F = 3.",
        unit="ratio",
        better="lower",
        statistic="mean",
        counts="had their catch capped because the stock could not supply the ABC",
        counts_years=True,
    ),
)

SERIES = (
    BIOMASS_RATIO,
    Series("catch", "Catch", "weight"),
    F_NEAR_CATCH_RATE,
    Series("abc", "Catch limit, ABC", "weight", on_request=True, near={"catch": 1}),
    Series("ofl", "Overfishing limit, OFL", "weight", on_request=True, near={"abc": 1}),
)


def real_ofl_cv(records: Records) -> float:
    """Return the CV with which the simulated assessments miss the true OFL; nan if none is made."""
    return float(np.sqrt(np.expm1(np.mean(records["ofl_error"] ** 2))))
