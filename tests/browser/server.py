"""The real server in a process of its own, and a browser to drive it."""

import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil

from tests.support import ROOT, wait_until

BROWSERS = ("chromium", "chromium-browser", "google-chrome")


@contextmanager
def serving(home, *flags, root=ROOT, **variables):
    """Yields the server's address and its process."""
    log = home / "server.log"
    with log.open("w") as errors:
        process = psutil.Popen(
            [sys.executable, "app.py", "--port", "0", "--no-browser", *flags],
            cwd=root,
            env=os.environ | {"MSE_HOME": str(home)} | variables,
            stdout=subprocess.DEVNULL,
            stderr=errors,
        )
    try:
        yield wait_until(lambda: re.search(r"(http://\S+)/ ", log.read_text()))[1], process
    finally:
        kill(process)


def kill(process):
    with suppress(psutil.NoSuchProcess):
        for each in [process, *process.children(recursive=True)]:
            with suppress(psutil.NoSuchProcess):
                each.kill()
    process.wait()


def launch(playwright):
    return playwright.chromium.launch(
        executable_path=next(filter(None, map(shutil.which, BROWSERS)), None)
    )
