"""What the model needs to know about an assessed stock.

Numbers are thousands of fish and weights kg, so biomass is metric tons. Rates are per year.
"""

from typing import Annotated, Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

Positive = Annotated[float, Field(gt=0)]
NotNegative = Annotated[float, Field(ge=0)]
Share = Annotated[float, Field(ge=0, le=1)]
SampleSize = Annotated[int, Field(ge=1, le=1000)]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Biology(Part):
    """Values by age run from the age of recruitment to a plus group."""

    natural_mortality: tuple[Positive, ...] = Field(min_length=3)
    maturity: tuple[Share, ...]
    catch_weight: tuple[Positive, ...]
    spawning_weight: tuple[Positive, ...]
    spawning_time: Share
    unfished_recruits: Positive
    steepness: float = Field(gt=0.2, le=1)


class Fishery(Part):
    selectivity: tuple[NotNegative, ...]
    form: Literal["logistic", "dome"]
    peak_age: Positive  # counting recruits as age 1; scales the curve's yearly slide


class Process(Part):
    """A lognormal multiplier with mean 1, whose logarithm is first-order autoregressive."""

    sigma: NotNegative
    autocorrelation: float = Field(gt=-1, lt=1)


class Variability(Part):
    recruitment: Process
    natural_mortality: Process
    selectivity: Process


class Monitoring(Part):
    catch_sigma: Positive
    catch_sample_size: SampleSize
    survey_sigma: Positive
    survey_sample_size: SampleSize
    survey_midpoint: float  # age at half selection, counting recruits as age 1
    survey_width: Positive
    catchability: Positive
    catchability_step: NotNegative  # SD of each year's step in log catchability


class Management(Part):
    spr_limit: Annotated[float, Field(gt=0, lt=1)] | None = None
    f_limit: Positive | None = None
    target_biomass: Positive
    assessment_interval: int = Field(ge=1)

    @model_validator(mode="after")
    def _one_limit(self) -> Self:
        if (self.spr_limit is None) == (self.f_limit is None):
            raise ValueError("give either spr_limit or f_limit")
        return self


class History(Part):
    """The published assessment's figures, one a year."""

    first_year: int
    catch: tuple[NotNegative, ...]
    spawning_biomass: tuple[Positive, ...]
    recruits: tuple[Positive, ...]
    fishing_mortality: tuple[NotNegative, ...]

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.recruits) - 1


class Stock(Part):
    format: Literal[1]
    name: str
    sources: tuple[str, ...]
    biology: Biology
    fishery: Fishery
    variability: Variability
    monitoring: Monitoring
    management: Management
    history: History

    @model_validator(mode="after")
    def _lengths_agree(self) -> Self:
        biology, history = self.biology, self.history
        by_age = (
            biology.natural_mortality,
            biology.maturity,
            biology.catch_weight,
            biology.spawning_weight,
            self.fishery.selectivity,
        )
        by_year = (
            history.catch,
            history.spawning_biomass,
            history.recruits,
            history.fishing_mortality,
        )
        for axis, columns in (("age", by_age), ("year", by_year)):
            if len({len(column) for column in columns}) > 1:
                raise ValueError(f"the lists by {axis} differ in length")
        return self

    @property
    def present_biomass_ratio(self) -> float:
        """Published spawning biomass in the last assessed year, over the target."""
        return self.history.spawning_biomass[-1] / self.management.target_biomass
