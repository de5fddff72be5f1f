"""What the Methods page leads with: the one procedure that has a matching published result."""

from collections.abc import Sequence

from dash import html
from dash.development.base_component import Component

from mse_core import STUDIES, Comparison, run
from mse_core.analysis.groups import groups
from mse_core.analysis.validation import PublishedScore
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import listed, score_text
from mse_ui.text.validation import cells_of
from mse_ui.views.components import text_table

STUDY = STUDIES["bluefin"]
ADOPTED = "adopted"


def lead(published: Sequence[PublishedScore]) -> list[Component]:
    rows = {row.metric.id: row for row in published if ADOPTED in row.published}
    body = []
    for row in rows.values():
        theirs, ours, error = cells_of(row, ADOPTED)
        name = scale_of(row.metric).titled(row.metric.name)
        body.append([name, [f"{ours} ", html.Small(f"±{error}")], theirs])
    east, west = (
        f"{rows[name].simulated[ADOPTED].value / rows[name].published[ADOPTED]:.2f}"
        for name in ("avc30_east", "avc30_west")
    )
    results = run(Comparison(STUDY.id, options=[ADOPTED], by=["recruitment"]))
    by_recruitment = (
        f"{score_text(group, results.comparison.baseline, STUDY.metric('avc30_east'), 't')} t "
        f"under {group.title}"
        for group in groups(results)
    )
    return [
        html.H2("The adopted procedure, beside ICCAT's results"),
        text_table(["Score", "This product", "Published"], body),
        html.P(
            f"The median catch is {east} times ICCAT's in the East, and {west} times in the West. "
            f"The East's median hides a wide spread: {listed(by_recruitment)}."
        ),
        html.P(
            "The model is calibrated to ICCAT's, so this agreement is no validation. Its stock "
            "sizes and past recruitment follow ICCAT's fits. Two more calibrations have no source "
            "in the data: catches are scaled so that MSY is ICCAT's, and the East's kill a further "
            "15%, to imitate the order of events in ICCAT's projection."
        ),
    ]
