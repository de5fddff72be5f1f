"""Rebuilding: the shortest and longest times allowed, and the F that rebuilds by a chosen year."""

from dataclasses import replace
from typing import TYPE_CHECKING
from urllib.parse import quote

from mse_ui.studies.control_rules import projecting
from mse_ui.studies.control_rules.rules import rule_of
from mse_ui.studies.control_rules.specifications import weight_writer
from mse_ui.text.numbers import PERCENT, scale_of
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import to_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.styles import FOCUS
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection


def plan_of(scene: Scene) -> "Projection":
    if "plan" not in scene.memo:
        scene.memo["plan"] = projecting.plan(scene)
    plan: Projection = scene.memo["plan"]
    return plan


def answer(scene: Scene) -> list[str]:
    plan = plan_of(scene)
    return [*plan.notes[len(plan.warnings) :][:4], *plan.warnings]


def offer(scene: Scene) -> str:
    if scene.printed:
        return ""
    f = round(plan_of(scene).settings["rebuilding_f"], 4)
    rule = replace(rule_of(scene.baseline), rebuilding_f=f)
    detail = quote(to_json({"option": {"name": f"Rebuild at F {f:.3g}", **rule.settings()}}))
    return render("control_rules/plan", detail=detail, f=f, then=scene.baseline.name)


def figure(scene: Scene) -> Figure:
    plan = plan_of(scene)
    drawn, [panel] = grid(["Spawning biomass over its target"], scene.width, height=200)
    ratios = series([row["ssb"] / plan.start.target_biomass for row in plan.rows()])
    panel.add({"x": list(plan.years), "y": ratios, "mode": "lines", "line": {"color": FOCUS}})
    panel.reference("y", 1, "Target")
    panel.axes({"title": "Year", "tickformat": "d"}, {"rangemode": "tozero"})
    return drawn


def tables(scene: Scene) -> str:
    projection, unit = plan_of(scene), scale_of("weight", scene.display.units).label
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
    return listings_markup(scene, Listing("The plan, year by year", headings, rows))


def guide(scene: Scene) -> str:
    plan = plan_of(scene)
    return " ".join(plan.notes[len(plan.warnings) + 4 :])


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
