"""Is my estimate precise enough? The expected bias and risk, beside the workshop's guidance."""

from typing import Any

import numpy as np

from mse_core import checks
from mse_core.studies.comparison import Comparison
from mse_core.studies.data_precision.study import BOTH_READINGS
from mse_ui.studies.data_precision import readings
from mse_ui.studies.data_precision.contours import surface
from mse_ui.text.numbers import PERCENT
from mse_ui.views.display import Display, Setting
from mse_ui.views.scene import Scene
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

METRICS = ("ssb_mre", "ofl_mre", "ssb_mare", "overfishing_chance")
# Up to each PSE, after the workshop's proceedings.
GUIDANCE = {
    0.4: "The workshop judged a PSE up to 40% good enough for an assessment.",
    0.6: (
        "The workshop advised care from 40% to 60%: test how much the assessment depends on the "
        "estimate."
    ),
    np.inf: (
        "Above 60% the workshop advised great caution, unless anglers take little of the catch; "
        "pooling areas or years can lower a PSE."
    ),
}


HIGHEST_PERCENTS = {"pse": 500, "share": 100}


def percent(key: str, text: str) -> float:
    """Return a typed percentage, with or without its sign, as a fraction."""
    return checks.number(key, text.strip().removesuffix("%"), 1, HIGHEST_PERCENTS[key]) / 100


def expected(scene: Scene) -> dict[str, dict[str, str]]:
    """By metric and reading: interpolated, and held at the edge beyond what was simulated."""
    pse, share = (percent(key, scene.display.own[key]) for key in HIGHEST_PERCENTS)
    found: dict[str, Any] = {}
    for metric in map(scene.comparison.study.metric, METRICS):
        for group in scene.groups:
            pses, shares, scores = surface(group, metric)
            value = float(np.interp(share, shares, [np.interp(pse, pses, row) for row in scores]))
            found.setdefault(metric.name, {})[group.title] = PERCENT.text(
                round(value, 2), 0, signed=not metric.better
            )
    return found


def table(scene: Scene) -> str:
    headings = [Entry("What to expect"), *(Entry(group.title) for group in scene.groups)]
    rows = [(name, list(map(Entry, each.values()))) for name, each in expected(scene).items()]
    return listings_markup(scene, Listing("", headings, rows))


def answer(scene: Scene) -> list[str]:
    pse, share = (percent(key, scene.display.own[key]) for key in HIGHEST_PERCENTS)
    pses, shares, _ = surface(scene.groups[0], scene.comparison.study.metric(METRICS[0]))
    sentences = [next(text for highest, text in GUIDANCE.items() if pse <= highest)]
    near_pse, near_share = min(max(pse, pses[0]), pses[-1]), min(max(share, shares[0]), shares[-1])
    if (near_pse, near_share) != (pse, share):
        sentences.append(
            f"Your case is beyond those simulated, so the figures are for a PSE of {near_pse:.0%} "
            f"and a share of {near_share:.0%}."
        )
    printed, inflated = next(iter(expected(scene).values())).values()
    return [
        f"With a PSE of {100 * pse:g}%, expect biomass to be off by {printed} if errors in catch "
        f"average out, and by {inflated} if they run high.",
        "The PSE is an estimate's percent standard error.",
        *sentences,
    ]


def own_case(comparison: Comparison, display: Display) -> Comparison:
    every_pse = comparison.changed(options="all", custom={}, baseline=None)
    return every_pse.regrouped(
        ["catch_error"],
        catch_error=BOTH_READINGS,
        rec_share="all",
        life_history=display.own["life"],
    )


CHECK = View(
    "check",
    "Is my estimate precise enough?",
    lambda scene: f"Figures are interpolated between the simulated cases. {readings.WHY}",
    settings=(
        Setting(
            "pse",
            "My PSE (%)",
            lambda _: "50",
            check=lambda _, text: percent("pse", text),
            look="text",
        ),
        Setting(
            "share",
            "Anglers' share (%)",
            lambda _: "60",
            check=lambda _, text: percent("share", text),
            look="text",
        ),
        Setting("life", "Fish", lambda _: "medium", lambda s: s.column("life_history").levels),
    ),
    controls=("metric",),
    above=table,
    figure=readings.figure,
    answer=answer,
    ignores=("focus", "baseline"),
    by_panel=False,
    derive=own_case,
)
