"""What people touch: the command line, the dashboard, figures and exports."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from mse_core import Results

__all__ = ["figure"]


def figure(results: "Results", view: str = "trade-offs", **settings: str) -> "Figure":
    """Any view of the dashboard, with its caption. `settings` are as in the page's address."""
    # Imported here, so that the command line starts without Plotly.
    from plotly.graph_objects import Figure

    from mse_core import run
    from mse_ui.exports.images_and_csv import captioned_figure
    from mse_ui.views.catalogue import VIEWS, display_of

    display = display_of(results.comparison.study, {"view": view, **settings})
    if work := VIEWS[display.view].work:
        work.do(results.comparison, display)
    asked = results.comparison
    if derive := VIEWS[display.view].derive:
        results = run(derive(results.comparison, display))
    return Figure(captioned_figure(results, display, asked))
