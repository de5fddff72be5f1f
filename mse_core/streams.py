"""Named random streams, in which each replicate owns a fixed stretch.

A stream is keyed by the seed, the world and its purpose. Replicate r always takes the r-th stretch
of it, so its draws do not depend on the options, the block it falls in or the number asked for.
"""

import hashlib
import json
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtri


@dataclass(frozen=True)
class Streams:
    seed: int
    world: str
    replicates: range

    def uniform(self, purpose: str, *shape: int) -> NDArray[np.float64]:
        """[replicate, *shape] draws, strictly between 0 and 1."""
        key = hashlib.sha256(json.dumps([self.seed, self.world, purpose]).encode()).digest()
        bits = np.random.PCG64DXSM(int.from_bytes(key, "little"))
        bits.advance(self.replicates.start * math.prod(shape))
        draws = np.random.Generator(bits).random((len(self.replicates), *shape))
        return np.maximum(draws, 2.0**-54, out=draws)

    def normal(self, purpose: str, *shape: int) -> NDArray[np.float64]:
        """By inversion, which unlike NumPy's own method uses exactly one draw a value."""
        return np.asarray(ndtri(self.uniform(purpose, *shape)))


def autocorrelated(deviations: NDArray[np.float64], rho: float) -> NDArray[np.float64]:
    """e(t) = rho e(t-1) + sqrt(1 - rho^2) phi(t), stationary from 0. Years are the second axis."""
    deviations = deviations.copy()
    deviations[:, 1:] *= np.sqrt(1 - rho**2)
    for year in range(1, deviations.shape[1]):
        deviations[:, year] += rho * deviations[:, year - 1]
    return deviations
