"""The study's options: how precisely anglers' catch is estimated."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

from mse_core import checks
from mse_core.studies.declarations import Definition, Option

PSES = (0.2, 0.3, 0.4, 0.5, 0.6, 0.8, 1.0)
LOWEST_PSE = 0.05
HIGHEST_PSE = 1.5


@dataclass(frozen=True)
class Precision(Definition):
    pse: float  # the standard error of anglers' catch, over the estimate

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        checks.table(field, settings, ["name", "pse"])
        return cls(checks.number(f"{field}.pse", settings.get("pse"), LOWEST_PSE, HIGHEST_PSE))

    def settings(self) -> dict[str, Any]:
        return {"pse": self.pse}

    def describe(self) -> str:
        return f"Anglers' catch is estimated with a standard error of {self.pse:.0%}"

    def outline(self) -> list[tuple[float, float]]:
        return [(0.5 - self.pse / 3, 0.5), (0.5 + self.pse / 3, 0.5)]


def pse_of(option: Option) -> float:
    assert isinstance(option.definition, Precision)
    return option.definition.pse


OPTIONS = tuple(Option(f"pse{100 * pse:.0f}", f"PSE {pse:.0%}", Precision(pse)) for pse in PSES)
