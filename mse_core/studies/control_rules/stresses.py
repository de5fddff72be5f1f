"""Stress tests: things that go wrong, and that the assessment is not told of."""

from typing import Any, NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.studies.declarations import Factor, Scenario

NO_STRESS, HIGHEST_SEVERITY = "none", 3
RAMP_YEARS, RECENT_YEARS, PEELS = 10, 10, 5
# The multipliers at a severity of 1.
MORTALITY_RISE, LOW_RECRUITS, REPORTED_SHARE = 0.32 / 0.2, 0.71, 0.44
YEARLY_DRIFT, OVERAGE, OVERAGE_SIGMA = 1.02, 1.1, 0.15


class Stress(NamedTuple):
    name: str
    source: str  # of its size at a severity of 1


WORKING_GROUP = "as tested by the Northeast's working group on index-based methods"
STRESSES = {
    "rising_m": Stress("Rising natural mortality", WORKING_GROUP),
    "low_recruitment": Stress("Low recruitment", "as summer flounder's were from 2011 to 2022"),
    "unreported_catch": Stress("Unreported catch", WORKING_GROUP),
    "survey_drift": Stress("Survey drift", "an assumed size"),
    "overage": Stress("Catch over the limit", "an assumed size"),
    "missed_assessments": Stress("Missed assessments", "an assumed size"),
}


def in_words(stress: str, severity: float) -> str:
    """Return what the stress does at this severity."""
    skipped = "is skipped" if severity == 1 else "are skipped"
    return {
        "rising_m": f"natural mortality rises by {MORTALITY_RISE**severity - 1:.0%} over ten years",
        "low_recruitment": f"recruits are {1 - LOW_RECRUITS**severity:.0%} fewer",
        "unreported_catch": "the share of the catch that goes unreported grows to "
        f"{1 - REPORTED_SHARE**severity:.0%} over ten years",
        "survey_drift": f"the survey catches {YEARLY_DRIFT**severity - 1:.1%} more of the same "
        "stock each year",
        "overage": f"catch is typically {OVERAGE**severity - 1:.0%} over the ABC, give or take "
        f"{OVERAGE_SIGMA * severity:.0%}",
        "missed_assessments": f"for each assessment done, {severity:.2g} {skipped}",
    }[stress]


def folded_factor(
    factor_id: str, name: str, help: str, levels: dict[str, str], **more: Any
) -> Factor:
    """The first level is the default and is neutral. Every level meets the same futures."""
    first = next(iter(levels))
    return Factor(
        factor_id,
        name,
        help,
        levels,
        (first,),
        describes_world=False,
        advanced=True,
        neutral=first,
        **more,
    )


STRESS_FACTORS = (
    folded_factor(
        "stress",
        "Stress",
        "Something goes wrong, and the assessment is not told of it.",
        {NO_STRESS: "No stress"} | {key: each.name for key, each in STRESSES.items()},
    ),
    folded_factor(
        "severity",
        "Severity",
        "The size of the stress, from 0 for none to 3. Its usual size is 1.",
        {"1.0": "Severity 1.0", "2.0": "Severity 2.0"},
        bounds=(0, HIGHEST_SEVERITY),
    ),
    folded_factor(
        "reference_points",
        "Judge against",
        "When productivity changes, the biomass target and the limit F may be held as they are "
        "today, or follow the conditions of each year.",
        {"today": "Today's reference points", "prevailing": "Prevailing reference points"},
    ),
    folded_factor(
        "assessed_recruits",
        "Recruits in the assessments",
        "The years whose recruits set a simulated assessment's target and its projections.",
        {"all_years": "All years' recruits", "recent": "The last ten years' recruits"},
    ),
    folded_factor(
        "retrospective",
        "Retrospective pattern",
        "Whether each assessment is refitted without its last one to five years, to give Mohn's "
        "rho, and whether its numbers are then divided by 1 + rho. It is much slower.",
        {"ignored": "Rho not measured", "measured": "Rho measured", "adjusted": "Rho-adjusted"},
    ),
)


def stress_of(scenario: Scenario) -> tuple[str, float]:
    """Return the stress and its severity. A severity of 0 is no stress."""
    stress, severity = scenario.get("stress", NO_STRESS), float(scenario.get("severity", 1))
    return (NO_STRESS, 0.0) if stress == NO_STRESS or severity == 0 else (stress, severity)


def multiplier(scenario: Scenario, stress: str, years: int) -> Array:
    """Return, by year under management, what this stress multiplies by; 1 if it is not chosen."""
    chosen, severity = stress_of(scenario)
    elapsed = np.arange(1, years + 1)
    ramp = np.minimum(elapsed / RAMP_YEARS, 1)
    at_usual_size = {
        "rising_m": 1 + (MORTALITY_RISE - 1) * ramp,
        "low_recruitment": np.full(years, LOW_RECRUITS),
        "unreported_catch": 1 / (1 + (REPORTED_SHARE - 1) * ramp),
        "survey_drift": YEARLY_DRIFT**elapsed,
        "overage": np.full(years, OVERAGE),
    }[stress]
    return np.asarray(at_usual_size ** (severity if chosen == stress else 0.0))


def skipped_assessments(scenario: Scenario, count: int) -> Array:
    """Return 1 for each that is skipped. A fractional severity skips that many on average."""
    chosen, severity = stress_of(scenario)
    done = np.floor(np.arange(-1, count) / (1 + severity * (chosen == "missed_assessments")))
    return 1.0 - np.diff(done)
