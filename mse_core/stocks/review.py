"""Checking a stock before it is trusted: what the model makes of it, beside what it was told."""

from itertools import groupby
from typing import NamedTuple

import numpy as np

from mse_core.stocks import derived, dynamics, plus_group, recruitment
from mse_core.stocks.draft import RECENT_YEARS
from mse_core.stocks.fields import FLAT_STEEPNESS
from mse_core.stocks.reconciliation import gap_warnings
from mse_core.stocks.slips import NEAR_A_SLIP, SLIPS, slip_near
from mse_core.stocks.stock import TONS, Stock

FAR_OFF = 1.25
TARGET_FAR_OFF = 1.5
POOR_CURVE = 0.25
START_YEARS = 3
START_GAP = 0.1
REBUILT_GAP = 0.03
SETTLING_GAP = 0.15  # from the target, of the biomass at which the limit F leaves the stock
LATE_YEARS = 10
LATE_RECRUITS_FAR_OFF = 4 / 3  # their mean over that of the recruits to come, or its inverse
FAR_BEYOND_RECORD = 2.0
HUGE_BIOMASS = 15e6  # metric tons; hardly a stock in the world passes it
HUGE_CATCH = 3e6  # metric tons; hardly a stock in the world passes it
# The values that move results most, with what follows from each if it is only assumed.
MATTER_MOST = {
    "target_biomass": "the biomass target, which sets what counts as overfished",
    "spr_limit": "the limit F, taken as F40%",
    "unfished_recruits": "the level of future recruits, fitted to the typical years",
}


class Check(NamedTuple):
    name: str
    unit: str
    computed: float
    stated: float | None
    tolerance: float
    may_be_slip: bool = True
    cause: str = ""

    @property
    def warning(self) -> str | None:
        if not self.stated:
            return None
        if 1 / self.tolerance <= (ratio := self.computed / self.stated) <= self.tolerance:
            return None
        size = f"{ratio:,.3g}" if ratio < 100 else f"{ratio:,.0f}"
        text = f"{self.name}: the model computes {size} times the figure given."
        text += self.cause
        # A looser check can be out by a factor of two for honest reasons.
        factor = (
            slip_near(ratio, NEAR_A_SLIP * (self.tolerance <= FAR_OFF))
            if self.unit == TONS
            else None
        )
        if factor and self.may_be_slip:
            text += f" That is near a factor of {factor:,.5g}, so check the units: {SLIPS[factor]}."
        return text


class StartValue(NamedTuple):
    """One of the last years' figures, as given and in the history that simulations start from."""

    name: str
    unit: str
    year: int
    given: float
    model: float

    @property
    def gap(self) -> float:
        return self.model / self.given - 1 if self.given else 0.0

    @property
    def is_off(self) -> bool:
        return abs(self.gap) > START_GAP


def start_of(stock: Stock) -> list[StartValue]:
    known, history = derived.derive(stock), stock.history
    biomass, catch = derived.simulated_past(stock)
    pairs = (
        ("Spawning biomass", stock.biology.ssb_unit, history.spawning_biomass, biomass),
        ("Catch", TONS, history.catch, catch),
        ("F", "a year", history.fishing_mortality, known.fishing_mortality / known.peak),
        ("Recruits", "thousands", history.recruits, known.recruits),
    )
    return [
        StartValue(name, unit, history.last_year + 1 + back, given[back], float(model[back]))
        for name, unit, given, model in pairs
        for back in range(-START_YEARS, 0)
    ]


def _last_figures(stock: Stock) -> list[Check]:
    """Check the given biomass and catch against the given numbers of fish."""
    biology, history = stock.biology, stock.history
    if history.last_numbers:
        numbers, mortality = np.array(history.last_numbers), derived.last_mortality(stock)
        fishing = np.multiply(history.fishing_mortality[-1], stock.fishery.selectivity)
        caught = dynamics.caught_at_age(numbers, np.array(biology.natural_mortality), fishing)
        biomass = dynamics.spawning_biomass(biology, numbers, mortality)
        catch, given_catch = caught @ biology.catch_weight, history.catch[-1]
        source, span = "from the numbers at age", f"Catch in {history.last_year}"
    else:
        by_year = derived.rebuilt(stock)
        biomass, catch = by_year[0][-1], by_year[1][-RECENT_YEARS:].mean()
        given_catch = float(np.mean(history.catch[-RECENT_YEARS:]))
        source, span = "from recruits and F", f"Mean catch in the last {RECENT_YEARS} years"
    is_typed = not stock.provenance.biology_years  # a reader has checked a fit's units already
    name = f"Spawning biomass in {history.last_year}, {source}"
    return [
        Check(name, biology.ssb_unit, float(biomass), history.spawning_biomass[-1], FAR_OFF),
        Check(f"{span}, {source}", TONS, float(catch), given_catch, FAR_OFF, is_typed),
    ]


def checks_of(stock: Stock) -> list[Check]:
    known, provenance = derived.derive(stock), stock.provenance
    own_target = "target_biomass" not in provenance.assumed
    limit, years = known.f_limit / known.peak, provenance.biology_years
    cause = f" It is worked out on the biology of {years}, which biology_years sets." * bool(years)
    return [
        *_last_figures(stock),
        Check("Limit F", "a year", limit, provenance.stated_f_limit, 1 + START_GAP, cause=cause),
        Check(
            "Target biomass, from the limit and the typical recruits",
            stock.biology.ssb_unit,
            derived.implied_target(stock),
            stock.management.target_biomass if own_target else None,
            TARGET_FAR_OFF,
        ),
    ]


def start_warnings(stock: Stock) -> list[str]:
    off = [value for value in start_of(stock) if value.is_off]
    parts = [
        f"{name if name == 'F' else name.lower()} by "
        + ", ".join(f"{each.gap:+,.0%} in {each.year}" for each in values)
        for name, values in groupby(off, key=lambda value: value.name)
    ]
    return [f"The model's last years differ from those given: {'; '.join(parts)}."] * bool(off)


def follows_curve(stock: Stock) -> bool:
    return recruitment.recruits_to_come(stock).past is None


def settled_ratio(stock: Stock) -> float:
    """Return mean spawning biomass over the target, after long fishing at the limit F."""
    recruits = recruitment.settled_recruits(stock, derived.derive(stock).f_limit)
    return recruits * derived.spawners_at_limit(stock) / stock.management.target_biomass


def settling_warnings(stock: Stock) -> list[str]:
    mean, target = settled_ratio(stock), stock.target_name
    median = mean * recruitment.median_over_mean(stock, derived.derive(stock).f_limit)
    if abs(mean - 1) <= SETTLING_GAP and abs(median - 1) <= SETTLING_GAP:
        return []
    text = f"Fished at the limit F, it settles at {mean:.0%} of its {target}"
    if abs(mean - 1) > SETTLING_GAP:
        cause = "its stock-recruit curve gives" if follows_curve(stock) else "it is assumed to have"
        text += f", because {cause} {'more' if mean > 1 else 'fewer'} recruits than that implies"
    if median < mean * (1 - SETTLING_GAP) or abs(mean - 1) <= SETTLING_GAP:
        text += f". That is its mean: its recruits vary so much that its median is {median:.0%}"
    return [f"{text}."]


def late_recruit_warnings(stock: Stock) -> list[str]:
    """Warn if the last years' recruits are unlike those to come."""
    history, recruits = stock.history, recruitment.recruits_to_come(stock)
    if len(history.recruits) < 2 * LATE_YEARS or recruits.is_constant:
        return []
    late = np.array(history.recruits[-LATE_YEARS:])
    late[-1] *= stock.assumptions.scale_newest
    if recruits.past is None:
        parents = np.array(history.spawning_biomass)[-LATE_YEARS - recruits.model.lag :][
            :LATE_YEARS
        ]
        expected = np.mean(parents / (recruits.model.alpha + recruits.model.beta * parents))
        source = "its stock-recruit curve gives"
    else:
        expected, source = recruits.past.mean(), "is assumed for the future"
    ratio, first = late.mean() / expected, history.last_year - LATE_YEARS + 1
    if 1 / LATE_RECRUITS_FAR_OFF <= ratio <= LATE_RECRUITS_FAR_OFF:
        return []
    return [
        f"The last ten years' recruits were {ratio:.0%} of what {source}. To see what follows if "
        f"that goes on, assume recruits as in {first}-{history.last_year}."
    ]


def recruitment_warnings(stock: Stock) -> list[str]:
    found = [*settling_warnings(stock), *late_recruit_warnings(stock)]
    settled = settled_ratio(stock) * stock.management.target_biomass
    typical = stock.history.typical
    needed = derived.derive(stock).recruits[typical].mean() / np.mean(
        stock.history.recruits[typical]
    )
    if stock.history.last_numbers and not 1 / TARGET_FAR_OFF <= needed <= TARGET_FAR_OFF:
        found.append(
            f"The catches and last numbers at age need {needed:,.2f} times the recruits given. "
            "Futures draw on the given recruits, so their long-term catch and biomass may be too "
            + ("high." if needed < 1 else "low.")
        )
    beyond = settled / max(stock.history.spawning_biomass)
    if beyond > FAR_BEYOND_RECORD and stock.provenance.history != "synthetic":
        found.append(
            f"Fished at the limit, this stock settles at {beyond:,.1f} times its highest biomass "
            "on record, so its long-term results go beyond the data."
        )
    return found


def known_weaknesses(stock: Stock) -> list[str]:
    """Return the warnings of a stock whose units and history have been checked already."""
    found, biomass = list(stock.provenance.doubts or ()), _last_figures(stock)[0]
    gap = biomass.computed / (biomass.stated or 1) - 1
    if "last_numbers" in stock.provenance.estimated and abs(gap) > REBUILT_GAP:
        found.append(
            f"Its numbers at age are rebuilt here, and give a spawning biomass {abs(gap):.0%} "
            f"{'above' if gap > 0 else 'below'} the assessment's."
        )
    return [*found, *recruitment_warnings(stock)]


def warnings_of(stock: Stock) -> list[str]:
    known, history = derived.derive(stock), stock.history
    found = [*gap_warnings(stock), *(stock.provenance.doubts or ())]
    found += [each.warning for each in checks_of(stock) if each.warning]
    in_tons = stock.biology.ssb_unit == TONS
    if np.median(history.catch) > HUGE_CATCH or (
        in_tons and np.median(history.spawning_biomass) > HUGE_BIOMASS
    ):
        found.append(
            "A stock or catch this large suggests kg and fish, where metric tons and thousands of "
            "fish are wanted. Put the units in the headings, and they will be converted."
        )
    found += [*start_warnings(stock), *recruitment_warnings(stock)]
    gaps = np.abs(known.selectivity - known.tabled / known.peak)
    if gaps.max() > POOR_CURVE:
        found.append(f"The model's smooth curve misses the selectivity by up to {gaps.max():.2f}.")
    own_limit = stock.management.f_limit and not stock.provenance.stated_f_limit
    if own_limit and abs(known.peak - 1) > START_GAP:
        found.append(
            "The fixed limit F is taken at the most selected age, where selectivity is not 1."
        )
    return found


def notes_of(stock: Stock) -> list[str]:
    """Return what is worth knowing of how the stock is simulated, though nothing is wrong."""
    biology, found = stock.biology, []
    if (ages := biology.model_ages) and ages < len(biology.maturity):
        found.append(
            f"Simulations gather ages {biology.first_age + ages - 1} and over into a plus group. "
            f"Reference points change by {plus_group.largest_change(stock, ages):.2%} at most."
        )
    if biology.steepness >= FLAT_STEEPNESS and follows_curve(stock):
        found.append(
            "The stock-recruit curve is flat, so recruits do not fall however few the spawners. "
            "Try a lower steepness to see what that hides."
        )
    return found


def assumed_that_matter(stock: Stock) -> dict[str, str]:
    found = {key: text for key, text in MATTER_MOST.items() if key in stock.provenance.assumed}
    if not follows_curve(stock):
        found.pop("unfished_recruits", None)
    if stock.management.practice == "ssc" and not stock.management.catches_set:
        year = stock.history.last_year
        found["catches_set"] = f"the catch in {year + 1}, taken as that of {year}"
    return found
