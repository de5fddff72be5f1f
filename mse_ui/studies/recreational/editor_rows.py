"""What the regulation editor's fields hold, and what they amount to."""

from dataclasses import replace
from typing import TypeAlias

from mse_core.recreational.inputs import STATES
from mse_core.recreational.regulations import amend, unmodelled_half_months
from mse_core.recreational.seasons import HALF_MONTH_STARTS, Season, date_text
from mse_core.studies.recreational.options import Regulations
from mse_ui.text.sentences import listed

Row: TypeAlias = dict[str, str]  # as typed; a blank field is left out
Edits: TypeAlias = dict[str, list[Row]]  # by area

FIELD = "edit"


def row_of(season: Season) -> Row:
    dates = {"opens": date_text(season.opens), "closes": date_text(season.closes)}
    return {key: str(value) for key, value in (season.settings() | dates).items()}


def apply(start: Regulations, edits: Edits) -> Regulations:
    """A state's rows are its seasons. A wider area has one row, where a blank changes nothing."""
    changes = {area: rows if area in STATES else rows[0] for area, rows in edits.items()}
    return replace(start, coast=amend(start.coast, changes, FIELD))


def inherited(start: Regulations, edits: Edits, area: str) -> list[Row]:
    """The rows of an area that has no edit of its own."""
    if area not in STATES:
        return [{}]
    wider = {name: rows for name, rows in edits.items() if name not in STATES}
    return [row_of(season) for season in apply(start, wider).by_state[area].seasons]


def field_name(area: str, number: int, key: str) -> str:
    """Return what an error calls this field of this season."""
    return f"{FIELD}.{area}.{number}.{key}" if area in STATES else f"{FIELD}.{area}.{key}"


def no_effect_warning(start: Regulations, edited: Regulations) -> str:
    """Names the changed half-months for which the model has no trips."""
    places = []
    for (state, rules), before in zip(edited.by_state.items(), start.coast, strict=True):
        moved = rules.open_share() != before.open_share()
        if days := [HALF_MONTH_STARTS[n] for n in unmodelled_half_months(state, rules) if moved[n]]:
            months = dict.fromkeys(date_text(day)[:3] for day in days)
            places.append(f"{state} ({', '.join(months)})")
    if not places:
        return ""
    return (
        f"Some of these days will show no effect, since 2019 had no trips then: {listed(places)}."
    )
