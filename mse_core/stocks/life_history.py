"""A generic fish, described by its growth, maturity and mortality alone."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import expit

from mse_core.equations import equilibrium_recruits
from mse_core.stocks import derived, dynamics
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.stock import Biology

UNFISHED_RECRUITS = 1e6  # results are ratios, so any number will do
WEIGHT_SCALE = 3e-6  # kg = this x cm^3


@dataclass(frozen=True)
class LifeHistory:
    """Each pair is a logistic curve's (age at one half, width)."""

    first_age: int
    last_age: int
    natural_mortality: float
    longest: float  # von Bertalanffy L-infinity, cm
    growth_rate: float
    maturity: tuple[float, float]
    fishery: tuple[float, float]
    survey: tuple[float, float]
    steepness: float
    spr_limit: float

    @cached_property
    def biology(self) -> Biology:
        ages = np.arange(self.first_age, self.last_age + 1)
        weight = WEIGHT_SCALE * (self.longest * -np.expm1(-self.growth_rate * ages)) ** 3
        return Biology(
            natural_mortality=(self.natural_mortality,) * len(ages),
            maturity=tuple(expit((ages - self.maturity[0]) / self.maturity[1])),
            catch_weight=tuple(weight),
            spawning_weight=tuple(weight),
            spawning_time=0,
            unfished_recruits=UNFISHED_RECRUITS,
            steepness=self.steepness,
        )

    def curve(self, logistic: tuple[float, float]) -> Vector:
        """As the loop has it, counting ages from the first."""
        return np.array([logistic[0] - self.first_age, np.log(logistic[1])])

    @cached_property
    def selectivity(self) -> Vector:
        selected = derived.curve_at_age(self.curve(self.fishery), len(self.biology.maturity))
        return selected / selected.max()

    def spawners_per_recruit(self, f: float) -> float:
        return dynamics.spawners_per_recruit(self.biology, self.selectivity, f)

    @cached_property
    def f_limit(self) -> float:
        return dynamics.f_at_spawning_ratio(self.biology, self.selectivity, self.spr_limit)

    def equilibrium(self, f: float) -> tuple[float, float]:
        """Spawning biomass and catch."""
        per_recruit = self.spawners_per_recruit(f)
        ratio = per_recruit / self.spawners_per_recruit(0)
        recruits = UNFISHED_RECRUITS * equilibrium_recruits(ratio, self.steepness)
        catch = dynamics.yield_per_recruit(self.biology, self.selectivity, f)
        return recruits * per_recruit, recruits * catch

    @cached_property
    def f_msy(self) -> float:
        found = minimize_scalar(
            lambda f: -self.equilibrium(f)[1], bounds=(0, 2), options={"xatol": 1e-9}
        )
        return round(float(found.x), 5)  # so that the last digits cannot differ between machines
