"""Medians and means across replicates, with their Monte Carlo errors.

Errors respect the design. Each world is a stratum with a fixed number of replicates, so differences
between pooled worlds add no error; scenarios that share a world share their noise, so they count
once between them.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Values = NDArray[np.float64]

QUANTILES = (0.05, 0.25, 0.5, 0.75, 0.95)
Z_95 = 1.959964
FEWEST_FOR_INTERVAL = 10
LEVELS = {"median": 0.5, "q15": 0.15}


class Estimate(NamedTuple):
    value: float
    se: float
    mean: float
    q05: float
    q25: float
    q50: float
    q75: float
    q95: float
    n: int
    low: float  # the 95% interval of `value`; nan from too few replicates
    high: float

    @property
    def sign(self) -> int:
        """Of a difference: 1 or -1 if its interval is clear of zero, otherwise 0."""
        return (self.low > 0) - (self.high < 0)

    @property
    def is_zero(self) -> bool:
        """Of a difference: whether there is none at all, as between two identical options."""
        return self.q05 == self.q95 == self.mean == self.se == 0

    def scaled(self, factor: float) -> "Estimate":
        """In another unit; the factor is positive."""
        return Estimate._make(part * factor for part in self)._replace(n=self.n)


def evenly_ranked(values: Values, weights: Values | None) -> Values:
    """Each row in order, nan last. With `weights`, it is redrawn so that its values count alike."""
    if weights is None:
        return np.sort(values, axis=1)
    ranked = np.full(values.shape, np.nan)
    for row, found in zip(values, ranked, strict=True):
        order = np.argsort(row)[: np.count_nonzero(~np.isnan(row))]
        if len(order):
            middles = np.cumsum(weights[order]) - weights[order] / 2
            even = np.linspace(middles[0], middles[-1], len(order))
            found[: len(order)] = np.interp(even, middles, row[order])
    return ranked


def estimate(
    values: Values, stream_keys: Sequence[str], statistic: str, weights: Values | None = None
) -> list[Estimate]:
    """One estimate for each row of values[row, scenario, replicate]; nan leaves a value out.

    `weights` are by scenario.
    """
    present = ~np.isnan(values)
    count = present.sum(axis=(1, 2))
    last = np.maximum(count - 1, 0)
    each = None if weights is None else np.repeat(weights, values.shape[2])
    ordered = evenly_ranked(values.reshape(len(values), -1), each)
    counted = present * (1.0 if weights is None else weights[:, None])
    quantiles = _at_ranks(ordered, np.outer(last, QUANTILES))

    with np.errstate(invalid="ignore", divide="ignore"):
        counted *= (count / counted.sum(axis=(1, 2)))[:, None, None]  # so that they average 1
        mean = (np.where(present, values, 0.0) * counted).sum(axis=(1, 2)) / count
        if statistic == "mean":
            value = mean
            se = _sd_of_total(values, counted, stream_keys) / count
            reach = se * (Z_95 + (Z_95**3 + Z_95) / (4 * last))  # Student's t, to first order
            low, high = value - reach, value + reach
        else:
            rank = last * LEVELS[statistic]
            value = _at_ranks(ordered, rank[:, None])[:, 0]
            rank_sd = _sd_of_rank(values, counted, stream_keys, value)
            se = _sd_over_ranks(ordered, last, rank, rank_sd)
            ends = np.stack([np.floor(rank - Z_95 * rank_sd), np.ceil(rank + Z_95 * rank_sd)])
            low, high = _at_ranks(ordered, np.clip(ends, 0, last).T).T

    se = np.where((count > 1) & (values.shape[2] > 1), se, np.nan)
    low, high = np.where((count >= FEWEST_FOR_INTERVAL) & ~np.isnan(se), [low, high], np.nan)
    columns = [value, se, mean, *quantiles.T, count, low, high]
    return [Estimate(*row) for row in zip(*(column.tolist() for column in columns), strict=True)]


def gap_between(first: tuple[Estimate, Values], second: tuple[Estimate, Values]) -> Estimate:
    """Return the difference between two quantiles of the same futures, [scenario, replicate].

    Their errors are correlated as are the signs of each future's distance from them.
    """
    (one, values), (two, others) = first, second
    if one.n and np.array_equal(values, others, equal_nan=True):
        return one.scaled(0.0)._replace(se=0.0)
    signs = [np.nan_to_num(np.sign(values - each.value)) for each, values in (first, second)]
    a, b = (each - each.mean(axis=1, keepdims=True) for each in signs)
    correlation = float((a * b).sum()) / (math.sqrt((a * a).sum() * (b * b).sum()) or 1.0)
    se = math.sqrt(max(one.se**2 + two.se**2 - 2 * correlation * one.se * two.se, 0.0))
    value, reach = one.value - two.value, math.nan if math.isnan(one.low + two.low) else Z_95 * se
    return one.scaled(math.nan)._replace(value=value, se=se, low=value - reach, high=value + reach)


def _at_ranks(ordered: Values, ranks: Values) -> Values:
    below = np.take_along_axis(ordered, np.floor(ranks).astype(int), axis=1)
    above = np.take_along_axis(ordered, np.ceil(ranks).astype(int), axis=1)
    return below + (above - below) * (ranks - np.floor(ranks))


def _sd_of_total(values: Values, counted: Values, stream_keys: Sequence[str]) -> Values:
    """The SD, over fresh seeds, of each row's sum of deviations from its mean."""
    values = np.where(counted > 0, values * counted, 0.0)
    mean = values.sum(axis=(1, 2), keepdims=True) / counted.sum(axis=(1, 2), keepdims=True)
    deviations = values - mean * counted
    if len(set(stream_keys)) < len(stream_keys):
        members = [np.equal(stream_keys, world) for world in dict.fromkeys(stream_keys)]
        deviations = np.stack([deviations[:, member].sum(axis=1) for member in members], axis=1)
    replicates = deviations.shape[2]
    variance = deviations.var(axis=2).sum(axis=1) * replicates**2 / max(replicates - 1, 1)
    return np.asarray(np.sqrt(variance))


def _sd_of_rank(values: Values, counted: Values, stream_keys: Sequence[str], at: Values) -> Values:
    """Woodruff's method: the SD of the number of values on one side of a quantile."""
    below, above = values < at[:, None, None], values > at[:, None, None]
    # With ties, the fuller side is the one whose edge is nearer the middle.
    fuller = below.sum(axis=(1, 2), keepdims=True) > above.sum(axis=(1, 2), keepdims=True)
    side = np.where(fuller, below, above).astype(float)
    return np.asarray(np.fmax(_sd_of_total(side, counted, stream_keys), 0.5))


def _sd_over_ranks(
    ordered: Values, last: NDArray[np.int_], rank: Values, rank_sd: Values
) -> Values:
    """The SD of the value at a normally distributed rank: a bootstrap with no resampling."""
    reach = math.ceil(5 * rank_sd.max())
    ranks = rank[:, None].astype(int) + np.arange(-reach, reach + 2)
    weights = np.exp(-0.5 * ((ranks - rank[:, None]) / rank_sd[:, None]) ** 2)
    weights /= weights.sum(axis=1, keepdims=True)
    near = np.take_along_axis(ordered, np.clip(ranks, 0, last[:, None]), axis=1)
    near = near - near[:, reach, None]  # so that equal values give exactly 0
    centre = (weights * near).sum(axis=1, keepdims=True)
    return np.asarray(np.sqrt((weights * (near - centre) ** 2).sum(axis=1)))
