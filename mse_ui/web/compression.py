"""Compressing replies, since a meeting's network is often slow."""

import gzip
from functools import lru_cache

from flask import Flask, Response, request

SMALLEST = 1000  # bytes
LEVEL = 5


@lru_cache(maxsize=64)
def _script(content: bytes) -> bytes:
    """Every visitor fetches the same megabytes of script, so those are compressed once."""
    return gzip.compress(content, LEVEL)


def compress(server: Flask) -> None:
    @server.after_request
    def squeeze(response: Response) -> Response:
        kind = response.mimetype or ""
        if response.status_code != 200 or not kind.endswith(("javascript", "json", "css", "html")):
            return response
        response.vary.add("Accept-Encoding")
        if request.accept_encodings["gzip"]:
            response.direct_passthrough = False
            if len(content := response.get_data()) >= SMALLEST:
                shared = kind.endswith("javascript")
                response.set_data(_script(content) if shared else gzip.compress(content, LEVEL))
                response.content_encoding = "gzip"
        return response
