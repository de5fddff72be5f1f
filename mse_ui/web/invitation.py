"""The address that a room's phones use, as text and as a QR code."""

import os
import socket
from urllib.parse import urlencode

import psutil
import segno
from flask import request

from mse_ui.views.markup import render
from mse_ui.web.guards import access_code, prefix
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


def qr_code(path: str, **query: str) -> tuple[str, str]:
    """Return the address that phones can reach, and a QR code of it that has the access code."""
    address = (room_address() or f"{request.host_url}{prefix()[1:]}").rstrip("/") + path
    code = {"code": access_code()} if access_code() else {}
    plain, whole = (f"{address}?{urlencode(each)}".rstrip("?") for each in (query, query | code))
    return plain, segno.make_qr(whole).svg_data_uri(scale=12, border=2)


def invitation(_: Request) -> Reply:
    codes = {"For anglers": qr_code("/anglers"), "The whole site": qr_code("/")}
    return {"dialog": render("invitation", codes=codes, access_code=access_code())}
