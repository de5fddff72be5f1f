"""From a given overfishing limit to the ABC, as a scientific committee works it out."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from mse_core.loop.advice.constraints import limit_change
from mse_core.loop.advice.projection import catch_at
from mse_core.loop.advice.rule import buffered, f_share, p_star
from mse_core.loop.model import Rule
from mse_core.studies.comparison import Comparison
from mse_core.studies.control_rules.stock_of import stock_of
from mse_core.studies.rules import ControlRule

CatchCurve = Callable[[float], float]  # from a share of the limit F to its share of the OFL


class CatchLimit(NamedTuple):
    p_star: float | None  # None for a rule that takes no buffer
    buffer: float  # 1 - ABC / OFL
    abc: float  # in the OFL's unit


def catch_curve(comparison: Comparison) -> CatchCurve:
    """Return the curve of the first stock compared, at the ages that it has under the limit F."""

    @cache
    def curve(share: float) -> float:
        # These need SciPy, and a rule that fishes at the limit F never gets here.
        from mse_core.loop.configure import loop_biology
        from mse_core.stocks.derived import derive
        from mse_core.stocks.dynamics import numbers_per_recruit
        from mse_core.studies.life_histories.fish import fish_of

        scenario = comparison.scenarios[0]
        stock = stock_of(scenario["stock"]) if "stock" in scenario else None
        fishery = derive(stock) if stock else fish_of(scenario)
        biology = loop_biology((stock or fish_of(scenario)).biology)
        selectivity, limit = fishery.selectivity, fishery.f_limit
        numbers = numbers_per_recruit(biology.natural_mortality + limit * selectivity)
        catch, ofl = (catch_at(biology, numbers, selectivity, f) for f in (share * limit, limit))
        return float(catch / ofl)

    return lambda share: share if share in (0, 1) else curve(share)


def share_of_ofl(rule: Rule, biomass_ratio: float, curve: CatchCurve) -> float:
    return min(float(buffered(rule, biomass_ratio, curve(f_share(rule, biomass_ratio)))), 1.0)


def catch_limits(
    definition: ControlRule,
    ofls: Sequence[float],
    biomass_ratios: Sequence[float],
    ofl_cv: float,
    curve: CatchCurve = lambda share: share,
) -> list[CatchLimit]:
    """Return the limits of years in a row. A rule's own CV takes the place of `ofl_cv`."""
    rule, found = definition.in_loop(ofl_cv), list[CatchLimit]()
    for ofl, ratio in zip(ofls, biomass_ratios, strict=True):
        wanted, last = ofl * share_of_ofl(rule, ratio, curve), found[-1].abc if found else 0.0
        abc = float(limit_change(wanted, last, ofl, rule.change_limit))
        chance = float(p_star(rule, ratio)) if rule.ofl_sigma else None
        found.append(CatchLimit(chance, 1 - abc / ofl, abc))
    return found
