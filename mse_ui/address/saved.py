"""A whole address as a comparison file: the comparison, its display and its pins."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from mse_core import InputError, checks, comparison_toml
from mse_core.studies.comparison_file import comparison_of
from mse_core.studies.migrations import with_projection_form
from mse_ui.address.pinning import as_pinned, opened
from mse_ui.address.pins import read_pins
from mse_ui.address.query import Address, address_of, parameters, read_address
from mse_ui.views.catalogue import display_of, own_settings
from mse_ui.views.display import from_json, to_json


def address_toml(address: Address) -> str:
    study = address.comparison.study
    usual = display_of(study, {}).values()
    forms = {each.key for each in own_settings(study) if each.look == "form"}
    display = {
        key: from_json(key, value) if key in forms else value
        for key, value in address.display.values().items()
        if value != usual[key]
    }
    pins = [pin._asdict() for pin in address.pins]
    stocks = dict(address.comparison.stocks)
    for pin in address.pins:
        with suppress(InputError):  # one that has gone is named when the file is opened
            stocks |= opened(address, pin).comparison.stocks
    return comparison_toml(address.comparison.changed(stocks=stocks), display=display, pins=pins)


def saved_address(settings: Mapping[str, Any], assume: Mapping[str, Any] = {}) -> Address:
    """`assume` goes into every pinned view too."""
    display = {
        key: value if isinstance(value, str) else to_json(value)
        for key, value in checks.table("display", settings.get("display")).items()
    }
    settings, display = with_projection_form(settings, display)
    comparison, pins = comparison_of(settings), []
    for pin in read_pins(settings.get("pins", [])):
        shown = read_address(comparison.study, parameters(pin.address), dict(comparison.stocks))
        if assume:
            assuming = shown.comparison.changed(assume=shown.comparison.assume | dict(assume))
            pin = pin._replace(address=as_pinned(shown._replace(comparison=assuming)))
        pins.append(pin)
    return address_of(comparison, display, tuple(pins))
