"""The address that a room's phones use, as text and as a QR code."""

import os
import socket

import psutil
import segno

from mse_ui.views.markup import render
from mse_ui.web.messages import Reply, Request

ROOM = "MSE_ROOM_ADDRESS"


def network_addresses() -> list[str]:
    """This machine's, with those of home and office networks first."""
    up = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        each.address
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in up
        and each.family == socket.AF_INET
        and not each.address.startswith(("127.", "169.254."))
    ]
    return sorted(found, key=lambda address: not address.startswith(("192.168.", "10.")))


def room_address() -> str:
    return os.environ.get(ROOM, "")


def invitation(request: Request) -> Reply:
    addresses = {
        "For anglers": f"{room_address().rstrip('/')}/anglers",
        "The whole site": room_address(),
    }
    codes = [
        (name, each, segno.make_qr(each).svg_data_uri(scale=12)) for name, each in addresses.items()
    ]
    return {"dialog": render("room", codes=codes)}
