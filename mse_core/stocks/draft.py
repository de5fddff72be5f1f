"""A stock in the making: whatever is known of it so far."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import reduce
from typing import Any

from mse_core.errors import InputError
from mse_core.stocks.fields import BY_AGE, BY_YEAR, FIELDS, Field
from mse_core.stocks.stock import ORIGINS, TONS, Stock

USUAL_SPR = 0.4  # the limit of a stock whose file gives none
RECENT_YEARS = 5  # biology is the mean of this many last years, unless others are named
AGE_KEYS, YEAR_KEYS = ([each.key for each in fields] for fields in (BY_AGE, BY_YEAR))
# A draft leaves these out while they change nothing.
NO_ADJUSTMENT = {"constant_abc": False, "scale_newest": 1, "rho": 0, "rebuilding_exception": False}


@dataclass
class Draft:
    """By a field's key: one value, a list by age, or a mapping by year."""

    values: dict[str, Any] = field(default_factory=dict)
    origins: dict[str, str] = field(default_factory=dict)  # for any value that was not read
    sources: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # for the user, on how a file was read
    doubts: list[str] = field(default_factory=list)  # of the fit itself; they stay with the stock
    refused: dict[str, InputError] = field(default_factory=dict)  # a file's values, unless replaced
    last_discards: float = 0.0  # of the last year's catch, what a file lists apart
    unused: list[str] = field(default_factory=list)  # the headings of columns that were not read
    is_averaged: bool = False  # whether its biology has just been averaged from a file's years
    stored: bool = False  # whether it is of a stored stock, whose marks of origin are all right

    def absorb(self, later: "Draft") -> None:
        """What `later` holds takes the place of what this does."""
        if "recruits" in later.values and "recruits" in self.values and later.years != self.years:
            # These are of the last year of the earlier estimates.
            for key in {
                "last_numbers",
                "last_mortality",
                "next_numbers",
            } & self.values.keys() - later.values.keys():
                del self.values[key]
                self.notes.append(f"{FIELDS[key].label}: left out, since the years have changed.")
        for key in later.values.keys() & self.values.keys() - {"name"}:
            self.origins.pop(key, None)
            if later.values[key] != self.values[key] and later.origins.get(key) != "edited":
                self.notes.append(f"{FIELDS[key].label} is given twice, and the later is used.")
        self.values |= later.values
        self.origins |= later.origins
        self.sources += [each for each in later.sources if each not in self.sources]
        self.notes += later.notes
        self.doubts += [each for each in later.doubts if each not in self.doubts]
        self.refused |= later.refused
        self.unused += later.unused
        self.is_averaged |= later.is_averaged
        self.stored |= later.stored
        self.last_discards = later.last_discards or self.last_discards

    @property
    def ssb_unit(self) -> str:
        return str(self.values.get("ssb_unit", TONS))

    @property
    def ages(self) -> int:
        return max((len(self.values.get(key, ())) for key in AGE_KEYS), default=0)

    @property
    def years(self) -> list[int]:
        """Those of the estimates, since a catch series often runs longer."""
        estimated = {year for key in YEAR_KEYS[1:] for year in self.values.get(key, ())}
        return sorted(estimated or self.values.get("catch", ()))


def rounded(value: float, figures: int = 6) -> float:
    return float(f"{value:.{figures}g}")


def value_of(stock: Stock, field: Field) -> Any:
    return reduce(getattr, field.path.split("."), stock) if field.path else None


def draft_of(stock: Stock) -> Draft:
    draft = Draft(
        sources=list(stock.sources), doubts=list(stock.provenance.doubts or ()), stored=True
    )
    for key, each in FIELDS.items():
        value = value_of(stock, each)
        if key in YEAR_KEYS:
            draft.values[key] = dict(enumerate(value, stock.history.first_year))
        elif value is not None and value != () and value != NO_ADJUSTMENT.get(key):
            draft.values[key] = list(value) if key in AGE_KEYS else each.plain(value)
    for origin in ORIGINS:
        draft.origins |= dict.fromkeys(getattr(stock.provenance, origin), origin)
    return draft


def nested(values: Mapping[str, Any]) -> dict[str, Any]:
    """As in a stock file."""
    data: dict[str, Any] = {}
    for key, value in values.items():
        if FIELDS[key].path:
            *parts, last = FIELDS[key].path.split(".")
            reduce(lambda table, part: table.setdefault(part, {}), parts, data)[last] = value
    return data
