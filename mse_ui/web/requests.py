"""What the page's script asks of the server, as JSON. A failure is answered with its `problem`."""

from collections.abc import Callable, Mapping
from contextlib import nullcontext
from typing import Any

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from mse_core import checks
from mse_core.studies.catalogue import find_study
from mse_ui.address import valid_part
from mse_ui.views.typeface import font_bytes
from mse_ui.web import anglers_page, downloads, guards, invitation, limits_page, room_page, stocks
from mse_ui.web.drawing import draw
from mse_ui.web.edits import EDITS
from mse_ui.web.fair_share import visitor_s_turn
from mse_ui.web.messages import NOT_HERE, Drawing, Reply, Request, address_in, explain, width_in
from mse_ui.web.runs.callback import leave

NEVER_WAIT = ("leave", "ping")
LARGEST_REQUEST = 1_000_000  # bytes
LARGEST_UPLOAD = 140_000_000  # the largest stock file, in Base64
UPLOADS = ("export", "open", "stocks", "upload")  # these carry files, or the pictures for one


def edit(body: Request) -> Reply:
    name, _, detail = str(body.get("edit")).partition(" ")
    address = valid_part(find_study(body.get("study")), str(body.get("search")))
    return EDITS[checks.choice("edit", name, EDITS)](address, detail, body.get("value"))


def redraw(body: Request) -> Drawing:
    study = find_study(body.get("study"))
    drawing = draw(study, str(body.get("search")), str(body.get("shown")), width_in(body))
    if guards.read_only() and drawing.get("seconds"):
        drawing |= {"seconds": None, "unasked": False, "problem": NOT_HERE}
    return drawing


ANSWERS: dict[str, Callable[[Request], Mapping[str, Any]]] = {
    "anglers": anglers_page.answer,
    "draw": redraw,
    "edit": edit,
    "export": lambda body: downloads.export(
        address_in(body), str(body.get("kind")), body.get("images")
    ),
    "invitation": invitation.invitation,
    "leave": leave,
    "open": lambda body: downloads.open_settings(str(body.get("content")), str(body.get("name"))),
    "ping": lambda body: {},
    "room": room_page.answer,
    "stocks": stocks.answer,
}


def add_routes(server: Flask) -> None:
    @server.get(f"{guards.prefix()}/assets/inter.ttf")
    def typeface() -> Response:
        return Response(
            font_bytes(), mimetype="font/ttf", headers={"Cache-Control": "max-age=604800"}
        )

    @server.post(f"{guards.prefix()}/ask/<name>")
    def answer(name: str) -> Response:
        if name in UPLOADS:
            request.max_content_length = LARGEST_UPLOAD
        body = request.get_json()
        try:
            body = checks.table("request", body)
            answers = ANSWERS | (limits_page.ANSWERS if body.get("study") == "limits" else {})
            respond = answers[checks.choice("request", name, answers)]
            with nullcontext() if name in NEVER_WAIT else visitor_s_turn():
                reply = respond(body)
        except Exception as error:
            reply = {"problem": explain(error)}
        return Response(to_json_plotly(reply), mimetype="application/json")
