"""What a view is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from mse_core.analysis.groups import Group, groups
from mse_core.studies.comparison import Comparison
from mse_core.studies.results import Results
from mse_ui import words
from mse_ui.display import Display
from mse_ui.views.canvas import Figure


@dataclass(frozen=True)
class Scene:
    """All that a view is drawn from."""

    results: Results
    display: Display
    width: int  # pixels

    @property
    def comparison(self) -> Comparison:
        return self.results.comparison

    @cached_property
    def groups(self) -> list[Group]:
        return groups(self.results, whole=True)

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
    controls: tuple[str, ...] = ()  # the settings shown above it
    figure: Callable[[Scene], Figure | None] = lambda scene: None
    above: Callable[[Scene], str] = lambda scene: ""  # HTML, above and below the figure
    below: Callable[[Scene], str] = lambda scene: ""
    image: Callable[[Scene], Figure] | None = None  # to download, in place of the figure
    answer: Callable[[Scene], list[str]] = lambda scene: words.answer(
        scene.groups, scene.display.units
    )
    by_parts: bool = False  # whether its CSV is broken down, as by state
    # If set, the view shows this other comparison, and runs it unasked when that is quick.
    derive: Callable[[Comparison, Display], Comparison] | None = None
