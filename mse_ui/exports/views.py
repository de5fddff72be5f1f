"""A view as an image with its caption, and its scores as CSV."""

import json
from typing import Any

from mse_core.analysis.summary import summary_rows
from mse_core.studies.comparison import Comparison
from mse_core.studies.results import Results
from mse_ui.formats.csv_rows import csv_text
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import caveats, diagnostics, scope, versions
from mse_ui.views.canvas import LINE, Figure, blank_figure, lines_in, page_text, plain
from mse_ui.views.catalogue import VIEWS
from mse_ui.views.display import Display
from mse_ui.views.scene import Scene
from mse_ui.views.styles import MUTED

IMAGE_WIDTH, MARGIN = 1100, 24


def captioned_figure(results: Results, display: Display, asked: Comparison | None = None) -> Figure:
    comparison, view = results.comparison, VIEWS[display.view]
    scene = Scene(results, display, IMAGE_WIDTH, printed=True, asked=asked)
    figure = (view.image or view.figure)(scene) or blank_figure(IMAGE_WIDTH, LINE)
    layout = figure["layout"]
    title = f"<b>{plain(comparison.study.title)}: {plain(view.name)}</b>"
    heads = (view.answer(scene)[0], scope(results))
    above = "<br>".join([title, *(plain(each, layout["width"]) for each in heads if each)])
    custom = [
        f"{o.name}: {o.definition.describe()}."
        for o in comparison.custom
        if o in comparison.options
    ]
    notes = [
        view.guide(scene),
        *custom,
        diagnostics(results),
        *caveats(comparison),
        versions(comparison.study),
    ]
    below = "<br>".join(plain(note, 1.15 * layout["width"]) for note in notes if note)
    top, bottom = (MARGIN + LINE * lines_in(label) + 12 for label in (above, below))
    layout["annotations"] += [
        page_text(above, 0, 1, yanchor="bottom", yshift=12),
        page_text(below, 0, 0, font={"size": 12, "color": MUTED}),
    ]
    layout["margin"] |= {"l": MARGIN, "r": MARGIN, "t": top, "b": bottom}
    layout["width"] += 2 * MARGIN
    layout["height"] += top + bottom
    return figure


def score_rows(results: Results, units: str) -> list[dict[str, Any]]:
    """The command line's columns, in the weights chosen, and a unit."""
    study, rows = results.comparison.study, summary_rows(results, units)
    for row in rows:
        unit = study.metric(row["metric"]).unit
        scale = scale_of(unit, units)
        row["unit"] = {"share": "fraction", "relative": "ratio", "weight": scale.label}.get(
            unit, unit
        )
    return rows


def scores_csv(results: Results, units: str) -> str:
    """Under comment lines that hold the settings."""
    study, settings = results.comparison.study, results.comparison.settings()
    factors, custom = settings.pop("factors"), settings.pop("custom")
    settings.pop("stocks", None)
    settings |= {f"stocks.{name}.edition": each.edition for name, each in results.comparison.stocks}
    settings |= {"replicates": results.replicates, **factors}
    settings |= {f"custom.{option_id}": table for option_id, table in custom.items()}
    assumed = study.assumptions(results.comparison.scenarios)
    settings |= {f"assumptions.{stock}": values for stock, values in assumed.items()}
    notes = [versions(study), *caveats(results.comparison)]
    notes += [
        *(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items())
    ]
    # With no separator or quote in it, a line stays one cell that a spreadsheet takes as text.
    harmless = str.maketrans({",": None, ";": " ", '"': None})
    return "".join(f"# {note.translate(harmless)}\n" for note in notes) + csv_text(
        score_rows(results, units)
    )
