"""What ASAP3's input and output files have in common."""

from typing import NamedTuple

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.derived import Vector
from mse_core.stocks.draft import RECENT_YEARS, Draft, rounded
from mse_core.stocks.fields import FIELDS, YEAR
from mse_core.stocks.stock import MOST_AGES, MOST_YEARS

SIZES = {
    "years": FIELDS["fleets"]._replace(high=MOST_YEARS),
    "first year": YEAR,
    "ages": FIELDS["fleets"]._replace(high=MOST_AGES),
    "fleets": FIELDS["fleets"],
}


def size(place: str, name: str, value: object) -> int:
    return int(SIZES[name].check(f"{place} ({name})", value))


class Inputs(NamedTuple):
    """Tables are [year, age], and catches [fleet, year]."""

    first_year: int
    natural_mortality: Vector
    maturity: Vector
    is_fecundity: bool  # whether `maturity` is already times a measure of spawn
    spawning_time: float
    catch_weight: Vector
    spawning_weight: Vector
    catch: Vector
    discards: Vector


def recent(table: Vector) -> Vector:
    return table[-RECENT_YEARS:].mean(axis=0)


def put(draft: Draft, file: str, key: str, values: Vector, first_year: int | None = None) -> None:
    """By age or, given `first_year`, by year."""
    axis, first = ("age", 1) if first_year is None else ("year", first_year)
    checked = {
        number: FIELDS[key].check(f"{file}, {key} at {axis} {number}", rounded(value, 7))
        for number, value in enumerate(values.tolist(), first)
    }
    draft.values[key] = list(checked.values()) if first_year is None else checked


def asap_draft(file: str, inputs: Inputs) -> Draft:
    draft = Draft(sources=[f"{file}; its biology is the mean of the last {RECENT_YEARS} years."])
    by_age = {key: getattr(inputs, key) for key in FIELDS if key in Inputs._fields[1:-2]}
    del by_age["spawning_time"]
    for key, table in by_age.items():
        if not (table[-RECENT_YEARS:] >= 0).all():
            raise InputError(f"{file}, recent {key}", table.min(), "values of 0 or more")
    if inputs.is_fecundity:
        by_age |= {"maturity": np.ones_like(inputs.maturity), "spawning_weight": inputs.maturity}
        draft.notes.append(
            "The file gives fecundity, so spawning biomass is in its unit, not tons."
        )
    for key, table in by_age.items():
        put(draft, file, key, recent(table))
    draft.values["spawning_time"] = FIELDS["spawning_time"].check(
        f"{file}, spawning time", inputs.spawning_time
    )
    draft.values["fleets"] = len(inputs.catch)

    if (inputs.catch < 0).any():
        draft.notes.append("Some catches are negative, the code for missing, and count as 0.")
    catch, discards = (np.maximum(each, 0).sum(axis=0) for each in (inputs.catch, inputs.discards))
    if discards.any():
        draft.notes.append("The file lists discards apart. They are added to the catch.")
    put(draft, file, "catch", catch + discards, inputs.first_year)
    draft.last_discards = float(discards[-1])
    return draft
