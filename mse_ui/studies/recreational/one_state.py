"""One state: what each option does for its anglers, and its seasons under each."""

from dataclasses import replace

from mse_core.recreational.inputs import STATES
from mse_core.studies.recreational.options import regulations_of
from mse_core.studies.recreational.start_factor import is_from_today
from mse_ui.studies.recreational.calendar import HATCHING, CalendarRow, calendar
from mse_ui.studies.recreational.state_settings import STATE
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import capital, period_text, score_text
from mse_ui.views import table
from mse_ui.views.canvas import Figure
from mse_ui.views.headline import under_both
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, table_of

RISK = "overfishing_chance"  # it is the whole coast's, and stands beside a state's benefit
COASTWIDE = "The whole coast"
METRICS = {
    "p_keep_one": "Benefit",
    RISK: COASTWIDE,
    **dict.fromkeys(("kept_per_trip", "consumer_surplus_per_trip", "released_per_trip"), "A trip"),
    **dict.fromkeys(("harvest", "trips", "jobs"), "A year"),
}
NAMES = {"harvest_short": "The whole coast's harvest"}  # or it would be read as the state's
# From the latest assessment, it has the figures of the anglers' page.
FIRST_METRICS = {
    **dict.fromkeys(("fish_kept_short", "fish_released_short", "trips_short"), "Its anglers"),
    **dict.fromkeys(("harvest_short", "p_over_limit_short", RISK), COASTWIDE),
}


def tables(scene: Scene) -> list[ScoreTable]:
    study, display, found = scene.comparison.study, scene.display, []
    headings = FIRST_METRICS if is_from_today(scene.comparison.scenarios) else METRICS
    for whole in scene.groups:
        part, columns = whole.part(display.own["state"]), []
        for name, heading in headings.items():
            metric = study.metric(name).in_group(heading)
            metric = replace(metric, name=NAMES.get(name, metric.name))
            columns.append(column_of(whole if heading == COASTWIDE else part, metric, display))
        found.append(table_of(part.title or COASTWIDE, columns, display))
    return found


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
    values, study, units = group.estimates(reward), comparison.study, scene.display.units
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
    if is_from_today(scene.comparison.scenarios):
        fish, over = map(study.metric, ("fish_kept_short", "p_over_limit_short"))
        now, before = (group.estimates(fish)[o.id].value for o in (scene.focus, scene.baseline))
        chances = [score_text(whole, option, over, "t") for option in scene.pair]
        limit = score_text(whole, scene.focus, study.metric("harvest_limit_short"), units)
        risk = (
            f"The chance that the coast passes its projected harvest limit of "
            f"{scale_of('weight', units).with_unit(limit)} is {under_both(scene, chances)}."
        )
        if scene.focus != scene.baseline and before:
            percent = round(100 * (now / before - 1))
            more = f"{abs(percent)}% {'more' if percent > 0 else 'fewer'} fish" if percent else ""
            kept_now = f"{more} {scene.under(scene.focus)}" if more else "about as many fish"
            return [f"{place}, anglers keep {kept_now} in {period_text(whole, fish)}.", risk, about]
        return [risk, about]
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
