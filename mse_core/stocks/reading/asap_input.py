"""ASAP3's input, the .dat file. Its comments vary, so it is read by position."""

import math
from collections.abc import Iterator

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks.draft import Draft
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.reading.assessment import Inputs, Window, inputs_draft, put, size, window_of

MOST_BLOCKS = 1000


class _Numbers:
    def __init__(self, text: str, file: str) -> None:
        self.file, self.line = file, 0
        self.words = self._words(text)

    def _words(self, text: str) -> Iterator[tuple[int, str]]:
        for self.line, line in enumerate(text.split("\n"), 1):
            yield from enumerate(line.partition("#")[0].split(), 1)

    @property
    def place(self) -> str:
        return f"{self.file}, line {self.line}"

    def take(self, what: str, *shape: int) -> Vector:
        found = []
        for _ in range(math.prod(shape)):
            column, word = next(self.words, (0, None))
            if word is None:
                raise InputError(f"{what} in {self.file}", None, "the whole of an ASAP3 input file")
            try:
                found.append(checks.number("", float(word)))
            except ValueError:
                raise InputError(
                    f"{self.place}, column {column} ({what})", word, "a number"
                ) from None
        return np.reshape(found, shape)

    def whole(self, what: str, lowest: int, highest: int) -> int:
        """These also show whether the file has a number too many or too few before them."""
        value = self.take(what).item()
        given = int(value) if value.is_integer() else value
        return checks.whole_number(f"{self.place} ({what})", given, 0, lowest, highest)


def read_input(text: str, file: str, biology_years: str | None = None) -> Draft:
    numbers = _Numbers(text, file)
    years, first, ages, fleets = (
        size(numbers.place, name, value)
        for name in ("years", "first year", "ages", "fleets")
        for value in [numbers.take(name).item()]
    )
    blocks = numbers.whole("selectivity blocks", 1, MOST_BLOCKS)
    numbers.whole("indices", 0, MOST_BLOCKS)
    mortality = numbers.take("natural mortality", years, ages)
    is_fecundity = numbers.whole("fecundity option", 0, 1) == 1
    spawning_time = numbers.take("spawning time").item()
    maturity = numbers.take("maturity", years, ages)
    weights = numbers.take("weights", numbers.whole("weight matrices", 1, MOST_BLOCKS), years, ages)
    # Catch and discards for each fleet, then for all; then spawning, and 1 January.
    *by_fleet, catch_weight, _, spawning_weight, _ = (
        weights[numbers.whole("weight pointer", 1, len(weights)) - 1] for _ in range(2 * fleets + 4)
    )
    numbers.take("block assignments", fleets, years)
    for _ in range(blocks):
        numbers.whole("selectivity option", 1, 3)
    numbers.take("selectivity guesses", blocks, ages + 6, 4)
    numbers.take("fleets' first and last ages", 2, fleets)
    reported = [numbers.whole("ages of the reported F", 1, ages) for _ in range(2)]
    numbers.whole("F report option", 1, 3)
    numbers.whole("likelihood constants", 0, 1)
    numbers.take("release mortality", fleets)
    catch, discards = (
        numbers.take(what, fleets, years, ages + 1) for what in ("catch", "discards")
    )

    biology = mortality, maturity, is_fecundity, spawning_time, catch_weight, spawning_weight
    window = window_of(biology_years, first, years)
    draft = inputs_draft(file, Inputs(first, *biology, catch[..., -1], discards[..., -1]), window)
    draft.values |= {"first_f_age": reported[0], "last_f_age": reported[1]}
    removals = np.concatenate([catch, discards]), np.array(by_fleet[::2] + by_fleet[1::2])
    if (shares := _catch_shares(*removals, window)).any():
        put(draft, file, "catch_share", shares)
    return draft


def _catch_shares(catch: Vector, weights: Vector, window: Window) -> Vector:
    """By age. A fleet's ages may be in any unit, so its total scales them."""
    ages, totals = np.maximum(catch[..., :-1], 0), np.maximum(catch[..., -1:], 0)
    weighed = (ages * np.maximum(weights, 0)).sum(axis=2, keepdims=True)
    fish = np.where(weighed > 0, ages * totals / weighed, 0).sum(axis=0)
    # Where the catch was not aged in some of the years, earlier ones make up their number.
    until, count = fish[: window.years.stop], window.years.stop - window.years.start
    sampled = until[until.sum(axis=1) > 0][-count:]
    return (sampled / sampled.sum(axis=1, keepdims=True)).sum(axis=0) / max(len(sampled), 1)
