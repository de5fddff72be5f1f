"""A page's state: as a query string, as pinned views, and as a saved file."""

from mse_ui.address.query import (
    Address,
    address_of,
    check_size,
    defaults_of,
    has_changed,
    parameters,
    read_address,
    search_of,
    valid_part,
    values_of,
)

__all__ = [
    "Address",
    "address_of",
    "check_size",
    "defaults_of",
    "has_changed",
    "parameters",
    "read_address",
    "search_of",
    "valid_part",
    "values_of",
]
