"""From an ABC to what may be landed (50 CFR 648.100-102). Weights are metric tons."""

from collections.abc import Sequence
from typing import NamedTuple

from mse_core.stocks.stock import Allocation
from mse_core.units import KILOGRAMS_PER_POUND

VALUE = "Value, in dollars"
TONS_PER_POUND = KILOGRAMS_PER_POUND / 1000
# Summer flounder's quota up to the trigger goes by the first percentages, the rest by the second.
FLOUNDER_TRIGGER = 9.55e6 * TONS_PER_POUND
FLOUNDER_STATES = {
    "ME": (0.04756, 1 / 3),
    "NH": (0.00046, 1 / 3),
    "MA": (6.82046, 12.375),
    "RI": (15.68298, 12.375),
    "CT": (2.25708, 12.375),
    "NY": (7.64699, 12.375),
    "NJ": (16.72499, 12.375),
    "DE": (0.01779, 1 / 3),
    "MD": (2.0391, 12.375),
    "VA": (21.31676, 12.375),
    "NC": (27.44584, 12.375),
}


class Sector(NamedTuple):
    acl: float  # annual catch limit
    act: float  # annual catch target
    discards: float | None  # None if they are not known, and then so are the landings
    landings: float | None


class Quotas(NamedTuple):
    """A stock has one or both sectors, or else only the whole."""

    commercial: Sector | None = None
    recreational: Sector | None = None
    whole: Sector | None = None
    states: dict[str, float] | None = None
    value: float | None = None  # dollars, of the commercial quota or else of all landings

    @property
    def commercial_quota(self) -> float | None:
        return self.commercial.landings if self.commercial else None

    @property
    def recreational_limit(self) -> float | None:
        return self.recreational.landings if self.recreational else None

    @property
    def discards(self) -> float | None:
        found = [each.discards for each in (self.commercial, self.recreational, self.whole) if each]
        return None if None in found or not found else sum(filter(None, found), 0.0)


def _sector(acl: float, buffer: float | None, share: float | None, tons: float | None) -> Sector:
    act = acl * (1 - (buffer or 0.0))
    discards = tons if tons is not None else None if share is None else share * act
    return Sector(acl, act, discards, None if discards is None else max(act - discards, 0.0))


def state_quotas(quota: float) -> dict[str, float]:
    base, extra = min(quota, FLOUNDER_TRIGGER), max(quota - FLOUNDER_TRIGGER, 0.0)
    return {state: (a * base + b * extra) / 100 for state, (a, b) in FLOUNDER_STATES.items()}


def quotas_of(abc: float, given: Allocation) -> Quotas:
    acl, share = max(abc - (given.deduction or 0.0), 0.0), given.commercial_share
    commercial = recreational = whole = None
    if share is None:
        whole = _sector(acl, given.buffer, given.discard_share, given.discards)
    if share is not None and share > 0:
        discards = given.commercial_discard_share, given.commercial_discards
        commercial = _sector(share * acl, given.commercial_buffer, *discards)
    if share is not None and share < 1:
        discards = given.recreational_discard_share, given.recreational_discards
        recreational = _sector((1 - share) * acl, given.recreational_buffer, *discards)
    sold = landed.landings if (landed := commercial or whole) else None
    if sold is None:
        return Quotas(commercial, recreational, whole)
    states = state_quotas(sold) if given.states and commercial else None
    value = None if given.price is None else given.price * sold / TONS_PER_POUND
    return Quotas(commercial, recreational, whole, states, value)


def _named(quotas: Quotas) -> dict[str, float | None]:
    found: dict[str, float | None] = {}
    for sector, prefix, landings in (
        (quotas.commercial, "Commercial ", "Commercial quota"),
        (quotas.recreational, "Recreational ", "Recreational harvest limit"),
        (quotas.whole, "", "Landings"),
    ):
        if sector and (prefix or sector.landings is not None):
            discards = f"{prefix}dead discards".capitalize()
            found |= zip((f"{prefix}ACL", f"{prefix}ACT", discards, landings), sector, strict=True)
    found |= {f"Quota of {state}": tons for state, tons in (quotas.states or {}).items()}
    return found | {VALUE: quotas.value}


def quota_rows(by_year: Sequence[Quotas]) -> dict[str, list[float | None]]:
    """Return each step from the ABC by name, with its value in each year, if it has any."""
    named = list(map(_named, by_year))
    rows = {name: [each.get(name) for each in named] for name in named[-1]}
    return {name: row for name, row in rows.items() if any(each is not None for each in row)}
