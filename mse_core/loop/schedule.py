"""When the assessments are made. The first is in the first year under management."""

from mse_core.kernels.stages import inlined
from mse_core.loop.model import Model


@inlined
def has_committee(model: Model) -> bool:
    return len(model.committee.set_catches) > 0


@inlined
def assessment_year(model: Model, assessment: int) -> int:
    """The first advice lasts a whole interval after the catches that are already set."""
    delay = max(len(model.committee.set_catches) - 1, 0) if assessment > 0 else 0
    return len(model.history.fishing_mortality) + delay + assessment * model.schedule.interval


@inlined
def assessment_in(model: Model, year: int) -> int:
    """Return the number of the assessment that is made in this year, or -1 if none is."""
    if year == assessment_year(model, 0):
        return 0
    since = year - assessment_year(model, 1)
    is_due = since >= 0 and since % model.schedule.interval == 0
    return 1 + since // model.schedule.interval if is_due else -1


def assessment_years(model: Model, years: int) -> list[int]:
    return [year for year in range(years) if assessment_in(model, year) >= 0]
