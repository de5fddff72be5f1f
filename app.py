"""The dashboard. `python app.py` serves it, and `app:server` is its WSGI entry."""

import sys

from mse_ui.cli.main import run_command
from mse_ui.web.app import create_app

if __name__ == "__main__":
    sys.exit(run_command(["serve", *sys.argv[1:]]))
elif __name__ != "__mp_main__":  # a job imports the main script under this name
    app = create_app()
    server = app.server
