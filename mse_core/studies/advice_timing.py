"""The factors that say when, and how, an assessment becomes catch limits."""

from typing import Any

from mse_core.studies.declarations import USUAL, Factor


def timing_factors(projections: str, interval: str) -> tuple[Factor, ...]:
    """With these defaults. None describes the world, so all timings meet the same futures."""
    look: dict[str, Any] = {"describes_world": False, "advanced": True}
    intervals = {"2": "Every 2 years", "5": "Every 5 years"}
    any_interval: dict[str, Any] = {}
    if interval == USUAL:
        intervals = {USUAL: "The stock's usual interval", **intervals}
        any_interval = {"bounds": (1, 10), "whole_label": "Assessed at {}-year intervals"}
    return (
        Factor(
            "projections",
            "Projections",
            "Whether the ABC follows a projection between assessments, or stays put.",
            {"no": "Constant ABC", "yes": "Projected ABC"},
            (projections,),
            follows_stock=interval == USUAL,
            **look,
        ),
        Factor(
            "averaging",
            "Averaging",
            "Whether each new ABC is averaged with the last one before the assessment.",
            {"no": "Not averaged", "yes": "Averaged ABC"},
            ("no",),
            **look,
        ),
        Factor(
            "interval",
            "Assessment interval",
            "The years from one assessment to the next"
            + (", from 1 to 10." if any_interval else "."),
            intervals,
            (interval,),
            **look,
            **any_interval,
        ),
    )
