"""Rules that set F from biomass, which is how most councils write theirs."""

from dataclasses import dataclass

import numpy as np

from mse_core.loop.model import Rule
from mse_core.studies.rules.control_rule import ControlRule


@dataclass(frozen=True)
class FRule(ControlRule):
    """The ABC is the catch at the curve's share of the limit F, with no further buffer."""

    KIND, NAME, HIGHEST = "f", "F from biomass", 1.0
    LABEL, MEANING = "F/Fmsy", "The fishing rate, as a share of its limit (F/Fmsy)"

    def in_loop(self, ofl_cv: float) -> Rule:
        return self.loop_rule(np.full(len(self.points), 0.5), self.values, ofl_sigma=0.0)
