"""Adding a user's option to the comparison on screen."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from mse_core import InputError
from mse_ui.address import Address, check_size, valid_part


def with_option(address: Address, option: Mapping[str, Any]) -> Address:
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
        # The user has not seen the id.
        field = error.field.removeprefix(f"custom.{option_id}.")
        raise InputError(field, error.given, error.allowed) from None
    check_size(comparison)
    return address._replace(comparison=comparison)
