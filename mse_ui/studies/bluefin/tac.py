"""How is the TAC set? Each step from the real indices to the first TAC."""

from mse_core import checks
from mse_core.bluefin.inputs import AREAS, FIRST_MANAGED, FIRST_YEAR, indices
from mse_core.bluefin.observations import Observations, real_observations
from mse_core.bluefin.procedures.declaration import TAC, Steps
from mse_core.studies.bluefin.options import procedure_of
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import Setting, from_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

FIRST_DRAWN = 2010


def read_latest(text: str) -> dict[str, float]:
    given = checks.table("latest", from_json("latest", text), indices())
    return {
        name: checks.number(name, value, 1e-6, 1e9) for name, value in given.items() if value != ""
    }


def _seen(scene: Scene) -> Observations:
    return real_observations(read_latest(scene.display.own["latest"]))


def _steps(scene: Scene) -> list[Steps]:
    procedure = procedure_of(scene.focus)
    return procedure.steps(_seen(scene), procedure.values(scene.comparison.factors["tuning"][0]))


def _used(scene: Scene) -> tuple[str, ...]:
    return procedure_of(scene.focus).procedure_type.uses


def table(scene: Scene) -> str:
    procedure = procedure_of(scene.focus)
    values, parameters = (
        procedure.values(scene.comparison.factors["tuning"][0]),
        procedure.procedure_type.parameters,
    )
    by_area = [
        {
            f"TAC in {FIRST_MANAGED - 1} (t)": previous[0],
            **({"Its tuning parameter": values[area]} if area in parameters else {}),
            **{name: each[0] for name, each in steps.items()},
        }
        for area, previous, steps in zip(AREAS, _seen(scene).previous, _steps(scene), strict=True)
    ]

    def entry(name: str, found: dict[str, float]) -> Entry:
        if name not in found:
            return Entry("")
        return Entry(
            f"{found[name]:,.0f}" if found[name] >= 100 or name == TAC else f"{found[name]:.3f}",
            best=name == TAC,
        )

    # The areas' own steps go after those that the East has, but before the last two.
    order, last = dict.fromkeys(name for found in by_area for name in found), list(by_area[0])[-2:]
    rows = [
        (name, [entry(name, each) for each in by_area])
        for name in sorted(order, key=last.__contains__)
    ]
    return listings_markup(scene, Listing("", [Entry("Step"), Entry("East"), Entry("West")], rows))


def figure(scene: Scene) -> Figure | None:
    if not (used := _used(scene)):
        return None
    titles, seen = [indices()[name]["name"] for name in used], _seen(scene)
    drawn, panels = grid(titles, scene.width, height=90, narrowest=260, left=56)
    for name, panel in zip(used, panels, strict=True):
        line = {"x0": FIRST_DRAWN, "y": series(seen.indices[name][0, FIRST_DRAWN - FIRST_YEAR :])}
        panel.add(line | {"mode": "lines+markers", "line": {"color": INK}, "name": ""})
        panel.axes({"tickformat": "d"}, {"rangemode": "tozero", "nticks": 4})
    return drawn


def answer(scene: Scene) -> list[str]:
    comparison, (east, west) = scene.comparison, (steps[TAC][0] for steps in _steps(scene))
    data = (
        "the indices as changed" if read_latest(scene.display.own["latest"]) else "the real indices"
    )
    tuning = comparison.study.column("tuning").label(comparison.factors["tuning"][0])
    option = scene.focus
    return [
        f"From {data}, {scene.called(option)} sets {east:,.0f} metric tons in the East and "
        f"{west:,.0f} in the West for {FIRST_MANAGED}.",
        f"{option.definition.describe()}. {option.note or f'{tuning}.'}",
    ]


def guide(scene: Scene) -> str:
    changed = read_latest(scene.display.own["latest"])
    listed = "".join(
        f" {indices()[name]['name']} is changed to {value:g}." for name, value in changed.items()
    )
    return (
        "A TAC uses indices up to two years before it, and catches up to three. Missing values are "
        f"skipped. The indices are ICCAT's, as issued in 2022, and (t) is metric tons.{listed}"
    )


def form(scene: Scene) -> str:
    seen = _seen(scene)
    fields = [(name, indices()[name]["name"], seen.indices[name][0, -1]) for name in _used(scene)]
    return render(
        "bluefin/latest",
        latest=read_latest(scene.display.own["latest"]),
        fields=fields,
        year=seen.last,
    )


TAC_STEPS = View(
    "tac",
    "How is the TAC set?",
    guide,
    figure=figure,
    above=table,
    answer=answer,
    ignores=("baseline",),
    settings=(
        Setting("latest", "Latest indices", check=lambda _, text: read_latest(text), look="form"),
    ),
    form=form,
    simulated=False,
    by_panel=False,
)
