"""The Excel workbook: scores, every replicate's values, and the settings."""

from typing import Any

from mse_core import InputError
from mse_core.studies.results import Results
from mse_ui.address import Address
from mse_ui.address.saved import address_toml
from mse_ui.exports.scores import score_rows
from mse_ui.formats.excel import workbook_bytes
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import caveats, mishaps, scope, versions

MOST_ROWS = 1_048_575  # Excel's limit, less the headings


def scores_workbook(address: Address, results: Results) -> bytes:
    comparison, units = results.comparison, address.display.units
    study, names = comparison.study, {option.id: option.name for option in comparison.options}
    if (count := len(results.cells) * results.replicates) > MOST_ROWS:
        raise InputError("the number of rows", count, f"at most {MOST_ROWS:,}, as Excel allows")
    rows = [
        row | {"option_name": names[row["option"]], "metric_name": study.metric(row["metric"]).name}
        for row in score_rows(results, units)
    ]
    replicates = results.scores()
    for metric in study.metrics:
        if metric.unit == "weight":
            replicates[metric.id] *= scale_of("weight", units).factor
    unit_of = {row["metric"]: row["unit"] for row in rows}
    notes = [versions(study), scope(results), *caveats(comparison), mishaps(results), ""]
    sheets: dict[str, Any] = {
        "Scores": [list(rows[0]), *(list(row.values()) for row in rows)],
        "Replicates": [list(replicates), *replicates.itertuples(index=False, name=None)],
        "Options": [
            ["option", "name", "definition"],
            *([o.id, o.name, o.definition.describe()] for o in comparison.options),
        ],
        "Metrics": [
            ["metric", "name", "unit", "better", "statistic", "definition"],
            *(
                [m.id, m.name, unit_of.get(m.id), m.better, m.statistic, m.definition]
                for m in study.metrics
            ),
        ],
        "Settings": [
            ["Settings"],
            *([line] for line in notes + address_toml(address).splitlines()),
        ],
    }
    return workbook_bytes(sheets)
