"""The unit of work, and the keys under which its results are kept."""

import hashlib
import json
from dataclasses import dataclass

from mse_core.errors import ProductError
from mse_core.studies.catalogue import find_study
from mse_core.studies.declarations import Definition, Records, Scenario, Study


def cell_key(study: Study, scenario: Scenario, definition: Definition, seed: int) -> str:
    """Return a hash of all that a replicate's result depends on.

    An option's name, a factor's neutral level and the list of metrics are no part of it.
    """
    levels = study.effective_levels(scenario)
    version, inputs = study.results_version(scenario), study.inputs(scenario)
    return digest([study.id, version, inputs, levels, definition.inputs(), seed])


def digest(parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True, default=str).encode()).hexdigest()[:32]


@dataclass(frozen=True)
class Task:
    """One block of replicates of one scenario, under the options that still lack it."""

    study: str
    scenario: Scenario
    definitions: tuple[Definition, ...]
    keys: tuple[str, ...]  # a cell key for each definition
    seed: int
    replicates: range

    @property
    def size(self) -> int:
        return len(self.definitions) * len(self.replicates)


def check_version(task: Task) -> None:
    """A worker may be another machine, with another copy of the product."""
    study = find_study(task.study)
    if cell_key(study, task.scenario, task.definitions[0], task.seed) != task.keys[0]:
        raise ProductError(
            f"A worker has other data or another model version ({study.version}) of {study.id}: "
            "install the same release of MSE Explorer on every machine."
        )


def perform(task: Task) -> list[Records]:
    check_version(task)
    study = find_study(task.study)
    return study.simulate(task.scenario, task.definitions, task.seed, task.replicates)
