"""What a study measures: scores, series through the years, and the past before them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

import numpy as np

Unit: TypeAlias = Literal[
    "weight",
    "share",
    "ratio",
    "relative",  # a ratio that is shown as a percent
    "fish",
    "trips",
    "jobs",
    "dollars",
    "inches",
    "years",
    "year",  # of the calendar
    "fish a trip",
    "dollars a trip",
]


@dataclass(frozen=True)
class Metric:
    id: str
    name: str
    definition: str
    unit: Unit
    better: Literal["higher", "lower"] | None
    statistic: Literal["median", "mean", "q15"]  # across replicates; q15 is the 15th percentile
    group: str | None = None  # the table's heading; without one it stays out of the table
    threshold: float | None = None  # a level against which every score is judged
    phrase: str = "{}"  # a score in a sentence, such as "overfishing in {} of years"
    difference_of: str | None = None  # if set, this is that metric less the baseline's
    counts: str | None = None  # if set, a count of mishaps, reported as "12 <counts>"
    counts_years: bool = False  # whether that count is of years, and is reported as their share
    # If set, this is another statistic of that metric's scores, and takes its place in the table.
    restates: str | None = None
    needs: str | None = None  # if set, it has no value while this factor is at its neutral level
    varies_with: str | None = None  # a factor whose levels a pooled score must be quoted beside
    # If set, it is the first year with an even chance that this series is at 1 or more. That is
    # of the futures together, so no record holds it.
    reaches: str | None = None
    noun: str = ""  # what a sentence calls it, if its name is no noun

    @property
    def stored_as(self) -> str:
        """The field of a record that holds its scores."""
        return self.difference_of or self.restates or self.id

    @property
    def is_stored(self) -> bool:
        return self.stored_as == self.id and not self.reaches

    @property
    def direction(self) -> int:
        """Times a score, this gives a number that is better the higher it is."""
        return {"higher": 1, "lower": -1, None: 0}[self.better]

    @property
    def is_chance(self) -> bool:
        """Whether each replicate scores 0 or 1, so that only their mean says anything."""
        return self.unit == "share" and self.statistic == "mean" and not self.restates

    def in_group(self, group: str) -> "Metric":
        return replace(self, group=group)

    @property
    def sides(self) -> list[str]:
        """The sides of its threshold, from the worst to the best."""
        return ["below", "close", "above"][:: self.direction or 1]

    def side_of_threshold(self, low: float, high: float) -> Literal["above", "below", "close"]:
        """Return where a score with this 95% interval lies. Without an interval it is "close"."""
        # Scores are single precision, so the threshold is rounded likewise.
        level = math.nan if self.threshold is None else float(np.float32(self.threshold))
        return "above" if low > level else "below" if high < level else "close"


@dataclass(frozen=True)
class Series:
    """A quantity followed through the years. Never negative."""

    id: str
    name: str
    unit: Unit
    lines: Mapping[float, str] = field(default_factory=dict)  # reference levels
    on_request: bool = False  # whether it is left out of the usual plots
    # It is roughly the product of these earlier series, each to its power, and is shipped relative
    # to that product to save room.
    near: Mapping[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Timeline:
    first_year: int  # of management
    history: Mapping[str, Sequence[float]]  # published values by series
    label: str = "Published"  # of those values
    years_between: int = 0  # the last of them and `first_year`

    def past_years(self, count: int) -> range:
        """Return the years of the history's last values."""
        return range(self.first_year - self.years_between)[-count:] if count else range(0)


@dataclass(frozen=True)
class ManagedStock:
    """A stock that has its own reward, risks and status. Its metrics' ids end in `suffix`."""

    name: str
    suffix: str
    reward: str
    risks: tuple[str, ...]
    status: tuple[str, str]
