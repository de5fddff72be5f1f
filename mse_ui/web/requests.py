"""What the page's script asks of the server, as JSON. A failure is answered with its `problem`."""

from collections.abc import Callable

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from mse_core import checks
from mse_core.studies.catalogue import find_study
from mse_ui.address import valid_part
from mse_ui.web import files, guards, room, stocks
from mse_ui.web.drawing import draw
from mse_ui.web.edits import EDITS
from mse_ui.web.messages import Reply, Request, address_in
from mse_ui.web.runs import callback as jobs
from mse_ui.web.runs.callback import explain

NOT_HERE = "These settings need a run, and this server is read-only."


def edit(request: Request) -> Reply:
    name, _, detail = str(request.get("edit")).partition(" ")
    address = valid_part(find_study(request.get("study")), str(request.get("search")))
    return EDITS[checks.choice("edit", name, EDITS)](address, detail, request.get("value"))


def export(request: Request) -> Reply:
    return files.export(address_in(request), str(request.get("kind")), request.get("images"))


def redraw(request: Request) -> Reply:
    study, width = find_study(request.get("study")), checks.number("width", request.get("width"))
    reply = draw(study, str(request.get("search")), str(request.get("shown")), int(width))
    if guards.read_only() and reply["seconds"]:
        reply |= {"seconds": None, "unasked": False, "problem": NOT_HERE}
    return reply


ANSWERS: dict[str, Callable[[Request], Reply]] = {
    "draw": redraw,
    "edit": edit,
    "export": export,
    "open": lambda request: files.open_settings(
        str(request.get("content")), str(request.get("name"))
    ),
    "ping": lambda request: {},
    "room": room.invitation,
    "run": jobs.answer,
    "stocks": stocks.answer,
}


def add_routes(server: Flask) -> None:
    @server.post(f"{guards.prefix()}/ask/<name>")
    def answer(name: str) -> Response:
        body = request.get_json()
        try:
            reply = ANSWERS[checks.choice("request", name, ANSWERS)](
                checks.table("request", body)
            )
        except Exception as error:
            reply = {"problem": explain(error)}
        return Response(to_json_plotly(reply), mimetype="application/json")
