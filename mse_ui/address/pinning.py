"""Pinning the view at an address, and going back to one that was pinned."""

from contextlib import suppress
from dataclasses import replace

from mse_core import InputError
from mse_ui.address.pins import Pin, packed
from mse_ui.address.query import Address, has_changed, parameters, read_address, search_of
from mse_ui.views.catalogue import display_of, own_settings
from mse_ui.views.display import from_json

LEGIBLE = ',:"[]{}<>='  # left unescaped, since a pin is printed in the briefing


def as_pinned(address: Address) -> str:
    """Return its query string, without pins or the settings of other views."""
    values = address.display.values() | {"focus": address.display.focused(address.comparison).id}
    kept = {
        key: values[key]
        for key in ("view", "units", "sort", "focus", "statistics", *address.view.keys)
        if key in values
    }
    return search_of(
        Address(address.comparison, display_of(address.comparison.study, kept)), LEGIBLE
    )


def opened(address: Address, pin: Pin) -> Address:
    """Return the pin's view. The page keeps its pins, its own options and its tools' settings."""
    study = address.comparison.study
    pinned = read_address(study, parameters(pin.address), dict(address.comparison.stocks))
    comparison = pinned.comparison
    with suppress(InputError):  # as when a name has since been given to another option
        custom = address.comparison.settings()["custom"] | comparison.settings()["custom"]
        comparison = comparison.changed(custom=custom)
    others = (each.key for each in own_settings(study) if each not in pinned.view.settings)
    own = {**pinned.display.own, **{key: address.display.own[key] for key in others}}
    return Address(
        comparison, replace(pinned.display, own=own, title=address.display.title), address.pins
    )


def link_to(address: Address, pin: Pin) -> str:
    """A pin that is faulty, or of another model or stock, opens as it is, so the page says so."""
    study = address.comparison.study
    with suppress(InputError):
        if not has_changed((shown := opened(address, pin)).comparison, parameters(pin.address)):
            return shown.link
    return f"/{study.id}?{pin.address.removeprefix('?')}&pins={packed(address.pins)}"


def _identity(address: Address) -> dict[str, object]:
    """Forms are compared as values, since a saved file may put their keys in another order."""
    forms = {each.key for each in address.view.settings if each.look == "form"}
    given = parameters(as_pinned(address))
    return {key: from_json(key, text) if key in forms else text for key, text in given.items()}


def place_among_pins(address: Address) -> int | None:
    here = _identity(address) if address.pins else None
    for index, pin in enumerate(address.pins):
        with suppress(InputError):
            if _identity(opened(address, pin)) == here:
                return index
    return None
