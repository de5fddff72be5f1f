"""Rebuilding plans: a fixed F until an assessment finds the stock at its target, then a rule."""

from dataclasses import dataclass
from typing import Any

from mse_core.loop.model import Rule
from mse_core.stocks.fields import HIGHEST_F
from mse_core.studies.rules.control_rule import ControlRule, RuleParameter
from mse_core.studies.rules.f_rule import FRule
from mse_core.studies.rules.p_star import PStarRule

REBUILDING_F = RuleParameter(
    "rebuilding_f",
    "F until it is rebuilt",
    0,
    HIGHEST_F,
    "but until the stock is found rebuilt, F is {value}",
    "",  # it may not be left out
)


@dataclass(frozen=True)
class RebuildingPlan(PStarRule):
    """Its points are those of the P* rule that takes over."""

    KIND, NAME = "rebuilding", "Rebuild, then P*"
    PARAMETERS = (REBUILDING_F, *PStarRule.PARAMETERS)

    rebuilding_f: float | None = None

    def in_loop(self, ofl_cv: float) -> Rule:
        return super().in_loop(ofl_cv)._replace(rebuilding_f=self.rebuilding_f or 0.0)


@dataclass(frozen=True)
class RebuildingPlanThenF(FRule):
    """Its points are those of the F rule that takes over."""

    KIND, NAME = "rebuilding_then_f", "Rebuild, then F"
    PARAMETERS = (REBUILDING_F, *FRule.PARAMETERS)

    rebuilding_f: float | None = None

    def in_loop(self, ofl_cv: float) -> Rule:
        return super().in_loop(ofl_cv)._replace(rebuilding_f=self.rebuilding_f or 0.0)


def plan_before(rule: ControlRule, f: float) -> ControlRule:
    """Return the plan that holds this F, and then hands over to `rule`."""
    kind = RebuildingPlanThenF if isinstance(rule, FRule) else RebuildingPlan
    settings: dict[str, Any] = rule.settings() | {"kind": kind.KIND, REBUILDING_F.key: f}
    plan: ControlRule = ControlRule.parse(settings, "plan")
    return plan
