"""What the model needs to know about an assessed stock.

Numbers are thousands of fish and weights kg, so biomass is metric tons. Rates are per year.
Spawning biomass may have a unit of its own, such as eggs.
"""

import hashlib
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    ValidationError,
    field_validator,
    model_validator,
)

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks.written import (
    Span,
    check_catch_years,
    check_span,
    read_catches,
    read_recruits,
    read_recruits_above,
)

FORMAT: Literal[2] = 2
FEWEST_AGES = 3
MOST_AGES = 100
FEWEST_YEARS = 5
MOST_YEARS = 300
LONGEST_SOURCE = 400
ORIGINS = ("estimated", "assumed", "edited")  # any other value was read

TONS = "metric tons"
DEFAULT_OFL_CV = 1.0
OFL_CVS = (0.05, 3.0)
USUAL_RULE = "council_2020"
# The rules that may be in force, as the study of control rules defines them.
RULE_IDS = (
    *(f"alt{number}" for number in range(1, 9)),
    *(USUAL_RULE, "f75", "herring", "tier3", "ices", "mackerel_plan", "ismooth"),
)

Positive = Annotated[float, Field(gt=0, le=1e30)]
NotNegative = Annotated[float, Field(ge=0, le=1e30)]
Share = Annotated[float, Field(ge=0, le=1)]
Sentence = Annotated[str, AfterValidator(lambda text: checks.line("doubts", text, LONGEST_SOURCE))]
SampleSize = Annotated[int, Field(ge=1, le=1000)]


class Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False)


class Biology(Part):
    """Values by age run from the age of recruitment to a plus group."""

    natural_mortality: tuple[Positive, ...] = Field(min_length=FEWEST_AGES, max_length=MOST_AGES)
    maturity: tuple[Share, ...]
    catch_weight: tuple[NotNegative, ...]
    spawning_weight: tuple[NotNegative, ...]
    spawning_time: Share
    unfished_recruits: Positive
    steepness: float = Field(gt=0.2, le=1)
    first_age: int = Field(default=1, ge=0, le=30)
    ssb_unit: str = TONS
    # If given, the closed loop has this many ages, and gathers the rest into its plus group.
    model_ages: Annotated[int, Field(ge=FEWEST_AGES, le=MOST_AGES)] | None = None

    @field_validator("ssb_unit")
    @classmethod
    def _printable_unit(cls, unit: str) -> str:
        return checks.line("ssb_unit", unit)

    @property
    def lag(self) -> int:
        """The years from spawning to recruitment."""
        return max(self.first_age, 1)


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
    start_sigma: NotNegative = 0.3  # SD of the log of the true stock about the last assessment's


class Management(Part):
    spr_limit: Annotated[float, Field(gt=0, lt=1)] | None
    f_limit: Positive | None
    target_biomass: Positive
    assessment_interval: int = Field(ge=1, le=10)
    practice: Literal["report", "ssc"] = "report"  # how its advice is usually simulated
    catches_set: tuple[tuple[int, NotNegative], ...] | None = None  # (year, metric tons)
    rebuild_by: int | None = None  # the year by which its rebuilding plan ends

    @field_validator("catches_set", mode="before")
    @classmethod
    def _from_text(cls, given: object) -> object:
        return read_catches("catches_set", given) if isinstance(given, str) else given

    @model_validator(mode="before")
    @classmethod
    def _either_may_be_absent(cls, given: object) -> object:
        # They have no default, so both stay in `Stock.model_inputs`, and checksums hold.
        return {"spr_limit": None, "f_limit": None} | given if isinstance(given, dict) else given

    @model_validator(mode="after")
    def _one_limit(self) -> Self:
        if (self.spr_limit is None) == (self.f_limit is None):
            raise ValueError("give either spr_limit or f_limit")
        return self


class Assumptions(Part):
    """What a committee takes to be so. It governs the projection, the advice and the true stock."""

    rule: str = USUAL_RULE  # the one in force
    ofl_cv: float = Field(default=DEFAULT_OFL_CV, ge=OFL_CVS[0], le=OFL_CVS[1])
    constant_abc: bool = False
    scale_newest: NotNegative = 1.0  # multiplies the last year class, as assessed
    rho: float = Field(default=0.0, gt=-1)  # the last numbers at age are divided by 1 + rho
    recruitment: Literal["typical_years", "curve"] = "curve"
    # These take the place of `recruitment`, in thousands of fish or as years to draw from.
    recruits: NotNegative | Span | None = None
    recruits_above: tuple[NotNegative, Span] | None = None  # after a year with this much biomass
    first_recruits: NotNegative | None = None
    outside_catch: NotNegative | None = None  # added to the OFL, and to every rule's ABC
    rebuild_from: int | None = None  # the first year of its rebuilding plan
    rebuilding_exception: bool = False  # whether the plan's ABC may be above its ordinary rule's

    @field_validator("rule")
    @classmethod
    def _known_rule(cls, rule: str) -> str:
        return checks.choice("rule", rule, RULE_IDS)

    @field_validator("recruits", mode="before")
    @classmethod
    def _recruits_from_text(cls, given: object) -> object:
        return read_recruits("recruits", given) if isinstance(given, str) else given

    @field_validator("recruits_above", mode="before")
    @classmethod
    def _above_from_text(cls, given: object) -> object:
        return read_recruits_above("recruits_above", given) if isinstance(given, str) else given


class Allocation(Part):
    """How an ABC divides, in metric tons or shares. It changes no simulation of this stock."""

    deduction: NotNegative | None = None  # taken off the ABC first, such as Canada's catch
    commercial_share: Share | None = None  # of the rest; with none, the stock has no sectors
    # A buffer for management uncertainty is a share of the ACL, and dead discards one of the ACT.
    # Discards in tons take the place of their share.
    commercial_buffer: Share | None = None
    commercial_discard_share: Share | None = None
    commercial_discards: NotNegative | None = None
    recreational_buffer: Share | None = None
    recreational_discard_share: Share | None = None
    recreational_discards: NotNegative | None = None
    buffer: Share | None = None  # these three are of a stock with no sectors
    discard_share: Share | None = None
    discards: NotNegative | None = None
    states: Literal["summer_flounder"] | None = None  # whose formula divides the quota
    price: NotNegative | None = None  # dollars a pound


class History(Part):
    """The published assessment's figures, one a year."""

    first_year: int
    catch: tuple[NotNegative, ...]
    spawning_biomass: tuple[Positive, ...]
    recruits: tuple[Positive, ...] = Field(min_length=FEWEST_YEARS, max_length=MOST_YEARS)
    fishing_mortality: tuple[NotNegative, ...]
    last_numbers: tuple[NotNegative, ...] | None = None  # by age, on 1 January of the last year
    last_mortality: tuple[Positive, ...] | None = None  # by age, M + F in that year
    first_typical_year: int | None = None  # of the recruits that are expected in future
    last_typical_year: int | None = None
    mean_recruits: Positive | None = None  # if given, draws from those years are scaled to this

    @property
    def typical(self) -> slice:
        """The place, in a list by year, of the years whose recruits are typical."""
        first, last = self.first_typical_year, self.last_typical_year
        return slice(
            (first or self.first_year) - self.first_year,
            (last or self.last_year) - self.first_year + 1,
        )

    @property
    def typical_years(self) -> Span:
        return self.first_typical_year or self.first_year, self.last_typical_year or self.last_year

    def recruits_in(self, years: Span) -> tuple[float, ...]:
        return self.recruits[years[0] - self.first_year : years[1] - self.first_year + 1]

    @property
    def last_year(self) -> int:
        return self.first_year + len(self.recruits) - 1


class Answers(Part):
    """What the assessment's own file says follows from it, at its own limit F."""

    next_numbers: tuple[NotNegative, ...] | None = None  # by age, in the year after the last
    first_ofl: NotNegative | None = None
    spr: Share | None = None
    catch: NotNegative | None = None  # in the long run
    biomass: NotNegative | None = None
    unfished_biomass: NotNegative | None = None


class Provenance(Part):
    """Where the figures came from. The first three list the keys of `fields.py`."""

    estimated: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    edited: tuple[str, ...] = ()
    history: Literal["assessed", "synthetic"] = "assessed"
    council: Annotated[str, Field(max_length=60)] | None = None
    fleets: int | None = None
    stated_f_limit: NotNegative | None = None
    biology_years: Annotated[str, Field(max_length=60)] | None = None  # those it was averaged over
    answers: Answers = Answers()
    doubts: Annotated[tuple[Sentence, ...], Field(max_length=20)] | None = None  # of the fit
    # Stocks with one name here meet the same random futures, so a copy gives the same results.
    futures: str = Field(default="own", max_length=60)


class Stock(Part):
    format: Literal[2]
    name: str
    sources: tuple[str, ...]
    biology: Biology
    fishery: Fishery
    variability: Variability
    monitoring: Monitoring
    management: Management
    history: History
    assumptions: Assumptions = Assumptions()
    allocation: Allocation = Allocation()
    provenance: Provenance = Provenance()

    @field_validator("name")
    @classmethod
    def _printable_name(cls, name: str) -> str:
        return checks.line("name", name)

    @field_validator("sources")
    @classmethod
    def _printable_sources(cls, sources: tuple[str, ...]) -> tuple[str, ...]:
        listed = checks.items("sources", sources, 0, 50, "lines")
        return tuple(checks.line("sources", each, LONGEST_SOURCE) for each in listed)

    @model_validator(mode="after")
    def _lengths_agree(self) -> Self:
        biology, history = self.biology, self.history
        by_age = (
            biology.natural_mortality,
            biology.maturity,
            biology.catch_weight,
            biology.spawning_weight,
            self.fishery.selectivity,
            *filter(None, (history.last_numbers, history.last_mortality)),
            *filter(None, [self.provenance.answers.next_numbers]),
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
        if history.last_numbers is not None and not any(history.last_numbers[:-1]):
            raise ValueError("the last numbers at age must have some fish below the plus group")
        for key in ("first_typical_year", "last_typical_year"):
            if (year := getattr(history, key)) is not None:
                checks.whole_number(key, year, 0, history.first_year, history.last_year)
        check_catch_years("catches_set", self.management.catches_set or (), history.last_year + 1)
        if not history.recruits[history.typical]:
            allowed = "a year no later than last_typical_year"
            raise InputError("first_typical_year", history.first_typical_year, allowed)
        spawn = map(min, biology.maturity, biology.spawning_weight)
        if not any(spawn) or not any(map(min, biology.catch_weight, self.fishery.selectivity)):
            raise ValueError("some age must have weight and be mature, and some be selected")
        return self

    @model_validator(mode="after")
    def _assumptions_fit(self) -> Self:
        assumed, years = self.assumptions, (self.history.first_year, self.history.last_year)
        if isinstance(assumed.recruits, tuple):
            check_span("recruits", assumed.recruits, *years)
        if assumed.recruits_above:
            check_span("recruits_above", assumed.recruits_above[1], *years)
        first, last = assumed.rebuild_from, self.management.rebuild_by
        if first and last and first > last:
            raise InputError("rebuild_by", last, f"a year from {first}, when its plan starts")
        return self

    def with_parts(self, **parts: dict[str, Any]) -> "Stock":
        """Return a copy with these values in its parts. They are not checked."""
        changed = {name: getattr(self, name).model_copy(update=new) for name, new in parts.items()}
        return self.model_copy(update=changed)

    @property
    def label(self) -> str:
        """The name, with the last year of its data unless it has a year already."""
        if self.provenance.history == "synthetic":
            return f"{self.name} (synthetic history)"
        dated = re.search(r"(?<![0-9])(19|20)[0-9]{2}(?![0-9])", self.name)
        return self.name if dated else f"{self.name} (to {self.history.last_year})"

    @property
    def common_name(self) -> str:
        """The name, without its assessment's year."""
        return re.sub(r" (19|20)[0-9]{2}$", "", self.name)

    @property
    def model_inputs(self) -> str:
        """All that a result depends on, but for the random futures.

        A field at its default is left out, so that adding one changes no cache key or edition.
        """
        left_out: dict[str, Any] = dict.fromkeys(
            ("name", "sources", "provenance", "allocation"), True
        )
        if self.biology.lag == 1:  # the first age is then only a label
            left_out["biology"] = {"first_age"}
        as_first_released = self.model_copy(update={"format": 1})
        return as_first_released.model_dump_json(
            exclude=left_out, exclude_defaults=True, warnings=False
        )

    @property
    def checksum(self) -> str:
        """It changes whenever a result would."""
        return hashlib.sha256((self.model_inputs + self.provenance.futures).encode()).hexdigest()[
            :8
        ]

    figures, edition = model_inputs, checksum  # their released names

    @property
    def bridging_catches(self) -> tuple[float, ...]:
        """The catches set after the last year of data or, if none is, that year's once more."""
        set_catches = tuple(catch for _, catch in self.management.catches_set or ())
        return set_catches or self.history.catch[-1:]

    @property
    def target_name(self) -> str:
        return "assumed target" if "target_biomass" in self.provenance.assumed else "target"

    @property
    def present_biomass_ratio(self) -> float:
        """The last published spawning biomass, adjusted for rho, over the target."""
        adjusted = self.history.spawning_biomass[-1] / (1 + self.assumptions.rho)
        return adjusted / self.management.target_biomass


def read_stock(place: str, data: object) -> Stock:
    """From the content of a stock file.

    Format 1 had no assumptions. Their defaults are what it meant, with recruits from the curve.
    """
    content = checks.table(place, data)
    if (found := content.get("format")) not in (1, FORMAT) or isinstance(found, bool):
        allowed = f"1 or {FORMAT}, or a later release of MSE Explorer"
        raise InputError(f"{place}, format", found, allowed)
    try:
        return Stock.model_validate({**content, "format": FORMAT})
    except ValidationError as failure:
        error = failure.errors()[0]
        if isinstance(cause := error.get("ctx", {}).get("error"), InputError):
            raise InputError(
                f"{place}, {cause.field}".lstrip(", "), cause.given, cause.allowed
            ) from None
        path = ".".join(map(str, error["loc"]))
        given = None if error["type"] == "missing" else error["input"] if path else "as it is"
        reason = error["msg"].removeprefix("Value error, ")
        raise InputError(
            f"{place}, {path}".strip(", ") or "the stock", given, f"a valid value ({reason})"
        ) from None
