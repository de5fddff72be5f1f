"""Two readings: the report's equation for catch errors, and the one that gives its tables."""

from mse_core.studies.data_precision.options import pse_of
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import threshold_text
from mse_ui.views.canvas import Figure, grid, intervals, plain
from mse_ui.views.scene import Scene
from mse_ui.views.styles import COLOURS, DASHES, MARKERS

WHY = (
    "An imprecise estimate is usually a little low and sometimes far too high. As the report "
    "prints its equation, these average out, so the usual estimate is low and the assessment puts "
    "the stock slightly low too. With one sign reversed, estimates run high, by more the larger "
    "the PSE; the assessment then thinks the stock larger than it is, and sets limits too high. "
    "Only that reading comes near the report's tables. It is a candidate explanation, not a "
    "proven one."
)


def figure(scene: Scene) -> Figure:
    study = scene.comparison.study
    metrics = [study.metric(name) for name in dict.fromkeys((scene.display.metric, *study.risks))]
    names, options = (
        [group.title for group in scene.groups],
        sorted(scene.comparison.options, key=pse_of),
    )
    drawn, panels = grid([metric.name for metric in metrics], scene.width, height=260, legend=names)
    for metric, panel in zip(metrics, panels, strict=True):
        scale = scale_of(metric)
        for index, group in enumerate(scene.groups):
            found = [group.estimates(metric)[option.id].scaled(scale.factor) for option in options]
            line = {
                "x": [100 * pse_of(option) for option in options],
                "y": [each.value for each in found],
                "name": plain(group.title),
            }
            look = {
                "line": {"color": COLOURS[1 + 5 * index], "dash": DASHES[index]},
                "marker": {"symbol": MARKERS[index], "size": 9},
            }
            panel.add(
                line
                | look
                | {
                    "mode": "lines+markers",
                    "error_y": intervals(found),
                    "hovertemplate": "PSE %{x}%: %{y:.3r}",
                },
                panel is panels[0],
            )
        panel.axes(
            {"title": "PSE of anglers' catch (%)"},
            {"title": scale.titled(metric.name), "rangemode": "tozero"},
        )
        panel.reference(
            "y",
            scale.factor * (metric.threshold or 0),
            threshold_text(metric) if metric.threshold else "",
        )
    return drawn
