"""From a given overfishing limit to the ABC, as a scientific committee works it out."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from mse_core.equations import LifeTable, catch_at
from mse_core.kernels.stages import Array
from mse_core.loop.advice.rule import f_share, limit_change, p_star, rule_abc
from mse_core.loop.model import Rule
from mse_core.studies.comparison import Comparison
from mse_core.studies.control_rules.stock_of import stock_in
from mse_core.studies.rules import ControlRule


class CatchLimit(NamedTuple):
    p_star: float | None  # None for a rule that takes no buffer
    buffer: float  # 1 - ABC / OFL
    abc: float  # in the OFL's unit


class CatchCurve(NamedTuple):
    """What turns a fishing rate into a share of the OFL, where there are no numbers at age."""

    of_share: Callable[[float], float] = lambda share: share  # given a share of the limit F
    f_limit: Callable[[], float] = lambda: 1.0
    plan_stands_alone: bool = True


PROPORTIONAL = CatchCurve()


def catch_curve(comparison: Comparison) -> CatchCurve:
    """Return the curve of the first stock compared, at the ages that it has under the limit F."""
    scenario = comparison.scenarios[0]
    stock = stock_in(scenario) if "stock" in scenario else None

    @cache
    def fishery() -> tuple[LifeTable, Array, float]:
        # These need SciPy, and a rule that fishes at the limit F never gets here.
        from mse_core.stocks.derived import derive
        from mse_core.stocks.dynamics import life_table
        from mse_core.studies.life_histories.fish import fish_of

        known = derive(stock) if stock else fish_of(scenario)
        return life_table(known.biology), known.selectivity, known.f_limit

    @cache
    def of_share(share: float) -> float:
        if share in (0, 1):
            return share
        from mse_core.stocks.dynamics import numbers_per_recruit

        table, selectivity, limit = fishery()
        numbers = numbers_per_recruit(table.natural_mortality + limit * selectivity)
        catch, ofl = (catch_at(table, numbers, selectivity, f) for f in (share * limit, limit))
        return float(catch / ofl)

    as_report = not stock or stock.management.practice == "report"
    excepted = bool(stock and stock.assumptions.rebuilding_exception)
    return CatchCurve(of_share, lambda: fishery()[2], as_report or excepted)


def share_of_ofl(rule: Rule, biomass_ratio: float, curve: CatchCurve) -> float:
    """Any rebuilding plan is taken to be in force below the target."""
    at_share = curve.of_share(f_share(rule, biomass_ratio))
    at_plan = curve.of_share(rule.rebuilding_f / curve.f_limit()) if rule.rebuilding_f > 0 else 0.0
    rule = rule._replace(plan_stands_alone=curve.plan_stands_alone)
    return float(rule_abc(rule, biomass_ratio, 1.0, at_share, at_plan, biomass_ratio < 1))


def catch_limits(
    definition: ControlRule,
    ofls: Sequence[float],
    biomass_ratios: Sequence[float],
    ofl_cv: float,
    curve: CatchCurve = PROPORTIONAL,
) -> list[CatchLimit]:
    """Return the limits of years in a row. A rule's own CV takes the place of `ofl_cv`."""
    rule, found = definition.with_curve("to work from").in_loop(ofl_cv), list[CatchLimit]()
    for ofl, ratio in zip(ofls, biomass_ratios, strict=True):
        wanted, last = ofl * share_of_ofl(rule, ratio, curve), found[-1].abc if found else 0.0
        abc = float(limit_change(wanted, last, ofl, rule.change_limit))
        is_planned = rule.rebuilding_f >= 0 and ratio < 1
        chance = float(p_star(rule, ratio)) if rule.ofl_sigma and not is_planned else None
        found.append(CatchLimit(chance, 1 - abc / ofl, abc))
    return found
