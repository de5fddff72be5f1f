"""By state: who gains and who loses against the baseline."""

from dataclasses import replace

from mse_core.recreational.inputs import COAST, STATES
from mse_ui.studies.recreational.state_settings import STATE_METRIC
from mse_ui.text.sentences import listed, metric_phrase
from mse_ui.views.canvas import Figure, grid, plain
from mse_ui.views.display import Display
from mse_ui.views.headline import first_case
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, table_of
from mse_ui.views.styles import INK, MUTED, shade_colour
from mse_ui.views.table import tables_markup
from mse_ui.views.view import View

LEAST_MENTIONED = 0.02  # a change, as a share of the state's own score
# (column, row) from the north-west, roughly as the states lie.
TILES = {
    "MA": (3, 0),
    "NY": (1, 1),
    "CT": (2, 1),
    "RI": (3, 1),
    "NJ": (1, 2),
    "MD": (0, 3),
    "DE": (1, 3),
    "VA": (0, 4),
    "NC": (0, 5),
}
TILE_WIDTH = 120
TILE_HEIGHT = 54


def _paired(scene: Scene) -> Display:
    return replace(scene.display, mode="difference", sort="")


def tables(scene: Scene) -> list[ScoreTable]:
    metric, display = (
        scene.comparison.study.metric(scene.display.own["state_metric"]),
        _paired(scene),
    )
    return [
        table_of(
            f"{metric.name}, against {scene.called(scene.baseline)}"
            + (group.title and f": {group.title}"),
            [
                column_of(group.part(place), metric, display)._replace(
                    name=place.title() if place == COAST else place
                )
                for place in (*STATES, COAST)
            ],
            display,
        )
        for group in scene.groups
    ]


def figure(scene: Scene) -> Figure:
    focus = scene.focus
    found, rows = tables(scene), 1 + max(row for _, row in TILES.values())
    titles = [f"{focus.name}. {table.title}" for table in found]
    drawn, panels = grid(titles, scene.width, height=TILE_HEIGHT * rows, left=0)
    for table, panel in zip(found, panels, strict=True):
        across = max(4, panel.width / TILE_WIDTH)
        hidden = {"visible": False}
        panel.axes(
            hidden | {"range": [2 - across / 2, 2 + across / 2]}, hidden | {"range": [rows, 0]}
        )
        cells = next(row.cells for row in table.rows if row.option == focus)
        points: Figure = {"x": [], "y": [], "text": [], "hovertext": []}
        for state, cell in zip(STATES, cells, strict=False):
            x, y = TILES[state]
            edges = {"x0": x + 0.03, "x1": x + 0.97, "y0": y + 0.05, "y1": y + 0.95}
            panel.shape(
                type="rect",
                fillcolor=shade_colour(1.5 * cell.shade),
                line={"color": MUTED, "width": 1},
                **edges,
            )
            text = f"<b>{state}</b><br>{plain(cell.text.removesuffix(' to call'))}"
            for key, value in zip(
                points,
                (x + 0.5, y + 0.5, text, plain(f"{STATES[state]}: {cell.detail}", 300)),
                strict=True,
            ):
                points[key].append(value)
        panel.add(
            points | {"mode": "text", "hoverinfo": "text", "textfont": {"size": 15, "color": INK}}
        )
        unit = table.columns[0].scale.label or "ratio"
        panel.note(
            f"Whole coast: {cells[-1].text}",
            1.2,
            4.7,
            on="xy",
            xanchor="left",
            font={"size": 15, "color": INK},
        )
        panel.note(f"Changes in {unit}", 1.2, 5.2, on="xy", xanchor="left")
    return drawn


def answer(scene: Scene) -> list[str]:
    comparison, group = scene.comparison, scene.groups[0]
    focus, metric = (
        scene.focus,
        comparison.study.metric(scene.display.own["state_metric"]),
    )
    if focus == comparison.baseline:
        return ["Choose a proposal to see who gains and who loses."]

    def sign_in(state: str) -> int:
        """Every state feels another's rules through the stock, but seldom by enough to mention."""
        part = group.part(state)
        change = part.estimates(metric, comparison.baseline)[focus.id]
        before = part.estimates(metric)[comparison.baseline.id].value
        return change.sign * (abs(change.value) >= LEAST_MENTIONED * abs(before))

    signs = {state: sign_in(state) for state in STATES}
    parts: list[str] = []
    for sign, verb in ((1, "raises"), (-1, "lowers"), (0, "makes little difference to")):
        if states := [state for state in STATES if signs[state] == sign]:
            where = "every state" if len(states) == len(STATES) else listed(states)
            parts.append(f"{verb} {'it' if parts else metric_phrase(metric)} in {where}")
    return [first_case(scene, f"The proposal {', and '.join(parts)}.")]


def guide(scene: Scene) -> str:
    return (
        "Blue states gain and orange ones lose, against the baseline in the same future. A state "
        "can lose under its own unchanged rules, since all fish the same stock. Catch rates are "
        "regional, so a single state's results are less sure than the coast's: see the Fit view."
    )


BY_STATE = View(
    "by-state",
    "By state",
    guide,
    figure=figure,
    below=lambda scene: tables_markup(
        replace(scene, display=_paired(scene)), tables(scene), sortable=False
    ),
    scores=tables,
    answer=answer,
    settings=(STATE_METRIC,),
)
