"""The summary table, as the command line prints it and the page exports it."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from mse_core import checks
from mse_core.analysis.groups import groups
from mse_core.studies.results import Results
from mse_core.units import PER_METRIC_TON

if TYPE_CHECKING:
    import pandas as pd

STATISTICS = ("value", "se", "mean", "q05", "q25", "q50", "q75", "q95", "n")


def summary_rows(results: Results, units: str = "t") -> list[dict[str, Any]]:
    comparison, rows = results.comparison, []
    for group in groups(results):
        estimates = {metric: group.estimates(metric) for metric in group.metrics}
        for option in comparison.options:
            for metric, by_option in estimates.items():
                score = by_option[option.id]
                if metric.unit == "weight":
                    score = score.scaled(PER_METRIC_TON[units])
                statistics = {name: getattr(score, name) for name in STATISTICS}
                rows.append(
                    {**group.levels, "option": option.id, "metric": metric.id, **statistics}
                )
    return rows


def summarize(
    results: Results, by: Iterable[str] | str | None = None, units: str = "t"
) -> "pd.DataFrame":
    """Return a row for each group, option and metric. Shares are fractions.

    `by` names the columns to group by in place of the comparison's, and the rest are pooled.
    Weights are metric tons, or million pounds if `units` is "mlb".
    """
    import pandas as pd

    checks.choice("units", units, PER_METRIC_TON)
    if by is not None:
        results = replace(results, comparison=results.comparison.changed(by=by))
    return pd.DataFrame(summary_rows(results, units))
