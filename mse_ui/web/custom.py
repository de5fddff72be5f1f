"""Adding a user's option to the comparison on screen."""

from collections.abc import Mapping
from itertools import count
from typing import Any

from mse_core import Comparison, InputError
from mse_core.studies.catalogue import find_study
from mse_ui.web.address import Address, check_size, salvage, search_of


def link_with_option(request: Mapping[str, Any], option: Mapping[str, Any]) -> str:
    study = find_study(request["study"])
    comparison, display = salvage(study, request["search"])
    settings = comparison.settings()
    names = (f"own{number}" for number in count(1))
    option_id = next(name for name in names if name not in settings["custom"])
    settings["custom"][option_id] = option
    settings["options"].append(option_id)
    try:
        comparison = Comparison.from_settings(settings)
    except InputError as error:
        # The user has not seen the id.
        field = error.field.removeprefix(f"custom.{option_id}.")
        raise InputError(field, error.given, error.allowed) from None
    check_size(comparison)
    return f"/{study.id}{search_of(Address(comparison, display))}"
