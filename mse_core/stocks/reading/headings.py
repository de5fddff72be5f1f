"""What a heading names, and how to convert values in its unit to ours."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from mse_core.stocks.fields import MOST_SPAWN, OWN_UNIT, Field, squeezed
from mse_core.stocks.reading.cells import text_of
from mse_core.stocks.stock import TONS
from mse_core.units import KILOGRAMS_PER_POUND

MULTIPLES = {
    1.0: [""],
    1e3: ["thousand", "thousands", "000", "000s", "1000", "1000s", "x1000", "k", "103", "1e3"],
    1e6: ["million", "millions", "mil", "106", "1e6"],
    1e9: ["billion", "billions", "109", "1e9"],
}
KILOGRAMS = {
    1e3: "t mt ton tons tonne tonnes metricton metrictons metrictonnes",
    1.0: "kg kgs kilos kilograms",
    1e-3: "g grams",
    KILOGRAMS_PER_POUND: "lb lbs pound pounds",
}


def _sizes(units: dict[float, list[str]], ours: float) -> dict[str, float]:
    """Return each spelling of each multiple of these units, with its size in our unit."""
    return {
        word + joint + unit: multiple * size / ours
        for multiple, words in MULTIPLES.items()
        for word in words
        for joint in ("", "of")
        for size, spellings in units.items()
        for unit in spellings
        if word or (unit and not joint)
    }


_WEIGHTS = {size: names.split() for size, names in KILOGRAMS.items()}
_MILLION_POUNDS = dict.fromkeys(("mlb", "mlbs"), 1e3 * KILOGRAMS_PER_POUND)
UNITS = {
    TONS: _sizes(_WEIGHTS, 1e3) | _MILLION_POUNDS,
    "kg": _sizes(_WEIGHTS, 1.0),
    "thousands": _sizes({1.0: ["", "fish", "numbers", "number", "individuals"]}, 1e3),
    "a year": dict.fromkeys(("ayear", "peryear", "peryr", "yr", "year", "1yr", "yr1"), 1.0),
}
PERCENT = {"percent": 0.01, "pct": 0.01}
# Words that describe a column, and say nothing of its unit.
DESCRIPTION = re.compile(
    r"(?i)(\bat\b[ _]*)?(?<![a-z])ages?[ _-]*[0-9]+\+?(\s*(-|\N{EN DASH}|to)\s*[0-9]+\+?)?"
    r"|\b(in|live|whole|round|weight|total|apical|full|fully selected|females?)\b"
)
# A remark with one of these may change the size of the unit, so it cannot be passed over.
SCALING = re.compile(
    r"dozen|hundred|illion|00|\b(tens?|log|ln|per|short|long)\b|10\b|[0-9]e|[/^*%\xd7]"
)


class Heading(NamedTuple):
    field: Field
    unit: str  # as written; empty if it gives none


def parts_of(heading: object) -> tuple[str, str]:
    """Return its name, and whatever follows in brackets or after a comma."""
    name, *rest = re.split(r"[(\[,]| in (?=\S+$)", text_of(heading)[:200], maxsplit=1)
    return name, "".join(rest).strip().removesuffix(")").removesuffix("]")


def index_of(fields: Sequence[Field]) -> dict[str, Field]:
    return {name: field for field in fields for name in field.spellings}


def look_up(heading: object, index: dict[str, Field]) -> Heading | None:
    """The name may end in its unit, as in ssb_mt, or give ages, as in F ages 4-6."""
    whole = text_of(heading)[:200]
    name, unit = parts_of(whole)
    for text, rest in ((whole, ""), (name, unit), (DESCRIPTION.sub("", name), unit)):
        if field := index.get(squeezed(text)):
            return Heading(field, rest)
    if (
        re.fullmatch(r"(?i)f(bar)?[ _]?[0-9]{1,2}(-[0-9]{1,2})?\+?", name.strip())
        and "fbar" in index
    ):
        return Heading(index["fbar"], unit)
    text = squeezed(name)
    for cut in range(len(text) - 1, 0, -1):
        if (field := index.get(text[:cut])) and text[cut:] in UNITS.get(field.unit, ()):
            return Heading(field, text[cut:])
    return None


def factor_of(field: Field, unit: str) -> float | None:
    """Return what turns values in `unit` into the field's own, or None if it is not known."""
    plain = squeezed(DESCRIPTION.sub("", unit.replace("%", "percent")))
    if not field.unit:
        return PERCENT.get(plain, 1.0) if field.key in ("maturity", "selectivity") else 1.0
    if not plain or is_spawning_output(field, unit):
        return 1.0
    return UNITS[field.unit].get(plain) or _beside_remarks(UNITS[field.unit], unit)


def _beside_remarks(known: dict[str, float], text: str) -> float | None:
    """Return the factor of the one unit among remarks, as in "age-0; 000s"."""
    parts = [DESCRIPTION.sub("", part) for part in re.split(r";|,(?![0-9])", text)]
    factors = [known[squeezed(part)] for part in parts if squeezed(part) in known]
    remarks = " ".join(part for part in parts if squeezed(part) not in known).lower()
    is_unit = {*re.findall(r"[a-z]+", remarks)} & {*UNITS[TONS], *UNITS["thousands"]}
    return factors[0] if len(factors) == 1 and not (is_unit or SCALING.search(remarks)) else None


def is_spawning_output(field: Field, unit: str) -> bool:
    return field.high == MOST_SPAWN and (OWN_UNIT in unit or "egg" in unit.lower())
