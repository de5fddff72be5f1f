"""What a comparison already has, and what is left to simulate."""

import numpy as np

from mse_core.runs.cache import BlockCache
from mse_core.runs.shipped import shipped_records
from mse_core.runs.tasks import Task, cell_key
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Records
from mse_core.studies.results import Results, cell_of


class Plan:
    """Looks in the precomputed results, then in the cache, unless `use_cache` is off."""

    def __init__(
        self, comparison: Comparison, use_cache: bool = True, use_shipped: bool = True
    ) -> None:
        study, size = comparison.study, comparison.study.block_size
        self.comparison, self.use_shipped = comparison, use_shipped
        self.cache = BlockCache(study) if use_cache else None
        # Blocks that are kept are whole, so that they serve any number of replicates.
        end = comparison.replicates + (size if use_cache else 0)
        self.blocks = [
            range(start, min(start + size, end)) for start in range(0, comparison.replicates, size)
        ]
        self.keys = {
            cell_of(scenario, option): cell_key(study, scenario, option.definition, comparison.seed)
            for scenario in comparison.scenarios
            for option in comparison.options
        }
        self.found = {key: self._look_up(key) for key in self.keys.values()}

    def _look_up(self, key: str) -> dict[range, Records]:
        if self.cache is None:
            return {}
        shipped = shipped_records(self.comparison.study, key) if self.use_shipped else None
        found = {}
        for block in self.blocks:
            if shipped is not None and len(shipped) >= min(block.stop, self.comparison.replicates):
                found[block] = shipped[block.start : block.stop]
            elif (cached := self.cache.get(key, block)) is not None:
                found[block] = cached
        return found

    def tasks(self) -> list[Task]:
        """Block by block across all scenarios, so that partial results cover them all."""
        comparison, scenarios, tasks = self.comparison, self.comparison.scenarios, []
        for block in self.blocks:
            planned: set[str] = set()  # scenarios that differ in nothing that matters share keys
            for scenario in scenarios:
                lacking = {
                    key: option.definition
                    for option in comparison.options
                    if block not in self.found[key := self.keys[cell_of(scenario, option)]]
                    and key not in planned
                }
                planned |= lacking.keys()
                if lacking:
                    definitions, keys = tuple(lacking.values()), tuple(lacking)
                    study = comparison.study.id
                    tasks.append(Task(study, scenario, definitions, keys, comparison.seed, block))
        return tasks

    def add(self, task: Task, by_option: list[Records]) -> None:
        for key, records in zip(task.keys, by_option, strict=True):
            self.found[key][task.replicates] = records
            if self.cache:
                self.cache.put(key, task.replicates, records)

    def ready(self) -> int:
        """How many replicates every cell has, from the first on."""
        for block in self.blocks:
            if any(block not in found for found in self.found.values()):
                return block.start
        return self.comparison.replicates

    def results(self) -> Results:
        """The replicates that are ready, of which there must be some."""
        ready, record_type = self.ready(), self.comparison.study.record_type
        blocks = [block for block in self.blocks if block.start < ready]
        # Joined as bytes: NumPy would copy records one field at a time.
        joined = {
            key: np.concatenate([found[block].view(np.uint8) for block in blocks])
            for key, found in self.found.items()
        }
        cells = {cell: joined[key].view(record_type)[:ready] for cell, key in self.keys.items()}
        return Results(self.comparison, cells)
