"""A year in the life of the two stocks. Arrays may have leading axes, such as the replicate."""

from typing import NamedTuple

import numpy as np

from mse_core.bluefin.calibration import on_spawning_ground
from mse_core.bluefin.inputs import AREAS, EAST, STOCKS, WEST, Array, indices, read_inputs

HIGHEST_HARVEST_RATE = 0.9
AGES_IN_MIXING_CLASSES = (4, 4, 27)
FIRST_COUNTED_AGE = 3  # of the biomass that the neural network estimates


class TunaBiology(NamedTuple):
    half_survival: Array  # [age] exp(-M / 2)
    weight: Array  # [stock, age]
    mature_weight: Array  # [stock, age]
    presence: Array  # [area, stock, age] the share of a stock that is in each area

    @property
    def unfished_per_recruit(self) -> Array:
        """[age] numbers."""
        return numbers_per_recruit(self.half_survival**2)


class Fished(NamedTuple):
    survivors: Array  # [stock, age] at the end of the year
    removals: Array  # [area, stock] in weight
    wanted_rate: Array  # [area] the harvest rate that the catch asked for, before the cap


def biology_of(level: str, mixing: Array | float = 1.0) -> TunaBiology:
    """`mixing` multiplies the eastern stock's share in the West."""
    stocks = [read_inputs("biology")["stocks"][name] for name in STOCKS]
    weight = np.array([each["weight"] for each in stocks])
    in_west = np.repeat([each["share_in_west"] for each in stocks], AGES_IN_MIXING_CLASSES, axis=1)
    scale = np.stack([mixing, np.ones_like(mixing)], axis=-1)[..., None]
    in_west = np.minimum(in_west * scale, 1.0)
    return TunaBiology(
        half_survival=np.exp(-np.array(read_inputs("biology")["natural_mortality"][level]) / 2),
        weight=weight,
        mature_weight=weight * [each["maturity"][level] for each in stocks],
        presence=np.stack([1 - in_west, in_west], axis=-3),
    )


def selectivity_in(year: int) -> Array:
    """[area, age]"""
    periods = (read_inputs("biology")["fishery"][area] for area in AREAS)
    return np.array([each[max(k for k in each if int(k) <= year)] for each in periods])


def numbers_per_recruit(survival: Array) -> Array:
    numbers = np.cumprod(
        np.concatenate([np.ones_like(survival[..., :1]), survival[..., :-1]], -1), -1
    )
    numbers[..., -1] /= 1 - survival[..., -1]
    return numbers


def spawning_biomass(biology: TunaBiology, numbers: Array) -> Array:
    """[stock], on 1 January."""
    return np.einsum("...sa,sa->...s", numbers, biology.mature_weight)


def fish(biology: TunaBiology, numbers: Array, selectivity: Array, catch: Array) -> Fished:
    """Each area's catch is taken at mid-year, from both stocks in proportion to what is there."""
    alive = numbers * biology.half_survival
    exposed = biology.presence * selectivity[:, None, :]
    vulnerable = np.einsum("...rsa,...sa->...rs", exposed, alive * biology.weight)
    wanted = catch / np.maximum(vulnerable.sum(axis=-1), 1e-12)
    rate = np.minimum(wanted, HIGHEST_HARVEST_RATE)
    taken = np.einsum("...r,...rsa->...sa", rate, exposed)
    return Fished(alive * (1 - taken) * biology.half_survival, rate[..., None] * vulnerable, wanted)


def aged(survivors: Array, recruits: Array) -> Array:
    numbers = np.concatenate([recruits[..., None], survivors[..., :-1]], axis=-1)
    numbers[..., -1] += survivors[..., -1]
    return numbers


def index_weights(biology: TunaBiology) -> Array:
    """[index, stock, age]: times numbers at age, these sum to what each index follows."""
    weights = []
    for index in indices().values():
        area = AREAS.index(index["area"])
        present = biology.presence[..., area, :, :]
        if curves := index.get("selectivity"):
            seen = [curves.get(stock, np.zeros(present.shape[-1])) for stock in STOCKS]
            weights.append(present * biology.weight * seen)
        else:
            own = np.equal([EAST, WEST], area)[:, None] * on_spawning_ground()
            weights.append(np.broadcast_to(biology.mature_weight * own, present.shape))
    return np.stack(weights, axis=-3)


def counted_weight(biology: TunaBiology) -> Array:
    """[area, stock, age]: times numbers at age, these sum to the biomass aged 3 or more."""
    ages = 1 + np.arange(len(biology.half_survival))
    return biology.presence * biology.weight * (ages >= FIRST_COUNTED_AGE)
