"""P* rules: the accepted chance of overfishing, as a curve against biomass."""

import math
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from mse_core.loop.model import Rule
from mse_core.stocks.stock import OFL_CVS
from mse_core.studies.rules.control_rule import (
    CHANGE_LIMIT,
    CLOSURE,
    CONSTANT_ABC,
    ControlRule,
    RuleParameter,
)


def ofl_sigma(ofl_cv: float) -> float:
    return math.sqrt(math.log(1 + ofl_cv**2))


@dataclass(frozen=True)
class PStarRule(ControlRule):
    KIND, NAME, HIGHEST = "p_star", "P* from biomass", 0.5
    LABEL, MEANING = "P*", "P*, the accepted chance of overfishing"
    PARAMETERS: ClassVar[tuple[RuleParameter, ...]] = (
        CLOSURE,
        RuleParameter("ofl_cv", "Its own OFL CV", *OFL_CVS, "its OFL CV is {value}", "the usual"),
        RuleParameter(
            "f_share", "Share of the limit F", 0.05, 1, "it fishes at {percent} of the limit F", "1"
        ),
        CHANGE_LIMIT,
        CONSTANT_ABC,
    )

    ofl_cv: float | None = None  # if not its own, the scenario's
    f_share: float = 1.0  # the buffer is taken from the catch at this share of the limit F

    def in_loop(self, ofl_cv: float) -> Rule:
        shares = np.full(len(self.points), self.f_share)
        return self.loop_rule(self.values, shares, ofl_sigma(self.ofl_cv or ofl_cv))

    def p_star(self, biomass_ratio: float) -> float:
        return self.value_at(biomass_ratio)

    def outline(self) -> list[tuple[float, float]]:
        return [(x, self.f_share * y) for x, y in super().outline()]
