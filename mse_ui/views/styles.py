"""Colours, dashes and markers. An option's look follows from its part in the comparison."""

from typing import NamedTuple

FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif'
INK = "#1b2733"
MUTED = "#56626e"
GRID = "#e6eaee"
ALERT = "#a8320f"
SEA = "#14608c"
BETTER = "#3f9fc9"
WORSE = "#eda145"
FOCUS = "#8a2f93"  # the baseline is drawn in ink
CONTEXT = "#98a3ae"

# For things other than options. The hues are from Paul Tol's colour-blind-safe schemes.
COLOURS = (
    *("#332288", "#0077bb", "#009988", "#117733", "#999933", "#ee7733", "#cc3311", "#aa4499"),
    *("#222222", "#ee3377", "#882255", "#997700", "#6699cc"),
)
OBJECTIVE_COLOURS = (
    *("#99ddff", "#77aadd", "#eedd88", "#bbcc33"),
    *("#ffaabb", "#ee8866", "#44bb99", "#dddddd"),
)
DASHES = ("solid", "9px,4px", "2px,3px", "10px,3px,2px,3px")
MARKERS = (
    *("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "pentagon"),
    *("star", "hexagram", "bowtie"),
)


class Style(NamedTuple):
    role: str
    colour: str
    text_colour: str
    dash: str
    width: float
    marker: str
    size: int


FOCUS_STYLE = Style("focus", FOCUS, FOCUS, "solid", 2.8, "circle", 15)
BASELINE_STYLE = Style("baseline", INK, INK, DASHES[1], 2, "square", 12)
CONTEXT_STYLE = Style("context", CONTEXT, MUTED, "solid", 1, "circle", 9)


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.2f})"


def shade_colour(shade: float) -> str:
    return tint(BETTER if shade > 0 else WORSE, 0.32 * abs(shade))
