"""The compact form in which each replicate's results are kept, cached and shipped.

A trajectory's value is stored as its bin on a log scale, which keeps it to within 0.3%. Every
power of two is a bin edge, so whether a ratio lies above 1 or below 0.5 is kept exactly. Unlike
quantiles, bins can be pooled and split in any way afterwards.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mse_core.studies.declarations import Records, Study

BINS_PER_DOUBLING = 128
ZERO = -100 * BINS_PER_DOUBLING  # the code of anything below 2^-100
NO_VALUE = ZERO - 1  # as of the OFL of a rule that has none
NOT_SHIPPED = np.iinfo(np.int16).min  # in a trajectory that the precomputed results leave out


def encode(values: NDArray[Any]) -> NDArray[np.int16]:
    floor = 2.0 ** (ZERO / BINS_PER_DOUBLING)
    codes = np.ceil(BINS_PER_DOUBLING * np.log2(np.maximum(values, floor)))
    return np.asarray(np.nan_to_num(codes, nan=NO_VALUE), np.int16)


def decode(codes: NDArray[Any]) -> NDArray[np.float64]:
    """The middle of each bin."""
    return np.where(
        codes > ZERO,
        np.exp2((codes - 0.5) / BINS_PER_DOUBLING),
        np.where(codes == NO_VALUE, np.nan, 0.0),
    )


def make_records(
    study: Study, scores: Mapping[str, NDArray[Any]], trajectories: Mapping[str, NDArray[Any]]
) -> Records:
    values = {**scores, **{name: encode(series) for name, series in trajectories.items()}}
    records = np.empty(len(next(iter(scores.values()))), study.record_type)
    for name in study.record_type.names or ():
        records[name] = values[name]
    return records
