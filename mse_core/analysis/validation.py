"""This product's results beside those that each study's authors published."""

import csv
import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.groups import groups
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric, Study
from mse_core.studies.results import Results

FEWEST_TO_RANK = 4


class PublishedScore(NamedTuple):
    """One metric under each option, as a row of a published table has it."""

    source: str
    levels: Mapping[str, str]  # "all" pools a column; one that is absent takes its default
    metric: Metric
    published: Mapping[str, float]
    simulated: Mapping[str, Estimate]
    comparable: bool = True  # or else the source measures something else by that name
    ranked: bool = True  # whether the order of the options can be compared

    @property
    def rank_correlation(self) -> float:
        """Spearman's, across options; nan if either side is all ties or the row is short."""
        from scipy.stats import rankdata

        theirs = list(self.published.values())
        ours = [self.simulated[option].value for option in self.published]
        if (
            not (self.comparable and self.ranked)
            or len(theirs) < FEWEST_TO_RANK
            or len(set(theirs)) == 1
            or len(set(ours)) == 1
        ):
            return math.nan
        return float(np.corrcoef(rankdata([theirs, ours], axis=1))[0, 1])


class Agreement(NamedTuple):
    """Each figure is nan where the rows hold nothing of its kind."""

    rank_correlation: float  # the median over rows
    same_sign: float  # the share of differences from the baseline
    probability_gap: float  # the mean absolute gap


def beside_published(study: Study, run: Callable[[Comparison], Results]) -> list[PublishedScore]:
    text = (files("mse_core.studies") / "published" / f"{study.id}.csv").read_text(encoding="utf-8")
    table = csv.DictReader(line for line in text.splitlines() if not line.startswith("#"))
    rows, found = [], {}
    for reading, printed in itertools.product(study.readings, list(table)):
        # A reading that names a level which the table has too is set beside those rows alone.
        if any(printed.get(name, level) != level for name, level in reading.items()):
            continue
        entry = {**printed, **reading}
        labels = [study.column(name).label(level) for name, level in reading.items()]
        levels = {column.id: entry[column.id] for column in study.columns if entry.get(column.id)}
        comparison = Comparison(
            study.id,
            factors={
                factor.id: levels[factor.id] for factor in study.factors if factor.id in levels
            },
            by=[column for column, level in levels.items() if level != "all"],
        )
        if comparison not in found:
            found[comparison] = groups(run(comparison))
        (group,) = (each for each in found[comparison] if each.levels.items() <= levels.items())
        metric = study.metric(entry["metric"])
        published = {each.id: float(entry[each.id]) for each in study.options if entry.get(each.id)}
        rows.append(
            PublishedScore(
                ", ".join([entry["source"], *labels]),
                levels,
                metric,
                published,
                group.estimates(metric),
                not entry.get("not_comparable"),
                study.ranks_published,
            )
        )
    return rows


def by_source(rows: Iterable[PublishedScore]) -> dict[str, list[PublishedScore]]:
    grouped = defaultdict(list)
    for row in rows:
        grouped[row.source].append(row)
    return dict(grouped)


def agreement(rows: Sequence[PublishedScore]) -> Agreement:
    ranks = [rank for row in rows if not math.isnan(rank := row.rank_correlation)]
    signs, gaps = [], []
    for row in rows:
        for option, theirs in row.published.items() if row.comparable else ():
            ours = row.simulated[option].value
            if row.metric.difference_of:
                signs.append(np.sign(ours) == np.sign(theirs))
            elif row.metric.id.startswith("p_"):
                gaps.append(abs(ours - theirs))
    return Agreement(
        float(np.median(ranks)) if ranks else math.nan,
        float(np.mean(signs)) if signs else math.nan,
        float(np.mean(gaps)) if gaps else math.nan,
    )
