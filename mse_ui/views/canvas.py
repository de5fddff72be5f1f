"""Plotly figures as plain data, on a grid of panels.

Plotly's own figure classes check every value, which takes longer than a whole redraw may.
"""

import html
import math
import textwrap
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from mse_core.analysis.estimates import Estimate
from mse_ui.views.styles import FONT, GRID, INK, MUTED

Figure: TypeAlias = dict[str, Any]

# The tool bar holds a button that uploads the figure to a cloud service.
CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False}

# Sizes are in pixels.
FONT_SIZE = 14
CHARACTER = 7.8
LINE = 20
LEFT = 74
RIGHT = 18
BOTTOM = 62
LEGEND_KEY = 45
LEGEND_ROW = 22
PHONE = 480


def plain(text: str, width: float = math.inf) -> str:
    """Plotly reads some HTML in labels, so text is escaped. It is wrapped to fit `width`."""
    lines = [text] if math.isinf(width) else textwrap.wrap(text, max(int(width / CHARACTER), 8))
    return "<br>".join(html.escape(line, quote=False) for line in lines)


def lines_in(label: str) -> int:
    return label.count("<br>") + 1 if label else 0


def series(values: Any) -> list[float]:
    """Single precision is plenty, and makes a response half the size."""
    return [float(f"{value:.6g}") for value in np.asarray(values, float).tolist()]


def intervals(shown: Sequence[Estimate], **look: Any) -> Figure:
    """Error bars that span each estimate's 95% interval."""
    above, below = (
        [each.high - each.value for each in shown],
        [each.value - each.low for each in shown],
    )
    return {"array": above, "arrayminus": below, "symmetric": False, "width": 0, **look}


@dataclass(frozen=True)
class Panel:
    figure: Figure
    suffix: str
    width: float
    height: float
    title: str  # each trace carries it, for the downloads

    def axes(self, x: Figure, y: Figure) -> None:
        for name, settings, room in (("x", x, self.width + LEFT / 2), ("y", y, self.height + LEFT)):
            title = {"text": plain(settings.get("title", ""), room), "standoff": 6}
            title["font"] = {"size": FONT_SIZE + 0.5}
            self.figure["layout"][f"{name}axis{self.suffix}"] |= {**settings, "title": title}

    def add(self, trace: Figure, in_legend: bool = False) -> None:
        axes = {"xaxis": f"x{self.suffix}", "yaxis": f"y{self.suffix}", "meta": self.title}
        self.figure["data"].append({"type": "scatter", "showlegend": in_legend, **axes, **trace})

    def shape(self, **settings: Any) -> None:
        references = {"xref": f"x{self.suffix}", "yref": f"y{self.suffix}", "layer": "below"}
        self.figure["layout"]["shapes"].append({**references, **settings})

    def note(self, text: str, x: float, y: float, on: str = "", **settings: Any) -> None:
        """Coordinates are shares of the panel, except for the axes named in `on`."""
        references = {
            f"{name}ref": f"{name}{self.suffix}{'' if name in on else ' domain'}" for name in "xy"
        }
        font = {"size": FONT_SIZE - 1, "color": MUTED}
        self.figure["layout"]["annotations"].append(
            {"text": plain(text), "x": x, "y": y, "showarrow": False, "font": font}
            | references
            | settings
        )

    def reference(self, axis: str, at: float, label: str = "", /, **settings: Any) -> None:
        """A dashed line across the panel, at a value of `axis`."""
        other = "y" if axis == "x" else "x"
        ends = {f"{axis}0": at, f"{axis}1": at, f"{other}0": 0, f"{other}1": 1}
        line = {"color": MUTED, "width": 1, "dash": "4px,3px"}
        self.shape(
            type="line",
            line=line,
            layer="above",
            **ends,
            **{f"{other}ref": f"{other}{self.suffix} domain"},
        )
        if label:
            x, y, anchor = (at, 1.0, "top") if axis == "x" else (0.0, at, "bottom")
            placing: Figure = {"x": x, "y": y, "xanchor": "left", "yanchor": anchor}
            self.note(label, on=axis, bgcolor="rgba(255,255,255,0.7)", **placing | settings)


def grid(
    titles: Sequence[str],
    width: int,
    *,
    height: float,
    narrowest: int = 420,
    left: float = LEFT,
    right: float = RIGHT,
    bottom: float = BOTTOM,
    legend: Collection[str] = (),
    across: Sequence[int] = (1, 2, 3),
    title_every: int = 1,
) -> tuple[Figure, list[Panel]]:
    """A panel for each title, `height` high, in as many of `across` columns as fit.

    With `title_every`, that many panels in a row share the first one's title.
    """
    columns = max(n for n in across if n == 1 or (n <= len(titles) and n * narrowest <= width))
    cell_width = width / columns
    room = 0.95 * (cell_width * min(title_every, columns) - RIGHT)
    headings = [plain(title, room) for title in titles]
    above = 10 + LINE * max(map(lines_in, headings))
    (top, legend_settings), cell_height = _legend_layout(legend, width), above + height + bottom
    total = top + cell_height * math.ceil(len(titles) / columns)

    figure = blank_figure(width, total)
    layout, panels = figure["layout"], []
    layout["legend"] |= legend_settings
    for index, heading in enumerate(headings):
        row, column = divmod(index, columns)
        suffix = str(index + 1) if index else ""
        x, y = column * cell_width, total - top - row * cell_height
        domains = {
            "x": [(x + left) / width, (x + cell_width - right) / width],
            "y": [(y - above - height) / total, (y - above) / total],
        }
        for name, other in ("xy", "yx"):
            layout[f"{name}axis{suffix}"] = {
                "domain": domains[name],
                "anchor": f"{other}{suffix}",
                "gridcolor": GRID,
                "zeroline": False,
                "exponentformat": "none",
                "separatethousands": True,
                "fixedrange": True,
                "ticklabelstandoff": 5,
                "tickfont": {"size": FONT_SIZE - 1, "color": MUTED},
            }
        if heading and index % title_every == 0:
            layout["annotations"].append(page_text(f"<b>{heading}</b>", x / width, y / total))
        panels.append(Panel(figure, suffix, cell_width - left - right, height, heading))
    return figure, panels


def blank_figure(width: int, height: float) -> Figure:
    layout = {
        "width": width,
        "height": math.ceil(height),
        "margin": {"l": 0, "r": 0, "t": 0, "b": 0, "autoexpand": False},
        "font": {"family": FONT, "size": FONT_SIZE, "color": INK},
        "template": {},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "hovermode": "closest",
        "hoverlabel": {"namelength": -1},
        "dragmode": False,
        "legend": {
            "orientation": "h",
            "font": {"size": FONT_SIZE - 0.5},
            "x": 0,
            "y": 1,
            "yanchor": "top",
            "tracegroupgap": 0,
        }
        | {"itemclick": False, "itemdoubleclick": False, "maxheight": 2000, "traceorder": "normal"},
        "annotations": [],
        "shapes": [],
    }
    return {"data": [], "layout": layout}


def page_text(label: str, x: float, y: float, **settings: Any) -> Figure:
    placing = {"xref": "paper", "yref": "paper", "xanchor": "left", "yanchor": "top"}
    return {"text": label, "x": x, "y": y, "showarrow": False, "align": "left"} | placing | settings


def _legend_layout(names: Collection[str], width: int) -> tuple[float, Figure]:
    """Return the legend's height and settings: one line if it surely fits, or else columns."""
    if sum(LEGEND_KEY + CHARACTER * len(name) for name in names) < width:
        return (LEGEND_ROW + 12) * bool(names), {}
    size = FONT_SIZE - (2 if width < PHONE else 0.5)
    columns = max(width // (LEGEND_KEY + 0.52 * size * max(map(len, names))), 1)
    settings = {"font": {"size": size}, "entrywidth": 0.97 / columns, "entrywidthmode": "fraction"}
    return LEGEND_ROW * math.ceil(len(names) / columns) + 12, settings
