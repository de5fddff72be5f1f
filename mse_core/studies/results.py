"""The one type of result: scores and trajectories for every replicate."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option, Records, Scenario
from mse_core.studies.records import decode

if TYPE_CHECKING:
    import pandas as pd

Cell: TypeAlias = tuple[tuple[str, ...], str]  # a scenario's levels, and an option's id


def cell_of(scenario: Scenario, option: Option) -> Cell:
    return tuple(scenario.values()), option.id


@dataclass(frozen=True)
class Results:
    """Every cell holds the same replicates, from the first on, so that differences are paired."""

    comparison: Comparison
    cells: Mapping[Cell, Records]

    def records(self, scenario: Scenario, option: Option) -> Records:
        return self.cells[cell_of(scenario, option)]

    @property
    def replicates(self) -> int:
        return len(next(iter(self.cells.values())))

    @cached_property
    def worlds(self) -> dict[str, int]:
        """A number for each set of random streams."""
        keys = dict.fromkeys(map(self.comparison.study.world, self.comparison.scenarios))
        return {key: number for number, key in enumerate(keys)}

    @property
    def partial(self) -> bool:
        return self.replicates < self.comparison.replicates

    def scores(self) -> "pd.DataFrame":
        """A row for each scenario, option and replicate; a column for each split and metric."""
        import pandas as pd

        study, frames = self.comparison.study, []
        for scenario in self.comparison.scenarios:
            baseline = self.records(scenario, self.comparison.baseline)
            for option in self.comparison.options:
                records = self.records(scenario, option)
                columns: dict[str, Any] = {
                    split.id: split.classify(records) for split in study.splits
                }
                for metric in study.metrics:
                    columns[metric.id] = records[metric.difference_of or metric.id].astype(float)
                    if metric.difference_of:
                        columns[metric.id] -= baseline[metric.difference_of]
                labels = {**scenario, "option": option.id, "replicate": range(len(records))}
                weight = {"weight": study.weight(scenario)} if study.weighted else {}
                frames.append(pd.DataFrame({**labels, **weight, **columns}))
        return pd.concat(frames, ignore_index=True)

    def trajectories(self) -> "pd.DataFrame":
        """A row for each scenario, option, replicate and year; a column for each series."""
        import pandas as pd

        study, frames = self.comparison.study, []
        replicate, year = np.divmod(np.arange(self.replicates * study.years), study.years)
        for scenario in self.comparison.scenarios:
            when = {"replicate": replicate, "year": study.timeline(scenario).first_year + year}
            for option in self.comparison.options:
                records = self.records(scenario, option)
                columns = {series.id: decode(records[series.id]).ravel() for series in study.series}
                frames.append(pd.DataFrame({**scenario, "option": option.id, **when, **columns}))
        return pd.concat(frames, ignore_index=True)
