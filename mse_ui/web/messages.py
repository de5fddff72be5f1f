"""What passes between the page's script and the server, as JSON."""

from collections.abc import Mapping
from typing import Any

from mse_core.studies.catalogue import find_study
from mse_ui.address import Address, parameters, read_address

Request = Mapping[str, Any]
Reply = dict[str, Any]


def address_in(request: Request) -> Address:
    return read_address(find_study(request.get("study")), parameters(str(request.get("search"))))
