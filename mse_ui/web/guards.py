"""Who may ask the server what. Its settings are variables, so that any WSGI server can set them."""

import hashlib
import hmac
import ipaddress
import os
import re
import socket
import time
from collections import deque
from collections.abc import Sequence
from contextlib import suppress
from urllib.parse import quote, urlencode, urlsplit

from flask import Flask, Response, make_response, redirect, request

from mse_core import InputError, ProductError
from mse_ui.views.markup import render

ACCESS_CODE = "MSE_ACCESS_CODE"
READ_ONLY = "MSE_READ_ONLY"
PREFIX = "MSE_PREFIX"
HOSTS = "MSE_HOSTS"
PASS_COOKIE = "mse_pass"
WRONG_CODES_A_MINUTE = 60
POLICY = (
    "default-src 'self'; script-src 'self' {}; style-src 'self' 'unsafe-inline'; "
    "img-src 'self' data: blob:; object-src 'none'; base-uri 'none'; form-action 'self'; "
    "frame-ancestors 'none'"
)
HEADERS = {
    "X-Content-Type-Options": "nosniff",
    "X-Frame-Options": "DENY",
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
}


def prefix() -> str:
    """Empty, or a path such as /mse."""
    given = os.environ.get(PREFIX, "").strip("/")
    if not re.fullmatch(r"[A-Za-z0-9_/-]*", given):
        raise InputError("prefix", given, "a path of letters, digits, _ and -, such as /mse")
    return f"/{given}" if given else ""


def access_code() -> str:
    return os.environ.get(ACCESS_CODE, "")


def read_only() -> bool:
    return os.environ.get(READ_ONLY, "") not in ("", "0")


def refuse_if_read_only() -> None:
    if read_only():
        raise ProductError(
            "This server is read-only: it shows finished results, and changes nothing."
        )


def _known_host() -> bool:
    """Another site could point its own name at this machine, and so pass for the same origin."""
    name, own = urlsplit(f"//{request.host}").hostname or "", socket.gethostname().lower()
    with suppress(ValueError):
        return bool(ipaddress.ip_address(name))
    listed = os.environ.get(HOSTS, "").lower().replace(",", " ").split()
    return name in ("localhost", own, f"{own}.local", *listed)


def _from_another_site() -> bool:
    origin, site = request.headers.get("Origin"), request.headers.get("Sec-Fetch-Site")
    if origin is not None and origin.partition("://")[2] != request.host:
        return True
    # Following a link from elsewhere is how a shared address is opened.
    followed = request.method == "GET" and request.headers.get("Sec-Fetch-Dest") == "document"
    return site in ("cross-site", "same-site") and not followed


def _refusal(text: str, status: int = 403) -> Response:
    return Response(text, status, mimetype="text/plain")


def _without_code() -> Response:
    query = urlencode([pair for pair in request.args.items(True) if pair[0] != "code"], safe=",")
    path = "/" + quote(request.path.lstrip("/\\"))
    return make_response(redirect(f"{path}?{query}" if query else path, 303))


def guard(server: Flask, script_hashes: Sequence[str]) -> None:
    code, wrong = access_code(), deque[float](maxlen=WRONG_CODES_A_MINUTE)
    passed = hashlib.sha256(f"mse {code}".encode()).hexdigest()

    def ask_for_code() -> Response:
        if len(wrong) == wrong.maxlen and time.monotonic() - wrong[0] < 60:
            return _refusal("There have been too many wrong codes. Try again in a minute.", 429)
        # A QR code has it in the address. Phones add capitals, so case does not count.
        given = request.form.get("code", request.args.get("code"))
        typed, wanted = ((text or "").strip().casefold().encode() for text in (given, code))
        if given is None or not hmac.compare_digest(typed, wanted):
            if given is not None:
                wrong.append(time.monotonic())
            return make_response(render("access", wrong=given is not None), 401)
        response = _without_code()
        response.set_cookie(
            PASS_COOKIE, passed, httponly=True, samesite="Lax", secure=request.is_secure
        )
        return response

    @server.before_request
    def check() -> Response | None:
        if not _known_host():
            return _refusal(f"This server does not answer to that name. Add it to {HOSTS}.")
        if _from_another_site():
            return _refusal("Requests from another website's page are refused.")
        held = request.cookies.get(PASS_COOKIE, "").encode()
        if code and request.endpoint != "health" and not hmac.compare_digest(held, passed.encode()):
            return ask_for_code()
        return _without_code() if "code" in request.args and request.method == "GET" else None

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(HEADERS)
        response.headers["Content-Security-Policy"] = POLICY.format(" ".join(script_hashes))
        return response
