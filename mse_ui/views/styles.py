"""An option's colour, dash and marker, which are the same in every view."""

from typing import NamedTuple

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option

FONT = 'Inter, system-ui, -apple-system, "Segoe UI", Roboto, Helvetica, Arial, sans-serif'
INK, MUTED, GRID, ALERT = "#1b2733", "#56626e", "#e6eaee", "#a8320f"
SEA, BETTER, WORSE = "#14608c", "#3f9fc9", "#eda145"

# Hues from Paul Tol's colour-blind-safe schemes. Dashes and markers repeat the distinction.
COLOURS = (
    *("#332288", "#0077bb", "#009988", "#117733", "#999933", "#ee7733", "#cc3311", "#aa4499"),
    *("#222222", "#ee3377", "#882255", "#997700", "#6699cc"),
)
# Paler than the options' colours, so that an objective is never taken for an option.
OBJECTIVE_COLOURS = (
    "#99ddff",
    "#77aadd",
    "#eedd88",
    "#bbcc33",
    "#ffaabb",
    "#ee8866",
    "#44bb99",
    "#dddddd",
)
DASHES = ("solid", "9px,4px", "2px,3px", "10px,3px,2px,3px")
MARKERS = (
    *("circle", "square", "diamond", "triangle-up", "triangle-down", "cross", "x", "pentagon"),
    *("star", "hexagram", "bowtie"),
)


class Style(NamedTuple):
    colour: str
    dash: str
    marker: str


def style_of(comparison: Comparison, option: Option) -> Style:
    """By place among all the known options, so that unticking one restyles no other."""
    index = comparison.known_options.index(option)
    return Style(*(choices[index % len(choices)] for choices in (COLOURS, DASHES, MARKERS)))


def tint(colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(colour[1:])
    return f"rgba({red},{green},{blue},{opacity:.2f})"


def shade_colour(shade: float) -> str:
    return tint(BETTER if shade > 0 else WORSE, 0.42 * abs(shade))
