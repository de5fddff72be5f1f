"""What a view is."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from mse_core.analysis.groups import Group, groups
from mse_core.studies.comparison import Comparison
from mse_core.studies.results import Results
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
        return groups(self.results)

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
    figure: Callable[[Scene], Figure]
    guide: Callable[[Scene], str]  # how to read it
    controls: tuple[str, ...] = ()  # the settings shown above it
    markup: Callable[[Scene], str] | None = None  # HTML for the page, below any figure
    figure_on_page: bool = True  # otherwise the figure serves only as its image
