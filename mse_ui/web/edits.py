"""Dialogs, and the changes to an address that need the server. Each answers with what to show."""

from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import Any

from mse_core import InputError, checks
from mse_core.analysis.search.winners import known_winners
from mse_core.studies.bluefin.options import Procedure, procedure_of
from mse_core.studies.rules.p_star import MOST_POINTS, SHAPES, PStarRule
from mse_ui.address import Address, valid_part
from mse_ui.address.pinning import as_pinned, link_to, place_among_pins
from mse_ui.address.pins import LONGEST_NOTE, Pin, read_pins
from mse_ui.text.sentences import scope_of
from mse_ui.views.markup import render
from mse_ui.views.tools.search import question_of
from mse_ui.web.custom import with_option
from mse_ui.web.messages import Reply


def designer(address: Address, detail: str, value: Any) -> Reply:
    comparison = address.comparison
    options = [each for each in comparison.known_options if isinstance(each.definition, PStarRule)]
    names = (f"My rule {number}" for number in count(1))
    markup = render(
        "designer",
        options=options,
        rules={option.id: option.definition.settings() for option in options},
        start=comparison.custom[-1] if comparison.custom else comparison.baseline,
        name=next(name for name in names if name not in [option.name for option in options]),
        shapes=SHAPES,
        most_points=MOST_POINTS,
    )
    return {"dialog": markup}


def procedure(address: Address, detail: str, value: Any) -> Reply:
    """The editor of a management procedure, starting from the option named by `value`."""
    comparison = address.comparison
    options = {o.id: o for o in comparison.known_options if isinstance(o.definition, Procedure)}
    start = options[checks.choice("start", value or comparison.baseline.id, options)]
    own = procedure_of(start)
    names = (f"{own.procedure_type.name}, changed {number}".removesuffix(" 1") for number in count(1))
    markup = render(
        "bluefin/procedure",
        options=options.values(),
        start=start,
        own=own,
        usual=own.values(comparison.factors["tuning"][0]),
        name=next(name for name in names if name not in [o.name for o in options.values()]),
    )
    return {"dialog": markup}


def add_procedure(address: Address, detail: str, value: Any) -> Reply:
    typed = {key: text for key, text in checks.table("procedure", value).items() if text != ""}
    for key in typed.keys() - {"name", "procedure", "cycle"}:
        with suppress(TypeError, ValueError):  # the procedure's own check says what is allowed
            typed[key] = float(typed[key])
    return add_option(address, detail, typed)


def add_option(address: Address, detail: str, value: Any) -> Reply:
    return {"link": with_option(address, checks.table("option", value)).link, "run": True}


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
        about = {
            "name": shown.view.name,
            "scope": scope_of(shown.comparison) * shown.view.simulated,
        }
        listed.append(about | {"number": number, "note": pin.note, "link": link_to(address, pin)})
    pinned = place_among_pins(address) is not None
    return {"dialog": render("pins", pins=listed, pinned=pinned, longest=LONGEST_NOTE)}


def _with_pins(address: Address, changed: list[Pin]) -> Reply:
    address = address._replace(pins=read_pins([each._asdict() for each in changed]))
    return pins(address) | {"link": address.link}


def _index(address: Address, detail: str, lowest: int = 0) -> int:
    return checks.whole_number("pin", detail, 0, lowest, len(address.pins) - 1)


def pin(address: Address, detail: str, value: Any) -> Reply:
    return _with_pins(
        address,
        [*address.pins, Pin(checks.table("pin", value).get("note", ""), as_pinned(address))],
    )


def unpin(address: Address, detail: str, value: Any) -> Reply:
    index = _index(address, detail)
    return _with_pins(address, [*address.pins[:index], *address.pins[index + 1 :]])


def note(address: Address, detail: str, value: Any) -> Reply:
    changed, index = list(address.pins), _index(address, detail)
    changed[index] = changed[index]._replace(note=value)
    return _with_pins(address, changed)


def raise_pin(address: Address, detail: str, value: Any) -> Reply:
    changed, index = list(address.pins), _index(address, detail, lowest=1)
    changed.insert(index - 1, changed.pop(index))
    return _with_pins(address, changed)


def step(address: Address, detail: str, value: Any) -> Reply:
    """To the next pin or the one before; from an unpinned view, to the first."""
    here = place_among_pins(address)
    index = 0 if here is None else here + checks.whole_number("step", detail, 0, -1, 1)
    moves = index != here and 0 <= index < len(address.pins)
    return {"link": link_to(address, address.pins[index])} if moves else {}


EDITS: dict[str, Callable[[Address, str, Any], Reply]] = {
    "designer": designer,
    "procedure": procedure,
    "add-procedure": add_procedure,
    "add-option": add_option,
    "add-found": add_found,
    "pins": pins,
    "pin": pin,
    "unpin": unpin,
    "note": note,
    "raise": raise_pin,
    "step": step,
}
