import math

import numba
import numpy as np
import pytest
from scipy.special import erfc

from mse_core.kernels import lanes
from mse_core.kernels.compiler import OPTIONS


def on_lanes(function, values):
    @numba.njit(**OPTIONS)
    def apply(array):
        for index in range(len(array)):
            array[index] = function(array[index])

    packed = lanes.pack(np.array(values, float))
    apply(packed)
    return lanes.doubles(packed).ravel()


@pytest.mark.parametrize(
    ("function", "reference", "values"),
    [
        (math.exp, np.exp, np.linspace(-699, 699, 80_000)),
        (math.log, np.log, np.geomspace(1e-300, 1e300, 80_000)),
        (math.log, np.log, np.linspace(0.5, 2, 80_000)),
        (math.sqrt, np.sqrt, np.linspace(0, 9, 80)),
        (math.erfc, erfc, np.linspace(-4, 4, 80)),
    ],
)
def test_functions_match_the_library(function, reference, values):
    np.testing.assert_allclose(on_lanes(function, values), reference(values), rtol=1e-14)


def test_bad_arguments_give_nan_in_their_own_lane_only():
    logs = on_lanes(math.log, [0, -1, np.inf, np.nan, 1, 1, 1, 1])
    np.testing.assert_array_equal(logs, [np.nan] * 4 + [0] * 4)
    np.testing.assert_array_equal(on_lanes(math.exp, [np.nan] + [0] * 7), [np.nan] + [1] * 7)


def test_packing_and_unpacking_lose_nothing():
    values = np.arange(16 * 3 * 2.0).reshape(16, 3, 2)
    np.testing.assert_array_equal(np.concatenate([*map(lanes.unpack, lanes.pack(values))]), values)
