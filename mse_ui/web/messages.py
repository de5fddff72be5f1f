"""What passes between the page's script and the server. assets/mse.d.ts has the same types."""

import logging
from collections.abc import Mapping
from typing import Any, Literal, TypedDict

from mse_core import ProductError, checks
from mse_core.studies.catalogue import find_study
from mse_ui.address import Address, parameters, read_address
from mse_ui.views.canvas import Figure

NOT_HERE = "These settings need a run, and this server is read-only."
NARROWEST = 280  # pixels
WIDEST = 2400  # pixels
WIDTH_STEP = 20  # pixels
UNEXPECTED = "Something went wrong in MSE Explorer ({}). The server's log has the details."

Request = Mapping[str, Any]  # as a browser sent it, so nothing in it can be relied on


class Drawing(TypedDict, total=False):
    """What an address should show. The parts are HTML."""

    problem: str
    field_problem: str  # the same, to show beside the control, if it is a mistake in a setting
    moved: str  # where the address now leads, if its view is another page's
    state: Literal["finished", "partial", "old"]
    shown: str  # the address whose results these are
    seconds: float | None  # that a run would take, if one is needed
    unasked: bool  # whether that run should start by itself
    answer: str
    table: str
    notes: str
    form: str
    figure: Figure | None
    label: str  # of the figure, for screen readers
    pins: int
    slide: int  # its number among the pins, or 0


class LimitsDrawing(TypedDict, total=False):
    """What the Catch limits page should show. The parts are HTML."""

    link: str  # the address that it is of
    problem: str
    field_problem: str
    pending: bool  # whether some of its figures are still to be simulated
    side: str
    top: str
    chart: str
    rest: str
    figure: Figure | None


class Reply(TypedDict, total=False):
    """To any other request."""

    problem: str
    link: str  # to go to
    run: bool  # on arriving there
    reload: bool
    again: bool  # whether to ask again shortly, since the figures are not ready
    dialog: str
    name: str  # of a file to save
    content: str  # the file, in Base64
    figure: Figure | None  # to draw, or to save as an image
    figures: list[Figure]  # that the browser must draw before it asks again
    top: str  # the parts of the Stocks page, or all of the anglers'
    rest: str


class RunRequest(TypedDict):
    token: str
    study: str
    search: str
    work: bool  # whether the view's slow work is done too, such as a search


class RunStatus(TypedDict):
    token: str
    poll: str  # it differs every time, so that the page hears of every poll
    place: int
    waits_for: str  # the model that is being compiled for it, if any
    progress: dict[str, float] | None


class RunOutcome(TypedDict):
    token: str
    problem: str


class Frame(TypedDict):
    """What the script needs to write a study's addresses."""

    visit: str  # a new one marks an arrival
    search: str
    defaults: dict[str, str]
    model: int
    editions: dict[str, str]
    options: dict[str, str]


def address_in(request: Request) -> Address:
    return read_address(find_study(request.get("study")), parameters(str(request.get("search"))))


def width_in(request: Request) -> int:
    """Widths come in steps, so that a drawing can serve many screens."""
    width = int(checks.number("width", request.get("width", 900)))
    return min(max(width, NARROWEST), WIDEST) // WIDTH_STEP * WIDTH_STEP


def explain(error: Exception) -> str:
    if isinstance(error, ProductError):
        return str(error)
    logging.getLogger(__name__).error("Unexpected failure", exc_info=error)
    return UNEXPECTED.format(type(error).__name__)
