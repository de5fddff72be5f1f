"""The one type of result: scores and trajectories for every replicate."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option, Records, Scenario
from mse_core.studies.records import NOT_SHIPPED, decode

if TYPE_CHECKING:
    import pandas as pd

Cell: TypeAlias = tuple[tuple[str, ...], str]  # a scenario's levels, and an option's id


def cell_of(scenario: Scenario, option: Option) -> Cell:
    return tuple(scenario.values()), option.id


@dataclass(frozen=True, repr=False)
class Results:
    """Every cell holds the same replicates, from the first on, so that differences are paired."""

    comparison: Comparison
    cells: Mapping[Cell, Records]
    # Gives the same results with every trajectory, by simulating those that are not shipped.
    completed: Callable[[], "Results"] | None = field(default=None, compare=False)

    def __repr__(self) -> str:
        comparison, replicates = self.comparison, self.replicates if self.cells else 0
        return (
            f"<Results of {comparison.study.id}: scenarios={len(comparison.scenarios)}, "
            f"options={len(comparison.options)}, replicates={replicates}, seed={comparison.seed}>"
        )

    def records(self, scenario: Scenario, option: Option) -> Records:
        """A factor that `scenario` leaves out is taken at its neutral level."""
        factors = self.comparison.study.factors
        return self.cells[tuple(scenario.get(f.id, f.neutral or "") for f in factors), option.id]

    @property
    def replicates(self) -> int:
        return len(next(iter(self.cells.values())))

    @cached_property
    def stream_keys(self) -> dict[str, int]:
        """A number for each set of random streams."""
        keys = dict.fromkeys(map(self.comparison.study.stream_key, self.comparison.scenarios))
        return {key: number for number, key in enumerate(keys)}

    @cached_property
    def have_trajectories(self) -> NDArray[np.bool_]:
        """[replicate] whether every cell has its trajectories."""
        study = self.comparison.study
        if study.shipped_trajectories is None:
            return np.ones(self.replicates, bool)
        firsts = [records[study.series[0].id][:, 0] for records in self.cells.values()]
        return np.asarray(np.not_equal(firsts, NOT_SHIPPED).all(axis=0))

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
                for metric in (each for each in study.metrics if not each.reaches):
                    columns[metric.id] = records[metric.stored_as].astype(float)
                    if metric.difference_of:
                        columns[metric.id] -= baseline[metric.difference_of]
                labels = {**scenario, "option": option.id, "replicate": range(len(records))}
                weight = {"weight": study.weight(scenario)} if study.weighted else {}
                frames.append(pd.DataFrame({**labels, **weight, **columns}))
        return pd.concat(frames, ignore_index=True)

    def trajectories(self) -> "pd.DataFrame":
        """A row for each scenario, option, replicate and year; a column for each series.

        Trajectories that are left out of the precomputed results are simulated first.
        """
        import pandas as pd

        if self.completed and not self.have_trajectories.all():
            return self.completed().trajectories()
        study, frames = self.comparison.study, []
        replicate, year = np.divmod(np.arange(self.replicates * study.years), study.years)
        for scenario in self.comparison.scenarios:
            when = {"replicate": replicate, "year": study.timeline(scenario).first_year + year}
            for option in self.comparison.options:
                records = self.records(scenario, option)
                columns = {series.id: decode(records[series.id]).ravel() for series in study.series}
                frames.append(pd.DataFrame({**scenario, "option": option.id, **when, **columns}))
        return pd.concat(frames, ignore_index=True)
