"""One state: what each option does for its anglers, and its seasons under each."""

from dataclasses import replace

from mse_core.recreational.inputs import STATES
from mse_core.studies.recreational.options import regulations_of
from mse_ui.studies.recreational.calendar import HATCHING, CalendarRow, calendar
from mse_ui.studies.recreational.settings import STATE
from mse_ui.text.sentences import per_hundred
from mse_ui.views import table
from mse_ui.views.canvas import Figure
from mse_ui.views.scores import ScoreTable, column_of, table_of
from mse_ui.views.styles import style_of
from mse_ui.views.view import Scene

METRICS = (
    *("p_keep_one", "kept_per_trip", "consumer_surplus_per_trip", "released_per_trip"),
    *("harvest", "trips", "sales", "jobs"),
)


def tables(scene: Scene) -> list[ScoreTable]:
    study, display = scene.comparison.study, scene.display
    parts = [group.part(display.own["state"]) for group in scene.groups]
    return [
        table_of(
            part.title or "The whole coast",
            [column_of(part, study.metric(name), display) for name in METRICS],
            display,
        )
        for part in parts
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
            style_of(comparison, each).colour,
        )
        for each in comparison.options
    ]
    return calendar(rows, scene.width)


def answer(scene: Scene) -> list[str]:
    comparison, state, whole = scene.comparison, scene.display.own["state"], scene.groups[0]
    group, reward = whole.part(state), comparison.study.metric(comparison.study.reward)
    values, baseline = group.estimates(reward), comparison.baseline
    best = max(comparison.options, key=lambda option: values[option.id].value)
    place = f"In {STATES[state]}" if state in STATES else "Along the whole coast"
    place += whole.title and f" ({whole.title})"
    sentences = [f"{place}, {per_hundred(group, baseline, reward)} under {baseline.name}."]
    if best != baseline:
        sentences.append(f"The most is {100 * values[best.id].value:.0f}, under {best.name}.")
    if state in STATES:
        rules = regulations_of(best).by_state[state].describe()
        return [*sentences, f"Here, {best.name} means {rules}."]
    return [*sentences, "Choose your state below."]


def guide(scene: Scene) -> str:
    bars = f" Bars are the open seasons. {HATCHING}" if scene.display.own["state"] in STATES else ""
    return table.guide(scene) + bars


ONE_STATE = replace(
    table.table_view("state", "My state", tables, guide, ("mode", "baseline")),
    figure=figure,
    answer=answer,
    settings=(STATE,),
    by_parts=True,
)
