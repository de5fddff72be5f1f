"""What follows from a memo's settings: its rules, their projections, and the runs that it needs."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import count
from typing import Any

from mse_core import Comparison, Results
from mse_core.analysis import stress
from mse_core.analysis.groups import Group
from mse_core.analysis.projecting import project
from mse_core.projections.projection import Projection
from mse_core.runs.plan import Plan
from mse_core.stocks.stock import Stock
from mse_core.studies.control_rules.stock_of import plan_years
from mse_core.studies.declarations import Option
from mse_core.studies.rules import ControlRule
from mse_ui.limits.settings import PLAN, TYPED, MemoSettings
from mse_ui.limits.what_ifs import WhatIf

Assumed = tuple[tuple[str, float | str], ...]


@lru_cache(maxsize=64)
def _projection(stock: Stock, assumed: Assumed, rule: ControlRule) -> Projection:
    return project(stock, rule=rule, assume=dict(assumed))


@lru_cache(maxsize=32)
def _plan(stock: Stock, assumed: Assumed, by: int, chance: float | None) -> Projection:
    return project(stock, rebuild_by=by, chance=chance, assume=dict(assumed))


def finished(comparison: Comparison) -> Results | None:
    plan = Plan(comparison)
    return plan.results() if plan.ready() == comparison.replicates else None


@dataclass(frozen=True)
class Memo:
    settings: MemoSettings
    results_of: Callable[[Comparison], Results | None] = finished  # None while it is not yet run

    @cached_property
    def _assumed(self) -> Assumed:
        """A plan that is proposed has a last year, for which both rules are then judged."""
        assumed, stock = self.settings.base.assume, self.settings.stock
        if self.settings.proposal == PLAN and not stock.management.rebuild_by:
            assumed["rebuild_by"] = plan_years(stock)[1]
        return tuple(assumed.items())

    def _projected(self, option: Option) -> Projection:
        return _projection(self.settings.stored, self._assumed, option.definition)

    @cached_property
    def plan(self) -> Projection | None:
        """The search for the F of the plan that is proposed."""
        settings = self.settings
        if settings.proposal != PLAN:
            return None
        is_exact = isinstance(settings.stock.assumptions.recruits, float)
        chance = None if is_exact else settings.chance
        return _plan(settings.stored, self._assumed, plan_years(settings.stock)[1], chance)

    @cached_property
    def typed_abcs(self) -> list[float]:
        """Those of the years being set. Any that was not typed is the rule in force's."""
        own, typed = self._projected(self.settings.base.baseline), self.settings.abcs
        usual = [float(round(each)) for each in own.abc[own.set_years :]]
        return [*typed, *usual[len(typed) :]][: len(usual)]

    @cached_property
    def comparison(self) -> Comparison:
        """The rule in force, and then the proposal if there is one."""
        base, proposal = self.settings.base, self.settings.proposal
        custom, in_force = base.settings()["custom"], base.baseline
        if proposal in (PLAN, TYPED):
            rule: Any = in_force.definition
            if self.plan:
                f = self.plan.settings["rebuilding_f"]
                name, rule = f"Rebuilding at an F of {f:.3g}", replace(rule, rebuilding_f=f)
            else:
                rule = replace(rule.with_curve("to follow"), first_abcs=tuple(self.typed_abcs))
                name = "Typed ABCs"
            proposal = next(f"own{n}" for n in count(1) if f"own{n}" not in custom)
            taken = {each["name"] for each in custom.values()}
            name = next(each for n in count() if (each := f"{name} {n or ''}".strip()) not in taken)
            custom[proposal] = {"name": name, **rule.settings()}
        options = [in_force.id, *filter(None, [proposal])]
        return base.changed(custom=custom, options=options, assume=dict(self._assumed))

    @property
    def options(self) -> tuple[Option, ...]:
        return self.comparison.options

    @cached_property
    def projections(self) -> list[Projection]:
        return list(map(self._projected, self.options))

    @property
    def years(self) -> range:
        """Those whose limits are being set."""
        return self.projections[0].years[self.projections[0].set_years :]

    def stressed(self, what_if: WhatIf) -> Comparison:
        severity = what_if.severity(self.settings.interval)
        return self.comparison.changed(factors={"stress": what_if.stress, "severity": severity})

    def breaking(self, name: str) -> Comparison:
        """The last of its rules over the whole range of one stress."""
        fewer = self.comparison.changed(factors={"stress": name}, replicates=stress.USUAL_FUTURES)
        return stress.curve_comparison(fewer, self.options[-1:])

    @cached_property
    def comparisons(self) -> list[Comparison]:
        """All that must be run, with the base case first."""
        rows = map(self.stressed, self.settings.what_ifs)
        return list(dict.fromkeys([self.comparison, *rows, *map(self.breaking, self.sought)]))

    @property
    def sought(self) -> list[str]:
        shown = {each.stress for each in self.settings.what_ifs}
        return [name for name in self.settings.breaks if name in shown]

    @cached_property
    def results(self) -> dict[Comparison, Results | None]:
        return {each: self.results_of(each) for each in self.comparisons}

    def group(self, comparison: Comparison) -> Group | None:
        results = self.results[comparison]
        return Group(results, {}, comparison.scenarios) if results else None

    @cached_property
    def base_case(self) -> Group | None:
        return self.group(self.comparison)

    def break_of(self, name: str) -> stress.Break | None:
        results = self.results[self.breaking(name)]
        return (
            stress.break_of(results, self.options[-1], name, stress.Limits()) if results else None
        )
