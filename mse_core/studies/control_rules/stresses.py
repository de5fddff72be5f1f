"""Stress tests: things that go wrong, and that the assessment is not told of."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mse_core.kernels.stages import Array
from mse_core.loop.model import Future
from mse_core.studies.control_rules.metrics import YEARS
from mse_core.studies.declarations import Factor, Scenario

if TYPE_CHECKING:
    from mse_core.streams import Streams

NO_STRESS = "none"
NOISIER = "noisier_assessments"
HIGHEST_SEVERITY = 3
RAMP_YEARS = 10
OVERAGE_SIGMA = 0.15  # of the log of catch over the ABC, at a severity of 1
ELAPSED = np.arange(1, YEARS + 1)
RAMP = np.minimum(ELAPSED / RAMP_YEARS, 1)
MANAGED = slice(-YEARS, None)  # the years under management are the futures' last
WORKING_GROUP = "as tested by the Northeast's working group on index-based methods"
ASSUMED_SIZE = "an assumed size"


class Stress(NamedTuple):
    """Its severity is an exponent on its multiplier, and its size is that multiplier's change."""

    name: str
    worry: str  # on the button that adds it to a memo
    phrase: str  # what happens, given its size
    source: str  # of its size at a severity of 1
    usual: float | None  # the multiplier then; None if its size is the severity itself
    # Changes the futures, given the multiplier by year, the severity and the random streams.
    apply: Callable[[Future, Array, float, "Streams"], Future]
    timing: Callable[[float], Array] = lambda usual: np.full(YEARS, usual)

    def size(self, severity: float) -> float:
        return severity if self.usual is None else abs(self.usual**severity - 1)

    def severity(self, size: float) -> float:
        if self.usual is None:
            return size
        return math.log1p(math.copysign(size, self.usual - 1)) / math.log(self.usual)


def ramp(usual: float) -> Array:
    """Return a multiplier by year, which reaches its usual size in ten years."""
    return 1 + (usual - 1) * RAMP


def _scaled(futures: Future, name: str, by_year: Array) -> Future:
    values = getattr(futures, name).copy()
    values[:, MANAGED] *= by_year.reshape(*by_year.shape, *[1] * (values.ndim - 2))
    return futures._replace(**{name: values})


def scaling(name: str) -> Callable[..., Future]:
    """Return a change that multiplies this field of the futures."""
    return lambda futures, by_year, *_: _scaled(futures, name, by_year)


def scale_recruits(futures: Future, by_year: Array, *_: object) -> Future:
    """Multiply the recruits of each year under management, whether they are drawn or given."""
    every_year = np.r_[np.ones(futures.recruitment.shape[1] - YEARS), by_year]
    given = futures.past_recruits * every_year[: futures.past_recruits.shape[1]]
    futures = _scaled(_scaled(futures, "recruitment", by_year), "recruitment_above", by_year)
    return futures._replace(past_recruits=given)


def _hide_catch(futures: Future, reported: Array, *_: object) -> Future:
    """The ABC is what is reported, and the rest is taken too."""
    errors = futures.total_error.copy()
    errors[:, MANAGED, 0] += np.log(reported)
    return _scaled(futures, "implementation", 1 / reported)._replace(total_error=errors)


def _overrun(futures: Future, by_year: Array, severity: float, streams: "Streams") -> Future:
    noise = severity * OVERAGE_SIGMA * streams.normal("overage", YEARS)
    return _scaled(futures, "implementation", by_year * np.exp(noise))


def _add_noise(futures: Future, by_year: Array, *_: object) -> Future:
    """Catches and the survey err more, and the survey's catchability wanders further."""
    errors, catchability = futures.total_error.copy(), futures.catchability.copy()
    errors[:, MANAGED] *= by_year[:, None]
    today = catchability[:, -YEARS - 1, None]
    catchability[:, MANAGED] = today * (catchability[:, MANAGED] / today) ** by_year
    return futures._replace(total_error=errors, catchability=catchability)


STRESSES = {
    "rising_m": Stress(
        "Rising natural mortality",
        "More fish die naturally",
        "natural mortality rises by {:.0%} over ten years",
        WORKING_GROUP,
        0.32 / 0.2,
        scaling("natural_mortality"),
        ramp,
    ),
    "low_recruitment": Stress(
        "Low recruitment",
        "Recruits fall",
        "recruits fall by {:.0%}",
        "as summer flounder's did from 2011 to 2022",
        0.71,
        scale_recruits,
    ),
    "unreported_catch": Stress(
        "Unreported catch",
        "Catch goes unreported",
        "{:.0%} of the catch goes unreported",
        WORKING_GROUP,
        0.44,
        _hide_catch,
        ramp,
    ),
    "survey_drift": Stress(
        "Survey drift",
        "The survey drifts",
        "the survey drifts up by {:.1%} a year",
        ASSUMED_SIZE,
        1.02,
        scaling("catchability"),
        lambda usual: usual**ELAPSED,
    ),
    "overage": Stress(
        "Catch over the limit",
        "Catch runs over",
        "catch runs {:.0%} over the ABC",
        ASSUMED_SIZE,
        1.1,
        _overrun,
    ),
    # The model's schedule carries this one; see `skipped_assessments`.
    "missed_assessments": Stress(
        "Missed assessments",
        "Assessments are missed",
        "assessments are skipped, {:.2g} for each one done",
        ASSUMED_SIZE,
        None,
        lambda futures, *_: futures,
    ),
    "lighter_fish": Stress(
        "Lighter fish",
        "Fish get lighter",
        "fish grow {:.0%} lighter over ten years",
        "as summer flounder did from 2000-2004 to 2015-2019",
        0.7,
        scaling("weight"),
        ramp,
    ),
    NOISIER: Stress(
        "Noisier assessments",
        "Assessments are noisier",
        "the data are {:.0%} noisier",
        ASSUMED_SIZE,
        1.5,
        _add_noise,
    ),
}


def in_words(stress: str, severity: float) -> str:
    """Return what the stress does at this severity."""
    return STRESSES[stress].phrase.format(STRESSES[stress].size(severity))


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


def multiplier(scenario: Scenario, stress: str) -> Array:
    """Return, by year under management, what this stress multiplies by; 1 if it is not chosen."""
    (chosen, severity), each = stress_of(scenario), STRESSES[stress]
    return np.asarray(each.timing(each.usual or 1.0) ** (severity if chosen == stress else 0.0))


def apply_stress(futures: Future, scenario: Scenario, streams: "Streams") -> Future:
    stress, severity = stress_of(scenario)
    if stress == NO_STRESS:
        return futures
    return STRESSES[stress].apply(futures, multiplier(scenario, stress), severity, streams)


def skipped_assessments(scenario: Scenario, count: int) -> Array:
    """Return 1 for each that is skipped. A fractional severity skips that many on average."""
    chosen, severity = stress_of(scenario)
    done = np.floor(np.arange(-1, count) / (1 + severity * (chosen == "missed_assessments")))
    return 1.0 - np.diff(done)
