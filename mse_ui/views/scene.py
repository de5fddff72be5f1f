"""All that a view is drawn from."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from mse_core.analysis.groups import Group, groups
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option
from mse_core.studies.results import Results
from mse_ui.views.canvas import Figure, Panel, plain
from mse_ui.views.display import Display
from mse_ui.views.styles import BASELINE_STYLE, CONTEXT_STYLE, FOCUS_STYLE, Style


@dataclass(frozen=True)
class Scene:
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
        return 330 if len(self.groups) == 1 else 210

    @cached_property
    def focus(self) -> Option:
        return self.display.focused(self.comparison)

    @property
    def baseline(self) -> Option:
        return self.comparison.baseline

    @property
    def pair(self) -> list[Option]:
        """The option in focus and then the baseline, unless they are one."""
        return list(dict.fromkeys((self.focus, self.baseline)))

    def focused_on(self, option: Option) -> "Scene":
        return replace(self, display=replace(self.display, focus=option.id), known=self.groups)

    @property
    def option_names(self) -> list[str]:
        return [option.name for option in self.comparison.options]

    @property
    def drawing_order(self) -> list[Option]:
        """The options, with the two that matter last, so that they lie on top."""
        return [o for o in self.comparison.options if o not in self.pair] + self.pair[::-1]

    def style(self, option: Option) -> Style:
        if option == self.focus:
            return FOCUS_STYLE
        return BASELINE_STYLE if option == self.baseline else CONTEXT_STYLE

    def role_of(self, option: Option) -> str:
        """Return a short label for the option in focus or the baseline, and none for another."""
        if option not in self.pair or not self.comparison.study.ranks_options:
            return ""
        return self.called(option).removeprefix("the ").capitalize()

    def called(self, option: Option) -> str:
        """Return what a sentence calls an option. Few names read well in one."""
        comparison = self.comparison
        if not comparison.study.ranks_options:
            return option.name
        if option == self.baseline:
            return comparison.study.baseline_phrase(option, comparison.scenarios)
        return "the proposal" if option == self.focus else f"“{option.name}”"

    def under(self, option: Option) -> str:
        return f"{'under' if self.comparison.study.ranks_options else 'at'} {self.called(option)}"

    def trace(self, option: Option) -> Figure:
        return _trace(option.name, self.style(option))

    @property
    def legend(self) -> dict[str, Style]:
        entries = {option.name: self.style(option) for option in self.pair}
        if len(self.comparison.options) > len(entries):
            entries[f"Other {self.comparison.study.option_noun}s"] = CONTEXT_STYLE
        return entries

    def add_legend(self, panel: Panel, mode: str = "lines") -> None:
        for name, style in self.legend.items():
            panel.add(_trace(name, style) | {"x": [None], "y": [None], "mode": mode}, True)


def _trace(name: str, style: Style) -> Figure:
    return {
        "name": plain(name),
        "line": {"color": style.colour, "dash": style.dash, "width": style.width},
        "marker": {"color": style.colour, "symbol": style.marker, "size": style.size},
    }
