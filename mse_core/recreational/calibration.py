"""Fitting the model to the latest assessment, and to what anglers caught in 2019 and 2022.

`python -m scripts.calibrate_anglers` writes what this finds to `data/fitted.json`.
"""

from typing import Any

import numpy as np
from scipy.optimize import least_squares
from scipy.stats import gamma

from mse_core.kernels.stages import Array
from mse_core.recreational.anglers import all_anglers
from mse_core.recreational.demand import conditions_of, go_fishing
from mse_core.recreational.effort import calibrate, efforts_of
from mse_core.recreational.inputs import (
    FIRST_YEAR,
    INCHES,
    STATES,
    STOCK_ID,
    SURVEYED_YEARS,
    surveyed,
)
from mse_core.recreational.latest import assessed_year, latest_biology
from mse_core.recreational.population import Growth
from mse_core.recreational.regulations import real_rules
from mse_core.stocks.bundled import bundled_stock

# One year's survey cannot set a small state's level, so those of a pool share their two numbers.
POOLS = (("MA", "RI", "CT"), ("NY",), ("NJ",), ("DE", "MD", "VA", "NC"))
SMOOTHED_BELOW = 23  # inches; a gamma curve has too few of the larger fish
DECIMALS = 4  # so that an optimiser's last digits cannot differ between machines


def fit_growth() -> Growth:
    """Fit the log of the mean weight at each fished age to the assessment's catch weights."""
    wanted = np.log(bundled_stock(STOCK_ID).biology.catch_weight)

    def gaps(multipliers: Array) -> Array:
        return (np.log(latest_biology(Growth(*multipliers)).weight_at_age()) - wanted)[1:]

    return Growth(*least_squares(gaps, [1.0, 1.0]).x.round(DECIMALS).tolist())


def smoothed(shares: Array) -> Array:
    """Return a gamma curve with the same mean and variance, and the largest fish as they were.

    The catch of 2019 has a cliff at that year's size limits, which is no feature of the stock.
    """
    middles, small = INCHES + 0.5, INCHES < SMOOTHED_BELOW
    mean = shares @ middles
    scale = shares @ (middles - mean) ** 2 / mean
    curve = np.diff(gamma.cdf([*INCHES, INCHES[-1] + 1], mean / scale, scale=scale))
    return np.where(small, curve * shares[small].sum() / curve[small].sum(), shares)


def fit_states(growth: Growth, lengths: Array) -> Array:
    """Return [catch rate or keeping, state], fitted to each pool's fish kept and released."""
    members = np.array([[state in pool for state in STATES] for pool in POOLS], float)
    stocks = {y: latest_biology(growth).by_inch(assessed_year(y)[0]) for y in SURVEYED_YEARS}
    start = calibrate(True, False)._replace(reference_stock=stocks[FIRST_YEAR][0])

    def gaps(values: Array) -> Array:
        rates, keeping = values.reshape(2, -1) @ members
        tried, found = start._replace(catch_at_length=rates[:, None] * lengths, keeping=keeping), []
        for year, stock in stocks.items():
            conditions = conditions_of(tried, efforts_of(tried, [real_rules(year)]), stock)
            angling = go_fishing(conditions, compiled=False)
            fish = np.array([angling.kept[0], angling.released[0]]).sum(axis=2)
            found.append(np.log(fish @ members.T) - np.log(surveyed(year) @ members.T))
        return np.ravel(found)

    best = least_squares(gaps, np.full(2 * len(POOLS), 0.9), bounds=(0.1, 2), diff_step=1e-5)
    return np.asarray(best.x.reshape(2, -1) @ members)


def fit() -> dict[str, Any]:
    growth, lengths = fit_growth(), np.array(list(map(smoothed, all_anglers().catch_at_length)))
    rates, keeping = fit_states(growth, lengths).round(DECIMALS).tolist()
    states = {
        state: {"catch_rate": rates[row], "keeping": keeping[row], "lengths": shares}
        for row, (state, shares) in enumerate(zip(STATES, lengths.round(7).tolist(), strict=True))
    }
    return {"growth": growth._asdict(), "states": states}
