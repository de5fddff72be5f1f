"""Serving the dashboard."""

import logging
import os
import sys
import threading
import webbrowser

import waitress

from mse_core import InputError
from mse_core.runs.cluster import connect
from mse_ui.web import jobs
from mse_ui.web.app import create_app

THREADS = 8
HEAD_START_SECONDS = 5  # for a first page, before compiling takes a core


def serve(host: str, port: int, open_browser: bool, scheduler: str | None) -> None:
    if scheduler is not None:
        with connect(scheduler):
            os.environ[jobs.SCHEDULER_VARIABLE] = scheduler
    # A page load queues a few requests for a moment, which is no cause for a warning.
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    app = create_app()
    try:
        server = waitress.create_server(app.server, host=host, port=port, threads=THREADS)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "no such host"
        allowed = f"an address of this machine and a free port ({cause})"
        raise InputError("host and port", f"{host}:{port}", allowed) from None
    port = getattr(server, "effective_port", port)
    name = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    link = f"http://[{name}]:{port}/" if ":" in name else f"http://{name}:{port}/"
    print(f"MSE Explorer is at {link} (Ctrl+C stops it)", file=sys.stderr, flush=True)
    compiling = threading.Timer(HEAD_START_SECONDS, jobs.models_ready)
    compiling.daemon = True
    compiling.start()
    if open_browser:
        threading.Thread(target=webbrowser.open, args=(link,), daemon=True).start()
    server.run()
