"""What a procedure sees when it sets a TAC, and nothing more."""

import math
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from mse_core.bluefin.inputs import (
    FIRST_YEAR,
    PAST_TACS,
    PAST_YEARS,
    Array,
    indices,
    past_catch,
    past_indices,
)

INDEX_LAG = 2  # years before that of the TAC
CATCH_LAG = 3  # years before that of the TAC
SMOOTHING_POINTS = 24


@dataclass(frozen=True)
class Observations:
    """Series are [future, year], from 1965 to `last`, with nan where there is no value."""

    year: int  # of the TAC
    indices: dict[str, Array]
    catch: tuple[Array, Array]  # East and West; the last year's is not yet known, and is its TAC
    previous: tuple[Array, Array]  # [future] the TACs in force
    shared: dict[str, Array] = field(default_factory=dict)  # what both areas' advice works out

    @property
    def last(self) -> int:
        return self.year - INDEX_LAG

    def mean(self, series: Array, first: int, last: int) -> Array:
        """Over the years that have a value."""
        values = series[:, first - FIRST_YEAR : last + 1 - FIRST_YEAR]
        present = _present(values)
        return np.add.reduce(present, axis=1) / present.shape[1]

    def recent(self, series: Array, before: int = 0) -> Array:
        """The mean of the last three years, or of three that end so many years before."""
        return self.mean(series, self.last - before - 2, self.last - before)

    def combined(self, weights: dict[str, float], periods: dict[str, tuple[int, int]]) -> Array:
        """The weighted mean of some indices, each over its own mean in a period."""
        total = np.zeros_like(self.indices[next(iter(weights))])
        counted = np.zeros(total.shape[1])
        for name, weight in weights.items():
            series = self.indices[name]
            # Indices are positive, so fmax turns just the missing values into zeros.
            total += np.fmax(series, 0) * (weight / self.mean(series, *periods[name]))[:, None]
            counted += weight * ~np.isnan(series[0])
        return total / np.where(counted > 0, counted, np.nan)


def _present(series: Array) -> Array:
    """Return the years that have a value. Every future lacks the same ones."""
    return series[:, ~np.isnan(series[0])] if math.isnan(sum(series[0].tolist())) else series


def observations_in(year: int, observed: Array, catch: Array, tacs: Array) -> Observations:
    """From whole projections, each [future, year, ...], which are cut short here."""
    known = year + 1 - INDEX_LAG - FIRST_YEAR
    reported = np.concatenate(
        [catch[:, : year + 1 - CATCH_LAG - FIRST_YEAR], tacs[:, [known - 1]]], 1
    )
    previous = tacs[:, year - 1 - FIRST_YEAR].copy()
    return Observations(
        year,
        dict(zip(indices(), observed[:, :known].transpose(2, 0, 1).copy(), strict=True)),
        (reported[..., 0], reported[..., 1]),
        (previous[:, 0], previous[:, 1]),
    )


def past_tacs() -> Array:
    """[year, area]"""
    tacs = np.full((PAST_YEARS, 2), np.nan)
    tacs[np.subtract(list(PAST_TACS), FIRST_YEAR)] = list(PAST_TACS.values())
    return tacs


def real_observations(latest: dict[str, float] | None = None) -> Observations:
    """For the first TAC, from the real data; `latest` replaces some indices' last year."""
    observed = past_indices("2022", PAST_YEARS)
    for name, value in (latest or {}).items():
        observed[-INDEX_LAG, list(indices()).index(name)] = value
    return observations_in(
        FIRST_YEAR + PAST_YEARS, observed[None], past_catch()[None], past_tacs()[None]
    )


def latest(series: Array) -> Array:
    return _present(series)[:, -1]


def log_slope(series: Array, years: int) -> Array:
    """The regression slope of its logarithm over the last years, or over its last two values."""
    present = np.flatnonzero(~np.isnan(series[0]))
    used = present[present >= min(series.shape[1] - years, present[-2])]
    centred = used - sum(used.tolist()) / len(used)
    return np.log(series[:, used]) @ centred / (centred @ centred)


def smoothed(series: Array) -> Array:
    """Its last value on a loess curve: a tricube local quadratic, in logs to keep it positive."""
    used = np.flatnonzero(~np.isnan(series[0]))[-SMOOTHING_POINTS:]
    logs = np.log(np.maximum(series[:, used], 1e-9))
    return np.exp(logs @ _smoother(tuple((used - used[-1]).tolist())))


@cache
def _smoother(offsets: tuple[int, ...]) -> Array:
    years = np.array(offsets, float)
    root = (1 - np.abs(years / (years[0] - 1)) ** 3) ** 1.5
    return np.linalg.pinv(np.vander(years, 3, increasing=True) * root[:, None])[0] * root
