"""What the tools' forms share."""

import math

from mse_core.analysis.bootstrap import scores_of
from mse_core.studies.declarations import Metric
from mse_ui.views.scene import Scene


def starting_values(scene: Scene) -> dict[Metric, float]:
    """For a new limit or target: the baseline's score, to two figures."""
    index = scene.comparison.options.index(scene.comparison.baseline)
    found = {}
    for metric in scene.comparison.study.plotted_metrics:
        score = scores_of(scene.groups[:1], metric)[0, index]
        found[metric] = float(f"{score:.2g}") if math.isfinite(score) else 0.0
    return found
