"""Dialogs, and the changes to an address that need the server. Each answers with what to show."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from itertools import count
from typing import Any

from mse_core import InputError, checks
from mse_core.analysis.search.winners import known_winners
from mse_ui.address import Address, check_size, valid_part
from mse_ui.address.pinning import as_pinned, link_to, place_among_pins
from mse_ui.address.pins import LONGEST_NOTE, Pin, read_pins
from mse_ui.briefing.sections import usual_title
from mse_ui.text.sentences import scope_of
from mse_ui.views.catalogue import presentation_of
from mse_ui.views.editor import Form
from mse_ui.views.markup import render
from mse_ui.views.tools.search import question_of
from mse_ui.web.messages import Reply


def with_option(address: Address, option: Mapping[str, Any]) -> Address:
    """Return the address with the user's option added, and in focus."""
    comparison, settings = address.comparison, address.comparison.settings()
    # A pin may still hold an option that has been removed.
    pinned = (valid_part(comparison.study, pin.address).comparison for pin in address.pins)
    taken = {each.id for owner in (comparison, *pinned) for each in owner.custom}
    option_id = next(f"own{number}" for number in count(1) if f"own{number}" not in taken)
    try:
        comparison = comparison.changed(
            custom=settings["custom"] | {option_id: option},
            options=[*settings["options"], option_id],
        )
    except InputError as error:
        raise error.named(f"The {error.field.removeprefix(f'custom.{option_id}.')}") from None
    check_size(comparison)
    return Address(comparison, replace(address.display, focus=option_id), address.pins)


def editor(
    address: Address, pressed: str, value: Any, link_with: Callable[[Any], str] | None = None
) -> Reply:
    """Redraw the study's editor from what its fields hold, or add the option that they define.

    `link_with` gives the address with that option, on a page that is not the study's.
    """
    study = address.comparison.study
    if (own := presentation_of(study).editor) is None:
        raise InputError("study", study.id, "one that has an editor")
    texts = {key: str(text) for key, text in checks.table("form", value).items()}
    values, settings, problem = own.draft(address.comparison, address.display, Form(texts, pressed))
    if pressed == "add" and settings:
        try:
            link = link_with(settings) if link_with else with_option(address, settings).link
            return {"link": link, "run": True}
        except InputError as error:
            problem = str(error)
    elif pressed == "add":
        problem = problem or "Nothing was added: correct the marked value first."
    return {"dialog": render(own.template, heading=own.button, problem=problem, **values)}


def add_found(address: Address, detail: str, value: Any) -> Reply:
    winners = known_winners(question_of(address.comparison, address.display))
    for option in winners.comparison.options if winners else ():
        if option.id == detail:
            added = with_option(address, {"name": option.name, **option.definition.settings()})
            return {"link": added.link}
    raise InputError("the option to add", detail, "one that this search found; search again")


def pins(address: Address, detail: str = "", value: Any = None) -> Reply:
    listed = []
    for number, pin in enumerate(address.pins, 1):
        shown = valid_part(address.comparison.study, pin.address)
        scope = scope_of(shown.comparison) if shown.view.simulated else ""
        about = {"name": shown.view.name, "scope": scope, "link": link_to(address, pin)}
        listed.append(about | {"number": number, "note": pin.note})
    titles = {"title": address.display.title, "usual_title": usual_title(address)}
    pinned = place_among_pins(address) is not None
    return {"dialog": render("pins", pins=listed, pinned=pinned, longest=LONGEST_NOTE, **titles)}


def _with_pins(address: Address, changed: list[Pin]) -> Reply:
    address = address._replace(pins=read_pins([each._asdict() for each in changed]))
    return pins(address) | {"link": address.link}


def _index(address: Address, detail: str, lowest: int = 0) -> int:
    return checks.whole_number("pin", detail, 0, lowest, len(address.pins) - 1)


def pin(address: Address, detail: str, value: Any) -> Reply:
    added = Pin(checks.table("pin", value).get("note", ""), as_pinned(address))
    return _with_pins(address, [*address.pins, added])


def unpin(address: Address, detail: str, value: Any) -> Reply:
    index = _index(address, detail)
    return _with_pins(address, [*address.pins[:index], *address.pins[index + 1 :]])


def note(address: Address, detail: str, value: Any) -> Reply:
    changed, index = list(address.pins), _index(address, detail)
    changed[index] = changed[index]._replace(note=value)
    return _with_pins(address, changed)


def retitle(address: Address, detail: str, value: Any) -> Reply:
    display = replace(address.display, title=checks.line("The title", value, 120, shortest=0))
    return _with_pins(address._replace(display=display), list(address.pins))


def raise_pin(address: Address, detail: str, value: Any) -> Reply:
    changed, index = list(address.pins), _index(address, detail, lowest=1)
    changed.insert(index - 1, changed.pop(index))
    return _with_pins(address, changed)


def step(address: Address, detail: str, value: Any) -> Reply:
    """Go to the next pin or the one before. A step of 0 goes to the first."""
    by, here = checks.whole_number("step", detail, 0, -1, 1), place_among_pins(address)
    if here is None and value is not None:  # a slide's own controls have been changed
        here = checks.whole_number("slide", value, 1, 1, len(address.pins)) - 1
    index = here + by if by and here is not None else 0
    return {"link": link_to(address, address.pins[index])} if 0 <= index < len(address.pins) else {}


EDITS: dict[str, Callable[[Address, str, Any], Reply]] = {
    "editor": editor,
    "add-found": add_found,
    "pins": pins,
    "pin": pin,
    "unpin": unpin,
    "note": note,
    "title": retitle,
    "raise": raise_pin,
    "step": step,
}
