"""Changing rules: one state's regulations through the years of one future."""

from itertools import groupby

import numpy as np

from mse_core import checks
from mse_core.recreational.inputs import ADVICE_INTERVAL, CYCLES, STATES, YEARS
from mse_core.recreational.regulations import StateRules
from mse_core.recreational.steps import REGIONS, steps_of
from mse_core.studies.declarations import Option
from mse_core.studies.records import decode
from mse_core.studies.recreational.options import regulations_of
from mse_core.studies.recreational.start_factor import first_year
from mse_ui.studies.recreational.calendar import HATCHING, CalendarRow, calendar
from mse_ui.studies.recreational.state_settings import STATE
from mse_ui.text.sentences import score_text
from mse_ui.views.canvas import Figure
from mse_ui.views.display import Setting
from mse_ui.views.scene import Scene
from mse_ui.views.view import View

USUAL_STATE = "NJ"  # it has the most anglers


def _future(text: str) -> int:
    return checks.whole_number("future", text, 1, 1, 10**6)


def _shown(scene: Scene) -> Option:
    """Return the focus, unless another option's rules change and its own do not."""
    options = (*scene.pair, *scene.comparison.options)
    return next((each for each in options if regulations_of(each).response), scene.focus)


def _state(scene: Scene) -> str:
    return state if (state := scene.display.own["state"]) in STATES else USUAL_STATE


def _number(scene: Scene) -> int:
    return min(_future(scene.display.own["future"]), scene.results.replicates)


def rules_by_year(scene: Scene) -> dict[int, StateRules]:
    option, state, scenario = _shown(scene), _state(scene), scene.comparison.scenarios[0]
    own, first = regulations_of(option), first_year(scenario)
    by_year = dict.fromkeys(range(first, first + YEARS), own.by_state[state])
    if own.response:
        codes = scene.results.records(scenario, option)["steps"][_number(scene) - 1]
        region = next(index for index, states in enumerate(REGIONS) if state in states)
        taken = np.rint(decode(codes)).astype(int).reshape(-1, CYCLES)[region]
        coasts = steps_of(own.coast, own.response.order).coasts
        for index, year in enumerate(by_year):
            by_year[year] = coasts[taken[index // ADVICE_INTERVAL]][list(STATES).index(state)]
    return by_year


def _periods(scene: Scene) -> list[tuple[str, StateRules]]:
    runs = (
        (rules, [year for year, _ in run])
        for rules, run in groupby(rules_by_year(scene).items(), lambda pair: pair[1])
    )
    return [
        ("\N{EN DASH}".join(map(str, dict.fromkeys((y[0], y[-1])))), rules) for rules, y in runs
    ]


def figure(scene: Scene) -> Figure:
    colour = scene.style(_shown(scene)).colour
    rows = [CalendarRow(years, _state(scene), rules, colour) for years, rules in _periods(scene)]
    return calendar(rows, scene.width)


def answer(scene: Scene) -> list[str]:
    option, study = _shown(scene), scene.comparison.study
    if not regulations_of(option).response:
        return [
            "None of these options ever changes its rules.",
            "Tick Percent Change or Meet the limit, or edit an option so that it is reset.",
        ]
    share, size = (
        score_text(scene.groups[0], option, study.metric(name), "t")
        for name in ("rule_changes", "rule_change_size")
    )
    return [
        f"The coast's rules change in {share} of two-year cycles {scene.under(option)}.",
        f"A change moves the harvest by {size}. "
        f"In future {_number(scene)}, {STATES[_state(scene)]} has {len(_periods(scene))} sets of "
        f"rules in {YEARS} years.",
    ]


def guide(scene: Scene) -> str:
    return (
        "This is one simulated future of the first scenario, and no forecast: choose another to "
        f"see how much they differ. Bars are the open seasons. {HATCHING}"
    )


CHANGING_RULES = View(
    "changing-rules",
    "Changing rules",
    guide,
    figure=figure,
    answer=answer,
    settings=(
        STATE,
        Setting("future", "Future", lambda _: "1", check=lambda _, t: _future(t), look="text"),
    ),
    by_panel=False,
)
