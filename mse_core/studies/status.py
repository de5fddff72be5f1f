"""Stock status, as every study that has a biomass target and a fishing limit follows it."""

from mse_core.studies.declarations import Series

OVERFISHED_RATIO = 0.5
BIOMASS_RATIO = Series(
    "ssb_ratio",
    "Spawning biomass / target",
    "ratio",
    {1.0: "Target", OVERFISHED_RATIO: "Overfished"},
)
F_RATIO = Series("f_ratio", "Fishing rate / limit", "ratio", {1.0: "Overfishing"})
