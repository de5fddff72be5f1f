"""What a study's results can be grouped by: factors, splits and breakdowns."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from mse_core import checks
from mse_core.errors import InputError, one_of
from mse_core.stocks.stock import Stock
from mse_core.typed import read_number

Scenario: TypeAlias = Mapping[str, str]  # a level of each factor
Records: TypeAlias = NDArray[np.void]  # one record a replicate; see `Study.record_type`


USUAL = "usual"  # the level at which a factor is whatever the stock has


class StockLevel(str):
    """A stock's id. It carries the stock, so that a scenario is whole on any machine."""

    stock: Stock  # under the comparison's assumptions
    stored: Stock | None = None  # without them, if there are any
    assumed: tuple[str, ...] = ()  # their keys


class UserStockLevel(StockLevel):
    """That of a stock which is not bundled."""


@dataclass(frozen=True)
class Factor:
    """Something uncertain or chosen about the world."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]  # id to label
    default: tuple[str, ...]
    # Scenarios that differ only in factors that do not describe the world meet the same futures.
    describes_world: bool = True
    bounds: tuple[float, float] | None = None  # if given, any number within them is a level
    whole_label: str = ""  # if given, those numbers are whole, and this labels one
    advanced: bool = False  # folded away on the page, and unmentioned while at its default
    takes_stocks: bool = False  # whether users' own stocks are levels too
    stock_ids: tuple[tuple[str, str], ...] = ()  # other levels that stand for a stock, with its id
    follows_stock: bool = False  # whether, if it is not given, it is what the stock has
    # The level at which the study is as it was before it had this factor. It is left out of cache
    # keys and random streams, so that adding the factor changes no existing number.
    neutral: str | None = None

    def level(self, given: object) -> str:
        """The id of a level, as the user may have spelt it."""
        if self.follows_stock and given == USUAL:
            return USUAL
        if self.bounds and self.whole_label and str(given) not in self.levels:
            low, high = map(int, self.bounds)
            with suppress(InputError):
                return str(
                    checks.whole_number(self.id, "" if given is None else given, 0, low, high)
                )
            words = " or ".join(level for level in self.levels if not level.isdigit())
            raise InputError(self.id, given, f"{words}, or a whole number from {low} to {high}")
        if self.bounds and not self.whole_label:
            with suppress(InputError):
                return repr(checks.number(self.id, given, *self.bounds))
            span = "a number from {:g} to {:g}".format(*self.bounds)
            raise InputError(self.id, given, f"{span}, such as {', '.join(self.levels)}")
        number = read_number(str(given), "fraction")
        for level in self.levels:
            if given == level or (number is not None and number == read_number(level)):
                return level
        raise InputError(self.id, given, one_of([*self.levels, "all"]))

    def label(self, level: str) -> str:
        if isinstance(level, StockLevel):
            return level.stock.label
        if self.follows_stock and level == USUAL:
            return f"{self.name} as the stock has it"
        return self.levels.get(level) or self.whole_label.format(level) or f"{self.name} {level}"


@dataclass(frozen=True)
class Split:
    """A way to sort replicates by how they turned out."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]
    classify: Callable[[Records], NDArray[np.str_]]

    def label(self, level: str) -> str:
        return self.levels[level]


@dataclass(frozen=True)
class Breakdown:
    """Parts of the whole, such as states, that have their own scores on some metrics."""

    id: str
    name: str
    help: str
    levels: Mapping[str, str]
    metrics: tuple[str, ...]

    def label(self, level: str) -> str:
        return self.levels[level]

    def field(self, metric_id: str) -> str:
        """Where a record keeps the parts' scores."""
        return f"{metric_id}_by_{self.id}"
