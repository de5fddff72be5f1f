"""What a projection starts from: the assessment's last numbers, and its recruits to come."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.kernels.stages import Array
from mse_core.loop.advice.advise import HIGHEST_F
from mse_core.loop.configure import f_headroom, loop_biology
from mse_core.loop.model import Basis, Biology
from mse_core.stocks import derived, dynamics, plus_group
from mse_core.stocks.stock import Stock
from mse_core.streams import Streams

DRAWS, MOST_DRAWS = 1000, 100_000
SPAN = re.compile(r"\s*([0-9]{1,4})\s*(?:-|\N{EN DASH}|to)\s*([0-9]{1,4})\s*")

Span = tuple[int, int]


class Start(NamedTuple):
    biology: Biology
    selectivity: Array  # as given, with a peak of 1
    survivors: Array  # on 1 January of `first_year`, with no recruits
    first_year: int  # the one after the last year of data
    past_recruits: dict[int, float]
    typical_years: Span
    f_limit: float
    target_biomass: float
    last_biomass: float


@lru_cache(maxsize=32)
def start_of(stock: Stock) -> Start:
    history = stock.history
    if history.last_numbers:
        numbers = np.array(history.last_numbers)
        survivors = dynamics.survivors_of(numbers, derived.last_mortality(stock), 0.0)
    else:
        every_age = stock.biology.model_copy(update={"model_ages": None})
        survivors = derived.derive(stock.model_copy(update={"biology": every_age})).survivors
    selectivity, f_limit = plus_group.tabled_limit(stock)
    years = range(history.first_year, history.last_year + 1)
    return Start(
        biology=loop_biology(stock.biology),
        selectivity=selectivity,
        survivors=survivors,
        first_year=history.last_year + 1,
        past_recruits=dict(zip(years, history.recruits, strict=True)),
        typical_years=(years[history.typical][0], years[history.typical][-1]),
        f_limit=f_limit,
        target_biomass=stock.management.target_biomass,
        last_biomass=history.spawning_biomass[-1],
    )


@dataclass(frozen=True)
class Assumptions:
    """What a projection takes the stock's recruits to be. Numbers are thousands of fish."""

    recruits: float | Span  # a constant, or the years to draw from
    above: tuple[float, Span] | None = None  # the years to draw from after a biomass this high
    first_recruits: float | None = None
    scale_newest: float = 1.0  # multiplies the last estimated year class
    draws: int = DRAWS
    seed: int = 1

    @classmethod
    def parse(
        cls,
        start: Start,
        recruits: Any = None,
        recruits_above: Any = None,
        first_recruits: Any = None,
        scale_newest: Any = None,
        replicates: Any = None,
        seed: Any = None,
    ) -> Self:
        """Each may be text, as on the command line."""
        found = cls(
            start.typical_years,
            draws=checks.whole_number("replicates", replicates, DRAWS, 1, MOST_DRAWS),
            seed=checks.whole_number("seed", seed, 1, 0, 2**53 - 1),
        )
        if isinstance(recruits, tuple | list) or SPAN.fullmatch(str(recruits)):
            found = replace(found, recruits=_span("recruits", recruits, start))
        elif recruits is not None:
            try:
                found = replace(found, recruits=checks.number("recruits", recruits, 0, 1e13))
            except InputError:
                allowed = "thousands of fish, or years such as {}-{}".format(*start.typical_years)
                raise InputError("recruits", recruits, allowed) from None
        if recruits_above is not None:
            given = recruits_above.split("=") if isinstance(recruits_above, str) else recruits_above
            if not isinstance(given, tuple | list) or len(given) != 2:
                raise InputError("recruits_above", recruits_above, "TONS=FIRST-LAST")
            threshold = checks.number("recruits_above", given[0], 0, 1e30, "tons")
            found = replace(found, above=(threshold, _span("recruits_above", given[1], start)))
        if first_recruits is not None:
            first = checks.number("first_recruits", first_recruits, 0, 1e13)
            found = replace(found, first_recruits=first)
        if scale_newest is not None:
            found = replace(found, scale_newest=checks.number("scale_newest", scale_newest, 0, 10))
        return found if found.is_random else replace(found, draws=1)

    @property
    def is_random(self) -> bool:
        return isinstance(self.recruits, tuple) or self.above is not None


def _span(field: str, given: Any, start: Start) -> Span:
    found = SPAN.fullmatch(
        "-".join(map(str, given)) if isinstance(given, tuple | list) else str(given)
    )
    earliest, latest = min(start.past_recruits), max(start.past_recruits)
    if not (found and earliest <= int(found[1]) <= int(found[2]) <= latest):
        raise InputError(field, given, f"FIRST-LAST, years in order from {earliest} to {latest}")
    return int(found[1]), int(found[2])


def basis_of(start: Start, assumed: Assumptions, years: int) -> Basis:
    """Return the start as the stages of advice take it, with arrays of [age or year, draw]."""
    streams = Streams(assumed.seed, "projection", range(assumed.draws))
    # Each year has its own stream, so that a longer projection begins like a shorter one.
    chances = np.array([streams.uniform(f"recruits {year}") for year in range(years)])

    def drawn(source: float | Span) -> Array:
        if not isinstance(source, tuple):
            return np.full(chances.shape, float(source))
        ranked = sorted(start.past_recruits[year] for year in range(source[0], source[1] + 1))
        return np.asarray(np.interp(chances, np.linspace(0, 1, len(ranked)), ranked))

    threshold, years_above = assumed.above or (np.inf, assumed.recruits)
    recruits, recruits_above = drawn(assumed.recruits), drawn(years_above)
    numbers = np.outer(start.survivors, np.ones(assumed.draws))
    numbers[0] = recruits_above[0] if start.last_biomass >= threshold else recruits[0]
    if assumed.first_recruits is not None:
        numbers[0] = assumed.first_recruits
    numbers[1] *= assumed.scale_newest
    return Basis(
        numbers=numbers,
        selectivity=start.selectivity,
        f_limit=start.f_limit,
        f_target=start.f_limit,
        target_biomass=start.target_biomass,
        rebuilding=float(start.last_biomass < start.target_biomass),
        recruits=recruits,
        recruits_above=recruits_above,
        threshold=threshold,
        highest_f=HIGHEST_F * f_headroom(start.f_limit),
    )
