"""One state: what each option does for its anglers, and its seasons under each."""

from dataclasses import replace

from mse_core.recreational.inputs import STATES
from mse_core.studies.recreational.options import regulations_of
from mse_ui.studies.recreational.calendar import HATCHING, CalendarRow, calendar
from mse_ui.studies.recreational.settings import STATE
from mse_ui.text.sentences import capital, score_text
from mse_ui.views import table
from mse_ui.views.canvas import Figure
from mse_ui.views.headline import under_both
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, table_of

RISK = "overfishing_chance"  # it is the whole coast's, and stands beside a state's benefit
METRICS = {
    "p_keep_one": "Benefit",
    RISK: "Coast's risk",
    **dict.fromkeys(("kept_per_trip", "consumer_surplus_per_trip", "released_per_trip"), "A trip"),
    **dict.fromkeys(("harvest", "trips", "jobs"), "A year"),
}


def tables(scene: Scene) -> list[ScoreTable]:
    study, display = scene.comparison.study, scene.display
    parts = [group.part(display.own["state"]) for group in scene.groups]
    return [
        table_of(
            part.title or "The whole coast",
            [
                column_of(
                    whole if name == RISK else part, study.metric(name).in_group(heading), display
                )
                for name, heading in METRICS.items()
            ],
            display,
        )
        for whole, part in zip(scene.groups, parts, strict=True)
    ]


def figure(scene: Scene) -> Figure | None:
    comparison, state = scene.comparison, scene.display.own["state"]
    if state not in STATES:
        return None
    rows = [
        CalendarRow(
            each.name,
            state,
            regulations_of(each).by_state[state],
            scene.style(each).colour,
        )
        for each in comparison.options
    ]
    return calendar(rows, scene.width)


def answer(scene: Scene) -> list[str]:
    comparison, state, whole = scene.comparison, scene.display.own["state"], scene.groups[0]
    group, reward = whole.part(state), comparison.study.metric(comparison.study.reward)
    values, study = group.estimates(reward), comparison.study
    rules = regulations_of(scene.focus).by_state[state].describe() if state in STATES else ""
    place = f"In {STATES[state]}" if state in STATES else "Along the whole coast"
    place += whole.title and f" ({whole.title})"
    kept = [f"{values[o.id].value:.0%} of trips keep a fish" for o in scene.pair]
    risks = [score_text(whole, option, study.metric(RISK), "t") for option in scene.pair]
    about = (
        f"{capital(scene.under(scene.focus))}, its limits are {rules}."
        if state in STATES
        else "Choose your state below."
    )
    risk = (
        f"The whole stock has overfishing in {under_both(scene, [f'{r} of years' for r in risks])}."
    )
    return [f"{place}, {under_both(scene, kept)}.", risk, about]


def guide(scene: Scene) -> str:
    bars = f" Bars are the open seasons. {HATCHING}" if scene.display.own["state"] in STATES else ""
    return table.guide(scene) + bars


ONE_STATE = replace(
    table.table_view("state", "My state", tables, guide, ("mode",)),
    figure=figure,
    answer=answer,
    settings=(STATE,),
)
