"""Rebuilding: the shortest and longest times allowed, and the F that rebuilds by a chosen year."""

from typing import TYPE_CHECKING, NamedTuple
from urllib.parse import quote

import numpy as np

from mse_core import InputError
from mse_core.studies.rules.rebuilding import plan_before
from mse_ui.studies.control_rules import projecting
from mse_ui.studies.control_rules.rules import rule_of
from mse_ui.studies.control_rules.specifications import weight_writer
from mse_ui.text.numbers import PERCENT, scale_of
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import to_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.styles import FOCUS, MUTED, tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection
    from mse_core.projections.rebuilding import RebuildingTimes


class RebuildingPlan(NamedTuple):
    f: float | None  # None if not even a closure rebuilds in time
    times: "RebuildingTimes"
    projection: "Projection"
    unfished: "Projection"


def plan_of(scene: Scene) -> RebuildingPlan:
    from mse_core.projections import rebuilding
    from mse_core.projections.projection import at_fixed_f

    if "plan" not in scene.memo:
        given = projecting.asked(scene)
        basis, years = (
            (given.start, given.assumed, given.catches),
            given.by - given.start.first_year + 1,
        )
        try:
            f = rebuilding.rebuilding_f(*basis, given.by, given.chance)
        except InputError:
            f = None
        times = rebuilding.rebuilding_times(*basis, given.stock.biology.first_age)
        planned, unfished = (at_fixed_f(*basis, years, rate, 1.0) for rate in (f or 0.0, 0.0))
        scene.memo["plan"] = RebuildingPlan(f, times, planned, unfished)
    plan: RebuildingPlan = scene.memo["plan"]
    return plan


def answer(scene: Scene) -> list[str]:
    from mse_core.analysis.projecting import rebuilding_note, times_note

    plan, given = plan_of(scene), projecting.asked(scene)
    if plan.f is None:
        chance = PERCENT.text(plan.unfished.p_above_target[-1], 0)
        finding = (
            f"Even with no fishing, the chance of being rebuilt by {given.by} is only {chance}."
        )
    else:
        finding = rebuilding_note(given.start, plan.f, given.by, given.chance)
    return [f"{given.stock.name}: {finding}", times_note(plan.times), projecting.notes(given)[-1]]


def offer(scene: Scene) -> str:
    plan, given = plan_of(scene), projecting.asked(scene)
    if plan.f is None or scene.printed:
        return ""
    f = round(plan.f, 3)
    option = {"name": f"Rebuild at F {f:g}", **plan_before(rule_of(scene.baseline), f).settings()}
    detail = quote(to_json({"option": option, "factors": {"rebuild_by": given.by}}))
    return render("control_rules/plan", detail=detail, f=f, then=scene.baseline.name)


def figure(scene: Scene) -> Figure:
    plan, given = plan_of(scene), projecting.asked(scene)
    names = [f"At F {plan.f or 0:.3g}", "With no fishing"]
    title = f"Spawning biomass over its {given.stock.target_name}, with 90% of the draws"
    drawn, [panel] = grid([title], scene.width, height=200, legend=names)
    years, target = list(plan.projection.years), given.start.target_biomass
    low, middle, high = np.quantile(plan.projection.ssb / target, [0.05, 0.5, 0.95], axis=1)
    band = {"x": years + years[::-1], "y": series([*low, *high[::-1]]), "mode": "none"}
    panel.add(band | {"fill": "toself", "fillcolor": tint(FOCUS, 0.12), "hoverinfo": "skip"})
    medians = middle, np.median(plan.unfished.ssb / target, axis=1)
    looks = {"color": FOCUS, "width": 3}, {"color": MUTED, "dash": "6px,3px"}
    for name, values, look in zip(names, medians, looks, strict=True):
        line = {"name": name, "x": years, "y": series(values), "mode": "lines", "line": look}
        panel.add(line | {"hovertemplate": "%{x}: %{y:.2f}"}, True)
    panel.reference("y", 1, given.stock.target_name.capitalize())
    panel.axes(
        {"title": "Year", "tickformat": "d", "dtick": 1 + len(years) // 7}, {"rangemode": "tozero"}
    )
    return drawn


def tables(scene: Scene) -> str:
    plan, unit = plan_of(scene), scale_of("weight", scene.display.units).label
    projection, times = plan.projection, plan.times
    weight = weight_writer(scene, float(projection.ofl.max()))
    rows = [
        (
            str(row["year"]),
            [
                *(Entry(weight(row["catch"])), Entry(f"{row['f']:.3f}")),
                Entry(f"{row['ssb'] / projection.start.target_biomass:.2f}"),
                Entry(PERCENT.text(row["p_above_target"], 0)),
            ],
        )
        for row in projection.rows()
    ]
    headings = [
        *(Entry("Year"), Entry("Catch", unit), Entry("F")),
        *(Entry("Biomass", "over its target"), Entry("Chance", "of being at the target")),
    ]
    spans = {"Tmin, with no fishing": times.t_min, "Tmax": times.t_max}
    if times.t_min and times.t_min > 10:
        spans["Or Tmax as twice Tmin"] = 2 * times.t_min
        spans["Or Tmax at 75% of the limit F"] = times.at_share_of_limit
    limits = [
        (
            name,
            [Entry(str(years)), Entry(str(times.year_of(years)))]
            if years
            else [Entry("never")] * 2,
        )
        for name, years in spans.items()
    ]
    return listings_markup(
        scene,
        Listing("The plan, year by year", headings, rows),
        Listing("Time limits", [Entry("Limit"), Entry("Years"), Entry("Ending in")], limits),
    )


def guide(scene: Scene) -> str:
    generation = plan_of(scene).times.generation
    return (
        f"{' '.join(projecting.notes(projecting.asked(scene))[:-1])} Tmin is the time to an even "
        "chance of the target with no fishing. Tmax is ten years or, if Tmin is longer, Tmin and a "
        f"generation, here {generation:.0f} years. Like an agency's projection, this takes the "
        "assessment as right and F as exact. The closed loop does neither, so try the plan there."
    )


REBUILDING = View(
    "rebuilding",
    "Rebuilding",
    guide,
    figure=figure,
    above=offer,
    below=tables,
    answer=answer,
    settings=(projecting.PROJECTION,),
    form=projecting.form,
    simulated=False,
    projects=True,
    by_panel=False,
    ignores=("focus",),
)
