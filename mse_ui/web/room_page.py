"""A workshop's room: the shared screen, the facilitator's buttons, and the phones' answers."""

import statistics
from collections import Counter
from collections.abc import Callable, Sequence
from functools import lru_cache

from dash import ClientsideFunction, Dash, Input, Output, dcc, html
from dash.development.base_component import Component

from mse_core import ProductError, checks
from mse_core.recreational.inputs import COAST
from mse_core.runs.tasks import digest
from mse_ui.address import address_of, parameters
from mse_ui.rooms import store, tally
from mse_ui.rooms.store import Answer, Room
from mse_ui.studies.recreational import first_years
from mse_ui.studies.recreational.own_state import AnglerChoice
from mse_ui.text.sentences import listed
from mse_ui.views.changes import HIGH_RISK
from mse_ui.views.markup import render
from mse_ui.web.anglers_page import can_answer, full_page
from mse_ui.web.downloads import as_download
from mse_ui.web.guards import access_code, refuse_if_read_only
from mse_ui.web.invitation import qr_code, room_address
from mse_ui.web.messages import Reply, Request
from mse_ui.web.visitors import visitor

DOT_POINTS = 5  # weights this close together are stacked
CHANGES: dict[str, Callable[[Room], None]] = {
    "close": lambda room: store.set_open(room, False),
    "reopen": lambda room: store.set_open(room, True),
    "clear": store.clear,
    "delete": lambda room: store.clear(room, delete=True),
}
STEPS = ("show", "open", "form", "send", "download", *CHANGES)


def layout(search: str) -> Component:
    shown = dcc.Store(id="room-page", data={"search": search})
    return html.Div([html.Div(id="room-view"), shown], id="room", key=f"room{search}")


def callbacks(app: Dash) -> None:
    app.clientside_callback(
        ClientsideFunction("mse", "room"),
        # This is never set, but Dash makes no first call without an output.
        Output("room-page", "clear_data"),
        Input("room-page", "data"),
    )


def _spread(answers: Sequence[Answer], key: str) -> tuple[list[tuple[int, int]], str]:
    """Return the dots, each with its place in a stack, and the same in words."""
    points, stacked, dots = sorted(each.points[key] for each in answers), Counter[int](), []
    for each in points:
        place = DOT_POINTS * round(each / DOT_POINTS)
        dots.append((place, stacked[place]))
        stacked[place] += 1
    if not points:
        return [], ""
    span = f", from {points[0]} to {points[-1]}" * (points[0] < points[-1])
    return dots, f"median {statistics.median(points):g}{span}"


@lru_cache(maxsize=2 * store.MOST_ANSWERS)
def _described(choice: AnglerChoice) -> tuple[str, str]:
    return tally.rules_text(choice), full_page(choice, "Rules sent")


def _screen(room: Room, seen: object) -> Reply:
    answers = store.answers(room)
    sent = [(each, count, can_answer(each)) for each, count in tally.rules_sent(answers)]
    if (stamp := digest([room, answers, [is_ready for *_, is_ready in sent]])) == seen:
        return {}
    comparison, today = tally.compared().results.comparison, AnglerChoice("NJ")
    risks = tally.compared().estimates(comparison.study.metric("p_over_limit_short"))
    markup = render(
        "room/screen",
        room=room,
        stamp=stamp,
        is_owner=room.owner == visitor(),
        count=len(answers),
        most=store.MOST_ANSWERS,
        invitation=qr_code("/anglers", room=room.id),
        access_code=access_code(),
        is_reachable=bool(room_address()),
        weights=[(each, *_spread(answers, each.key)) for each in tally.objectives()],
        firsts=[
            (
                option,
                count,
                risks[option.id].value,
                address_of(comparison, {"focus": option.id}, ()).link,
            )
            for option, count in tally.firsts(answers)
        ],
        options=len(comparison.options),
        rules=[
            (*_described(each), count, is_ready and first_years.figures(each))
            for each, count, is_ready in sent
        ],
        years=first_years.period(today),
        limit=first_years.figures(today)["harvest_limit", COAST],
        pounds=first_years.million_pounds,
        high_risk=HIGH_RISK,
    )
    return {"top": markup}


def _form(room: Room) -> Reply:
    own = next(iter(store.answers(room, visitor())), None)
    markup = render(
        "room/answer",
        room=room,
        objectives=tally.objectives(),
        points=own.points if own else dict.fromkeys(tally.OBJECTIVES, 25),
        sent=own and tally.rules_text(tally.question_of(own)),
        first=own and listed(each.name for each in tally.first_for(own.points)),
    )
    return {"rest": markup}


def answer(request: Request) -> Reply:
    step, search = checks.choice("step", request.get("step"), STEPS), str(request.get("search"))
    room_id = parameters(search).get("room")
    if step not in ("show", "form", "download"):
        refuse_if_read_only()
    if step == "open":
        return {"link": f"/room?room={store.open_room(visitor()).id}"}
    if step == "show" and room_id is None:
        own = [each for each in store.rooms() if each.owner == visitor()]
        return {"top": render("room/rooms", rooms=own, store=store)}
    room = store.find(room_id or "")
    if step == "send":
        store.send(room.id, visitor(), tally.read_answer(search, request.get("points")))
    if step in ("form", "send"):
        return _form(room)
    if step != "show" and room.owner != visitor():
        raise ProductError("Only the browser that opened this room can do that.")
    if step == "download":
        content = tally.answers_csv(store.answers(room)).encode("utf-8-sig")
        return as_download(f"room-{room.id}.csv", content)
    if step in CHANGES:
        CHANGES[step](room)
    return (
        {"link": "/room"} if step == "delete" else _screen(store.find(room.id), request.get("seen"))
    )
