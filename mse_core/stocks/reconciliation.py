"""What the model makes of an imported stock, beside the answers that its own file gives.

A file's last biomass is matched by construction, so matching it proves little. These are not.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from mse_core.equations import catch_at, equilibrium_recruits
from mse_core.errors import InputError
from mse_core.stocks import derived, dynamics, plus_group
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.recruitment import curve_model
from mse_core.stocks.stock import TONS, Stock

LARGEST_GAP = 0.06
EARLIER_READER = "; its biology is the mean of the last 5 years."  # how its source line ended
NOT_RECONCILED = (
    "It was imported by an earlier release, which misread some files, and was not reconciled with "
    "its file's own answers. Import it again."
)


class AtLimit(NamedTuple):
    """With no error and mean recruits. Weights are metric tons."""

    f: float
    spr: float
    first_ofl: float  # in the year after the last of data
    catch: float  # in the long run
    biomass: float
    unfished_biomass: float


class Reconciled(NamedTuple):
    name: str
    unit: str
    model: float
    file: float
    gap: float  # as a share of the file's
    follows: str  # what a gap means for the results

    @property
    def is_off(self) -> bool:
        return abs(self.gap) > LARGEST_GAP


def survivors(stock: Stock) -> Vector:
    """Return the numbers at every age in the year after the last of data, with no recruits."""
    if numbers := stock.history.last_numbers:
        return dynamics.survivors_of(np.array(numbers), derived.last_mortality(stock), 0.0)
    return derived.derive(stock.with_parts(biology={"model_ages": None})).survivors


def at_limit(stock: Stock, f: float | None = None) -> AtLimit:
    """Of the stock as assessed, before any assumption but its kind of recruitment."""
    biology, history, (selectivity, limit) = (
        stock.biology,
        stock.history,
        plus_group.tabled_limit(stock),
    )
    f = limit if f is None else f
    fished, unfished = (dynamics.spawners_per_recruit(biology, selectivity, x) for x in (f, 0.0))
    first = at_most = recruits = history.mean_recruits or np.mean(history.recruits[history.typical])
    if stock.assumptions.recruitment == "curve":
        at_most = biology.unfished_recruits
        recruits = at_most * max(equilibrium_recruits(fished / unfished, biology.steepness), 0)
        curve = curve_model(biology, at_most * unfished, biology.lag)
        parents = history.spawning_biomass[-min(biology.lag, len(history.recruits))]
        first = parents / (curve.alpha + curve.beta * parents)
    numbers = np.r_[first, survivors(stock)[1:]]
    return AtLimit(
        f=f,
        spr=fished / unfished,
        first_ofl=float(catch_at(dynamics.life_table(biology), numbers, selectivity, f)),
        catch=float(recruits * dynamics.yield_per_recruit(biology, selectivity, f)),
        biomass=float(recruits * fished),
        unfished_biomass=float(at_most * unfished),
    )


def _at_file_limit(stock: Stock) -> AtLimit:
    """A limit that the user has set is no fault of the reading, so the file's own is used."""
    ratio = stock.provenance.answers.spr
    if ratio and {"f_limit", "spr_limit"} & {*stock.provenance.edited}:
        selectivity, _ = plus_group.tabled_limit(stock)
        try:
            return at_limit(stock, dynamics.f_at_spawning_ratio(stock.biology, selectivity, ratio))
        except InputError:  # no F leaves so few spawners
            pass
    return at_limit(stock)


@lru_cache(maxsize=64)
def reconciled(stock: Stock) -> tuple[Reconciled, ...]:
    """Return a line for each answer that the file gives."""
    answers, year, unit = (
        stock.provenance.answers,
        stock.history.last_year + 1,
        stock.biology.ssb_unit,
    )
    if not answers.model_dump(exclude_none=True):
        return ()
    ours, lines = _at_file_limit(stock), []
    if answers.next_numbers and sum(answers.next_numbers[1:]) > 0:
        model, given = survivors(stock)[1:], np.array(answers.next_numbers[1:])
        # Gaps at different ages must not cancel, and a heavy fish counts for more.
        weight = np.array(stock.biology.catch_weight[1:]) + 1e-300
        gap = np.abs(model - given) @ weight / (given @ weight)
        signed = float(np.copysign(gap, (model - given) @ weight))
        name, follows = f"Numbers in {year}, after the recruits", "Every figure rests on them."
        lines.append(Reconciled(name, "thousands", model.sum(), given.sum(), signed, follows))
    long_run = "Long-term results are out by about as much."
    for name, own_unit, model_value, stated, follows in (
        (f"OFL in {year}", TONS, ours.first_ofl, answers.first_ofl, "So are its first ABCs."),
        (
            "Spawners per recruit at the limit F",
            "of the unfished",
            ours.spr,
            answers.spr,
            "The limit F may be wrong.",
        ),
        ("Long-run catch at the limit F", TONS, ours.catch, answers.catch, long_run),
        ("Long-run spawning biomass at the limit F", unit, ours.biomass, answers.biomass, long_run),
        (
            "Unfished spawning biomass",
            unit,
            ours.unfished_biomass,
            answers.unfished_biomass,
            "So is a stock that is hardly fished.",
        ),
    ):
        if stated:
            lines.append(
                Reconciled(name, own_unit, model_value, stated, model_value / stated - 1, follows)
            )
    return tuple(lines)


def figures_text(value: float) -> str:
    return f"{value:,.0f}" if 1000 <= abs(value) < 1e10 else f"{value:.3g}"


def gap_warnings(stock: Stock) -> list[str]:
    if any(source.endswith(EARLIER_READER) for source in stock.sources):
        return [NOT_RECONCILED]
    return [
        f"{line.name}: the model's is {abs(line.gap):.0%} {'above' if line.gap > 0 else 'below'} "
        f"the file's own, at {figures_text(line.model)} against {figures_text(line.file)} "
        f"{line.unit}. {line.follows}"
        for line in reconciled(stock)
        if line.is_off
    ]
