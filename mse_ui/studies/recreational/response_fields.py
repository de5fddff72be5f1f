"""The editor's fields for how regulations are reset."""

from itertools import permutations
from typing import Any

from mse_core import InputError
from mse_core.recreational.approaches import (
    COUNCIL_TABLE,
    LEVERS,
    POSITIONS,
    HarvestChange,
    Response,
)
from mse_ui.views.editor import EditorField, Form

APPROACHES = {"none": "they stay", "percent_change": "Percent Change", "to_limit": "meet the limit"}
ORDERS = {" ".join(order): ", ".join(order) for order in permutations(LEVERS)}
NAMES = ("adjust", "order", *POSITIONS)


def response_fields(
    form: Form, begun: Response | None, fresh: bool
) -> tuple[dict[str, Any], Response | None]:
    """Return the template's values, and the response. Any mistake is noted in `form`."""
    if fresh:
        form.texts = {key: text for key, text in form.texts.items() if not key.startswith(NAMES)}
    usual = begun or Response("none", table=COUNCIL_TABLE)
    adjust = form.menu("adjust", "Every second year", APPROACHES, usual.approach)
    order = form.menu("order", "Move, in this order", ORDERS, " ".join(usual.order))
    edges = [f"{each:.0%}" for each in usual.table.biomass]
    columns = [*(f"{edge} or more" for edge in edges), f"under {edges[-1]}"]
    rows, cells = {}, {}
    for row in POSITIONS if adjust.text == "percent_change" else ():
        read = [
            _cell(form, f"{row}{index}", f"Limit {row}, biomass {column}", change)
            for index, (column, change) in enumerate(
                zip(columns, getattr(usual.table, row), strict=True)
            )
        ]
        rows[row], cells[row] = [field for field, _ in read], tuple(change for _, change in read)
    table = usual.table._replace(**cells) if cells else COUNCIL_TABLE  # type: ignore[arg-type]
    response = (
        None if adjust.text == "none" else Response(adjust.text, tuple(order.text.split()), table)
    )
    return {"adjust": adjust, "order": order, "columns": columns, "cells": rows}, response


def _cell(
    form: Form, name: str, label: str, usual: HarvestChange
) -> tuple[EditorField, HarvestChange]:
    field = EditorField(name, label, form.texts.get(name, str(usual)))
    try:
        return field, HarvestChange.parse(label, field.text)
    except InputError as error:
        form.problems.append(str(error))
        return field._replace(problem=str(error)), usual
