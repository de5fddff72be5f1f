"""Pooling an assessment's sexes, areas and growth patterns into one stock with their long run."""

from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from mse_core.stocks.dynamics import Vector, caught_at_age, numbers_per_recruit
from mse_core.stocks.reading.assessment import Benchmark, pooled

HIGHEST_POOLED_F = 10.0  # of the most selected group and age


class Groups(NamedTuple):
    """Arrays are [group, age]."""

    unfished: Vector  # numbers at age
    unfished_mortality: Vector  # under which those numbers were found
    natural_mortality: Vector
    spawn: Vector  # of one fish
    catch_weight: Vector
    fishing: Vector  # in proportion to F
    spawning_time: float

    def numbers(self, f: float) -> Vector:
        """Return the long run at F. The unfished numbers carry any movement between areas."""
        now, then = (
            np.array([numbers_per_recruit(each) for each in mortality])
            for mortality in (self.mortality(f), self.unfished_mortality)
        )
        return np.asarray(self.unfished * now / np.maximum(then, 1e-300))

    def mortality(self, f: float) -> Vector:
        return np.asarray(self.natural_mortality + f * self.fishing)

    def worth(self) -> Vector:
        """Return what one fish counts as in the pooled stock: its spawn over the unfished mean.

        So a male counts as none and a female as about two, and the pooled stock has the right
        spawning biomass whatever fishing has done to its sex ratio. Young fish count as they will
        at the age that spawns most.
        """
        unfished = self.numbers(0)
        prime = int(np.argmax((unfished * self.spawn).sum(axis=0)[:-1]))
        spawn = self.spawn[:, np.maximum(np.arange(unfished.shape[1]), prime)]
        return np.asarray(spawn / np.maximum(pooled(spawn, unfished), 1e-300))

    def as_one(self, numbers: Vector) -> Vector:
        return np.asarray((numbers * self.worth()).sum(axis=0))

    def pooled_mortality(self, numbers: Vector, mortality: Vector) -> Vector:
        """Return Z at age of the pooled stock, over a year that starts with these numbers."""
        worth = self.worth()
        later = np.c_[worth[:, 1:], worth[:, -1]]
        surviving = pooled(np.exp(-mortality) * later / np.maximum(worth, 1e-300), numbers * worth)
        return np.asarray(-np.log(np.clip(surviving, 1e-9, 1)))

    def spawners(self, f: float) -> float:
        alive = self.numbers(f) * np.exp(-self.spawning_time * self.mortality(f))
        return float((alive * self.spawn).sum())


def pool(groups: Groups, ratio: float) -> Benchmark:
    """Return one biology that has the groups' spawners and catch per recruit at the limit.

    The limit leaves `ratio` of the unfished spawners per recruit. The sex ratio is the unfished.
    """
    groups = groups._replace(fishing=groups.fishing / groups.fishing.max())
    wanted, f = ratio * groups.spawners(0), HIGHEST_POOLED_F
    if groups.spawners(f) < wanted:
        f = brentq(lambda f: groups.spawners(f) - wanted, 0, HIGHEST_POOLED_F)
    unfished, fished = groups.numbers(0), groups.numbers(f)
    natural = groups.pooled_mortality(unfished, groups.natural_mortality)
    fishing = np.maximum(groups.pooled_mortality(fished, groups.mortality(f)) - natural, 0)

    # Males may be caught at another rate, which the weight of the catch then makes up for.
    caught = caught_at_age(fished, groups.natural_mortality, f * groups.fishing)
    as_one = unfished[:, 0].sum() * numbers_per_recruit(natural + fishing)
    caught_as_one = caught_at_age(as_one, natural, fishing)
    scale = np.where(caught_as_one > 1e-12, caught.sum(axis=0) / (caught_as_one + 1e-300), 1)
    weight = scale * pooled(groups.catch_weight, caught)
    return Benchmark(natural, pooled(groups.spawn, unfished), weight, fishing)
