"""A rule for a stock that has a survey and no assessment."""

from dataclasses import dataclass
from typing import ClassVar, Literal

from mse_core.loop.advice.ismooth import loess_weights
from mse_core.loop.model import Rule
from mse_core.studies.rules.control_rule import CHANGE_LIMIT, ControlRule, RuleParameter

CATCH_YEARS = 3
BASES = {"catch": "the mean catch of the last three years", "abc": "the last ABC"}


@dataclass(frozen=True)
class IndexRule(ControlRule):
    KIND, NAME, HIGHEST, HAS_CURVE = "ismooth", "Ismooth, from the survey alone", 1.0, False
    LABEL = MEANING = "The survey's trend"
    PARAMETERS: ClassVar[tuple[RuleParameter, ...]] = (
        RuleParameter("base", "The trend multiplies", 0, 0, "", BASES["catch"], choices=BASES),
        CHANGE_LIMIT,
    )

    shape: Literal["linear", "step"] = "step"
    points: tuple[tuple[float, float], ...] = ((0.0, 1.0),)
    base: str = "catch"

    def in_loop(self, ofl_cv: float) -> Rule:
        years = CATCH_YEARS * (self.base == "catch")
        unused = self.loop_rule(self.values, self.values, 0.0)
        return unused._replace(smoothing=loess_weights(), base_years=years)

    def _describe_curve(self) -> str:
        return f"The ABC is {BASES[self.base]} times the survey's trend, and there is no OFL"

    def outline(self) -> list[tuple[float, float]]:
        return [(0.0, 0.3), (0.3, 0.7), (0.55, 0.4), (1.0, 0.8)]
