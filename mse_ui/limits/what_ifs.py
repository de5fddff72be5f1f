"""What if we are wrong? A stress with a size in real units, which a user can change."""

from typing import NamedTuple

from mse_core import InputError, checks
from mse_core.studies.control_rules.stresses import HIGHEST_SEVERITY, STRESSES, in_words

SKIPPING = "missed_assessments"
USUAL_GAP_YEARS = 5
BUTTONS = {name: each.worry for name, each in STRESSES.items()}


class WhatIf(NamedTuple):
    stress: str
    size: float  # a share, or else the years between the assessments that are done

    @classmethod
    def read(cls, stress: object, size: object, interval: int) -> "WhatIf":
        """With no size, it has its usual one."""
        name = checks.choice("what if", stress, STRESSES)
        if name == SKIPPING:
            usual = (
                max(USUAL_GAP_YEARS, interval + 1) if interval > 1 else size_at(name, 2, interval)
            )
            return cls(name, checks.number("The years", size or usual, 1, 40))
        if size is None:
            return cls(name, round(size_at(name, 1, interval), 3))
        highest = int(1000 * size_at(name, HIGHEST_SEVERITY, interval)) / 1000
        return cls(name, checks.number("The size", size, 0, highest))

    def severity(self, interval: int) -> float:
        if self.stress != SKIPPING:
            return round(abs(STRESSES[self.stress].severity(self.size)), 4)
        if not 0 <= (skipped := self.size / interval - 1) <= HIGHEST_SEVERITY:
            allowed = f"from {interval} to {size_at(SKIPPING, HIGHEST_SEVERITY, interval):g} years"
            raise InputError("The years between assessments", self.size, allowed)
        return round(skipped, 4)

    @property
    def size_text(self) -> str:
        return f"{self.size:.3g}" if self.stress == SKIPPING else f"{100 * self.size:.4g}%"

    @property
    def words(self) -> tuple[str, str]:
        """What comes before the size in its name, and after."""
        if self.stress == SKIPPING:
            return "Assessed only every ", " years"
        before, _, after = STRESSES[self.stress].phrase.replace(".1%", ".0%").partition("{:.0%}")
        return before[:1].upper() + before[1:], after

    @property
    def name(self) -> str:
        return self.size_text.join(self.words)


def size_at(stress: str, severity: float, interval: int) -> float:
    return interval * (1 + severity) if stress == SKIPPING else STRESSES[stress].size(severity)


def happening(stress: str, severity: float, interval: int) -> str:
    """Return what a stress does at this severity, to follow "if"."""
    if stress == SKIPPING:
        return f"the stock is assessed only every {size_at(stress, severity, interval):.2g} years"
    return in_words(stress, severity)
