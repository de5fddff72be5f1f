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
# [length bin, inch class] in cm
OVERLAP = np.maximum(
    np.minimum.outer(EDGES[1:], CENTIMETRES_PER_INCH * (INCHES + 1))
    - np.maximum.outer(EDGES[:-1], CENTIMETRES_PER_INCH * INCHES),
    0.0,
)


class Growth(NamedTuple):
    """These multiply the study's von Bertalanffy parameters, for both sexes."""

    longest: float = 1.0
    rate: float = 1.0


class LengthBiology(NamedTuple):
    survival: Array  # [age] from natural deaths, over a year
    lengths: Array  # [sex, age, length] shares at mid-year
    fished_lengths: Array  # the same, without age 0, which is not fished
    weight: Array  # [sex, length] kg
    spawning_time: float  # the share of the year that has passed when spawners are counted
    mature_weight: Array  # [sex, age] kg, then
    unfished_spawners: float  # per recruit

    def at_mid_year(self, numbers: Array) -> Array:
        return numbers * np.sqrt(self.survival)

    def fished_at_length(self, numbers: Array) -> Array:
        """Return [replicate, sex, length] at mid-year."""
        return np.einsum("rsa,sal->rsl", self.at_mid_year(numbers), self.fished_lengths)

    def by_inch(self, numbers: Array) -> Array:
        """Return [replicate, inch class] at mid-year lengths, which sets anglers' catch rates.

        The numbers are January's, because the source's reference stock sums to those of January.
        """
        at_length = np.einsum("rsa,sal->rl", numbers, self.lengths)
        return np.einsum("rl,li->ri", at_length, OVERLAP / np.diff(EDGES)[:, None])

    def weight_at_age(self) -> Array:
        """Return kg at mid-year, with the sexes of 2019."""
        return np.einsum("sa,sal,sl->a", sex_shares(), self.lengths, self.weight)

    def inch_weights(self) -> Array:
        """Return the metric tons of one fish in each inch class, with the stock of 2019."""
        fish = self.fished_at_length(starting_numbers(np.zeros((1, len(self.survival)))))[0]
        return bins_to_inches((fish * self.weight).sum(axis=0) / fish.sum(axis=0)) / 1000

    def weight_taken(self, pattern: Array, fished: Array) -> Array:
        """Return [replicate, sex]."""
        return np.einsum("rl,rsl->rs", pattern, fished * self.weight)

    def fleet_pattern(self, fleet: str, catch: Array | float, fished: Array) -> Array:
        """Return u(l) = C S(l) / the sum of S w n."""
        selectivity = np.array([read_inputs("stock")["fleets"][fleet]["selectivity"]])
        return selectivity * (catch / self.weight_taken(selectivity, fished).sum(axis=1))[:, None]

    def exploitation(self, pattern: Array) -> Array:
        """Return [replicate, sex, age], before any cap."""
        return np.einsum("rl,sal->rsa", pattern, self.fished_lengths)

    def supplied(self, numbers: Array, exploited: Array) -> Array:
        """Return [replicate, sex, length] biomass open to fishing, less where an age is capped."""
        within_cap = MOST_EXPLOITED / np.maximum(exploited, MOST_EXPLOITED)
        return self.fished_at_length(numbers * within_cap) * self.weight

    def survival_under(self, exploited: Array | float) -> Array:
        return self.survival * (1 - np.minimum(exploited, MOST_EXPLOITED))

    def spawning_biomass(self, numbers: Array, exploited: Array | float = 0.0) -> Array:
        """Deaths before spawning are counted as an assessment does: exp(-Z t)."""
        alive = numbers * self.survival_under(exploited) ** self.spawning_time
        return (alive * self.mature_weight).sum(axis=(1, 2))

    def aged(self, numbers: Array, exploited: Array) -> Array:
        """Return next January's numbers, with no recruits."""
        survivors, aged = numbers * self.survival_under(exploited), np.zeros_like(numbers)
        aged[..., 1:] = survivors[..., :-1]
        aged[..., -1] += survivors[..., -1]
        return aged

    def mean_recruits(self, spawners: Array, unfished_recruits: float) -> Array:
        """This is the study's Beverton-Holt curve."""
        unfished, h = unfished_recruits * self.unfished_spawners, read_inputs("stock")["steepness"]
        return beverton_holt(spawners, unfished_recruits, unfished, h)

    def target_biomass(self, unfished_recruits: float) -> float:
        """Return the equilibrium at the limit, which is the same under any fishing pattern."""
        depletion = SPR_LIMIT * equilibrium_recruits(SPR_LIMIT, read_inputs("stock")["steepness"])
        return float(depletion * unfished_recruits * self.unfished_spawners)


@cache
def length_biology(
    growth: Growth | None = None, spawning_time: float = 0.0, maturity: tuple[float, ...] = ()
) -> LengthBiology:
    """With no arguments it is the study's, whose maturity is by length and not by age."""
    stock, growth = read_inputs("stock"), growth or Growth()
    survival = np.exp(-np.array(stock["natural_mortality"]))
    ages, middles = np.arange(len(survival)), EDGES[:-1] + 1

    def by_sex(name: str) -> Array:
        return np.array(stock[name])[:, None]

    def length_shares(age: Array) -> Array:
        """Lengths are normal about the von Bertalanffy curve; the end bins take the tails."""
        longest, rate = growth.longest * by_sex("longest"), growth.rate * by_sex("growth_rate")
        mean = longest * -np.expm1(-rate * (age - by_sex("age_at_no_length")))
        below = ndtr((EDGES[1:-1] / mean[..., None] - 1) / stock["length_cv"])
        return np.diff(below, prepend=0.0, append=1.0)

    weight = by_sex("weight_scale") * middles ** by_sex("weight_power")
    lengths, spawning = length_shares(ages + 0.5), length_shares(ages + spawning_time)
    if maturity:
        mature_weight = np.einsum("sal,sl->sa", spawning, weight) * maturity
    else:
        mature_weight = np.einsum("sal,sl->sa", spawning, weight * stock["maturity"]) * (ages > 0)
    per_recruit = 0.5 * np.cumprod([1.0, *survival[:-1]]) * survival**spawning_time
    per_recruit[-1] /= 1 - survival[-1]
    return LengthBiology(
        survival=survival,
        lengths=lengths,
        fished_lengths=lengths * (ages > 0)[:, None],
        weight=weight,
        spawning_time=spawning_time,
        mature_weight=mature_weight,
        unfished_spawners=float((per_recruit * mature_weight).sum()),
    )


def sex_shares() -> Array:
    """Return [sex, age], as in 2019."""
    females = np.array(read_inputs("stock")["female_share"])
    return np.array([females, 1 - females])


def starting_numbers(normals: Array) -> Array:
    """Return the study's numbers in 2019, from [replicate, age] independent normals."""
    stock = read_inputs("stock")
    correlated = np.einsum(
        "ab,rb->ra", np.linalg.cholesky(stock["log_numbers_correlation"]), normals
    )
    both = np.exp(stock["log_numbers"] + stock["log_numbers_sd"] * correlated)
    return both[:, None] * sex_shares()


def inches_to_bins(by_class: Array) -> Array:
    return np.einsum("...i,li->...l", by_class, OVERLAP / CENTIMETRES_PER_INCH)


def bins_to_inches(per_fish: Array) -> Array:
    """Return, for each inch class, the mean of an amount that is given for a fish in each bin."""
    return np.einsum("...l,li->...i", per_fish, OVERLAP / CENTIMETRES_PER_INCH)
