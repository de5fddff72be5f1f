"""A view as an image with its caption, or as CSV."""

import json

from mse_core.studies.comparison import Comparison
from mse_core.studies.results import Results
from mse_ui.exports.shown import NUMBER, shown_rows
from mse_ui.formats.csv_rows import csv_text
from mse_ui.text.sentences import caveats, diagnostics, scope, versions
from mse_ui.views.canvas import LINE, Figure, blank_figure, lines_in, page_text, plain
from mse_ui.views.catalogue import VIEWS, display_of
from mse_ui.views.display import Display
from mse_ui.views.scene import Scene
from mse_ui.views.styles import MUTED

IMAGE_WIDTH = 1100  # pixels
MARGIN = 24  # pixels
WORDED = ("part", "series", "at", "measure", "shown")  # the columns that may hold users' words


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


def scores_csv(results: Results, units: str) -> str:
    return view_csv(
        Scene(results, display_of(results.comparison.study, {"units": units}), IMAGE_WIDTH)
    )


def view_csv(scene: Scene) -> str:
    """Return what the view shows, under comment lines that hold the settings."""
    results = scene.results
    study, settings = results.comparison.study, results.comparison.settings()
    factors, custom = settings.pop("factors"), settings.pop("custom")
    settings.pop("stocks", None)
    settings |= {
        f"stocks.{name}.edition": each.checksum for name, each in results.comparison.stocks
    }
    settings |= {"view": scene.display.view, **factors}
    settings |= {f"custom.{option_id}": table for option_id, table in custom.items()}
    assumed = study.assumptions(results.comparison.scenarios)
    settings |= {f"assumptions.{stock}": values for stock, values in assumed.items()}
    notes = [versions(study), *caveats(results.comparison)]
    notes += [
        *(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in settings.items())
    ]
    # With no separator or quote in it, a line stays one cell that a spreadsheet takes as text.
    harmless = str.maketrans({",": None, ";": " ", '"': None})
    rows = [
        {key: _as_text(value) if key in WORDED else value for key, value in row.items()}
        for row in shown_rows(VIEWS[scene.display.view], scene)
    ]
    return "".join(f"# {note.translate(harmless)}\n" for note in notes) + csv_text(rows)


def _as_text(value: object) -> object:
    """A spreadsheet would take a user's name for a formula, if it began like one."""
    is_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@"))
    return f"'{value}" if is_formula and not NUMBER.fullmatch(str(value)) else value
