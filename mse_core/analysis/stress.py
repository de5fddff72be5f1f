"""Stress tests: what each stress does to each rule, and the severity at which a rule breaks."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mse_core.analysis.estimates import Estimate, estimate
from mse_core.analysis.groups import Group
from mse_core.errors import InputError
from mse_core.studies.comparison import Comparison
from mse_core.studies.control_rules.metrics import real_ofl_cv
from mse_core.studies.control_rules.stresses import NO_STRESS, STRESSES
from mse_core.studies.declarations import Option
from mse_core.studies.records import decode
from mse_core.studies.results import Results

SEVERITIES = (0.25, 0.5, 1.0, 1.5, 2.0, 2.5, 3.0)
USUAL_FUTURES = 200
OVERFISHING = "overfishing_chance"
OVERFISHED = "p_overfished"
RISKS = (OVERFISHING, OVERFISHED)
BOTH = "both"
COLLAPSED_RATIO = 0.1  # of the target; the Mid-Atlantic's policy closes a fishery below this


class Limits(NamedTuple):
    """A rule breaks when the first of its risks passes its limit."""

    risk: str = BOTH  # or just one of them
    chance: float = 0.5  # the limit on overfishing, or on that one risk
    rise: float = 0.2  # with both, that on the rise in being overfished over the unstressed case

    @property
    def risks(self) -> tuple[str, ...]:
        return RISKS if self.risk == BOTH else (self.risk,)

    def is_on_rise(self, risk: str) -> bool:
        return self.risk == BOTH and risk == OVERFISHED

    def limit_of(self, risk: str) -> float:
        return self.rise if self.is_on_rise(risk) else self.chance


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

    risks: dict[str, Estimate]
    changes: dict[str, Estimate]
    catch: Estimate
    catch_change: Estimate  # as a share of the catch with no stress
    capped: float  # the share of years in which the stock could not supply the ABC
    collapsed: float  # the share of futures that ever fall below `COLLAPSED_RATIO`
    ofl_cv: float  # with which the simulated assessments miss the true OFL


def _change(group: Group, calm: Group, option: Option, metric_id: str) -> Estimate:
    metric = group.results.comparison.study.metric(metric_id)
    paired = group.scores(option, metric) - calm.scores(option, metric)
    return estimate(paired[None], [""], metric.statistic)[0]


def effect_of(group: Group, calm: Group, option: Option) -> Effect:
    study = group.results.comparison.study

    def score(within: Group, metric_id: str) -> Estimate:
        return within.estimates(study.metric(metric_id))[option.id]

    usual = score(calm, study.reward).value
    lowest = decode(group.stacked(option, "ssb_ratio").min(axis=-1))
    return Effect(
        risks={risk: score(group, risk) for risk in RISKS},
        changes={risk: _change(group, calm, option, risk) for risk in RISKS},
        catch=score(group, study.reward),
        catch_change=_change(group, calm, option, study.reward).scaled(1 / usual if usual else 0.0),
        capped=score(group, "capped_years").value / study.years,
        collapsed=float((lowest < COLLAPSED_RATIO).mean()),
        ofl_cv=real_ofl_cv(group.results.records(group.scenarios[0], option)),
    )


def effects(results: Results, severity: float) -> dict[Option, dict[str, Effect]]:
    calm, comparison = group_of(results, NO_STRESS, 0), results.comparison
    groups = {name: group_of(results, name, severity) for name in comparison.factors["stress"]}
    return {
        option: {name: effect_of(group, calm, option) for name, group in groups.items()}
        for option in comparison.options
    }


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


def risk_curve(
    results: Results, option: Option, stress: str, risk: str, as_rise: bool = False
) -> RiskCurve:
    severities = [float(each) for each in results.comparison.factors["severity"] if float(each)]
    groups = [group_of(results, NO_STRESS, 0), *(group_of(results, stress, s) for s in severities)]
    metric = results.comparison.study.metric(risk)
    risks = [
        _change(group, groups[0], option, risk) if as_rise else group.estimates(metric)[option.id]
        for group in groups
    ]
    return RiskCurve([0.0, *severities], risks)


class Break(NamedTuple):
    """Where a rule breaks, in severities. None is beyond the range."""

    risk: str  # the one that passes its limit first; empty if neither does
    point: float | None
    low: float | None
    high: float | None


def break_of(results: Results, option: Option, stress: str, limits: Limits) -> Break:
    found = {
        risk: risk_curve(results, option, stress, risk, limits.is_on_rise(risk)).breaking_point(
            limits.limit_of(risk)
        )
        for risk in limits.risks
    }
    point, low, high = (
        min((each for each in ends if each is not None), default=None)
        for ends in zip(*found.values(), strict=True)
    )
    first = "" if point is None else next(risk for risk in found if found[risk][0] == point)
    return Break(first, point, low, high)


def ranked_breaks(results: Results, option: Option, limits: Limits) -> dict[str, Break]:
    """Return each stress's, starting with the one that breaks the rule soonest."""
    names = [name for name in results.comparison.factors["stress"] if name != NO_STRESS]
    found = {name: break_of(results, option, name, limits) for name in names}
    return dict(sorted(found.items(), key=lambda each: (not each[1].risk, each[1].point or 0)))


def stress_rows(
    results: Results, curves: Results, limits: Limits, severity: float | None = None
) -> list[dict[str, Any]]:
    """Return a row for each rule and stress. The columns `risk` are of the first risk judged."""
    severity = float(results.comparison.factors["severity"][0]) if severity is None else severity
    first, rows = limits.risks[0], []
    for option, by_stress in effects(results, severity).items():
        for name, effect in by_stress.items():
            is_drawn = option in curves.comparison.options and name != NO_STRESS
            found = (
                break_of(curves, option, name, limits) if is_drawn else Break("", None, None, None)
            )
            point, low, high = (np.nan if each is None else each for each in found[1:])
            rows.append(
                {
                    **{"option": option.id, "stress": name, "severity": severity},
                    **_with_errors(risk=effect.risks[first], risk_change=effect.changes[first]),
                    **_with_errors(catch=effect.catch, catch_change=effect.catch_change),
                    "breaks": ("yes" if found.risk else "no") if is_drawn else "",
                    **{"breaking_point": point, "breaking_point_low": low},
                    **{"breaking_point_high": high, "breaking_risk": found.risk},
                    "breaking_size": STRESSES[name].size(point) if is_drawn else np.nan,
                    **_with_errors(**effect.risks),
                    **_with_errors(p_overfished_change=effect.changes[OVERFISHED]),
                    **{"capped_share": effect.capped, "p_collapse": effect.collapsed},
                    "real_ofl_cv": effect.ofl_cv,
                }
            )
    return rows


def _with_errors(**estimates: Estimate) -> dict[str, float]:
    return {
        key: value
        for name, each in estimates.items()
        for key, value in ((name, each.value), (f"{name}_se", each.se))
    }
