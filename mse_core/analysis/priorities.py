"""What matters to whom: weights on the objectives, limits, and how plausible each case is."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from mse_core import checks
from mse_core.analysis.groups import Group
from mse_core.analysis.score_limits import Limit, read_limits
from mse_core.errors import InputError
from mse_core.studies.declarations import Metric, Study

HIGHEST_WEIGHT = 100
USUAL_WEIGHT = 50
MOST_SETS = 6


class WeightSet(NamedTuple):
    """One stakeholder group's."""

    name: str
    weights: Mapping[Metric, float]  # of every objective
    limits: tuple[Limit, ...]

    def settings(self) -> dict[str, Any]:
        return {
            "name": self.name,
            "weights": {metric.id: weight for metric, weight in self.weights.items() if weight},
            "limits": [limit.settings() for limit in self.limits],
        }


@dataclass(frozen=True)
class Priorities:
    sets: tuple[WeightSet, ...]
    plausibility: Mapping[str, float]  # by a case's key
    shown: int  # the set that is drawn in full

    @classmethod
    def parse(cls, study: Study, given: object) -> Self:
        field = "priorities"
        settings = checks.table(field, given, ["sets", "plausibility", "shown"])
        listed = checks.items(f"{field}.sets", settings.get("sets", [{}]), 1, MOST_SETS, "tables")
        sets = tuple(_read_set(study, each, number) for number, each in enumerate(listed, 1))
        for earlier, each in enumerate(sets):
            if each.name in (other.name for other in sets[:earlier]):
                raise InputError("a group's name", each.name, "a name that no other group has")
        cases = checks.table(f"{field}.plausibility", settings.get("plausibility"))
        plausibility = {
            key: checks.number(f"the plausibility of {key}", value, 0, HIGHEST_WEIGHT)
            for key, value in cases.items()
        }
        shown = checks.whole_number(f"{field}.shown", settings.get("shown"), 0, 0, len(sets) - 1)
        return cls(sets, plausibility, shown)

    def settings(self) -> dict[str, Any]:
        sets = [each.settings() for each in self.sets]
        return {"sets": sets, "plausibility": dict(self.plausibility), "shown": self.shown}

    def plausibility_of(self, case: Group) -> float:
        """Until told otherwise, cases count as the study weights them."""
        usual = USUAL_WEIGHT if case.weights is None else HIGHEST_WEIGHT * float(case.weights.sum())
        return self.plausibility.get(case.key, min(round(usual, 2), HIGHEST_WEIGHT))


def _read_set(study: Study, given: object, number: int) -> WeightSet:
    field = f"priorities.sets.{number}"
    settings = checks.table(field, given, ["name", "weights", "limits"])
    usual: dict[str, int] = {}
    for side in study.managed_stocks:
        usual |= {side.reward: USUAL_WEIGHT} | dict.fromkeys(
            side.risks, USUAL_WEIGHT // len(side.risks)
        )
    known = [metric.id for metric in study.allowed_objectives]
    weights = checks.table(f"{field}.weights", settings.get("weights", usual), known)
    return WeightSet(
        checks.line("a group's name", settings.get("name", f"Group {number}"), 30),
        {
            m: checks.number(f"the weight of {m.id}", weights.get(m.id, 0), 0, HIGHEST_WEIGHT)
            for m in study.allowed_objectives
            if m in study.objectives or m.id in weights
        },
        read_limits(study, f"{field}.limits", settings.get("limits", [])),
    )
