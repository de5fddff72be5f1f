"""Telling a slip of units from an honest gap between two figures."""

import math

from mse_core.errors import InputError

# A ratio near one of these, or near its inverse, points to a slip of units.
SLIPS = {
    2.2046: "pounds for kilograms, or thousands of pounds for metric tons",
    1000.0: "fish or millions for thousands, or grams for kilograms",
    2204.6: "pounds for metric tons",
    453.6: "million pounds for metric tons",
    1e6: "two slips of a thousand",
}
NEAR_A_SLIP = 0.3  # in the log of a ratio
VERY_NEAR = 0.04  # for the smallest slip, which a sex ratio of a half comes close to
BEYOND_HONEST = 300  # no model is out by this factor for any other reason


def slip_near(ratio: float, smallest_within: float = NEAR_A_SLIP) -> float | None:
    """Return the factor in `SLIPS` that this ratio is near."""
    for factor in SLIPS if ratio > 0 else ():
        within = smallest_within if factor == min(SLIPS) else NEAR_A_SLIP
        if abs(abs(math.log(ratio)) - math.log(factor)) < within:
            return factor
    return None


def refuse_slip(what: str, correction: float, total: str, large: bool = False) -> None:
    """Stop where `what` must be multiplied by a slip's factor. With `large`, pounds are let by."""
    factor = slip_near(correction, 0.0 if large else VERY_NEAR)
    if factor or not 1 / BEYOND_HONEST < correction < BEYOND_HONEST:
        cause = f", which suggests {SLIPS[factor]}" if factor else ""
        problem = f"must be multiplied by {correction:.4g} to give {total}{cause}"
        allowed = "metric tons, kg and thousands of fish, or state the units in the file"
        raise InputError(what, correction, allowed, problem)
