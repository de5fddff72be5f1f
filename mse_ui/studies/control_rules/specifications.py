"""Specifications: each rule's OFLs and ABCs by year, and the chance that they are overfishing."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from mse_core.studies.declarations import Option
from mse_ui.studies.control_rules import projecting
from mse_ui.text.numbers import PERCENT, scale_of
from mse_ui.text.sentences import listed
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.scene import Scene
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

if TYPE_CHECKING:
    from mse_core.projections.projection import Projection

FIGURES = 4


class Specified(NamedTuple):
    projection: "Projection"
    overfishing: Any  # [year] the chance, in the closed loop's true stock


def specified(scene: Scene) -> dict[Option, Specified]:
    if "specified" not in scene.memo:
        options = dict.fromkeys([*scene.pair, *scene.comparison.options])
        found = {option: projecting.under(scene, option) for option in options}
        scene.memo["specified"] = {o: Specified(p, p.p_overfishing) for o, p in found.items()}
    known: dict[Option, Specified] = scene.memo["specified"]
    return known


def weight_writer(scene: Scene, largest: float) -> Callable[[float], str]:
    """Return a writer of weights in the unit chosen, to about four figures."""
    scale = scale_of("weight", scene.display.units)
    size = max(largest * scale.factor, 1e-3)
    decimals = max(FIGURES - 1 - math.floor(math.log10(size)), 0)
    return lambda tons: f"{tons * scale.factor:,.{decimals}f}"


def _weight(scene: Scene) -> Callable[[float], str]:
    return weight_writer(scene, float(specified(scene)[scene.baseline].projection.ofl.max()))


def _memo_table(scene: Scene, option: Option) -> Listing:
    (projection, overfishing), weight = specified(scene)[option], _weight(scene)
    unit, target = (
        scale_of("weight", scene.display.units).label,
        projecting.stock_of(scene).target_name,
    )
    headings = [
        *(Entry("Year"), Entry("OFL", unit), Entry("ABC", unit), Entry("P*")),
        *(
            Entry("Biomass", f"over its {target}"),
            Entry("Chance", "of overfishing"),
        ),
    ]
    rows = []
    for row, chance in zip(projection.rows(), overfishing, strict=True):
        is_set = math.isnan(row["p_star"])
        entries = [
            Entry(weight(row["ofl"])),
            Entry(weight(row["abc"])),
            Entry("set" if is_set else f"{row['p_star']:.3f}"),
            Entry(f"{row['ssb'] / projection.start.target_biomass:.2f}"),
            Entry(PERCENT.text(chance, 0)),
        ]
        rows.append((str(row["year"]), entries))
    title = f"{option.name} (baseline)" if option == scene.baseline else option.name
    return Listing(title, headings, rows)


def tables(scene: Scene) -> str:
    return listings_markup(scene, *(_memo_table(scene, option) for option in scene.pair))


def _every_rule(scene: Scene) -> Listing:
    found, weight = specified(scene), _weight(scene)
    first = found[scene.baseline].projection
    free = slice(first.set_years, None)
    headings = [Entry("Rule"), *(Entry(f"ABC in {year}") for year in first.years[free])]
    rows = [
        (
            option,
            [
                Entry(weight(abc), f"OFL {weight(ofl)}, overfishing {PERCENT.text(chance, 0)}")
                for abc, ofl, chance in zip(
                    each.abc[free], each.ofl[free], chances[free], strict=True
                )
            ],
        )
        for option, (each, chances) in found.items()
    ]
    return Listing("Every rule", headings, rows)


def _adopted(scene: Scene) -> str:
    return ""


def below(scene: Scene) -> str:
    others = len(scene.comparison.options) > len(scene.pair)
    return _adopted(scene) + (listings_markup(scene, _every_rule(scene)) if others else "")


def figure(scene: Scene) -> Figure:
    found, scale = specified(scene), scale_of("weight", scene.display.units)
    titles = [f"ABC, with the OFL dotted ({scale.label})", "Chance of overfishing"]
    drawn, panels = grid(titles, scene.width, height=170, narrowest=320, legend=scene.legend)
    scene.add_legend(panels[0])
    for option in scene.drawing_order:
        (projection, chances), trace = found[option], scene.trace(option)
        line = trace | {
            "x": list(projection.years),
            "mode": "lines",
            "hovertemplate": "%{x}: %{y:,.4r}",
        }
        panels[0].add(line | {"y": series(scale.factor * projection.abc)})
        panels[1].add(line | {"y": series(100 * chances), "hovertemplate": "%{x}: %{y:.0f}%"})
        if option in scene.pair:
            dotted = {"line": trace["line"] | {"dash": "dot", "width": 1.2}}
            panels[0].add(line | dotted | {"y": series(scale.factor * projection.ofl)})
    years = {"title": "Year", "tickformat": "d", "dtick": 1 + len(projection.years) // 7}
    highest = max(np.max(each.overfishing) for each in found.values())
    panels[0].axes(years, {"rangemode": "tozero"})
    panels[1].axes(years, {"range": [0, max(105 * highest, 60)], "ticksuffix": "%"})
    panels[1].reference("y", 50)
    return drawn


def answer(scene: Scene) -> list[str]:
    found, weight = specified(scene), _weight(scene)
    scale, given = scale_of("weight", scene.display.units), found[scene.focus].projection
    first = given.set_years

    def terms(option: Option) -> tuple[str, str]:
        projection, chances = found[option]
        return weight(projection.abc[first]), PERCENT.text(chances[first], 0)

    abc, chance = terms(scene.focus)
    sentence = (
        f"For {given.stock.name}, {scene.focus.name} sets an ABC of {abc} {scale.label} in "
        f"{given.start.first_year + first}, and its chance of overfishing is {chance}"
    )
    if scene.focus != scene.baseline:
        sentence += f", against {listed(terms(scene.baseline))} under {scene.baseline.name}"
    return [f"{sentence}.", given.notes[-1]]


def guide(scene: Scene) -> str:
    return " ".join(specified(scene)[scene.focus].projection.notes[:-1])


SPECIFICATIONS = View(
    "specifications",
    "Specifications",
    guide,
    figure=figure,
    above=tables,
    below=below,
    answer=answer,
    settings=(projecting.PROJECTION,),
    form=projecting.form,
    simulated=False,
    projects=True,
    by_panel=False,
)
