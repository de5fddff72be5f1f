"""Estimating what an assessment's files leave out."""

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit

from mse_core.equations import beverton_holt
from mse_core.stocks.draft import RECENT_YEARS
from mse_core.stocks.dynamics import Vector, caught_at_age, numbers_through_time

# A normal prior on the logit of (h - 0.2) / 0.8: a median of 0.78, and 90% from 0.48 to 0.95.
PRIOR_MEAN = 1.0
PRIOR_SD = 1.0
LEAST_SIGMA = 0.2  # so that a history without noise cannot swamp the prior
SELECTIVITY_STEPS = 200
SIGMAS = (0.1, 2.0)  # the bounds of estimated recruitment noise
STRONGEST_RHO = 0.9


def fit_recruitment(
    spawners: Vector,
    recruits: Vector,
    per_recruit: float,
    steepness: float | None = None,
    unfished: float | None = None,
    most: float = np.inf,
) -> tuple[float, float]:
    """Steepness and unfished recruits, where not given, by the posterior mode in logs.

    `per_recruit` is the unfished spawning biomass of one recruit. Fitted unfished recruits are
    held to `most`, since data from a depleted stock let the curve rise far beyond them.
    """
    centre = np.log(recruits).mean()
    given = spawners, recruits, per_recruit, steepness, unfished
    h, r0, bias_correction = _fit_curve(*given, log_bounds=(centre - 3, centre + 5))
    if r0 > most and not unfished:
        highest = np.log(most / bias_correction)
        h, r0, _ = _fit_curve(*given, log_bounds=(min(centre, highest) - 3, highest))
    return h, unfished or min(r0, most)


def _fit_curve(
    spawners: Vector,
    recruits: Vector,
    per_recruit: float,
    steepness: float | None,
    unfished: float | None,
    log_bounds: tuple[float, float],
) -> tuple[float, float, float]:
    """Return steepness, unfished recruits, and the mean curve's height over the median's."""

    def gaps(h: float, r0: float) -> Vector:
        return np.log(recruits / beverton_holt(spawners, r0, r0 * per_recruit, h))

    def misfit(h: float, r0: float) -> float:
        return len(recruits) / 2 * float(np.log(np.mean(gaps(h, r0) ** 2) + LEAST_SIGMA**2))

    def best_unfished(h: float) -> float:
        found = minimize_scalar(lambda x: misfit(h, np.exp(x)), bounds=log_bounds)
        return unfished or float(np.exp(found.x))

    def posterior(logit: float) -> float:
        h = 0.2 + 0.8 * expit(logit)
        return misfit(h, best_unfished(h)) + ((logit - PRIOR_MEAN) / PRIOR_SD) ** 2 / 2

    h = steepness or 0.2 + 0.8 * float(expit(minimize_scalar(posterior, bounds=(-3, 5)).x))
    r0 = best_unfished(h)
    if unfished:
        return h, r0, 1.0
    # The fit is to the median, and the loop's curve gives the mean. Raising the whole curve by
    # `bias_correction` raises both its height and its slope at the origin.
    bias_correction = float(np.mean(np.exp(gaps(h, r0))))
    if steepness:
        return h, r0 * bias_correction, bias_correction
    slope, alpha = bias_correction * 4 * h / (1 - h), bias_correction * 4 * h * r0 / (5 * h - 1)
    h = max(slope / (4 + slope), 0.21)
    return h, alpha * (5 * h - 1) / (4 * h), bias_correction


def recruitment_noise(residuals: Vector) -> tuple[float, float]:
    """Return the SD of log recruits about their curve, and its first-order autocorrelation."""
    centred = residuals - residuals.mean()
    squares = max(float(centred @ centred), 1e-300)
    sigma, rho = np.sqrt(squares / (len(centred) - 1)), centred[1:] @ centred[:-1] / squares
    return float(np.clip(sigma, *SIGMAS)), float(np.clip(rho, -STRONGEST_RHO, STRONGEST_RHO))


def fit_selectivity(
    mortality: Vector, recruits: Vector, f: Vector, shares: Vector, reported: slice | None
) -> Vector:
    """That which gives the recent catch these shares by age, with recruits and F as assessed.

    F is the mean over the `reported` ages or, without any, that of the most selected.
    """
    selectivity = np.ones(len(shares))
    for _ in range(SELECTIVITY_STEPS):
        fishing = np.outer(f, selectivity)
        numbers = numbers_through_time(recruits, mortality + fishing)
        caught = caught_at_age(numbers, mortality, fishing)[-RECENT_YEARS:] + 1e-300
        predicted = (caught / caught.sum(axis=1, keepdims=True)).mean(axis=0)
        selectivity *= np.clip((shares / shares.sum() + 1e-6) / predicted, 0.1, 10) ** 0.3
        selectivity /= selectivity[reported].mean() if reported else selectivity.max()
        selectivity = np.minimum(selectivity, 5)
    return selectivity
