"""The anglers' page. A step takes a tenth of a second, so it is simulated as it is asked for."""

import threading

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import Comparison, InputError, Results, run
from mse_core.recreational.inputs import STATES
from mse_core.runs.executors import available_cores
from mse_core.runs.plan import Plan
from mse_core.studies.recreational.metrics import FIRST_YEARS
from mse_core.studies.recreational.start import first_year
from mse_ui.address import address_of, parameters
from mse_ui.studies.recreational import own_state
from mse_ui.studies.recreational.draft import no_effect_warning
from mse_ui.studies.recreational.own_state import LEVERS, TODAY, Question
from mse_ui.views.markup import render
from mse_ui.web.guards import refuse_if_read_only
from mse_ui.web.messages import Reply, Request
from mse_ui.web.runs.callback import queue

_cores = threading.BoundedSemaphore(available_cores())


def layout(search: str) -> Component:
    store = dcc.Store(id="angler-page", data={"search": search})
    return html.Div([html.Div(id="angler-view"), store], id="anglers", key=f"anglers{search}")


def callbacks(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("mse", "anglers"),
        # This is never set, but Dash makes no first call without an output.
        Output("angler-page", "clear_data"),
        Input("angler-page", "data"),
    )


def _results(comparison: Comparison) -> Results | None:
    """Return None while the workers are still compiling the model."""
    if (plan := Plan(comparison)).ready() == comparison.replicates:
        return plan.results()
    refuse_if_read_only()
    if not queue().ready:
        return None
    with _cores:
        return run(comparison, workers=1)


def answer(request: Request) -> Reply:
    given = parameters(str(request.get("search")))
    try:
        question = Question.read(given)
    except InputError as error:
        return {
            "top": render("recreational/states", states=STATES, problem=str(error) if given else "")
        }
    comparison, rules = question.comparison, question.regulations.by_state[question.state]
    results, first = _results(comparison), first_year(comparison.scenarios[0])
    shown = {"view": "state", "state": question.state}
    markup = render(
        "recreational/anglers",
        question=question,
        name=STATES[question.state],
        today=own_state.in_words(TODAY.by_state[question.state]),
        levers=LEVERS,
        values=own_state.lever_values(rules),
        outcomes=own_state.outcomes(question, results) if results else [],
        years=f"{first} to {first + FIRST_YEARS - 1}",
        unmodelled=bool(no_effect_warning(TODAY, question._replace(everywhere=False).regulations)),
        full_page=address_of(comparison, shown, ()).link,
    )
    return {"top": markup, "again": results is None}
