"""Serving the dashboard."""

import ctypes
import errno
import logging
import os
import socket
import sys
import threading
import time
import webbrowser
from contextlib import suppress
from typing import Any

import waitress

from mse_core import STUDIES, InputError
from mse_core.runs.cluster import connect
from mse_ui.views.catalogue import opening_search
from mse_ui.web import anglers_page, guards, invitation
from mse_ui.web.app import create_app
from mse_ui.web.drawing import draw
from mse_ui.web.requests import LARGEST_UPLOAD
from mse_ui.web.runs import callback as runs

# Each page that waits for a run holds a thread, and a phone holds up to six connections open.
THREADS = 64
CONNECTIONS = 500
HEAD_START_SECONDS = 5  # in which models that are already compiled are loaded
# A thread that has called NumPy waits this long for a busy one to let it go on. At Python's usual
# 5 ms, one heavy drawing makes everyone else's requests ten times slower.
SWITCH_SECONDS = 0.0002
M_ARENA_MAX = -8  # as in glibc's malloc.h
LOOPBACK = ("127.0.0.1", "::1", "localhost")


class _Later:
    """The app shows the room's address, which is known only once the port is open."""

    answer: Any

    def __call__(self, *request: Any) -> Any:
        return self.answer(*request)


def warm_up() -> None:
    """Say what the server waits for, and then make ready what a room will ask for all at once."""
    queue = runs.queue()
    time.sleep(HEAD_START_SECONDS)
    if not queue.ready:
        _say(
            "Preparing the models. Finished results can be seen meanwhile, and new ones will wait."
        )
    while not queue.ready:
        time.sleep(0.2)
    for study in STUDIES.values():
        draw(study, opening_search(study, ""), "", 960)
    anglers_page.warm_up()
    _say("The models are ready.")


def _say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def share_memory_pools() -> None:
    """glibc gives each thread a pool of its own, whose free memory no other thread can use."""
    if sys.platform == "linux":
        with suppress(OSError, AttributeError):  # another C library
            ctypes.CDLL(None).mallopt(M_ARENA_MAX, 1)


def allow_open_files(wanted: int) -> None:
    """A Mac starts with a limit of 256, which forty phones can use up."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 <= soft < wanted:
            with suppress(OSError, ValueError):
                raised = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
                resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))


def check_port_is_free(host: str, port: int) -> None:
    """On Windows, Waitress would share a port with another server, and say nothing."""
    for family, *_, address in socket.getaddrinfo(host, port, type=socket.SOCK_STREAM):
        try:
            socket.create_server(address, family=family).close()
        except OSError as error:
            if error.errno in (errno.EADDRINUSE, errno.EACCES):
                raise OSError(error.errno, "that port is in use or reserved") from None


def serve(host: str, port: int, open_browser: bool, scheduler: str | None) -> None:
    if scheduler is not None:
        with connect(scheduler):
            os.environ[runs.SCHEDULER_VARIABLE] = scheduler
    # A page load queues a few requests for a moment, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    path, application = f"{guards.prefix()}/".removeprefix("/"), _Later()
    sys.setswitchinterval(SWITCH_SECONDS)
    share_memory_pools()
    allow_open_files(8 * CONNECTIONS)  # a connection may also hold buffers on disk
    try:
        check_port_is_free(host, port)
        server = waitress.create_server(
            application,
            host=host,
            port=port,
            threads=THREADS,
            connection_limit=CONNECTIONS,
            asyncore_use_poll=True,
            max_request_body_size=LARGEST_UPLOAD,
        )
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "no such host"
        allowed = f"an address of this machine and a free port ({cause})"
        raise InputError("host and port", f"{host}:{port}", allowed) from None
    port = getattr(server, "effective_port", port)
    name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    link = f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
    hosts = invitation.network_addresses() if host in ("0.0.0.0", "::") else [host]
    for_room = [f"http://{each}:{port}/{path}" for each in hosts if each not in LOOPBACK]
    if for_room:
        os.environ.setdefault(invitation.ROOM, for_room[0])
    runs.queue()  # its workers start while the app is made
    application.answer, link = create_app().server, link + path
    _say(f"MSE Explorer is at {link} (Ctrl+C stops it)")
    if host not in LOOPBACK:
        where = " or ".join(for_room) or "none, since this machine is on no network"
        _say(f"The address for the room: {where}")
    threading.Thread(target=warm_up, daemon=True).start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    server.run()
