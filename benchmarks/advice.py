"""This year's tools: a projection, a rebuilding search, the stress tests and anglers' rules."""

import itertools
from urllib.parse import urlencode

from benchmarks.timing import median_seconds, report, seconds
from mse_core import STUDIES, Comparison, run
from mse_core.analysis.stress import USUAL_FUTURES, curve_comparison
from mse_ui.limits.settings import PLAN
from mse_ui.studies.recreational.first_years import figures
from mse_ui.studies.recreational.own_state import AnglerChoice
from mse_ui.views.display import to_json
from mse_ui.web.limits_page import draw

STUDY = STUDIES["control-rules"]


def measure_advice() -> None:
    typed = itertools.count(1)

    def redraw(**values: str) -> None:
        """Each has a new value typed, so that no projection is remembered."""
        assume = to_json({"scale_newest": 0.1 + next(typed) / 1e4})
        search = urlencode({"stock": "atlantic_mackerel", "assume": assume, **values})
        if problem := draw({"search": search, "width": 900})["problem"]:
            raise SystemExit(problem)

    def simulate(comparison: Comparison) -> object:
        return run(comparison, workers=1, use_cache=False)

    responsive = Comparison("recreational", options=["percent_change"])
    times = median_seconds(
        {
            "An angler's step, on one core": lambda: figures(
                AnglerChoice("NJ", size=-1, opens=next(typed))
            ),
            "Rules that respond, 200 futures, on one core": lambda: simulate(responsive),
            "Drawing the catch limits of two rules": lambda: redraw(proposal="alt1"),
            "The same with a rebuilding plan, whose F is sought": lambda: redraw(proposal=PLAN),
        }
    )
    for name, taken in times.items():
        report(name, f"{taken:.2f} s")
    factors = {"stock": "summer_flounder_2025"}
    pair = Comparison(
        STUDY.id, factors=factors, options=["council_2020", "alt1"], replicates=USUAL_FUTURES
    )
    run(pair, use_cache=False)  # loads the kernel
    curves = curve_comparison(pair, pair.options)
    report(
        "Stress tests, two rules at 200 futures",
        f"{seconds(lambda: run(curves, use_cache=False)):.1f} s",
    )
