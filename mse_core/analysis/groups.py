"""Grouping results by some columns and pooling over the rest."""

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from mse_core.analysis.estimates import Estimate, Values, estimate, gap_between
from mse_core.studies.declarations import Metric, Option, Scenario
from mse_core.studies.results import Results


@dataclass(frozen=True)
class Group:
    """One panel of a view. In a split, an option's own run decides which replicates belong."""

    results: Results
    levels: Mapping[str, str]  # of the grouping columns
    scenarios: Sequence[Scenario]
    _members: dict[str, NDArray[np.bool_]] = field(default_factory=dict, compare=False)
    _within: dict[tuple[str, str], "Group"] = field(default_factory=dict, compare=False)
    _scores: dict[tuple[str, str], Values] = field(default_factory=dict, compare=False)
    _estimates: dict[object, dict[str, Estimate]] = field(default_factory=dict, compare=False)
    _gaps: dict[tuple[str, str, str], Estimate] = field(default_factory=dict, compare=False)
    yearly: dict[tuple[str, str], Values] = field(default_factory=dict, compare=False)  # quantiles

    @property
    def title(self) -> str:
        """What sets this group apart from the others; empty if it is the only one."""
        study = self.results.comparison.study
        return " · ".join(study.column(name).label(level) for name, level in self.levels.items())

    def titled(self, part: str) -> str:
        """The title of one of several panels that it fills."""
        return " · ".join(filter(None, [self.title, part]))

    @property
    def key(self) -> str:
        return "/".join(self.levels.values())

    @property
    def weights(self) -> Values | None:
        """[scenario], if they do not count alike."""
        study = self.results.comparison.study
        return np.array(list(map(study.weight, self.scenarios))) if study.weighted else None

    @property
    def metrics(self) -> list[Metric]:
        """A part of a breakdown has only some of the study's."""
        study = self.results.comparison.study
        if study.breakdown is None or study.breakdown.id not in self.levels:
            return study.measured_metrics(self.scenarios)
        return [m for m in study.metrics if m.stored_as in study.breakdown.metrics]

    def within(self, factor: str, level: str) -> "Group":
        """Those of its scenarios that have this level."""
        if (factor, level) not in self._within:
            scenarios = [scenario for scenario in self.scenarios if scenario[factor] == level]
            self._within[factor, level] = Group(
                self.results, {**self.levels, factor: level}, scenarios
            )
        return self._within[factor, level]

    def part(self, level: str) -> "Group":
        """The same futures in one part of the study's breakdown; any other level is the whole."""
        parts = self.results.comparison.study.breakdown
        if parts is None or level not in parts.levels:
            return self
        whole = Group(self.results, {**self.levels, parts.id: level}, self.scenarios)
        return self._within.setdefault((parts.id, level), whole)

    def members(self, option: Option) -> NDArray[np.bool_]:
        """[scenario, replicate]"""
        if option.id not in self._members:
            members = np.ones((len(self.scenarios), self.results.replicates), bool)
            for split in self.results.comparison.study.splits:
                if split.id in self.levels:
                    classes = [
                        split.classify(self.results.records(s, option)) for s in self.scenarios
                    ]
                    members &= np.equal(classes, self.levels[split.id])
            self._members[option.id] = members
        return self._members[option.id]

    def stacked(self, option: Option, name: str) -> NDArray[np.generic]:
        """[scenario, replicate, ...] of a score or series, members or not."""
        records = [self.results.records(each, option) for each in self.scenarios]
        parts = self.results.comparison.study.breakdown
        if parts and parts.id in self.levels and name in parts.metrics:
            index = list(parts.levels).index(self.levels[parts.id])
            return np.stack([each[parts.field(name)][:, index] for each in records])
        return np.stack([each[name] for each in records])

    def _own_scores(self, option: Option, name: str) -> Values:
        if (option.id, name) not in self._scores:
            series = self.results.comparison.study.metric(name).reaches
            found = self._years_reaching(option, series) if series else self.stacked(option, name)
            self._scores[option.id, name] = found.astype(float)
        return self._scores[option.id, name]

    def _years_reaching(self, option: Option, series: str) -> Values:
        """Return years whose q-quantile is the first year with a chance q of being at 1 or more.

        The futures that are highest overall are given the earliest years. Infinity would not
        average, so never is the year after the last.
        """
        study, codes = self.results.comparison.study, self.stacked(option, series).astype(int)
        reached = np.maximum.accumulate((codes > 0).sum(axis=1), axis=1)  # [scenario, year]
        ranks = (-codes.sum(axis=2)).argsort(axis=1, kind="stable").argsort(axis=1)
        # One future fewer, so that exactly half of them counts as an even chance.
        waits = (reached[:, None] < np.maximum(ranks, 1)[..., None]).sum(axis=2)
        firsts = [[study.timeline(scenario).first_year] for scenario in self.scenarios]
        return np.asarray(waits + firsts, float)

    def scores(self, option: Option, metric: Metric, against: Option | None = None) -> Values:
        """[scenario, replicate], less those of `against`, with nan outside the group."""
        name = metric.stored_as
        if metric.difference_of:
            against = against or self.results.comparison.baseline
        values = self._own_scores(option, name)
        if against:
            values = values - self._own_scores(against, name)
        return np.where(self.members(option), values, np.nan)

    def estimates(self, metric: Metric, against: Option | None = None) -> dict[str, Estimate]:
        """By option id. With `against`, the statistic is that of the paired differences."""
        if (metric, against) not in self._estimates:
            study, options = self.results.comparison.study, self.results.comparison.options
            values = np.stack([self.scores(option, metric, against) for option in options])
            stream_keys = [study.stream_key(scenario) for scenario in self.scenarios]
            # A low percentile of differences would make any two options seem far apart.
            statistic = "median" if against and metric.statistic == "q15" else metric.statistic
            found = zip(
                options, estimate(values, stream_keys, statistic, self.weights), strict=True
            )
            self._estimates[metric, against] = {option.id: each for option, each in found}
        return self._estimates[metric, against]

    def gap(self, option: Option, other: Option, metric: Metric) -> Estimate:
        """Return one score less the other. Of medians, that is not the median difference."""
        if metric.statistic == "mean":
            return self.estimates(metric, other)[option.id]
        if (key := (option.id, other.id, metric.id)) not in self._gaps:
            scores = self.estimates(metric)
            pair = ((scores[each.id], self.scores(each, metric)) for each in (option, other))
            self._gaps[key] = gap_between(*pair)
        return self._gaps[key]


def groups(results: Results, whole: bool = False) -> list[Group]:
    """With `whole`, they are not broken down into parts, even if the comparison asks for it."""
    comparison, scenarios = results.comparison, results.comparison.scenarios
    parts = comparison.study.breakdown
    by = [name for name in comparison.by if not (whole and parts and name == parts.id)]
    choices = [
        comparison.factors.get(name) or tuple(comparison.study.column(name).levels) for name in by
    ]
    found = []
    for chosen in itertools.product(*choices):
        levels = dict(zip(by, chosen, strict=True))
        pooled = [
            scenario
            for scenario in scenarios
            if all(scenario.get(name, level) == level for name, level in levels.items())
        ]
        found.append(Group(results, levels, pooled))
    return found
