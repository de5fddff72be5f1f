"""What a study compares: options, and the families of them that a search looks among."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Self


class Definition(ABC):
    """What an option does, apart from its name. Immutable."""

    @classmethod
    @abstractmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        """Validate a user's settings, naming `field` in any error."""

    @abstractmethod
    def settings(self) -> dict[str, Any]:
        """Plain data, which `parse` reads back."""

    def inputs(self) -> dict[str, Any]:
        """All that its results depend on, beyond the study's own inputs."""
        return self.settings()

    @abstractmethod
    def describe(self) -> str:
        """One line."""

    @abstractmethod
    def outline(self) -> Sequence[tuple[float, float]]:
        """A line in the unit square, to draw small beside the option's name."""


@dataclass(frozen=True)
class Option:
    id: str
    name: str
    definition: Definition
    note: str = ""
    yardstick: bool = False  # whether it is there to measure others by, and is not named best
    summary: str = ""  # a few words on what it is, shown beside its name
    gives_way: bool = False  # whether its name is new since a release, so that users' may have it
    tag: str = ""  # what its report calls it, if that is not its name

    @property
    def label(self) -> str:
        return f"{self.name} ({self.tag})" if self.tag else self.name


@dataclass(frozen=True)
class Parameter:
    name: str
    low: float
    high: float
    step: float  # values are rounded to this; on a log scale, their logarithms to base 10 are
    log: bool = False

    def at(self, position: float) -> float:
        """The value that lies this share of the way from `low` to `high`."""
        low, high = map(math.log10, (self.low, self.high)) if self.log else (self.low, self.high)
        value = self.step * round((low + position * (high - low)) / self.step)
        return float(f"{10**value:.4g}") if self.log else round(value, 9)

    def position(self, value: float) -> float:
        if self.log:
            return math.log(value / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


@dataclass(frozen=True)
class Family:
    """Options that differ only in a few numbers, among which a search looks."""

    id: str
    name: str
    help: str
    parameters: Callable[[Any], Sequence[Parameter]]  # given the definition to start from
    build: Callable[..., Definition]  # from that definition, and a value of each parameter
    known: Sequence[Sequence[float]] = ()  # the values of members in use, which are tried first
