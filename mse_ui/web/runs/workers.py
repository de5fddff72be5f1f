"""Importing this compiles or loads every model, so that jobs forked afterwards start at once."""

import gc
from contextlib import suppress

import mse_ui.cli.main  # a job imports the server's main script again
import mse_ui.web.app  # noqa: F401
from mse_core import STUDIES, Comparison

for study in STUDIES.values():
    # A job meets the same failure, and reports it on the page.
    with suppress(Exception):
        first = Comparison(study.id)
        study.simulate(first.scenarios[0], [first.baseline.definition], first.seed, range(2))
        study.prepare()

# Otherwise a job's first collection would touch, and so copy, all of this memory.
gc.freeze()
