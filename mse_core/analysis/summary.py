"""The summary table, as the command line prints it and the page exports it."""

from typing import TYPE_CHECKING, Any

from mse_core.analysis.groups import groups
from mse_core.studies.results import Results

if TYPE_CHECKING:
    import pandas as pd

STATISTICS = ("value", "se", "mean", "q05", "q25", "q50", "q75", "q95", "n")


def summary_rows(results: Results) -> list[dict[str, Any]]:
    comparison, rows = results.comparison, []
    for group in groups(results):
        estimates = {metric.id: group.estimates(metric) for metric in group.metrics}
        for option in comparison.options:
            for metric_id, by_option in estimates.items():
                statistics = {name: getattr(by_option[option.id], name) for name in STATISTICS}
                rows.append(
                    {**group.levels, "option": option.id, "metric": metric_id, **statistics}
                )
    return rows


def summarize(results: Results) -> "pd.DataFrame":
    """A row for each group, option and metric. Shares are fractions and weights metric tons."""
    import pandas as pd

    return pd.DataFrame(summary_rows(results))
