"""Model fits: the conditioned operating models, beside the data."""

import numpy as np

from mse_core.bluefin.inputs import (
    AREAS,
    FIRST_YEAR,
    FITTED_YEARS,
    fit_name,
    indices,
    past_indices,
    read_inputs,
)
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK, SEA, tint
from mse_ui.views.view import View

NAMES = ("Data", "A fitted model")


def figure(scene: Scene) -> Figure:
    from mse_core.bluefin.conditioning import assessed_years, signals, spawners_by_area
    from mse_core.bluefin.operating_model import fitted_past

    fits = dict.fromkeys(
        fit_name(s["recruitment"], s["biology"], s["scale"]) for s in scene.comparison.scenarios
    )
    pasts = [fitted_past(*name.split())[1] for name in fits]
    observed, predicted = past_indices("2021", FITTED_YEARS), np.array(list(map(signals, pasts)))
    predicted *= np.exp(np.nanmean(np.log(observed / predicted), axis=1, keepdims=True))
    spawners, shown = np.array(list(map(spawners_by_area, pasts))), {}
    for side, area in enumerate(AREAS):
        assessed = np.full(FITTED_YEARS, np.nan)
        assessed[assessed_years(area)] = read_inputs("observed")["assessed"][area]["biomass"]
        shown[f"Spawners in the {area.title()} (kt)"] = (
            assessed / 1e3,
            spawners[..., side] / 1e3,
            0,
        )
    for column, index in enumerate(indices().values()):
        if "sigma_in_fit" in index:
            shown[index["name"]] = (
                observed[:, column],
                predicted[..., column],
                index["first_year"] - FIRST_YEAR,
            )
    drawn, panels = grid(list(shown), scene.width, height=120, narrowest=290, left=50, legend=NAMES)
    for (data, lines, start), panel in zip(shown.values(), panels, strict=True):
        first, x = panel is panels[0], {"x0": FIRST_YEAR + start}
        look = {
            "mode": "lines",
            "line": {"color": tint(SEA, 0.4), "width": 1.2},
            "hoverinfo": "skip",
        }
        for number, line in enumerate(lines):
            panel.add(
                x | look | {"y": series(line[start:]), "name": NAMES[1]}, first and not number
            )
        dots = {"mode": "markers", "marker": {"color": INK, "size": 5}, "name": NAMES[0]}
        panel.add(x | dots | {"y": series(data[start:])}, first)
        panel.axes({"tickformat": "d"}, {"rangemode": "tozero"})
    return drawn


def guide(scene: Scene) -> str:
    return (
        "The first two panels' dots are ICCAT's 2017 assessment. Only its trend is fitted, since "
        "each model is held to the size of ICCAT's matching model in 2016. The other dots are "
        "ICCAT's indices, as issued in 2021."
    )


def answer(scene: Scene) -> list[str]:
    return [
        "Each operating model is fitted to the real catches and indices up to 2019.",
        "Its stock sizes and past recruitment are calibrated to ICCAT's operating models.",
    ]


MODEL_FITS = View(
    "model-fits",
    "Model fits",
    guide,
    figure=figure,
    answer=answer,
    ignores=("focus", "baseline"),
    simulated=False,
    by_panel=False,
)
