"""Limits that an option's scores must keep to."""

from typing import Any, NamedTuple

from mse_core import checks
from mse_core.studies.declarations import Metric, Study
from mse_core.typed import Measure

SENSES = {"<=": "at most", ">=": "at least"}
MEASURES: dict[str, Measure] = dict.fromkeys(("share", "ratio", "relative"), "fraction")
MEASURES |= {"weight": "tons", "inches": "inches"}
MOST_LIMITS = 8
PRECISION = 1e-6  # scores are single precision, so 9 years of 30 is a shade over 0.3


class Limit(NamedTuple):
    metric: Metric
    sense: str
    value: float

    @property
    def sign(self) -> int:
        return 1 if self.sense == "<=" else -1

    def excess(self, scores: Any) -> Any:
        """How far each score lies on the wrong side; it keeps to the limit if that is 0 or less."""
        return self.sign * (scores - self.value) - PRECISION * abs(self.value)

    def settings(self) -> list[Any]:
        return [self.metric.id, self.sense, self.value]


def read_score(study: Study, field: str, metric_id: object, value: object) -> tuple[Metric, float]:
    metric = study.metric(checks.choice(field, metric_id, [m.id for m in study.plotted_metrics]))
    # A share typed as a percent would otherwise be a limit that everything meets.
    low, high = (0, 1) if metric.unit == "share" and metric.better else (-1e15, 1e15)
    measure = MEASURES.get(metric.unit, "plain")
    return metric, checks.number(f"{metric.id} in {field}", value, low, high, measure)


def read_limits(study: Study, field: str, given: object) -> tuple[Limit, ...]:
    limits = []
    for each in checks.items(field, given, 0, MOST_LIMITS, "limits"):
        metric_id, sense, value = checks.items(field, each, 3, 3, 'parts: metric, "<=", number')
        metric, number = read_score(study, field, metric_id, value)
        limits.append(Limit(metric, checks.choice(field, sense, SENSES), number))
    return tuple(limits)
