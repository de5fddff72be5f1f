"""Stress tests: what each stress does to each rule, and the severity at which a rule breaks."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from mse_core.analysis.estimates import Estimate, estimate
from mse_core.analysis.groups import Group
from mse_core.errors import InputError
from mse_core.studies.comparison import Comparison
from mse_core.studies.control_rules.stresses import NO_STRESS, STRESSES
from mse_core.studies.declarations import Metric, Option
from mse_core.studies.results import Results

SEVERITIES = (0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
USUAL_FUTURES, USUAL_LIMIT = 200, 0.5
RISKS = ("overfishing_chance", "p_overfished")


def table_comparison(comparison: Comparison) -> Comparison:
    """Return every rule under every stress, in the first of the scenarios.

    If some stresses are chosen, it is under those alone.
    """
    if "stress" not in comparison.factors:
        raise InputError("study", comparison.study.id, "control-rules, which has the stress tests")
    chosen = [level for level in comparison.factors["stress"] if level != NO_STRESS]
    first = {name: levels[0] for name, levels in comparison.factors.items()}
    return comparison.regrouped(
        ["stress"], **first | {"stress": [NO_STRESS, *(chosen or STRESSES)]}
    )


def curve_comparison(comparison: Comparison, options: Sequence[Option]) -> Comparison:
    """Return these rules under each stress, over the whole range of severity."""
    table = table_comparison(comparison)
    severities = sorted({*SEVERITIES, float(table.factors["severity"][0])})
    ids = [option.id for option in options]
    return table.changed(options=ids, factors={"severity": severities}, by=["stress"])


def group_of(results: Results, stress: str, severity: float) -> Group:
    scenario = results.comparison.scenarios[0]
    level = results.comparison.factors["severity"][0] if stress == NO_STRESS else repr(severity)
    return Group(results, {}, [{**scenario, "stress": stress, "severity": level}])


class Effect(NamedTuple):
    """Of one stress on one rule. Changes are paired, future by future, against no stress."""

    risk: Estimate
    risk_change: Estimate
    catch: Estimate
    catch_change: Estimate  # as a share of the catch with no stress


def effects(results: Results, severity: float, risk: Metric) -> dict[Option, dict[str, Effect]]:
    comparison, calm = results.comparison, group_of(results, NO_STRESS, 0)
    reward, found = (
        comparison.study.metric(comparison.study.reward),
        dict[Option, dict[str, Effect]](),
    )
    for stress in comparison.factors["stress"]:
        group = group_of(results, stress, severity)
        for option in comparison.options:
            risk_change, catch_change = (
                estimate(
                    (group.scores(option, m) - calm.scores(option, m))[None], [""], m.statistic
                )[0]
                for m in (risk, reward)
            )
            usual = calm.estimates(reward)[option.id].value
            found.setdefault(option, {})[stress] = Effect(
                group.estimates(risk)[option.id],
                risk_change,
                group.estimates(reward)[option.id],
                catch_change.scaled(1 / usual if usual > 0 else 0.0),
            )
    return found


def worst_stress(by_stress: dict[str, Effect]) -> str:
    return max(by_stress, key=lambda stress: by_stress[stress].risk.value)


def most_robust(found: dict[Option, dict[str, Effect]]) -> Option:
    """Return the rule whose worst risk is lowest. Of those that tie, it keeps the most catch."""

    def rank(option: Option) -> tuple[float, float]:
        worst = found[option][worst_stress(found[option])]
        return round(worst.risk.value, 3), -worst.catch.value

    return min(found, key=rank)


class RiskCurve(NamedTuple):
    severities: list[float]  # from 0
    risks: list[Estimate]

    def breaking_point(self, limit: float) -> tuple[float | None, float | None, float | None]:
        """Return the severity at which the risk first passes the limit, and its 95% interval.

        The interval's ends are where those of the risk pass it. None is beyond the range.
        """
        value, high, low = np.array([(each.value, each.high, each.low) for each in self.risks]).T
        return self._crossing(value, limit), self._crossing(high, limit), self._crossing(low, limit)

    def _crossing(self, risks: np.ndarray, limit: float) -> float | None:
        if not (risks > limit).any():
            return None
        after = int(np.argmax(risks > limit))
        around = slice(max(after - 1, 0), after + 1)
        return float(np.interp(limit, risks[around], self.severities[around]))


def risk_curve(results: Results, option: Option, stress: str, risk: Metric) -> RiskCurve:
    severities = [float(each) for each in results.comparison.factors["severity"] if float(each)]
    groups = [group_of(results, NO_STRESS, 0), *(group_of(results, stress, s) for s in severities)]
    return RiskCurve([0.0, *severities], [group.estimates(risk)[option.id] for group in groups])
