"""Seasons, as bars on a calendar."""

from collections.abc import Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

from mse_core.recreational.regulations import StateRules, unmodelled_half_months
from mse_core.recreational.seasons import DAY, HALF_MONTH_STARTS, MONTHS, NEW_YEAR, YEAR_END
from mse_core.studies.declarations import Option
from mse_core.studies.recreational.options import Regulations, regulations_of
from mse_ui.views.canvas import CHARACTER, LINE, Figure, grid, lines_in, plain
from mse_ui.views.headline import under_both
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK, tint
from mse_ui.views.table import option_list
from mse_ui.views.view import View

WIDEST_LABEL = 130
BAR = 13  # pixels
HATCHING = (
    "Hatched half-months had no trips in 2019, and the model scales from those trips, so opening "
    "them shows no effect. Opening a time that was closed in 2019 shows too little, likewise."
)


class CalendarRow(NamedTuple):
    label: str
    state: str
    rules: StateRules
    colour: str


def _day(day: date) -> int:
    return (day - NEW_YEAR).days


EDGES = [_day(day) for day in (*HALF_MONTH_STARTS, YEAR_END + DAY)]


def calendar(rows: Sequence[CalendarRow], width: int) -> Figure:
    left = 12 + min(CHARACTER * 1.2 * max(len(row.label) for row in rows), WIDEST_LABEL, width / 4)
    texts = [plain(row.rules.describe(), 1.15 * (width - left)) for row in rows]
    row_height = BAR + 10 + (LINE - 4) * max(map(lines_in, texts))
    drawn, (panel,) = grid([""], width, height=row_height * len(rows), left=left)
    months = {
        "tickvals": EDGES[1::2],
        "ticktext": [name[: 3 if width > 600 else 1] for name in MONTHS],
    }
    labels = {
        "tickvals": list(range(len(rows))),
        "ticktext": [plain(row.label, left - 8) for row in rows],
    }
    panel.axes(
        months | {"range": [0, EDGES[-1]], "showgrid": False, "tickangle": 0},
        labels | {"range": [len(rows) - 0.75, -0.75], "showgrid": False, "ticklabelstandoff": 6},
    )
    for edge in EDGES[::2]:
        panel.shape(
            type="line",
            x0=edge,
            x1=edge,
            y0=-1,
            y1=len(rows),
            line={"color": "#e6eaee", "width": 1},
        )

    for index, (row, text) in enumerate(zip(rows, texts, strict=True)):
        bar = {"type": "bar", "orientation": "h", "width": BAR / row_height, "hoverinfo": "skip"}
        opened = _open_days(row.rules)
        hatch = {"shape": "/", "fgcolor": "#7d8893", "size": 5, "solidity": 0.25}
        marks = [
            ([(0, EDGES[-1])], {"color": "#eef1f4"}),
            (opened, {"color": tint(row.colour, 0.75), "line": {"color": "white", "width": 1}}),
            (
                _stretches(unmodelled_half_months(row.state, row.rules)),
                {
                    "color": "rgba(255,255,255,0.55)",
                    "pattern": hatch | {"bgcolor": "rgba(255,255,255,0.55)"},
                },
            ),
        ]
        for (spans, marker), days in zip(marks, ("in all", "open", "not modelled"), strict=True):
            ends = {"base": [a for a, _ in spans], "x": [b - a for a, b in spans]}
            name = {"name": f"{text}: days {days}"}
            panel.add(bar | ends | {"y": [index] * len(spans), "marker": marker} | name)
        placing = {"xanchor": "left", "yanchor": "bottom", "yshift": BAR / 2, "align": "left"}
        panel.note("", 0, index, on="y", **placing, font={"size": 12.5, "color": INK})
        drawn["layout"]["annotations"][-1]["text"] = text
    drawn["layout"]["barmode"] = "overlay"
    return drawn


def _stretches(half_months: Sequence[int]) -> list[tuple[int, int]]:
    runs = [list(run) for _, run in groupby(enumerate(half_months), lambda pair: pair[1] - pair[0])]
    return [(EDGES[run[0][1]], EDGES[run[-1][1] + 1]) for run in runs]


def _open_days(rules: StateRules) -> list[tuple[int, int]]:
    return [(_day(each.opens), _day(each.closes) + 1) for each in rules.seasons]


def calendar_rows(regulations: Regulations) -> list[tuple[object, ...]]:
    """Return each state's rules in words, its open days, and the days that are not modelled."""
    return [
        (
            state,
            rules.describe(),
            _open_days(rules),
            _stretches(unmodelled_half_months(state, rules)),
        )
        for state, rules in regulations.by_state.items()
    ]


def figure(scene: Scene) -> Figure:
    states, colour = regulations_of(scene.focus).by_state.items(), scene.style(scene.focus).colour
    return calendar([CalendarRow(name, name, rules, colour) for name, rules in states], scene.width)


def answer(scene: Scene) -> list[str]:
    def days(option: Option) -> str:
        coast = regulations_of(option).coast
        lengths = sorted(min(sum(b - a for a, b in _open_days(rules)), 365) for rules in coast)
        return " to ".join(map(str, dict.fromkeys((lengths[0], lengths[-1]))))

    return [f"Seasons last {under_both(scene, [f'{days(each)} days' for each in scene.pair])}."]


def guide(scene: Scene) -> str:
    return (
        f"Bars are the open seasons {scene.under(scene.focus)}. Outside "
        f"them anglers still fish, and release everything. {HATCHING} Part of a half-month, or of "
        "an inch, counts pro rata."
    )


SEASONS = View(
    "seasons",
    "Seasons",
    guide,
    figure=figure,
    answer=answer,
    below=option_list,
    simulated=False,
    by_panel=False,
)
