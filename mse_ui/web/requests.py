"""What the page's script asks of the server, as JSON. A failure is answered with its `problem`."""

from collections.abc import Callable

from flask import Flask, Response, request
from plotly.io.json import to_json_plotly

from mse_core import checks
from mse_core.studies.catalogue import find_study
from mse_ui.address import salvage
from mse_ui.web import files, guards, jobs, room, stocks
from mse_ui.web.drawing import draw
from mse_ui.web.edits import EDITS
from mse_ui.web.jobs import explain
from mse_ui.web.messages import Asked, Reply, address_in

NOT_HERE = "These settings need a run, and this server is read-only."


def edit(asked: Asked) -> Reply:
    name, _, detail = str(asked.get("edit")).partition(" ")
    address = salvage(find_study(asked.get("study")), str(asked.get("search")))
    return EDITS[checks.choice("edit", name, EDITS)](address, detail, asked.get("value"))


def export(asked: Asked) -> Reply:
    return files.export(address_in(asked), str(asked.get("kind")), asked.get("images"))


def redraw(asked: Asked) -> Reply:
    study, width = find_study(asked.get("study")), checks.number("width", asked.get("width"))
    reply = draw(study, str(asked.get("search")), str(asked.get("shown")), int(width))
    if guards.read_only() and reply["seconds"]:
        reply |= {"seconds": None, "unasked": False, "problem": NOT_HERE}
    return reply


ANSWERS: dict[str, Callable[[Asked], Reply]] = {
    "draw": redraw,
    "edit": edit,
    "export": export,
    "open": lambda asked: files.open_settings(str(asked.get("content")), str(asked.get("name"))),
    "ping": lambda asked: {},
    "room": room.invitation,
    "run": jobs.answer,
    "stocks": stocks.answer,
}


def add_routes(server: Flask) -> None:
    @server.post(f"{guards.prefix()}/ask/<name>")
    def answer(name: str) -> Response:
        asked = request.get_json()
        try:
            reply = ANSWERS[checks.choice("request", name, ANSWERS)](checks.table("request", asked))
        except Exception as error:
            reply = {"problem": explain(error)}
        return Response(to_json_plotly(reply), mimetype="application/json")
