"""What a study declares. Every table, plot and export is written against these alone."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray

from mse_core.errors import InputError, one_of
from mse_core.stocks.stock import Stock

Scenario: TypeAlias = Mapping[str, str]  # a level of each factor
Records: TypeAlias = NDArray[np.void]  # one record a replicate; see `Study.record_type`
Unit: TypeAlias = Literal[
    "weight",
    "share",
    "ratio",
    "fish",
    "trips",
    "jobs",
    "dollars",
    "inches",
    "years",
    "fish a trip",
    "dollars a trip",
]


def _number(given: object) -> float:
    try:
        return float(str(given))
    except ValueError:
        return math.nan


class UserStockLevel(str):
    """The id of a user's stock. It carries the stock, so a scenario is whole on any machine."""

    stock: Stock


@dataclass(frozen=True)
class Factor:
    """Something uncertain or chosen about the world."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]  # id to label
    default: tuple[str, ...]
    # Scenarios that differ only in factors that do not describe the world meet the same futures.
    describes_world: bool = True
    bounds: tuple[float, float] | None = None  # if given, any number within them is a level
    advanced: bool = False  # folded away on the page, and unmentioned while at its default
    takes_stocks: bool = False  # whether users' own stocks are levels too
    # The level at which the study is as it was before it had this factor. It is left out of cache
    # keys and random streams, so that adding the factor changes no existing number.
    neutral: str | None = None

    def level(self, given: object) -> str:
        """The id of a level, as the user may have spelt it."""
        allowed = one_of([*self.levels, "all"])
        if self.bounds:
            low, high = self.bounds
            allowed = f"a number from {low:g} to {high:g}, such as {', '.join(self.levels)}"
            if low <= (number := _number(given)) <= high:
                return repr(number)
        else:
            for level in self.levels:
                if given == level or _number(given) == _number(level):
                    return level
        raise InputError(self.id, given, allowed)

    def label(self, level: str) -> str:
        if isinstance(level, UserStockLevel):
            return level.stock.label
        return self.levels.get(level) or f"{self.name} {level}"


@dataclass(frozen=True)
class Split:
    """A way to sort replicates by how they turned out."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]
    classify: Callable[[Records], NDArray[np.str_]]

    def label(self, level: str) -> str:
        return self.levels[level]


@dataclass(frozen=True)
class Breakdown:
    """Parts of the whole, such as states, that have their own scores on some metrics."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]
    metrics: tuple[str, ...]

    def label(self, level: str) -> str:
        return self.levels[level]

    def field(self, metric_id: str) -> str:
        """Where a record keeps the parts' scores."""
        return f"{metric_id}_by_{self.id}"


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
    phrase: str = "{}"  # a score in a sentence; needed by risks and by metrics with a limit
    per_hundred: str = ""  # a share in a sentence, as so many out of 100
    difference_of: str | None = None  # if set, this is that metric less the baseline's
    counts: str | None = None  # if set, a count of mishaps, reported as "12 <counts>"
    counts_years: bool = False  # whether that count is of years, and is reported as their share
    # If set, this is another statistic of that metric's scores, and takes its place in the table.
    restates: str | None = None

    @property
    def stored_as(self) -> str:
        """The field of a record that holds its scores."""
        return self.difference_of or self.restates or self.id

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
    history: Mapping[str, Sequence[float]]  # published values by series, up to the year before
    label: str = "Published"  # of those values


@dataclass(frozen=True)
class ManagedStock:
    """A stock that has its own reward, risks and status. Its metrics' ids end in `suffix`."""

    name: str
    suffix: str
    reward: str
    risks: tuple[str, ...]
    status: tuple[str, str]


class Definition(ABC):
    """What an option does, apart from its name. Immutable."""

    @classmethod
    @abstractmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        """Validate a user's settings, naming `field` in any error."""

    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """Plain data, which `parse` reads back."""

    @abstractmethod
    def describe(self) -> str:
        """One line."""

    @abstractmethod
    def outline(self) -> Sequence[tuple[float, float]]:
        """A line in the unit square, to draw small beside the option's name."""


@dataclass(frozen=True)
class Option:
    id: str
    name: str
    definition: Definition
    note: str = ""
    yardstick: bool = False  # whether it is there to measure others by, and is not named best


@dataclass(frozen=True)
class Parameter:
    name: str
    low: float
    high: float
    step: float  # values are rounded to this; on a log scale, their logarithms to base 10 are
    log: bool = False

    def at(self, position: float) -> float:
        """The value that lies this share of the way from `low` to `high`."""
        low, high = map(math.log10, (self.low, self.high)) if self.log else (self.low, self.high)
        value = self.step * round((low + position * (high - low)) / self.step)
        return float(f"{10**value:.4g}") if self.log else round(value, 9)

    def position(self, value: float) -> float:
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Family:
    """Options that differ only in a few numbers, among which a search looks."""

    id: str
    name: str
    help: str
    parameters: Callable[[Any], Sequence[Parameter]]  # given the definition to start from
    build: Callable[..., Definition]  # from that definition, and a value of each parameter
    known: Sequence[Sequence[float]] = ()  # the values of members in use, which are tried first


class Study(ABC):
    id: str
    title: str
    question: str
    source: str
    published_in = ""  # where the results to check against are, if not in the source
    caveat: str  # shown with every result
    disagreements: tuple[str, ...]  # with the published results, each with its likely cause
    documentation: str  # the page of docs/ that describes its model
    readings: tuple[Mapping[str, str], ...] = ({},)  # each is set beside the published results
    version: int  # raise it whenever a result changes; it is part of every cache key
    factors: tuple[Factor, ...]
    pooled: tuple[str, ...] = ()  # factors that the page pools until told otherwise
    weighted: bool = False  # whether pooled scenarios count by their `weight`
    splits: tuple[Split, ...] = ()
    breakdown: Breakdown | None = None
    options: tuple[Option, ...]
    featured_option: str  # the one drawn in full, until the user picks another
    ranks_options: bool = True  # or else they are conditions, and none is named best
    option_noun: str
    option_help: str
    definition_type: type[Definition]
    families: tuple[Family, ...] = ()
    usual_search: Mapping[str, Any] = {}  # the settings that a search starts from
    usual_tuning: Mapping[str, Any] = {}  # and those of a search for targets
    metrics: tuple[Metric, ...]
    scores_help = ""  # under the table, if its scores are not just medians and chances
    reward: str  # the metrics that the plain-language summary sets against each other
    risks: tuple[str, ...]  # in one unit, since the safest option is judged on their sum
    sides: tuple[ManagedStock, ...] = ()  # if it follows several stocks at once
    series: tuple[Series, ...]
    profiles: Mapping[str, int] = {}  # other arrays that a record keeps, and their sizes
    series_help: str
    status: tuple[str, str]  # the series of biomass and of F, each relative to its reference
    own_views: tuple[str, ...] = ()  # ids of views beyond those that every study has
    years: int
    replicates: int  # as many as are precomputed
    precomputed: tuple[Mapping[str, object], ...]  # factor settings, each a grid of scenarios
    shipped_trajectories: int | None = None  # if set, only this many replicates keep theirs
    block_size: int
    seconds_per_replicate: float  # a first guess, for one option on one core

    @abstractmethod
    def simulate(
        self, scenario: Scenario, definitions: Sequence[Any], seed: int, replicates: range
    ) -> list[Records]:
        """A pure function. An option's records do not depend on the others beside it."""

    def prepare(self) -> None:  # noqa: B027
        """Work out and keep whatever all of its runs need, so that they start at once."""

    def inputs(self, scenario: Scenario) -> str:
        """Any data, such as a stock's, on which this scenario's results depend."""
        return ""

    def timeline(self, scenario: Scenario) -> Timeline:
        return Timeline(1, {})

    def example(self) -> dict[str, Any]:
        """Plain data from one future, shipped so that it can be shown with nothing compiled."""
        return {}

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        """Shown with every result of these scenarios."""
        return [self.caveat]

    def weight(self, scenario: Scenario) -> float:
        return 1.0

    def effort(self, scenario: Scenario) -> float:
        """Roughly how many times `seconds_per_replicate` it takes."""
        return 1.0

    def remarks(self) -> list[str]:
        """Anything more that the page should say under its results."""
        return []

    def effective_levels(self, scenario: Scenario) -> dict[str, str]:
        """Return the levels on which the scenario's results depend."""
        neutral = {factor.id: factor.neutral for factor in self.factors}
        return {name: level for name, level in scenario.items() if level != neutral[name]}

    def labelled_levels(self, scenario: Scenario) -> dict[str, str]:
        """Return the effective levels, each with its factor's id if the factor can be left out."""
        neutral = {factor.id for factor in self.factors if factor.neutral}
        levels = self.effective_levels(scenario).items()
        return {name: f"{name}={level}" if name in neutral else level for name, level in levels}

    def stream_key(self, scenario: Scenario) -> str:
        """The key of a scenario's random streams."""
        levels = self.labelled_levels(scenario)
        names = (factor.id for factor in self.factors if factor.describes_world)
        return "/".join([self.id, *(levels[name] for name in names if name in levels)])

    def metric(self, metric_id: str) -> Metric:
        return next(metric for metric in self.metrics if metric.id == metric_id)

    def column(self, column_id: str) -> Factor | Split | Breakdown:
        return next(column for column in self.columns if column.id == column_id)

    @property
    def table_metrics(self) -> list[Metric]:
        restated = {metric.restates for metric in self.metrics}
        return [metric for metric in self.metrics if metric.group and metric.id not in restated]

    @property
    def managed_stocks(self) -> tuple[ManagedStock, ...]:
        return self.sides or (ManagedStock("", "", self.reward, self.risks, self.status),)

    def for_each_stock(self, *metric_ids: str) -> list[list[Metric]]:
        """If these are all of one side, the same for each side; otherwise just these."""
        for side in self.sides:
            if all(name.endswith(side.suffix) for name in metric_ids):
                stems = [name.removesuffix(side.suffix) for name in metric_ids]
                return [[self.metric(s + each.suffix) for s in stems] for each in self.sides]
        return [list(map(self.metric, metric_ids))]

    @property
    def plotted_metrics(self) -> list[Metric]:
        return [metric for metric in self.metrics if not metric.difference_of and not metric.counts]

    @property
    def objectives(self) -> list[Metric]:
        return [metric for metric in self.table_metrics if metric.better]

    @property
    def allowed_objectives(self) -> list[Metric]:
        """The objectives, and the metrics that they restate, which saved settings may name."""
        return [metric for metric in self.metrics if metric.group and metric.better]

    @property
    def columns(self) -> tuple[Factor | Split | Breakdown, ...]:
        """What results can be grouped by."""
        return (*self.factors, *self.splits, *filter(None, [self.breakdown]))

    @property
    def coded_fields(self) -> dict[str, int]:
        """The sizes of the arrays that a record keeps as the codes of `records.encode`."""
        return {**{series.id: self.years for series in self.series}, **self.profiles}

    @cached_property
    def record_type(self) -> np.dtype[np.void]:
        fields: list[Any] = [(m.id, "<f4") for m in self.metrics if m.stored_as == m.id]
        if parts := self.breakdown:
            fields += [(parts.field(name), "<f4", (len(parts.levels),)) for name in parts.metrics]
        return np.dtype(
            fields + [(name, "<i2", (size,)) for name, size in self.coded_fields.items()]
        )
