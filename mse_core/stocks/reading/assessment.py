"""What the files of all assessment programs have in common, and how it becomes a draft."""

from typing import Any, NamedTuple

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import RECENT_YEARS, Draft, rounded
from mse_core.stocks.dynamics import Vector, caught_at_age, numbers_per_recruit
from mse_core.stocks.estimation import recruitment_noise
from mse_core.stocks.fields import FIELDS, YEAR
from mse_core.stocks.stock import MOST_AGES, MOST_YEARS, TONS

SIZES = {
    "years": FIELDS["fleets"]._replace(high=MOST_YEARS),
    "first year": YEAR,
    "ages": FIELDS["fleets"]._replace(high=MOST_AGES),
    "fleets": FIELDS["fleets"],
}
WORTH_A_NOTE = 0.02  # a correction to the weights, as a share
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
    """A value of None is one that the file lacks."""
    if value is not None:
        given = value if isinstance(value, str) else rounded(value, 7)
        draft.values[key] = FIELDS[key].check(f"{file}, {key}", given)


def inputs_draft(file: str, inputs: Inputs) -> Draft:
    draft = Draft(sources=[f"{file}; its biology is the mean of the last {RECENT_YEARS} years."])
    put_setting(draft, file, "first_age", inputs.first_age)
    keys = ("natural_mortality", "maturity", "catch_weight", "spawning_weight")
    by_age = {key: getattr(inputs, key) for key in keys}
    for key, table in by_age.items():
        if not (table[-RECENT_YEARS:] >= 0).all():
            raise InputError(f"{file}, recent {key}", table.min(), "values of 0 or more")
    if inputs.is_fecundity:
        by_age |= {"maturity": np.ones_like(inputs.maturity), "spawning_weight": inputs.maturity}
    if (unit := inputs.ssb_unit or (FECUNDITY if inputs.is_fecundity else TONS)) != TONS:
        put_setting(draft, file, "ssb_unit", unit)
        draft.notes.append(f"Spawning biomass and its target are in {unit}, as in the file.")
    for key, table in by_age.items():
        put(draft, file, key, recent(table))
    put_setting(draft, file, "spawning_time", inputs.spawning_time)
    draft.values["fleets"] = len(inputs.catch)

    if (inputs.catch < 0).any():
        draft.notes.append("Some catches are negative, the code for missing, and count as 0.")
    catch, discards = (np.maximum(each, 0).sum(axis=0) for each in (inputs.catch, inputs.discards))
    if discards.any():
        draft.notes.append("The file lists discards apart. They are added to the catch.")
    put(draft, file, "catch", catch + discards, inputs.first_year)
    draft.last_discards = float(discards[-1])
    return draft


def fit_draft(file: str, inputs: Inputs, estimates: Estimates) -> Draft:
    draft, first = inputs_draft(file, inputs), inputs.first_year
    f = estimates.fishing.max(axis=1) if estimates.reported_f is None else estimates.reported_f
    if not recent(f) > 0:
        raise InputError(f"{file}, recent F", 0, "a fit with some fishing in its last five years")
    put(draft, file, "spawning_biomass", estimates.spawning_biomass, first)
    put(draft, file, "recruits", estimates.numbers[:, 0], first)
    put(draft, file, "fishing_mortality", f, first)
    put(draft, file, "selectivity", recent(estimates.fishing) / recent(f))
    put(draft, file, "last_numbers", estimates.numbers[-1])
    put(draft, file, "last_mortality", inputs.natural_mortality[-1] + estimates.fishing[-1])
    return draft


def calibrated_draft(file: str, inputs: Inputs, estimates: Estimates) -> Draft:
    """For a file whose weights are pooled or indirect: they are scaled to give its own totals.

    `inputs.maturity` is spawning output per fish.
    """
    numbers, natural, fishing = estimates.numbers, inputs.natural_mortality, estimates.fishing
    spawners = numbers * inputs.maturity * np.exp(-inputs.spawning_time * (natural + fishing))
    caught = caught_at_age(numbers, natural, fishing) * inputs.catch_weight
    catch = (inputs.catch + inputs.discards).sum(axis=0)
    spawn_scale = float(recent(estimates.spawning_biomass) / recent(spawners.sum(axis=1)))
    catch_scale = float(recent(catch) / recent(caught.sum(axis=1)))
    scaled = inputs._replace(
        maturity=spawn_scale * inputs.maturity, catch_weight=catch_scale * inputs.catch_weight
    )
    draft = fit_draft(file, scaled, estimates)
    draft.notes.append("Maturity is included in the weight at spawning, and so is shown as 1.")
    for name, scale in (("at spawning", spawn_scale), ("in the catch", catch_scale)):
        if abs(scale - 1) > WORTH_A_NOTE:
            draft.notes.append(
                f"Weights {name} are multiplied by {scale:.3g}, to give the file's own totals."
            )
    return draft


def put_limit(draft: Draft, file: str, f: float | None) -> None:
    """Take the file's own limit, which is on the scale of the draft's F by year."""
    if f is not None and f > 0:
        put_setting(draft, file, "stated_f_limit", rounded(f, 4))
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
    draft: Draft, file: str, ceiling: float, half: float, lift: float | None = 1.0
) -> None:
    """Take the file's own curve, R = ceiling S / (half + S), in thousands of recruits.

    Ours gives mean recruits. `lift` is their ratio to the file's or, if None, exp(sigma^2 / 2)
    from the residuals. Steepness then follows from recent biology, so the curve itself is kept.
    """
    values = draft.values
    if lift is None:
        spawners, recruits = (
            np.array(list(values[key].values())) for key in ("spawning_biomass", "recruits")
        )
        lag = max(values["first_age"], 1)
        residuals = np.log(recruits[lag:] * (half + spawners[:-lag]) / spawners[:-lag])
        lift = float(np.exp(recruitment_noise(residuals)[0] ** 2 / 2))
    natural = np.array(values["natural_mortality"])
    alive = numbers_per_recruit(natural) * np.exp(-values["spawning_time"] * natural)
    per_recruit = alive @ np.multiply(values["maturity"], values["spawning_weight"])
    spawn = lift * ceiling * per_recruit
    steepness = spawn / (spawn + 4 * half)
    if not FIELDS["steepness"].low <= steepness <= 1:
        draft.notes.append(
            "With recent biology, the file's stock-recruit curve cannot sustain a stock, so a "
            "curve is fitted to the history in its place."
        )
        return
    put_setting(draft, file, "steepness", rounded(steepness, 4))
    put_setting(draft, file, "unfished_recruits", rounded((spawn - half) / per_recruit, 5))


def ceiling_and_half(steepness: float, recruits: float, spawners: float) -> tuple[float, float]:
    """Return the terms of `put_curve`, from steepness and unfished recruits and spawners."""
    scale = max(5 * steepness - 1, 1e-9)
    return 4 * steepness * recruits / scale, spawners * (1 - steepness) / scale


def note_other_curve(draft: Draft) -> None:
    draft.notes.append(
        "The file's stock-recruit curve is not a Beverton-Holt, so one is fitted in its place."
    )
