"""The Excel workbook: the view as seen, all scores, every replicate's values, and the settings."""

from typing import Any

from mse_core import InputError
from mse_core.studies.results import Results
from mse_ui.address import Address
from mse_ui.address.saved import address_toml
from mse_ui.exports.images_and_csv import IMAGE_WIDTH
from mse_ui.exports.shown import NUMBER, score_rows, shown_rows, unit_name
from mse_ui.formats.excel import Formatted, workbook_bytes
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import caveats, diagnostics, scope, versions
from mse_ui.views.scene import Scene
from mse_ui.views.view import View

EXCEL_ROWS = 1_048_575  # Excel's limit, less the headings


def _as_shown(view: View, scene: Scene) -> list[list[Any]]:
    """Return the page's tables, as numbers in their own units and to their own digits."""
    if view.scores is None:
        rows = shown_rows(view, scene)
        return [list(rows[0]), *(list(row.values()) for row in rows)]
    sheet: list[list[Any]] = []
    for title, columns, shown in view.scores(scene):
        change = ", change from the baseline" * bool(columns[0].against)
        names = [", ".join([each.name + change, *each.remarks]) for each in columns]
        headings = [title or scene.comparison.study.option_noun.capitalize(), *names]
        sheet += [[], [Formatted(each, bold=True) for each in headings]] if sheet else [headings]
        for option, cells in shown:
            bold = option in scene.pair
            role = f" ({role.lower()})" if (role := scene.role_of(option)) else ""
            row = [Formatted(option.label + role, bold=bold)]
            for (*_, scale, estimates, _), cell in zip(columns, cells, strict=True):
                decimals = max(scale.decimals(estimates.values()), 0)
                digits = "#,##0" * (not scale.is_year) or "0"
                digits += ("." + "0" * decimals) * bool(decimals) + scale.suffix
                value = (1 if scale.suffix else scale.factor) * scale.rounded(
                    estimates[option.id].value, scale.decimals(estimates.values())
                )
                row.append(
                    Formatted(value if NUMBER.fullmatch(cell.text) else cell.text, digits, bold)
                )
            sheet.append(row)
    return sheet


def scores_workbook(address: Address, results: Results) -> bytes:
    comparison, units, view = results.comparison, address.display.units, address.view
    study, names = comparison.study, {option.id: option.name for option in comparison.options}
    if (count := sum(map(len, results.cells.values()))) > EXCEL_ROWS:
        raise InputError("the number of rows", count, f"at most {EXCEL_ROWS:,}, as Excel allows")
    scene = Scene(results, address.display, IMAGE_WIDTH, asked=address.comparison)
    notes = [versions(study), scope(results), *caveats(comparison), diagnostics(results), ""]
    settings = [["Settings"], *([line] for line in notes + address_toml(address).splitlines())]
    sheets: dict[str, Any] = {"Table": _as_shown(view, scene)}
    # The scores behind any other view may be of cases that it does not show.
    if not view.scores and (view.derive or not view.simulated):
        return workbook_bytes(sheets | {"Settings": settings})
    tables = view.scores(scene) if view.scores else []
    rows = [
        row | {"option_name": names[row["option"]], "metric_name": study.metric(row["metric"]).name}
        for row in score_rows(scene, tables)
    ]
    replicates = results.scores()
    for metric in study.metrics:
        if metric.unit == "weight":
            replicates[metric.id] *= scale_of("weight", units).factor
    sheets |= {
        "Scores": [list(rows[0]), *(list(row.values()) for row in rows)],
        "Replicates": [list(replicates), *replicates.itertuples(index=False, name=None)],
        "Options": [
            ["option", "name", "definition"],
            *([o.id, o.name, o.definition.describe()] for o in comparison.options),
        ],
        "Metrics": [
            ["metric", "name", "unit", "better", "statistic", "definition"],
            *(
                [m.id, m.name, unit_name(m, units), m.better, m.statistic, m.definition]
                for m in study.metrics
            ),
        ],
        "Settings": settings,
    }
    return workbook_bytes(sheets)
