"""How a harvest limit becomes a change in harvest: in full, or by the Council's table."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from statistics import NormalDist
from typing import Any, NamedTuple

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.kernels.stages import Array

APPROACHES = {
    "percent_change": "by the Percent Change table",
    "to_limit": "to meet the harvest limit",
}
LEVERS = ("season", "size", "bag")
POSITIONS = ("above", "inside", "below")  # of the limit, against the interval of expected harvest
KEYS = ("adjust", "order", "table")
MOST_THRESHOLDS = 4
INTERVAL = NormalDist().inv_cdf(0.9)  # half of an 80% interval, in SDs


class HarvestChange(NamedTuple):
    share: float  # of the expected harvest
    up_to: bool = False  # whether the change is the gap to the limit, but no more than `share`

    @classmethod
    def parse(cls, field: str, given: object) -> "HarvestChange":
        found = re.fullmatch(r"(?i)\s*up\s*to(.*)", given) if isinstance(given, str) else None
        try:
            return cls(checks.number(field, found[1] if found else given, -1, 1), bool(found))
        except InputError:
            allowed = 'a change from -100% to 100%, such as "10%" or "up to -20%"'
            raise InputError(field, given, allowed) from None

    def __str__(self) -> str:
        return f"{'up to ' if self.up_to else ''}{100 * self.share:g}%"


class ChangeTable(NamedTuple):
    """Columns run from the highest biomass to the lowest."""

    biomass: tuple[float, ...]  # B/Bmsy at the foot of each column but the last
    above: tuple[HarvestChange, ...]
    inside: tuple[HarvestChange, ...]
    below: tuple[HarvestChange, ...]

    def amended(self, field: str, settings: object) -> "ChangeTable":
        given = self.settings() | dict(checks.table(field, settings, self._fields))
        place = f"{field}.biomass"
        listed = checks.items(place, given["biomass"], 1, MOST_THRESHOLDS, "values of B/Bmsy")
        biomass = tuple(checks.number(place, each, 0, 10) for each in listed)
        if any(higher <= lower for higher, lower in pairwise(biomass)):
            raise InputError(place, listed, "values that fall from the first to the last")
        count = len(biomass) + 1
        rows = (
            tuple(
                HarvestChange.parse(f"{field}.{row}", cell)
                for cell in checks.items(f"{field}.{row}", given[row], count, count, "changes")
            )
            for row in POSITIONS
        )
        return ChangeTable(biomass, *rows)

    def settings(self) -> dict[str, Any]:
        return {"biomass": list(self.biomass)} | {
            row: list(map(str, getattr(self, row))) for row in POSITIONS
        }


# The Percent Change Approach for 2023 to 2025 (88 FR 14499).
COUNCIL_TABLE = ChangeTable(
    biomass=(1.5, 1.0),
    above=(HarvestChange(0.4, True), HarvestChange(0.2, True), HarvestChange(0.1)),
    inside=(HarvestChange(0.1), HarvestChange(0.0), HarvestChange(-0.1)),
    below=(HarvestChange(-0.1), HarvestChange(-0.2, True), HarvestChange(-0.4, True)),
)


@dataclass(frozen=True)
class Response:
    """How an option's regulations are reset every second year."""

    approach: str
    order: tuple[str, ...] = LEVERS
    table: ChangeTable = COUNCIL_TABLE

    def settings(self) -> dict[str, Any]:
        order = {"order": list(self.order)} if self.order != LEVERS else {}
        table = {"table": self.table.settings()} if self.table != COUNCIL_TABLE else {}
        return {"adjust": self.approach, **order, **table}

    def describe(self) -> str:
        edited = "" if self.table == COUNCIL_TABLE else ", as edited"
        order = ", then ".join(self.order)
        return f"reset every second year {APPROACHES[self.approach]}{edited}: {order}"

    def change(self, limit: Array, expected: Array, sd: Array, biomass_ratio: Array) -> Array:
        """Return the change wanted in harvest, as a share of that under unchanged rules."""
        gap = np.maximum(limit, 0) / np.maximum(expected, 1e-9) - 1
        if self.approach == "to_limit":
            return np.asarray(gap)
        row = (
            1 + (limit < expected - INTERVAL * sd).astype(int) - (limit > expected + INTERVAL * sd)
        )
        column = sum(biomass_ratio < each for each in self.table.biomass)
        share, up_to = np.moveaxis(np.array(self.table[1:], float)[row, column], -1, 0)
        return np.where(up_to, np.clip(gap, np.minimum(share, 0), np.maximum(share, 0)), share)


def read_response(field: str, settings: Mapping[str, Any]) -> Response | None:
    approach = checks.choice(
        f"{field}.adjust", settings.get("adjust", "none"), ["none", *APPROACHES]
    )
    for key, needed in (("order", tuple(APPROACHES)), ("table", ("percent_change",))):
        if key in settings and approach not in needed:
            raise InputError(
                f"{field}.adjust", approach, f"{' or '.join(needed)}, to go with its {key}"
            )
    if approach == "none":
        return None
    order = settings.get("order", LEVERS)
    if not isinstance(order, list | tuple) or sorted(map(str, order)) != sorted(LEVERS):
        raise InputError(f"{field}.order", order, "a list of season, size and bag, each once")
    return Response(
        approach, tuple(order), COUNCIL_TABLE.amended(f"{field}.table", settings.get("table"))
    )
