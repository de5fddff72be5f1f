"""The factor of future productivity, which two studies share."""

from mse_core.studies.declarations import Factor

# Multipliers of mean recruitment and mean M. The assessment is not told of them.
REGIMES = {"average": (1.0, 1.0), "good": (1.25, 0.75), "poor": (0.75, 1.25)}

PRODUCTIVITY = Factor(
    "productivity",
    "Future productivity",
    "Good: 25% more recruits and 25% less natural mortality. Poor: the reverse.",
    {level: f"{level.capitalize()} productivity" for level in REGIMES},
    default=("average",),
)
