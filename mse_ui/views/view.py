"""What a view is, and what a study adds to the shared page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.views import headline
from mse_ui.views.canvas import Figure
from mse_ui.views.display import Display, Setting
from mse_ui.views.editor import Editor
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable


class Work(NamedTuple):
    """Slow work beyond a run, which is done when asked for."""

    do: Callable[..., object]  # given the comparison, the display and `run`'s keyword arguments
    size: Callable[[Comparison, Display], tuple[int, str]]  # replicates a scenario, and a key


@dataclass(frozen=True, kw_only=True)
class Needs:
    """What must be simulated before a view is drawn. The run bar and the queue read this."""

    simulated: bool = True  # or else it needs the options alone, and no results
    # If set, the view shows this other comparison, and runs it unasked when that is quick.
    derive: Callable[[Comparison, Display], Comparison] | None = None
    # A further comparison that is run after it. The view looks up whatever of that is ready.
    also: Callable[[Comparison, Display], Comparison] | None = None
    work: Work | None = None


@dataclass(frozen=True, kw_only=True)
class OwnControls:
    """Which settings go with a view. The sidebar and the toolbar read this."""

    settings: tuple[Setting, ...] = ()  # its own
    form: Callable[[Scene], str] | None = None  # HTML beside it, which writes its `form` setting
    projects: bool = False  # whether it shows the stock's weights, though it is not simulated
    uses_factors: bool = True  # or else the page hides them
    ignores: tuple[str, ...] = ()  # "focus" or "baseline", if it has no use for them


@dataclass(frozen=True, kw_only=True)
class Downloads:
    """How a view leaves the page. The exports and the briefing read this."""

    image: Callable[[Scene], Figure] | None = None  # to download, in place of the figure
    # The scores that it shows, if it is made of them. Its downloads are then of these.
    scores: Callable[[Scene], list[ScoreTable]] | None = None
    rows: Callable[[Scene], list[dict[str, Any]]] | None = None  # a CSV of its own
    by_panel: bool = True  # whether its figure can be cut into pages, a few groups on each


@dataclass(frozen=True)
class View(Needs, OwnControls, Downloads):
    """What is drawn. Its other three parts have defaults that suit most views."""

    id: str
    name: str
    guide: Callable[[Scene], str]  # how to read it
    controls: tuple[str, ...] = ()  # the keys of the shared settings shown above it
    figure: Callable[[Scene], Figure | None] = lambda scene: None
    above: Callable[[Scene], str] = lambda scene: ""  # HTML, above and below the figure
    below: Callable[[Scene], str] = lambda scene: ""
    # Its finding in one sentence, and then any that must be read with it.
    answer: Callable[[Scene], list[str]] = headline.finding
    key_figures: Callable[[Scene], list[headline.KeyFigure]] = lambda scene: []

    @property
    def keys(self) -> tuple[str, ...]:
        return (*(each.key for each in self.settings), *self.controls)


@dataclass(frozen=True)
class Tool:
    """A view that is opened from the More menu, in the studies that it suits."""

    view: View
    suits: Callable[[Study], bool]


@dataclass(frozen=True)
class Presentation:
    """A study's `PRESENTATION`, in mse_ui/studies/<its id>/presentation.py."""

    tabs: tuple[View, ...] = ()  # its own views, which lead the More menu
    tools: tuple[View, ...] = ()  # and those that end it
    factors: tuple[str, ...] = ()  # those at the side; the rest are in the drawer
    moved: tuple[View, ...] = ()  # released views that no menu offers, since a page has their job
    editor: Editor | None = None
    # Named addresses. The page opens on the first.
    starts: tuple[tuple[str, str], ...] = ()
    # The ids of any views that a briefing with no pins has, beyond the usual ones.
    briefed: Callable[[Comparison], tuple[str, ...]] = lambda comparison: ()
    onward: Callable[[Scene], tuple[str, str] | None] = lambda scene: None  # a link: text, address
    trust: tuple[str, ...] = ()  # what its results can be relied on for, in plain words
    doubt: tuple[str, ...] = ()  # and what they cannot
