"""An editor: a dialog in which a user defines an option. The server redraws it on every change."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import count
from typing import Any, NamedTuple

from mse_core import InputError
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option
from mse_ui.views.display import Display


class EditorField(NamedTuple):
    """One control, as the template's `field` macro draws it."""

    name: str
    label: str
    text: str
    blank: str = ""  # what leaving it empty means
    choices: Mapping[str, str] | None = None  # id to label, for a menu
    understood: str = ""  # the value as it was read, if that is not what was typed
    problem: str = ""
    numeric: bool = False


@dataclass
class Form:
    """What the dialog holds. An editor reads its fields through this, which notes any mistakes."""

    texts: dict[str, str]
    pressed: str = ""  # the button that was pressed, if any
    problems: list[str] = field(default_factory=list)

    def menu(self, name: str, label: str, choices: Mapping[str, str], default: str) -> EditorField:
        text = self.texts.get(name, "")
        return EditorField(name, label, text if text in choices else default, choices=choices)

    def start(self, options: Iterable[Option], default: Option) -> tuple[EditorField, Option, bool]:
        """Return the "Start from" menu, its option, and whether that has just been chosen."""
        by_id = {option.id: option for option in options}
        menu = self.menu("start", "Start from", {k: o.name for k, o in by_id.items()}, default.id)
        return menu, by_id[menu.text], self.texts.get("loaded") != menu.text

    def name(self, comparison: Comparison, stem: str) -> EditorField:
        taken = {option.name for option in comparison.known_options}
        free = next(name for number in count(1) if (name := f"{stem} {number}") not in taken)
        return EditorField("name", "Name", self.texts.get("name", free))

    def number(
        self,
        name: str,
        label: str,
        read: Callable[[str], float],
        blank: str = "",
        show: Callable[[float], str] = "{:g}".format,
    ) -> tuple[EditorField, float | None]:
        """Return the field, and its value unless it is refused or may be, and is, left empty."""
        text = self.texts.get(name, "")
        found = EditorField(name, label, text, blank, numeric=True)
        if blank and not text.strip():
            return found, None
        try:
            value = read(text)
        except InputError as error:
            self.problems.append(problem := str(error.named(label)))
            return found._replace(problem=problem), None
        with suppress(ValueError):
            if float(text) == float(show(value).removesuffix("%")):
                return found, value
        return found._replace(understood="" if show(value) == text else show(value)), value


class DraftOption(NamedTuple):
    values: Mapping[str, Any]  # for the template, with the fields `start` and `name`
    settings: Mapping[str, Any] | None  # the option as in a file, or None while it has a mistake
    problem: str = ""  # one that belongs to no field


@dataclass(frozen=True)
class Editor:
    button: str
    template: str  # it extends editor.html
    draft: Callable[[Comparison, Display, Form], DraftOption]


def usual_start(comparison: Comparison, display: Display) -> Option:
    """Return the user's own option if it is in focus, and otherwise the baseline."""
    focus = display.focused(comparison)
    return focus if focus in comparison.custom else comparison.baseline
