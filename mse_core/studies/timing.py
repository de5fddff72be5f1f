"""The factors that say when, and how, an assessment becomes catch limits."""

from mse_core.studies.declarations import Factor

USUAL = "usual"


def timing_factors(projections: str, interval: str) -> tuple[Factor, ...]:
    """With these defaults. None describes the world, so all timings meet the same futures."""
    usual = {USUAL: "The stock's usual interval"} if interval == USUAL else {}
    return tuple(
        Factor(factor_id, name, help, levels, (default,), describes_world=False, advanced=True)
        for factor_id, name, help, levels, default in (
            (
                "projections",
                "Projections",
                "Whether the ABC follows a projection between assessments, or stays put.",
                {"no": "Constant ABC", "yes": "Projected ABC"},
                projections,
            ),
            (
                "averaging",
                "Averaging",
                "Whether each new ABC is averaged with the last one before the assessment.",
                {"no": "Not averaged", "yes": "Averaged ABC"},
                "no",
            ),
            (
                "interval",
                "Assessment interval",
                "The years from one assessment to the next.",
                {**usual, "2": "Every 2 years", "5": "Every 5 years"},
                interval,
            ),
        )
    )
