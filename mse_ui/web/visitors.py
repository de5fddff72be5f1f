"""Telling one visitor's browser from another's. There are no accounts."""

import hashlib
import secrets

from flask import Flask, Response, g, request

COOKIE = "mse_visitor"
SECONDS_KEPT = 400 * 24 * 3600  # the most that browsers allow


def _token() -> str:
    if "token" not in g:
        g.token = request.cookies.get(COOKIE) or secrets.token_urlsafe(24)
    return str(g.token)


def visitor() -> str:
    """A hash, so that a stock's file cannot be used to pose as its owner."""
    return hashlib.sha256(_token().encode()).hexdigest()[:32]


def recognise(server: Flask) -> None:
    @server.after_request
    def remember(response: Response) -> Response:
        if response.mimetype == "text/html" or ("token" in g and COOKIE not in request.cookies):
            response.set_cookie(
                COOKIE,
                _token(),
                SECONDS_KEPT,
                httponly=True,
                samesite="Lax",
                secure=request.is_secure,
            )
        return response
