"""The Excel workbook: the table as seen, all scores, every replicate's values, and the settings."""

from typing import Any

from mse_core import InputError
from mse_core.analysis.groups import groups
from mse_core.studies.results import Results
from mse_ui.address import Address
from mse_ui.address.saved import address_toml
from mse_ui.exports.views import score_rows
from mse_ui.formats.excel import Formatted, workbook_bytes
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import caveats, diagnostics, scope, versions
from mse_ui.views.scores import score_tables

MOST_ROWS = 1_048_575  # Excel's limit, less the headings


def _table(address: Address, results: Results) -> list[list[Any]]:
    """Return the page's table, as numbers in its own units and to its own digits."""
    display, rows = address.display, list[list[Any]]()
    pair = (display.focused(results.comparison), results.comparison.baseline)
    found = groups(results, whole=True)
    for group in found:
        tables = score_tables(group, display)
        columns = [column for table in tables for column in table.columns]
        case = [group.title] if found[1:] else []
        for option in (row.option for row in tables[0].rows):
            bold, about = option in pair, ["baseline"] if option == pair[1] else []
            cells = [
                Formatted(option.name, bold=bold),
                ": ".join(filter(None, [*about, option.summary])),
            ]
            for *_, scale, estimates in columns:
                decimals = max(scale.decimals(estimates.values()), 0)
                digits = "#,##0" + ("." + "0" * decimals if decimals else "")
                factor = 1 if scale.suffix else scale.factor
                cells.append(
                    Formatted(factor * estimates[option.id].value, digits + scale.suffix, bold)
                )
            rows.append([*case, *cells])
    change = "" if display.mode == "absolute" else ", change from the baseline"
    names = [column.scale.titled(column.name + change) for column in columns]
    noun = results.comparison.study.option_noun.capitalize()
    return [[*(["Case"] if found[1:] else []), noun, "What it is", *names], *rows]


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
    notes = [versions(study), scope(results), *caveats(comparison), diagnostics(results), ""]
    sheets: dict[str, Any] = {
        "Table": _table(address, results),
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
