"""A table of text, for views whose figures are not plain scores."""

from collections.abc import Sequence
from typing import NamedTuple

from mse_core.studies.declarations import Option
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene


class Entry(NamedTuple):
    text: str
    remark: str = ""  # in small type, below
    shade: float = 0.0
    best: bool = False
    wordy: bool = False  # whether it is words that may wrap


class Listing(NamedTuple):
    title: str
    headings: Sequence[Entry]
    rows: Sequence[tuple[Option | str, Sequence[Entry]]]


def listings_markup(scene: Scene, *listings: Listing, folded: str = "") -> str:
    """With `folded`, the page hides them behind those words."""
    return render("listing", listings=listings, scene=scene, folded=folded * (not scene.printed))
