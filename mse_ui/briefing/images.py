"""Figures as PNG, for the command line. The page has the visitor's browser draw them instead."""

import asyncio
import logging
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor

import kaleido
from kaleido import errors

from mse_ui.views.canvas import Figure

SCALE = 2
NO_BROWSER = (
    "mse: The figures are left out, since drawing them needs Chrome, Chromium or Edge, and none "
    "{}. Install one, set BROWSER_PATH to it, or download the file from the dashboard."
)


def images_of(figures: Sequence[Figure]) -> list[bytes] | None:
    """Return None, and say why, if there is no browser to draw them."""

    async def draw() -> list[bytes]:
        # MathJax would be fetched from the web.
        async with kaleido.Kaleido(mathjax=False) as browser:
            return [
                await browser.calc_fig(each, {"format": "png", "scale": SCALE}) for each in figures
            ]

    if not figures:
        return []
    logging.getLogger("choreographer").setLevel(logging.CRITICAL)
    try:
        # The caller's thread may be running an event loop already, as a notebook's is.
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(asyncio.run, draw()).result()
    except errors.ChromeNotFoundError:
        print(NO_BROWSER.format("was found"), file=sys.stderr)
    except (errors.BrowserFailedError, errors.BrowserClosedError, OSError):
        print(NO_BROWSER.format("would start"), file=sys.stderr)
    return None
