"""From a given overfishing limit to the ABC, as a scientific committee works it out."""

from collections.abc import Sequence
from typing import NamedTuple

from mse_core.studies.rules.p_star import PStarRule, abc_over_ofl


class CatchLimit(NamedTuple):
    p_star: float
    buffer: float  # 1 - ABC / OFL
    abc: float  # in the OFL's unit


def catch_limits(
    rule: PStarRule, ofls: Sequence[float], biomass_ratios: Sequence[float], ofl_cv: float
) -> list[CatchLimit]:
    """For years in a row. A rule's own CV takes the place of `ofl_cv`."""
    found: list[CatchLimit] = []
    for ofl, ratio in zip(ofls, biomass_ratios, strict=True):
        chance = rule.p_star(ratio)
        wanted = ofl * abc_over_ofl(chance, rule.ofl_cv or ofl_cv)
        abc = rule.limited(wanted, found[-1].abc if found else 0.0, ofl)
        found.append(CatchLimit(chance, 1 - abc / ofl, abc))
    return found
