"""A study, in five small parts. Each is read by one part of the product."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from mse_core.studies.declarations.factors import Breakdown, Factor, Records, Scenario, Split
from mse_core.studies.declarations.metrics import ManagedStock, Metric, Series, Timeline
from mse_core.studies.declarations.options import Definition, Family, Option


class Design(ABC):
    """What can be compared, and how it is simulated. `Comparison` reads this."""

    id: str
    version: int  # raise it whenever a result changes; it is part of every cache key
    factors: tuple[Factor, ...]
    options: tuple[Option, ...]
    more_options: tuple[Option, ...] = ()  # these are compared only if asked for by id
    definition_type: type[Definition]
    replicates: int  # the default, and as many as are precomputed
    pooled: tuple[str, ...] = ()  # factors that the page pools until told otherwise
    weighted: bool = False  # whether pooled scenarios count by their `weight`

    @abstractmethod
    def simulate(
        self, scenario: Scenario, definitions: Sequence[Any], seed: int, replicates: range
    ) -> list[Records]:
        """Return each option's records, which must not depend on the others beside it."""

    def weight(self, scenario: Scenario) -> float:
        return 1.0

    def own_level(self, factor_id: str, scenario: Scenario) -> str:
        """Return the level that a factor which `follows_stock` has in this scenario."""
        raise NotImplementedError

    def option_in_force(self, scenarios: Sequence[Scenario]) -> str:
        """Return the id of the baseline, for a comparison that names none."""
        return self.options[0].id

    def check_assumptions(self, scenarios: Sequence[Scenario], assumed: Mapping[str, Any]) -> None:
        """Refuse any assumption that could change no result."""
        return

    def idle_factors(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        """Return the factors that change nothing in these scenarios, and go unmentioned."""
        return ()

    def results_version(self, scenario: Scenario) -> int:
        """Return the last version that changed this scenario's results."""
        return self.version

    def inputs(self, scenario: Scenario) -> str:
        """Return any data, such as a stock's, on which this scenario's results depend."""
        return ""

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
        """Return the key of the scenario's random streams."""
        levels = self.labelled_levels(scenario)
        names = (factor.id for factor in self.factors if factor.describes_world)
        return "/".join([self.id, *(levels[name] for name in names if name in levels)])

    def world(self, scenario: Scenario) -> str:
        """The released name of `stream_key`."""
        return self.stream_key(scenario)


class Outputs:
    """What a replicate's record holds, and which of it matters most. The analysis reads this."""

    metrics: tuple[Metric, ...]
    series: tuple[Series, ...]
    years: int
    reward: str  # the metrics that a summary leads with
    risks: tuple[str, ...]
    stability: str | None = None
    key_metrics: tuple[str, ...] = ()  # the five or so that its table opens on; all, if none
    status: tuple[str, str]  # the series of biomass and of F, each relative to its reference
    sides: tuple[ManagedStock, ...] = ()  # if it follows several stocks at once
    splits: tuple[Split, ...] = ()
    breakdown: Breakdown | None = None
    profiles: Mapping[str, int] = {}  # other arrays that a record keeps, and their sizes
    ranks_options: bool = True  # or else they are conditions, and none is named best

    def timeline(self, scenario: Scenario) -> Timeline:
        return Timeline(1, {})

    def scored_years(self, metric: Metric, scenario: Scenario) -> range:
        """Return the years of a future, from 0, that a heading names. Every risk has some."""
        risks = {name for stock in self.managed_stocks for name in stock.risks}
        is_risk = metric.id in risks or metric.id in {self.metric(r).restates for r in risks}
        return range(self.years * is_risk)

    def leading_reward(self, scenarios: Sequence[Scenario]) -> str:
        """Return the reward that a headline gives for these scenarios."""
        return self.reward

    def leading_risks(self, scenarios: Sequence[Scenario]) -> tuple[str, ...]:
        """Return the risks that a headline gives for these scenarios."""
        return self.risks

    def added_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        """Return the metrics that join the table only for such scenarios or options."""
        return []

    def opening_metrics(
        self, scenarios: Sequence[Scenario], options: Sequence[Option]
    ) -> list[Metric]:
        """Return the key metrics, with any risks that lead for this stock in place of the last."""
        leading, metrics = self.leading_risks(scenarios), list(map(self.metric, self.key_metrics))
        added = [each for each in self.added_metrics(scenarios, options) if each.id in leading]
        return [metrics[0], *added, *metrics[1 : len(metrics) - len(added) + 1]]

    def metric(self, metric_id: str) -> Metric:
        return next(metric for metric in self.metrics if metric.id == metric_id)

    @property
    def table_metrics(self) -> list[Metric]:
        restated = {metric.restates for metric in self.metrics}
        return [metric for metric in self.metrics if metric.group and metric.id not in restated]

    @property
    def plotted_metrics(self) -> list[Metric]:
        return [
            m for m in self.metrics if not (m.difference_of or m.counts or m.needs or m.reaches)
        ]

    @property
    def objectives(self) -> list[Metric]:
        return [metric for metric in self.table_metrics if metric.better]

    @property
    def allowed_objectives(self) -> list[Metric]:
        """The objectives, and the metrics that they restate, which saved settings may name."""
        return [metric for metric in self.metrics if metric.group and metric.better]

    @property
    def managed_stocks(self) -> tuple[ManagedStock, ...]:
        return self.sides or (ManagedStock("", "", self.reward, self.risks, self.status),)

    def for_each_stock(self, *metric_ids: str) -> list[list[Metric]]:
        """Return these metrics once for each stock, if they are all of one, or else just once."""
        for stock in self.sides:
            if all(name.endswith(stock.suffix) for name in metric_ids):
                stems = [name.removesuffix(stock.suffix) for name in metric_ids]
                return [[self.metric(s + each.suffix) for s in stems] for each in self.sides]
        return [list(map(self.metric, metric_ids))]

    @property
    def coded_fields(self) -> dict[str, int]:
        """The sizes of the arrays that a record keeps as the codes of `records.encode`."""
        return {**{series.id: self.years for series in self.series}, **self.profiles}

    @cached_property
    def record_type(self) -> np.dtype[np.void]:
        fields: list[Any] = [(m.id, "<f4") for m in self.metrics if m.is_stored]
        if parts := self.breakdown:
            fields += [(parts.field(name), "<f4", (len(parts.levels),)) for name in parts.metrics]
        return np.dtype(
            fields + [(name, "<i2", (size,)) for name, size in self.coded_fields.items()]
        )


class Wording:
    """What is said of the study wherever its results go. The views and exports read this."""

    title: str
    question: str
    source: str
    caveat: str
    option_noun: str
    option_help: str
    series_help: str
    featured_option: str  # the one in focus, until the user picks another
    scores_help = ""  # under the table, if its scores are not just medians and chances
    own_views: tuple[str, ...] = ()  # ids of other studies' views that it has too
    in_force: Mapping[str, str] = {}  # by id, what a sentence calls an option that is in use

    def baseline_phrase(self, baseline: Option, scenarios: Sequence[Scenario]) -> str:
        """Return what a sentence calls the baseline."""
        return self.in_force.get(baseline.id, "the baseline")

    def caveats(self, scenarios: Sequence[Scenario]) -> list[str]:
        """Return what must go with every result of these scenarios."""
        return list(dict.fromkeys([self.caveat, *self.cautions(scenarios)]))

    def cautions(self, scenarios: Sequence[Scenario]) -> list[str]:
        """Return the caveats that bear on a decision, which stand beside the headline."""
        return []

    def assumptions(self, scenarios: Sequence[Scenario]) -> dict[str, Mapping[str, Any]]:
        """Return, by stock, what all of its scenarios assume."""
        return {}

    def diagnoses(self, scenario: Scenario, records: Records) -> list[str]:
        """Return what the baseline's records show of the model itself."""
        return []

    def remarks(self) -> list[str]:
        """Return any diagnostics of the model, which are folded away under its results."""
        return []


class Published:
    """The published results to check against. `mse validate` and the Methods page read this."""

    published_in = ""  # where they are, if not in the source
    disagreements: tuple[str, ...] = ()  # with them, each with its likely cause
    readings: tuple[Mapping[str, str], ...] = ({},)  # factor levels; each is set beside them
    ranks_published: bool = True  # or else the published order of the options is no test
    documentation: str  # the page of docs/ that describes the model

    def disagreements_in(self, scenarios: Sequence[Scenario]) -> Sequence[str]:
        """Return those that bear on these scenarios."""
        return self.disagreements


class Workload:
    """How much is simulated, and when. The runner, `mse precompute` and the search read this."""

    model = "closed-loop"  # names its kernels, which other studies may share
    block_size: int
    seconds_per_replicate: float  # a first guess, for one option on one core
    # Factor settings, each a grid of scenarios. One may also narrow the `options`.
    precomputed: tuple[Mapping[str, Any], ...] = ()
    shipped_trajectories: int | None = None  # if set, only this many replicates keep theirs
    families: tuple[Family, ...] = ()  # of options, among which a search looks
    usual_search: Mapping[str, Any] = {}  # the settings that a search starts from
    usual_tuning: Mapping[str, Any] = {}  # and those of a search for targets

    def effort(self, scenario: Scenario) -> float:
        """Return roughly how many times `seconds_per_replicate` this scenario takes."""
        return 1.0

    def prepare(self) -> None:
        """Work out and keep whatever all of its runs need, so that they start at once."""

    def example(self) -> dict[str, Any]:
        """Return plain data from one future, to be shown with nothing compiled."""
        return {}


class Study(Design, Outputs, Wording, Published, Workload):
    """An attribute with no default must be declared. See docs/contributing.md."""

    @property
    def columns(self) -> tuple[Factor | Split | Breakdown, ...]:
        """What results can be grouped by."""
        return (*self.factors, *self.splits, *filter(None, [self.breakdown]))

    def measured_metrics(self, scenarios: Sequence[Scenario]) -> list[Metric]:
        """Return the metrics that have a value in any of these scenarios."""
        active = {None, *(name for each in scenarios for name in self.effective_levels(each))}
        added = {metric.id for metric in self.added_metrics(scenarios, ())}
        return [m for m in self.metrics if m.needs in active and (m.id in added or not m.reaches)]

    def column(self, column_id: str) -> Factor | Split | Breakdown:
        return next(column for column in self.columns if column.id == column_id)
