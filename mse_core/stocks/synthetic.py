"""A stock with no assessment: biology from a few traits, and a history made up to suit them."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.optimize import brentq
from scipy.special import expit

from mse_core.equations import beverton_holt
from mse_core.errors import InputError
from mse_core.stocks.draft import Draft, rounded
from mse_core.stocks.dynamics import Vector, caught_at_age, numbers_per_recruit, survivors_of

NEEDED = ("mortality", "growth_rate", "largest_weight", "maturity_age", "steepness", "depletion")
YEARS = 30
RISING_YEARS = 20
HIGHEST_PAST_F = 3.0
USUAL_BIOMASS = 100_000.0  # metric tons; it scales catches and changes no risk
FEWEST_SYNTHETIC_AGES = 5
MOST_SYNTHETIC_AGES = 20


def synthetic_draft(traits: Mapping[str, Any]) -> Draft:
    """F rises for 20 years, then holds at the level that gives the depletion."""
    m, maturity_age = traits["mortality"], traits["maturity_age"]
    fishery_age = traits.get("fishery_age", maturity_age)
    # Up to the age that 5% reach, and well past maturity and selection.
    count = max(
        FEWEST_SYNTHETIC_AGES, min(3 / m, MOST_SYNTHETIC_AGES), 1.5 * max(maturity_age, fishery_age)
    )
    ages = np.arange(1, math.ceil(count) + 1)
    weight = traits["largest_weight"] * (-np.expm1(-traits["growth_rate"] * ages)) ** 3
    maturity, selectivity = (
        expit((ages - half) / max(0.3, half / 6)) for half in (maturity_age, fishery_age)
    )
    selectivity /= selectivity.max()
    mortality, unfished = np.full(len(ages), m), traits.get("unfished_biomass", USUAL_BIOMASS)
    r0 = unfished / (numbers_per_recruit(mortality) @ (maturity * weight))
    shape = np.minimum(np.arange(1, YEARS + 1) / RISING_YEARS, 1)

    def history(last_f: float) -> dict[str, Vector]:
        fishing = np.outer(last_f * shape, selectivity)
        numbers = [r0 * numbers_per_recruit(mortality + fishing[0])]
        for each in fishing[:-1]:
            depletion = numbers[-1] @ (maturity * weight) / unfished
            recruits = beverton_holt(depletion, r0, 1.0, traits["steepness"])
            numbers.append(survivors_of(numbers[-1], mortality + each, float(recruits)))
        return {
            "catch": caught_at_age(np.array(numbers), mortality, fishing) @ weight,
            "spawning_biomass": np.array(numbers) @ (maturity * weight),
            "recruits": np.array(numbers)[:, 0],
            "fishing_mortality": last_f * shape,
        }

    def depletion_at(last_f: float) -> float:
        return float(history(last_f)["spawning_biomass"][-1] / unfished)

    if (lowest := depletion_at(HIGHEST_PAST_F)) > traits["depletion"]:
        allowed = f"at least {lowest:.2f}, as far as this fishery can take it; or fish it younger"
        raise InputError("depletion", traits["depletion"], allowed)
    last_f = brentq(lambda f: depletion_at(f) - traits["depletion"], 0, HIGHEST_PAST_F)
    by_age = {"natural_mortality": mortality, "maturity": maturity, "selectivity": selectivity}
    by_age |= dict.fromkeys(("catch_weight", "spawning_weight"), weight)
    values: dict[str, Any] = {
        **{key: list(map(rounded, each)) for key, each in by_age.items()},
        **{key: dict(enumerate(map(rounded, each), 1)) for key, each in history(last_f).items()},
        "unfished_recruits": rounded(r0),
        "spawning_time": 0.0,
    }
    origins = dict.fromkeys(values.keys() - {"natural_mortality"}, "estimated")
    used = {key: traits[key] for key in NEEDED} | {"fishery_age": fishery_age}
    given = "; ".join(f"{key} {value:g}" for key, value in used.items())
    source = f"Made from life history alone: {given}; unfished_biomass {unfished:g}."
    return Draft(
        values | {"history": "synthetic"}, origins | {"spawning_time": "assumed"}, [source]
    )
