"""The stock, by sex, age and length. Fishing is one pulse at mid-year.

Numbers are [replicate, sex, age] in thousands, females first, so that weights are metric tons. A
fishing pattern is [replicate, length]: the share of the fish of that length that die.
"""

from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from mse_core.equations import beverton_holt, equilibrium_recruits
from mse_core.kernels.stages import Array
from mse_core.recreational.inputs import INCHES, read_inputs

EDGES = np.arange(10.0, 96.0, 2.0)  # of the length bins, in cm
CENTIMETRES_PER_INCH = 2.54
MOST_EXPLOITED = 0.999
SPR_LIMIT = 0.35


class Biology(NamedTuple):
    survival: Array  # [age] from natural deaths, over a year
    lengths: Array  # [sex, age, length] shares at mid-year
    fished_lengths: Array  # the same, without age 0, which is not fished
    weight: Array  # [sex, length] kg
    mature_weight: Array  # [sex, age] kg, on 1 January
    overlap: Array  # [length, inch class] in cm
    unfished_spawners: float  # per recruit


@cache
def biology() -> Biology:
    stock = read_inputs("stock")
    survival = np.exp(-np.array(stock["natural_mortality"]))
    ages, middles = np.arange(len(survival)), EDGES[:-1] + 1

    def by_sex(name: str) -> Array:
        return np.array(stock[name])[:, None]

    def length_shares(age: Array) -> Array:
        """Normal about the von Bertalanffy curve; the end bins take the tails."""
        mean = by_sex("longest") * -np.expm1(
            -by_sex("growth_rate") * (age - by_sex("age_at_no_length"))
        )
        below = ndtr((EDGES[1:-1] / mean[..., None] - 1) / stock["length_cv"])
        return np.diff(below, prepend=0.0, append=1.0)

    weight, lengths = (
        by_sex("weight_scale") * middles ** by_sex("weight_power"),
        length_shares(ages + 0.5),
    )
    mature_weight = np.einsum("sal,sl->sa", length_shares(ages), weight * stock["maturity"]) * (
        ages > 0
    )
    starts, ends = CENTIMETRES_PER_INCH * INCHES, CENTIMETRES_PER_INCH * (INCHES + 1)
    overlap = np.minimum.outer(EDGES[1:], ends) - np.maximum.outer(EDGES[:-1], starts)
    return Biology(
        survival=survival,
        lengths=lengths,
        fished_lengths=lengths * (ages > 0)[:, None],
        weight=weight,
        mature_weight=mature_weight,
        overlap=np.maximum(overlap, 0.0),
        unfished_spawners=float((_per_recruit(np.array([survival] * 2)) * mature_weight).sum()),
    )


def _per_recruit(survival: Array) -> Array:
    """Equilibrium numbers from one recruit, half of it of each sex."""
    numbers = np.full(survival.shape, 0.5)
    numbers[..., 1:] *= np.cumprod(survival[..., :-1], axis=-1)
    numbers[..., -1] /= 1 - survival[..., -1]
    return numbers


def starting_numbers(normals: Array) -> Array:
    """From [replicate, age] independent normals."""
    stock = read_inputs("stock")
    correlated = np.einsum(
        "ab,rb->ra", np.linalg.cholesky(stock["log_numbers_correlation"]), normals
    )
    females = np.array(stock["female_share"])
    both = np.exp(stock["log_numbers"] + stock["log_numbers_sd"] * correlated)
    return both[:, None] * np.array([females, 1 - females])


def at_mid_year(numbers: Array) -> Array:
    return numbers * np.sqrt(biology().survival)


def fished_at_length(numbers: Array) -> Array:
    """[replicate, sex, length] at mid-year."""
    return np.einsum("rsa,sal->rsl", at_mid_year(numbers), biology().fished_lengths)


def by_inch(numbers: Array) -> Array:
    """[replicate, inch class], of all ages, at mid-year lengths: what sets anglers' catch rates.

    The numbers are January's, because the source's reference stock sums to those of January 2019.
    """
    at_length = np.einsum("rsa,sal->rl", numbers, biology().lengths)
    return np.einsum("rl,li->ri", at_length, biology().overlap / np.diff(EDGES)[:, None])


def inches_to_bins(by_class: Array) -> Array:
    return np.einsum("...i,li->...l", by_class, biology().overlap / CENTIMETRES_PER_INCH)


def bins_to_inches(per_fish: Array) -> Array:
    """Return, for each inch class, the mean of an amount that is given for a fish in each bin."""
    return np.einsum("...l,li->...i", per_fish, biology().overlap / CENTIMETRES_PER_INCH)


@cache
def inch_weights() -> Array:
    """Return the weight of one fish in each inch class, in metric tons, with the sexes of 2019."""
    fish = fished_at_length(starting_numbers(np.zeros((1, len(biology().survival)))))[0]
    return bins_to_inches((fish * biology().weight).sum(axis=0) / fish.sum(axis=0)) / 1000


def weight_taken(pattern: Array, fished: Array) -> Array:
    """[replicate, sex]"""
    return np.einsum("rl,rsl->rs", pattern, fished * biology().weight)


def fleet_pattern(fleet: str, catch: Array | float, fished: Array) -> Array:
    """u(l) = C S(l) / the sum of S w n."""
    selectivity = np.array([read_inputs("stock")["fleets"][fleet]["selectivity"]])
    return selectivity * (catch / weight_taken(selectivity, fished).sum(axis=1))[:, None]


def exploitation(pattern: Array) -> Array:
    """[replicate, sex, age], before any cap."""
    return np.einsum("rl,sal->rsa", pattern, biology().fished_lengths)


def supplied(numbers: Array, exploited: Array) -> Array:
    """[replicate, sex, length] biomass that a pattern acts on, less where an age hits its cap."""
    within_cap = MOST_EXPLOITED / np.maximum(exploited, MOST_EXPLOITED)
    return fished_at_length(numbers * within_cap) * biology().weight


def spawning_biomass(numbers: Array) -> Array:
    return (numbers * biology().mature_weight).sum(axis=(1, 2))


def survival_under(exploited: Array) -> Array:
    return biology().survival * (1 - np.minimum(exploited, MOST_EXPLOITED))


def mean_recruits(spawners: Array, unfished_recruits: float) -> Array:
    """Beverton-Holt."""
    h, unfished = read_inputs("stock")["steepness"], unfished_recruits * biology().unfished_spawners
    return beverton_holt(spawners, unfished_recruits, unfished, h)


def target_biomass(unfished_recruits: float) -> float:
    """The equilibrium at the limit, which is the same under any fishing pattern."""
    h = read_inputs("stock")["steepness"]
    depletion = SPR_LIMIT * equilibrium_recruits(SPR_LIMIT, h)
    return float(depletion * unfished_recruits * biology().unfished_spawners)


def next_year(
    numbers: Array, exploited: Array, unfished_recruits: float, deviation: Array
) -> Array:
    survivors, aged = numbers * survival_under(exploited), np.zeros_like(numbers)
    aged[..., 1:] = survivors[..., :-1]
    aged[..., -1] += survivors[..., -1]
    aged[..., 0] = (0.5 * deviation * mean_recruits(spawning_biomass(aged), unfished_recruits))[
        :, None
    ]
    return aged
