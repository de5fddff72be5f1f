"""Stock status, as every study that has a biomass target and a fishing limit follows it."""

from dataclasses import replace

from mse_core.studies.declarations import Metric, Series

OVERFISHED_RATIO = 0.5
BIOMASS_RATIO = Series(
    "ssb_ratio",
    "Spawning biomass / target",
    "ratio",
    {1.0: "Target", OVERFISHED_RATIO: "Overfished"},
)
F_RATIO = Series("f_ratio", "Fishing rate / limit", "ratio", {1.0: "Overfishing"})
F_NEAR_CATCH_RATE = replace(F_RATIO, near={"catch": 1, "ssb_ratio": -1})

# The reports give the median, which moves in steps of a whole year. Risk is judged on the mean.
OVERFISHING_YEARS = Metric(
    "p_overfishing",
    "Years of overfishing, in the middle future",
    "The share of years in which the true fishing rate is above its limit, Fmsy, in the middle "
    "future. This is the statistic that the reports give.",
    unit="share",
    better="lower",
    statistic="median",
    group="Risk",
    phrase="overfishing in {} of years",
    noun="the share of years with overfishing",
)
OVERFISHING_CHANCE = Metric(
    "overfishing_chance",
    "Years of overfishing",
    "The share of all years, in all futures, in which the true fishing rate is above its limit, "
    "Fmsy.",
    unit="share",
    better="lower",
    statistic="mean",
    group="Risk",
    threshold=0.5,
    phrase="overfishing in {} of years",
    noun="the share of years with overfishing",
    restates=OVERFISHING_YEARS.id,
)
