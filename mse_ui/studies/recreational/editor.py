"""The editor of regulations: coastwide, by region or by state."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from mse_core import Comparison, InputError, checks
from mse_core.recreational.inputs import AREA_NAMES, COAST, STATES
from mse_core.recreational.regulations import MOST_SEASONS
from mse_core.recreational.seasons import KEYS, LIMIT_KEYS, date_text, read_date
from mse_core.studies.recreational.options import regulations_of
from mse_ui.studies.recreational import editor_rows as drafts
from mse_ui.studies.recreational.calendar import HATCHING, calendar_rows
from mse_ui.studies.recreational.response_fields import response_fields
from mse_ui.views.display import Display, from_json, to_json
from mse_ui.views.editor import DraftOption, Editor, EditorField, Form, usual_start

LABELS = {
    "opens": "Opens",
    "closes": "Closes",
    "bag": "Bag",
    "min_inches": "Minimum size",
    "max_inches": "Maximum size",
    "second_bag": "Second bag",
    "second_min_inches": "Second minimum",
    "second_max_inches": "Second maximum",
}


def _edits_so_far(form: Form) -> drafts.Edits:
    """Return the edits of other areas, with the rows on screen if those have been changed."""
    kept: Mapping[str, Any] = checks.table("draft", from_json("draft", form.texts.get("draft", "")))
    if not kept or form.pressed == "undo":
        return {}
    rows = [
        {key: text for key in KEYS if (text := form.texts.get(f"{key}-{number}", "").strip())}
        for number in range(1, MOST_SEASONS + 1)
        if f"bag-{number}" in form.texts
    ]
    edits = {area: each for area, each in kept["edits"].items() if area != kept["area"]}
    return edits if rows == kept["untouched"] else edits | {kept["area"]: rows}


def _field(area: str, number: int, key: str, text: str, error: InputError | None) -> EditorField:
    is_date, understood = not key.endswith(LIMIT_KEYS), ""
    with suppress(InputError):
        understood = (
            date_text(read_date("", text))
            if is_date
            else f"{checks.number('', text, measure='inches'):g}"
        )
    here = error and error.field == drafts.field_name(area, number, key)
    return EditorField(
        f"{key}-{number}",
        LABELS[key],
        text,
        "none" if area in STATES else "as it is",
        understood="" if understood == text else understood,
        problem=str(error.named(LABELS[key])) if error and here else "",
        numeric=not is_date,
    )


def draft(comparison: Comparison, display: Display, form: Form) -> DraftOption:
    menu, start, fresh = form.start(comparison.known_options, usual_start(comparison, display))
    areas = form.menu("area", "Change", AREA_NAMES, display.own.get("state", COAST))
    begun, area, edits = regulations_of(start), areas.text, _edits_so_far(form)
    untouched = drafts.inherited(begun, {}, area)
    with suppress(InputError):  # it is reported below
        untouched = drafts.inherited(begun, edits, area)
    rows = edits.get(area, untouched)
    if area in STATES and form.pressed == "more" and len(rows) < MOST_SEASONS:
        limits = {k: text for row in rows[-1:] for k, text in row.items() if k.endswith(LIMIT_KEYS)}
        edits[area] = rows = [*rows, limits]
    elif area in STATES and form.pressed == "fewer":
        edits[area] = rows = rows[:-1]

    edited, error = begun, None
    try:
        edited = drafts.apply(begun, edits)
    except InputError as mistake:
        error = mistake
    seasons = [
        {key: _field(area, number, key, row.get(key, ""), error) for key in KEYS}
        for number, row in enumerate(rows, 1)
    ]
    problem, name = "", form.name(comparison, "My rules")
    if error and not any(field.problem for season in seasons for field in season.values()):
        _, place, *parts = error.field.split(".")
        problem = f"{AREA_NAMES[place]}: {error.named(LABELS.get(parts[-1], 'A season'))}"
    resetting, response = response_fields(form, begun.response, fresh)
    values = resetting | {
        "start": menu,
        "name": name,
        "areas": areas,
        "is_state": area in STATES,
        "seasons": seasons,
        "kept": to_json({"area": area, "edits": edits, "untouched": untouched}),
        "warning": drafts.no_effect_warning(begun, edited),
        "calendar": calendar_rows(edited),
        "hatching": HATCHING,
        "stale": bool(error),
    }
    settings = {"name": name.text, **replace(edited, response=response).settings()}
    return DraftOption(values, None if error or form.problems else settings, problem)


REGULATION_EDITOR = Editor("Edit the regulations", "recreational/editor", draft)
