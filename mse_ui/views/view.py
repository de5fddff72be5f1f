"""What a view is."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from mse_core.analysis.groups import Group, groups
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_core.studies.results import Results
from mse_ui.text import sentences
from mse_ui.views.canvas import Figure
from mse_ui.views.display import Display, Setting


@dataclass(frozen=True)
class Scene:
    """All that a view is drawn from."""

    results: Results
    display: Display
    width: int  # pixels
    printed: bool = False  # for a document, where nothing can be clicked or unfolded
    panels: range | None = None  # if given, only these groups are drawn
    asked: Comparison | None = None  # the comparison from which a view derived these results
    known: list[Group] | None = None  # its groups, if they have been made already
    memo: dict[str, Any] = field(default_factory=dict, compare=False)  # shared by a view's parts

    @property
    def comparison(self) -> Comparison:
        return self.results.comparison

    @cached_property
    def groups(self) -> list[Group]:
        found = self.known or groups(self.results, whole=True)
        return found if self.panels is None else found[self.panels.start : self.panels.stop]

    @property
    def panel_height(self) -> int:
        return 300 if len(self.groups) == 1 else 250

    @property
    def option_names(self) -> list[str]:
        return [option.name for option in self.comparison.options]


@dataclass(frozen=True)
class View:
    id: str
    name: str
    guide: Callable[[Scene], str]  # how to read it
    controls: tuple[str, ...] = ()  # the keys of the shared settings shown above it
    figure: Callable[[Scene], Figure | None] = lambda scene: None
    above: Callable[[Scene], str] = lambda scene: ""  # HTML, above and below the figure
    below: Callable[[Scene], str] = lambda scene: ""
    image: Callable[[Scene], Figure] | None = None  # to download, in place of the figure
    answer: Callable[[Scene], list[str]] = lambda scene: sentences.answer(
        scene.groups, scene.display.units
    )
    by_parts: bool = False  # whether its CSV is broken down, as by state
    # If set, the view shows this other comparison, and runs it unasked when that is quick.
    derive: Callable[[Comparison, Display], Comparison] | None = None
    settings: tuple[Setting, ...] = ()  # its own
    form: Callable[[Scene], str] | None = None  # HTML beside it, which writes its `form` setting
    # Slow work beyond a run, done when asked for. It also takes `run`'s keyword arguments.
    work: Callable[..., object] | None = None
    simulated: bool = True  # or else it needs the options alone, and no results
    by_panel: bool = True  # whether its figure can be cut into pages, a few groups on each

    @property
    def keys(self) -> tuple[str, ...]:
        return (*(each.key for each in self.settings), *self.controls)


@dataclass(frozen=True)
class Tool:
    """A view that is opened from the Tools menu, in the studies that it suits."""

    view: View
    suits: Callable[[Study], bool]
