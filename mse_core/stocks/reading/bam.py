"""The Beaufort Assessment Model's output, the .rdat file. It counts fish, not thousands."""

import re
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.reading.assessment import (
    Estimates,
    Inputs,
    RData,
    calibrated_draft,
    ceiling_and_half,
    note_other_curve,
    put_curve,
    put_limit,
    put_setting,
    put_typical_years,
    recent,
    size,
)
from mse_core.stocks.stock import TONS
from mse_core.units import KILOGRAMS_PER_POUND

TONS_PER = {"mt": 1.0, "klb": KILOGRAMS_PER_POUND}
# Each pair of a limit F and its biomass, and the threshold that would go with it.
REFERENCE_POINTS = {
    "Fproxy": ("SSB.Fproxy", "msst.Fproxy"),
    "F30": ("SSB.F30", "msst.F30"),
    "F40": ("SSB.F40", "msst.F40"),
    "Fmsy": ("SSBmsy", "msst"),
}
SEARCH_BOUND = 2.0  # an Fmsy this high is where BAM's search stopped


def is_bam(data: Any) -> bool:
    return isinstance(data, dict) and {"t.series", "a.series"} <= data.keys()


def read_bam(data: Any, file: str) -> Draft:
    run = RData(data, file, "the .rdat file of a BAM run")
    first, last = (
        size(file, "first year", run.table("parms", k).item()) for k in ("styr", "endyr")
    )
    years = size(file, "years", last - first + 1)
    ages = size(file, "ages", np.size(run.find("a.series", "age")))

    def by_year(*names: str) -> Vector:
        return run.table(*names, shape=(years,), longer=True)

    def by_age(name: str) -> Vector:
        return run.table(name, shape=(years, ages), longer=True)

    def every_year(name: str) -> Vector:
        return np.tile(run.table("a.series", name, shape=(ages,)), (years, 1))

    def removals(kind: str) -> Vector:
        """Return tons by year of landings (L) or dead discards (D)."""
        key, tons = _in_weight(data["t.series"], f"total.{kind}")
        if not key and kind == "L":
            raise InputError(f"t.series$total.L.klb in {file}", None, run.kind)
        return tons * np.nan_to_num(by_year("t.series", key)) if key else np.zeros(years)

    weighed, counted = np.zeros(ages), np.zeros(ages)
    for kind in "LD":
        key, tons = _in_weight(data, f"{kind}.age.pred")
        if key:
            weighed += tons * recent(by_age(key))
            counted += recent(by_age(f"{kind}.age.pred.knum"))
    if not counted.any():
        raise InputError(f"L.age.pred.klb in {file}", None, run.kind)

    unit = run.text("info", "units.ssb")
    spawn = "reprod" if run.find("a.series", "reprod") is not None else "reprod.endyr"
    inputs = Inputs(
        first_year=first,
        natural_mortality=every_year("M"),
        maturity=1000 * every_year(spawn),
        is_fecundity=True,
        spawning_time=run.number("parms", "spawn.time") or 0.0,
        catch_weight=np.tile(weighed / np.maximum(counted, 1e-300), (years, 1)),
        spawning_weight=np.ones((years, ages)),
        catch=removals("L")[None],
        discards=removals("D")[None],
        first_age=run.table("a.series", "age", shape=(ages,))[0],
        ssb_unit=TONS if unit.lower() in (TONS, "mt", "metric ton") else unit or None,
    )
    estimates = Estimates(by_age("N.age") / 1000, by_age("F.age"), by_year("t.series", "SSB"))
    draft = calibrated_draft(file, inputs, estimates)
    put_setting(draft, file, "name", run.text("info", "species") or None)
    if "gut" in run.text("info", "units.landings").lower():
        draft.notes.append("Landings are in gutted weight, as in the file.")
    put_typical_years(draft, run.number("parms", "styrR"), last)
    _put_reference_points(draft, run)
    _put_recruitment(draft, run)
    return draft


def _in_weight(table: Any, stem: str) -> tuple[str, float]:
    """Return the name of the entry that gives `stem` in weight, and the tons in its unit."""
    for key in table if isinstance(table, dict) else ():
        if found := re.fullmatch(rf"{re.escape(stem)}\.(?:gut|gutted|whole)?\.?(mt|klb)", key):
            return key, TONS_PER[found[1]]
    return "", 0.0


def _put_reference_points(draft: Draft, run: RData) -> None:
    """The file does not say which pair was adopted, so the likeliest is used, and all are named."""
    pairs = {
        name: (f, biomass)
        for name, (key, _) in REFERENCE_POINTS.items()
        if (f := run.number("parms", name)) and (biomass := run.number("parms", key))
    }
    threshold = run.number("parms", "msst")
    likely = [
        name
        for name in pairs
        if name == "Fproxy" or run.number("parms", REFERENCE_POINTS[name][1]) == threshold
        if pairs[name][0] < SEARCH_BOUND
    ]
    if not (chosen := next(iter(likely or pairs), None)):
        return
    f, biomass = pairs.pop(chosen)
    put_limit(draft, run.file, f / max(draft.values["selectivity"]))
    put_setting(draft, run.file, "target_biomass", biomass)
    others = "; ".join(f"{name} {f:.4g} with {b:,.6g}" for name, (f, b) in pairs.items())
    draft.notes.append(
        f"The limit and target are those of the file's {chosen}."
        + f" If others were adopted, set f_limit and target_biomass: it also has {others}."
        * bool(pairs)
    )


def _put_recruitment(draft: Draft, run: RData) -> None:
    model = run.text("info", "rec.model").lower()
    h, r0, per_recruit = (run.number("parms", f"BH.{key}") for key in ("steep", "R0", "Phi0"))
    if "ricker" in model:
        note_other_curve(draft)
    elif model != "mean" and h and r0 and per_recruit:
        curve = ceiling_and_half(h, r0 / 1000, r0 * per_recruit)
        put_curve(draft, run.file, *curve, lift=run.number("parms", "BH.biascorr"))
        put_setting(draft, run.file, "recruitment_sigma", run.number("parms", "R.sigma.par"))
        put_setting(draft, run.file, "recruitment_rho", run.number("parms", "R.autocorr") or None)
