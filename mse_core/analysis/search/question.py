"""What a search is asked for."""

import hashlib
import json
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from mse_core import checks
from mse_core.analysis.score_limits import Limit, read_limits, read_score
from mse_core.errors import InputError, one_of
from mse_core.runs.tasks import cell_key
from mse_core.studies.catalogue import STUDIES
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Definition, Family, Metric, Option, Parameter

METHOD = 1  # raise it whenever a search would find something else
KEYS = ("aim", "limits", "targets", "family", "start")


class Target(NamedTuple):
    metric: Metric
    value: float


@dataclass(frozen=True)
class Question:
    """The best `aim` within `limits`; or, given `targets`, one parameter tuned to each."""

    comparison: Comparison
    aim: Metric
    limits: tuple[Limit, ...]
    targets: tuple[Target, ...]
    family: Family
    start: Option

    @classmethod
    def parse(cls, comparison: Comparison, given: object) -> Self:
        study = comparison.study
        if not study.families:
            searchable = (each.id for each in STUDIES.values() if each.families)
            raise InputError("the study to search", study.id, one_of(searchable))
        given = checks.table("search", given, KEYS)
        usual = study.usual_tuning if given.get("targets") else study.usual_search
        settings = {"limits": [], "targets": [], **usual, **given}

        def chosen(key: str, among: Sequence[Any], default: str) -> Any:
            by_id = {each.id: each for each in among}
            return by_id[checks.choice(key, settings.get(key, default), by_id)]

        targets = tuple(
            Target(*read_score(study, "targets", *checks.items("a target", each, 2, 2, "parts")))
            for each in checks.items("targets", settings["targets"], 0, 4, "[metric, number] pairs")
        )
        question = cls(
            comparison,
            aim=chosen("aim", study.allowed_objectives, study.reward),
            limits=read_limits(study, "limits", settings["limits"]),
            targets=targets,
            family=chosen("family", study.families, study.families[0].id),
            start=chosen("start", comparison.known_options, study.options[0].id),
        )
        question._check()
        return question

    def _check(self) -> None:
        count = len(self.parameters)
        if not count:
            raise InputError("start", self.start.id, "an option that has parameters to vary")
        if self.targets and self.limits:
            raise InputError("limits", self.settings()["limits"], "limits or targets, not both")
        if self.targets and len(self.targets) != count:
            allowed = f"a family with one parameter for each target; this one has {count}"
            raise InputError("family", self.family.id, allowed)

    def settings(self) -> dict[str, Any]:
        return {
            "aim": self.aim.id,
            "limits": [limit.settings() for limit in self.limits],
            "targets": [[metric.id, value] for metric, value in self.targets],
            "family": self.family.id,
            "start": self.start.id,
        }

    @property
    def parameters(self) -> Sequence[Parameter]:
        return self.family.parameters(self.start.definition)

    def definition_at(self, position: Sequence[float]) -> Definition:
        """`position` is a point of the unit cube."""
        values = (each.at(share) for each, share in zip(self.parameters, position, strict=True))
        return self.family.build(self.start.definition, *values)

    @property
    def cases(self) -> list[str]:
        """The columns in whose every group a limit must hold. A target is for the pooled whole."""
        parts = self.comparison.study.breakdown
        return [] if self.targets else [c for c in self.comparison.by if not parts or c != parts.id]

    @property
    def key(self) -> str:
        """A hash of all that the winners depend on, which the options compared are not."""
        comparison = self.comparison
        cells = [
            cell_key(comparison.study, scenario, self.start.definition, comparison.seed)
            for scenario in comparison.scenarios
        ]
        parts = [METHOD, self.settings(), cells, self.cases, comparison.replicates]
        return hashlib.sha256(json.dumps(parts).encode()).hexdigest()
