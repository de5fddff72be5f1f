"""The anglers' page. A step is so quick that it is simulated as it is asked for."""

from contextlib import suppress
from urllib.parse import urlencode

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import STUDIES, InputError
from mse_core.recreational.inputs import STATES
from mse_ui.address import address_of, parameters
from mse_ui.studies.recreational import first_years, own_state
from mse_ui.studies.recreational.editor_rows import no_effect_warning
from mse_ui.studies.recreational.own_state import LEVERS, TODAY, AnglerChoice
from mse_ui.views.markup import render
from mse_ui.web.guards import refuse_if_read_only
from mse_ui.web.messages import Reply, Request
from mse_ui.web.runs.callback import queue


def layout(search: str) -> Component:
    store = dcc.Store(id="angler-page", data={"search": search})
    parts = [html.Div(id="angler-view"), html.Div(id="angler-room"), store]
    return html.Div(parts, id="anglers", key=f"anglers{search}")


def callbacks(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("mse", "anglers"),
        # This is never set, but Dash makes no first call without an output.
        Output("angler-page", "clear_data"),
        Input("angler-page", "data"),
    )


def can_answer(question: AnglerChoice) -> bool:
    """It cannot while the workers are still compiling the model."""
    if not first_years.needs_model(question):
        return True
    refuse_if_read_only()
    return queue().has(STUDIES["recreational"].model)


def warm_up() -> None:
    """Load the angler model into the server's own process, once a worker has compiled it."""
    with suppress(Exception):  # a phone meets any failure again, and is told of it
        first_years.figures(AnglerChoice("NJ", bag=1))


def full_page(question: AnglerChoice, name: str = "Your rules") -> str:
    shown = {"view": "state", "state": question.state, "units": "mlb"}
    return address_of(question.comparison(name), shown, ()).link


def answer(request: Request) -> Reply:
    given = parameters(str(request.get("search")))
    # A room's answers are compared under one set of assumptions: the stock's own.
    given = {key: text for key, text in given.items() if key != "assume" or "room" not in given}
    kept: dict[str, str] = {key: given[key] for key in ("room", "assume") if key in given}
    try:
        question = AnglerChoice.read(given)
        comparison = question.comparison()
    except InputError as error:
        problem = str(error) if given.keys() - kept.keys() else ""
        if problem:
            kept.pop("assume", None)
        shown = {"states": STATES, "problem": problem, "kept": urlencode(kept)}
        return {"top": render("recreational/states", **shown)}
    is_ready = can_answer(question)
    first, rest = first_years.outcomes(question) if is_ready else ([], [])
    is_levelled = is_ready and question.is_changed and "level" in given
    markup = render(
        "recreational/anglers",
        question=question,
        name=STATES[question.state],
        kept=urlencode(kept),
        today=own_state.in_words(TODAY.by_state[question.state]),
        levers=LEVERS,
        values=own_state.lever_values(question),
        usual=own_state.lever_values(question.unchanged),
        first=first,
        rest=rest,
        years=first_years.period(question),
        futures=comparison.replicates,
        level=first_years.level_seasons(question) if is_levelled else None,
        dates=lambda each: own_state.lever_values(each)["season"],
        modes=first_years.surveyed_modes(question.state),
        cautions=comparison.study.cautions(comparison.scenarios),
        unmodelled=bool(no_effect_warning(TODAY, question._replace(everywhere=False).regulations)),
        full_page=full_page(question),
    )
    return {"top": markup, "again": not is_ready}
