"""What the files of all assessment programs have in common, and how it becomes a draft."""

from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks.draft import RECENT_YEARS, Draft, rounded
from mse_core.stocks.dynamics import Vector, caught_at_age, numbers_per_recruit
from mse_core.stocks.estimation import recruitment_noise
from mse_core.stocks.fields import FIELDS, YEAR
from mse_core.stocks.slips import refuse_slip
from mse_core.stocks.stock import MOST_AGES, MOST_YEARS, TONS
from mse_core.stocks.written import SPAN, check_span

SIZES = {
    "years": FIELDS["fleets"]._replace(high=MOST_YEARS),
    "first year": YEAR,
    "ages": FIELDS["fleets"]._replace(high=MOST_AGES),
    "fleets": FIELDS["fleets"],
}
WORTH_A_NOTE = 0.02  # a correction to the weights, as a share
LEAST_ANSWER = 1e-6
FECUNDITY = "units of fecundity"


def size(place: str, name: str, value: object) -> int:
    return int(SIZES[name].check(f"{place} ({name})", value))


class Inputs(NamedTuple):
    """What an assessment was given. Tables are [year, age], and catches [fleet, year]."""

    first_year: int
    natural_mortality: Vector
    maturity: Vector
    is_fecundity: bool  # whether `maturity` is already times a measure of spawn
    spawning_time: float
    catch_weight: Vector
    spawning_weight: Vector
    catch: Vector
    discards: Vector
    first_age: float = 1
    ssb_unit: str | None = None  # if the file says


class Estimates(NamedTuple):
    """What an assessment found. Tables are [year, age]."""

    numbers: Vector  # thousands, on 1 January
    fishing: Vector  # F of all fleets together
    spawning_biomass: Vector
    reported_f: Vector | None = (
        None  # by year; if there is none, F is that of the most selected age
    )


class Benchmark(NamedTuple):
    """Biology by age as a file's own reference points have it, in place of a mean over years."""

    natural_mortality: Vector
    spawn: Vector  # of one fish
    catch_weight: Vector
    fishing: Vector  # in proportion to F


class Window(NamedTuple):
    """The years that biology and selectivity are taken from."""

    years: slice  # of a table by year
    label: str

    def mean(self, table: Vector) -> Vector:
        return table[self.years].mean(axis=0)


BENCHMARK = "the file's benchmark"


def window_of(
    asked: str | None, first: int, count: int, own: tuple[int, int] | None = None
) -> Window:
    """`asked` is FIRST-LAST, one year, or a number of last years. `own` are the file's."""
    last = first + count - 1
    span = own or (max(last - RECENT_YEARS + 1, first), last)
    if asked and (found := SPAN.fullmatch(asked)):
        span = int(found[1]), int(found[2])
    elif asked:
        try:
            number = checks.whole_number("biology_years", asked, 0, 1, 9999)
        except InputError:
            allowed = f"years such as {last - 2}-{last}, or a number of last years"
            raise InputError("biology_years", asked, allowed) from None
        span = (last - number + 1, last) if number <= count else (number, number)
    check_span("biology_years", span, first, last)
    return Window(slice(span[0] - first, span[1] - first + 1), "{}-{}".format(*span))


class RData(NamedTuple):
    """An R list of results, and the kind of file that it should be, for errors."""

    data: Any
    file: str
    kind: str

    def find(self, *names: str) -> Any:
        found = self.data
        for name in names:
            found = found.get(name) if isinstance(found, dict) else None
        return found

    def number(self, *names: str) -> float | None:
        """Return the last element of a vector, if there is one and it is finite."""
        found = self.find(*names)
        values = np.ravel(found) if isinstance(found, float | np.ndarray) else np.zeros(0)
        return float(values[-1]) if values.size and np.isfinite(values[-1]) else None

    def text(self, *names: str) -> str:
        found = self.find(*names)
        found = found[0] if isinstance(found, list) and found else found
        return (
            "".join(filter(str.isprintable, found)).strip()[:60] if isinstance(found, str) else ""
        )

    def table(self, *names: str, shape: tuple[int, ...] = (), longer: bool = False) -> Vector:
        """With `longer`, any axis may run past `shape`, as years do in a fit with a projection."""
        found, place = self.find(*names), f"{'$'.join(names)} in {self.file}"
        if not isinstance(found, float | np.ndarray):
            raise InputError(place, None, self.kind)
        values = np.atleast_1d(found)
        if longer and values.ndim == len(shape):
            values = values[tuple(map(slice, shape))]
        if values.size != np.prod(shape) or (values.ndim == len(shape) and values.shape != shape):
            raise InputError(f"the size of {place}", values.shape, f"the file's own sizes, {shape}")
        return values.reshape(shape, order="F")


def recent(table: Vector) -> Vector:
    return table[-RECENT_YEARS:].mean(axis=0)


def pooled(values: Vector, weights: Vector) -> Vector:
    """Return the mean over the first axis, by weight or, where there is none, plain."""
    values, weights = np.broadcast_arrays(values, weights + 1e-300)
    return np.asarray((values * weights).sum(axis=0) / weights.sum(axis=0))


def put(draft: Draft, file: str, key: str, values: Vector, first_year: int | None = None) -> None:
    """By age or, given `first_year`, by year."""
    axis, first = ("year", first_year) if first_year else ("age", draft.values.get("first_age", 1))
    checked = {
        number: FIELDS[key].check(f"{file}, {key} at {axis} {number}", rounded(value, 7))
        for number, value in enumerate(values.tolist(), first)
    }
    draft.values[key] = checked if first_year else list(checked.values())


def put_setting(draft: Draft, file: str, key: str, value: float | str | None) -> None:
    """A value of None is one that the file lacks. One that is implausible waits to be replaced."""
    if value is not None:
        given = value if isinstance(value, str) else rounded(value, 7)
        try:
            draft.values[key] = FIELDS[key].check(f"{file}, {key}", given)
        except InputError as error:
            draft.refused[key] = error


def put_answers(draft: Draft, next_numbers: Vector | None = None, **answers: float | None) -> None:
    """Keep what the file says follows from it, to check the model against. Nonsense is left out."""
    for name, value in answers.items():
        if value and value > LEAST_ANSWER:
            with suppress(InputError):
                draft.values[f"stated_{name}"] = FIELDS[f"stated_{name}"].check(
                    name, rounded(value)
                )
    if next_numbers is not None:
        with suppress(InputError):
            put(draft, "", "next_numbers", next_numbers)


def inputs_draft(file: str, inputs: Inputs, window: Window) -> Draft:
    draft = Draft(sources=[f"{file}, with the biology of {window.label}."], is_averaged=True)
    draft.values["biology_years"] = window.label
    draft.values["first_age"] = FIELDS["first_age"].check(f"{file}, first_age", inputs.first_age)
    keys = ("natural_mortality", "maturity", "catch_weight", "spawning_weight")
    by_age = {key: getattr(inputs, key) for key in keys}
    for key, table in by_age.items():
        if not (table[window.years] >= 0).all():
            raise InputError(f"{file}, {key} in {window.label}", table.min(), "values of 0 or more")
    if inputs.is_fecundity:
        by_age |= {"maturity": np.ones_like(inputs.maturity), "spawning_weight": inputs.maturity}
    if (unit := inputs.ssb_unit or (FECUNDITY if inputs.is_fecundity else TONS)) != TONS:
        put_setting(draft, file, "ssb_unit", unit)
        draft.notes.append(f"Spawning biomass and its target are in {unit}, as in the file.")
    for key, table in by_age.items():
        put(draft, file, key, window.mean(table))
    put_setting(draft, file, "spawning_time", inputs.spawning_time)
    draft.values["fleets"] = len(inputs.catch)

    if (inputs.catch < 0).any():
        draft.notes.append("Some catches are negative, the code for missing, and count as 0.")
    catch, discards = (np.maximum(each, 0).sum(axis=0) for each in (inputs.catch, inputs.discards))
    if discards.any():
        share = discards[-1] / max(catch[-1] + discards[-1], 1e-300)
        put_setting(draft, file, "discard_share", round(share, 3))
        draft.notes.append(f"The catch includes dead discards, which were {share:.0%} of the last.")
    put(draft, file, "catch", catch + discards, inputs.first_year)
    draft.last_discards = float(discards[-1])
    return draft


def fit_draft(file: str, inputs: Inputs, estimates: Estimates, window: Window) -> Draft:
    draft, first = inputs_draft(file, inputs, window), inputs.first_year
    f = estimates.fishing.max(axis=1) if estimates.reported_f is None else estimates.reported_f
    if not window.mean(f) > 0:
        allowed = "a fit with some fishing in those years, or other biology_years"
        raise InputError(f"{file}, F in {window.label}", 0, allowed)
    put(draft, file, "spawning_biomass", estimates.spawning_biomass, first)
    put(draft, file, "recruits", estimates.numbers[:, 0], first)
    put(draft, file, "fishing_mortality", f, first)
    put(draft, file, "selectivity", window.mean(estimates.fishing) / window.mean(f))
    put(draft, file, "last_numbers", estimates.numbers[-1])
    put(draft, file, "last_mortality", inputs.natural_mortality[-1] + estimates.fishing[-1])
    spawn = inputs.maturity * (1 if inputs.is_fecundity else inputs.spawning_weight)
    for name, scale in _corrections(inputs._replace(maturity=spawn), estimates).items():
        refuse_slip(f"the weights {name} of {file}", scale, "its own totals", large=True)
    return draft


def _corrections(inputs: Inputs, estimates: Estimates) -> dict[str, float]:
    """Return what the weights must be multiplied by, to give the file's own recent totals."""
    numbers, natural, fishing = estimates.numbers, inputs.natural_mortality, estimates.fishing
    spawners = numbers * inputs.maturity * np.exp(-inputs.spawning_time * (natural + fishing))
    caught = caught_at_age(numbers, natural, fishing) * inputs.catch_weight
    catch = (np.maximum(inputs.catch, 0) + np.maximum(inputs.discards, 0)).sum(axis=0)
    is_fished = recent(catch) > 0 and recent(caught.sum(axis=1)) > 0
    return {
        "at spawning": float(recent(estimates.spawning_biomass) / recent(spawners.sum(axis=1))),
        "in the catch": float(recent(catch) / recent(caught.sum(axis=1))) if is_fished else 1.0,
    }


def calibrated_draft(
    file: str,
    inputs: Inputs,
    estimates: Estimates,
    window: Window,
    benchmark: Benchmark | None = None,
) -> Draft:
    """For a file whose weights are pooled or indirect: they are scaled to give its own totals.

    `inputs.maturity` is spawning output per fish.
    """
    corrections = _corrections(inputs, estimates)
    for name, scale in corrections.items():
        refuse_slip(f"the weights {name} of {file}", scale, "its own totals")
    spawn_scale, catch_scale = corrections.values()
    scaled = inputs._replace(
        maturity=spawn_scale * inputs.maturity, catch_weight=catch_scale * inputs.catch_weight
    )
    draft = fit_draft(file, scaled, estimates, window)
    if benchmark:
        put(draft, file, "natural_mortality", benchmark.natural_mortality)
        put(draft, file, "spawning_weight", spawn_scale * benchmark.spawn)
        put(draft, file, "catch_weight", catch_scale * benchmark.catch_weight)
        put(draft, file, "selectivity", benchmark.fishing / benchmark.fishing.max())
    draft.notes.append("Maturity is included in the weight at spawning, and so is shown as 1.")
    for name, scale in corrections.items():
        if abs(scale - 1) > WORTH_A_NOTE:
            draft.notes.append(
                f"Weights {name} are multiplied by {scale:.3g}, to give the file's own totals."
            )
    return draft


def put_limit(draft: Draft, file: str, f: float | None, ratio: float | None = None) -> None:
    """Take the file's limit. `f` is on the scale of the draft's F by year.

    A limit that is a `ratio` of spawners per recruit is worked out anew on the biology in use,
    and the file's F is then only a check.
    """
    if f is not None and 0 < f <= FIELDS["stated_f_limit"].high:
        put_setting(draft, file, "stated_f_limit", rounded(f, 4))
    if ratio:
        put_setting(draft, file, "spr_limit", ratio)
        put_answers(draft, spr=ratio)
    elif f is not None and f > 0:
        put_setting(draft, file, "f_limit", rounded(f * max(draft.values["selectivity"]), 4))


def put_ssb_sigma(draft: Draft, file: str, ssb: float | None, sd: float | None) -> None:
    """Take the file's own error of its last spawning biomass, from a fit with standard errors."""
    if ssb and sd and 0 < sd < 2 * ssb:
        put_setting(draft, file, "ssb_sigma", rounded(np.sqrt(np.log1p((sd / ssb) ** 2)), 3))


def put_typical_years(draft: Draft, first: float | None, last: float | None) -> None:
    years = [year for year in draft.years if (first or year) <= year <= (last or year)]
    if len(years) > RECENT_YEARS + draft.values["first_age"] and years != draft.years:
        draft.values |= {"first_typical_year": years[0], "last_typical_year": years[-1]}


def put_curve(
    draft: Draft, file: str, alpha: float, beta: float, bias_correction: float | None = 1.0
) -> None:
    """Take the file's own curve, R = alpha S / (beta + S), in thousands of recruits.

    Ours gives mean recruits. `bias_correction` is their ratio to the file's or, if None,
    exp(sigma^2 / 2) from the residuals. Steepness then follows from the biology in use.
    """
    values = draft.values
    if bias_correction is None:
        spawners, recruits = (
            np.array(list(values[key].values())) for key in ("spawning_biomass", "recruits")
        )
        lag = max(values["first_age"], 1)
        residuals = np.log(recruits[lag:] * (beta + spawners[:-lag]) / spawners[:-lag])
        bias_correction = float(np.exp(recruitment_noise(residuals)[0] ** 2 / 2))
    natural = np.array(values["natural_mortality"])
    alive = numbers_per_recruit(natural) * np.exp(-values.get("spawning_time", 0) * natural)
    per_recruit = alive @ np.multiply(values["maturity"], values["spawning_weight"])
    spawn = bias_correction * alpha * per_recruit
    steepness = spawn / (spawn + 4 * beta)
    if not FIELDS["steepness"].low <= steepness <= 1:
        draft.notes.append(
            "With recent biology, the file's stock-recruit curve cannot sustain a stock, so "
            "recruits are drawn from the typical years in its place."
        )
        return
    put_setting(draft, file, "steepness", rounded(steepness, 4))
    put_setting(draft, file, "unfished_recruits", rounded((spawn - beta) / per_recruit, 5))


def alpha_and_beta(steepness: float, recruits: float, spawners: float) -> tuple[float, float]:
    """Return the terms of `put_curve`, from steepness and unfished recruits and spawners."""
    scale = max(5 * steepness - 1, 1e-9)
    return 4 * steepness * recruits / scale, spawners * (1 - steepness) / scale


def note_other_curve(draft: Draft) -> None:
    draft.notes.append(
        "The file's stock-recruit curve is not a Beverton-Holt, so recruits come from past years."
    )


def put_mean_recruits(draft: Draft, file: str, mean: float | None) -> None:
    """For a file with no curve: recruits vary as in the typical years, about its own mean."""
    draft.values["recruitment"] = "typical_years"
    put_setting(draft, file, "mean_recruits", mean and rounded(mean))
