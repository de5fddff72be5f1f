"""The Beaufort Assessment Model's output, the .rdat file."""

import re
from typing import Any, NamedTuple

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft
from mse_core.stocks.dynamics import Vector, caught_at_age
from mse_core.stocks.fields import FLAT_STEEPNESS
from mse_core.stocks.reading.assessment import (
    BENCHMARK,
    Benchmark,
    Estimates,
    Inputs,
    RData,
    Window,
    alpha_and_beta,
    calibrated_draft,
    note_other_curve,
    pooled,
    put_answers,
    put_curve,
    put_limit,
    put_mean_recruits,
    put_setting,
    put_typical_years,
    size,
    window_of,
)
from mse_core.stocks.stock import TONS
from mse_core.units import KILOGRAMS_PER_POUND

TONS_PER = {"mt": 1.0, "klb": KILOGRAMS_PER_POUND}
MULTIPLES = {r"billion|1e9": 1e9, r"million|1e6": 1e6, r"thousand|1,?000|1e3|\bk": 1e3}
# For each limit F, the names of its biomass, threshold, recruits, landings and discards.
REFERENCE_POINTS = {
    **{
        name: (f"SSB.{name}", f"msst.{name}", f"R.{name}", f"L.{name}", f"D.{name}")
        for name in ("Fproxy", "F30", "F40")
    },
    "Fmsy": ("SSBmsy", "msst", "Rmsy", "msy", "Dmsy"),
}
SEARCH_BOUND = 2.0  # an Fmsy this high is where BAM's search stopped
WHOLE_PERCENT = 0.003  # a proxy whose SPR is this near a multiple of 5% is that percent SPR


def is_bam(data: Any) -> bool:
    return isinstance(data, dict) and {"t.series", "a.series"} <= data.keys()


def _multiple(unit: str) -> float:
    found = (size for words, size in MULTIPLES.items() if re.search(words, unit.lower()))
    return next(found, 1.0)


class FleetFishing(NamedTuple):
    """As the file's reference points have it."""

    selectivity: Vector
    weight: Vector  # of a dead fish, in kg


class _Run:
    """Its tables, in thousands of fish and metric tons."""

    def __init__(self, data: Any, file: str) -> None:
        self.file, self.data = file, RData(data, file, "a whole BAM run, with its tables by age")
        self.first, last = (
            size(file, "first year", self.data.table("parms", k).item()) for k in ("styr", "endyr")
        )
        self.years = size(file, "years", last - self.first + 1)
        self.ages = size(file, "ages", np.size(self.data.find("a.series", "age")))
        self.thousands = _multiple(self.data.text("info", "units.naa")) / 1000

    def by_age(self, name: str, years: int = 0) -> Vector:
        return self.data.table(name, shape=(years or self.years, self.ages), longer=True)

    def at_age(self, *names: str) -> Vector | None:
        found = self.data.find(*names)
        return None if found is None else self.data.table(*names, shape=(self.ages,))

    def parameter(self, name: str) -> float | None:
        return self.data.number("parms", name)

    def in_weight(self, table: str, stem: str) -> tuple[str, float]:
        """Return the name of the entry that gives `stem` in weight, and the tons in its unit.

        A name that ends in mt may hold thousands of them, which only the file's info says.
        """
        keys = self.data.find(table) if table else self.data.data
        for key in keys if isinstance(keys, dict) else ():
            if found := re.fullmatch(rf"{stem}\.(?:gut|gutted|whole)?\.?(mt|klb)", key):
                stated = self.data.text("info", "units.landings").lower()
                is_tons = found[1] == "mt" and re.search(r"mt|ton", stated)
                return key, TONS_PER[found[1]] * (_multiple(stated) if is_tons else 1)
        return "", 0.0

    def removals(self, kind: str) -> Vector:
        """Return tons by year of landings (L) or dead discards (D)."""
        key, tons = self.in_weight("t.series", rf"total\.{kind}")
        if not key and kind == "L":
            raise InputError(f"t.series$total.L.klb in {self.file}", None, self.data.kind)
        if not key:
            return np.zeros(self.years)
        by_year = self.data.table("t.series", key, shape=(self.years,), longer=True)
        return tons * np.nan_to_num(by_year)

    def benchmark_fishing(self) -> FleetFishing | None:
        selectivities, weights = [], []
        for kind in "LD":
            selectivity = self.at_age("sel.age", f"sel.v.wgted.{kind}")
            key, tons = self.in_weight("a.series", rf"(?:whole|gut)?wgt\.wgted\.{kind}")
            if selectivity is not None and key:
                selectivities.append(selectivity)
                weights.append(
                    tons / self.thousands * self.data.table("a.series", key, shape=(self.ages,))
                )
        if not (selectivities and np.sum(selectivities) > 0):
            return None
        return FleetFishing(
            np.sum(selectivities, axis=0), pooled(np.array(weights), np.array(selectivities))
        )

    def catch_weight(self, window: Window, natural: Vector) -> Vector | None:
        """Return the predicted dead catch in weight over that in numbers, if the file has it."""
        weighed = np.zeros(self.ages)
        for kind in "LD":
            key, tons = self.in_weight("", rf"{kind}\.age\.pred")
            if key:
                weighed += tons * window.mean(self.by_age(key))
            elif self.removals(kind).any():
                return None
        caught = caught_at_age(self.thousands * self.by_age("N.age"), natural, self.by_age("F.age"))
        return weighed / np.maximum(window.mean(caught), 1e-300)


def _catch_weights(
    run: _Run, window: Window, natural: Vector
) -> tuple[Vector, FleetFishing | None]:
    """Return the weight of a dead fish in these years, and the fishing of the benchmark."""
    weight, benchmark = run.catch_weight(window, natural), run.benchmark_fishing()
    if weight is None and benchmark is None:
        allowed = "a run that gives L.age.pred, or else a.series$wgt.wgted.L"
        raise InputError(f"the weight of the catch at age in {run.file}", None, allowed)
    if weight is None or benchmark is None:
        return benchmark.weight if benchmark else np.asarray(weight), benchmark
    # The file does not say for how many fish a.series gives a weight, but its catch at age shows.
    ratio = weight @ benchmark.selectivity / (benchmark.weight @ benchmark.selectivity)
    scale = 1000.0 ** np.round(np.log10(ratio) / 3) if 0 < ratio < np.inf else 1.0
    return weight, benchmark._replace(weight=scale * benchmark.weight)


def read_bam(data: Any, file: str, biology_years: str | None = None) -> Draft:
    run = _Run(data, file)
    info, shape = run.data.text, (run.years, run.ages)
    window = window_of(biology_years, run.first, run.years)
    name = "reprod" if run.at_age("a.series", "reprod") is not None else "reprod.endyr"
    natural, spawn = (run.data.table("a.series", key, shape=(run.ages,)) for key in ("M", name))
    unit, spawn = info("info", "units.ssb"), spawn / run.thousands
    by_year = run.by_age("M.age") if "M.age" in data else np.broadcast_to(natural, shape)
    weight, fishing = _catch_weights(run, window, by_year)
    inputs = Inputs(
        first_year=run.first,
        natural_mortality=by_year,
        maturity=np.broadcast_to(spawn, shape),
        is_fecundity=True,
        spawning_time=run.parameter("spawn.time") or 0.0,
        catch_weight=np.broadcast_to(weight, shape),
        spawning_weight=np.ones(shape),
        catch=run.removals("L")[None],
        discards=run.removals("D")[None],
        first_age=run.data.table("a.series", "age", shape=(run.ages,))[0],
        ssb_unit=TONS if unit.lower() in (TONS, "mt", "metric ton") else unit or None,
    )
    biomass = run.data.table("t.series", "SSB", shape=(run.years,), longer=True)
    estimates = Estimates(run.thousands * run.by_age("N.age"), run.by_age("F.age"), biomass)
    benchmark = None
    if not biology_years and fishing:
        benchmark = Benchmark(natural, spawn, fishing.weight, fishing.selectivity)
        window = window._replace(label=BENCHMARK)
    draft = calibrated_draft(file, inputs, estimates, window, benchmark)

    put_setting(draft, file, "name", info("info", "species") or None)
    if "gut" in info("info", "units.landings").lower():
        draft.notes.append("Landings are in gutted weight, as in the file.")
    put_typical_years(draft, run.parameter("styrR"), draft.years[-1])
    if len(data["N.age"]) > run.years:
        put_answers(draft, run.thousands * run.by_age("N.age", run.years + 1)[-1])
    _put_recruitment(draft, run, _put_reference_points(draft, run))
    return draft


def _unfished_per_recruit(run: _Run) -> float | None:
    return run.parameter("BH.Phi0") or run.parameter("Phi0")


def _put_reference_points(draft: Draft, run: _Run) -> float | None:
    """Return the recruits at the limit, in the file's unit.

    The file does not say which pair was adopted, so the likeliest is used, and all are named.
    """
    pairs = {
        name: (f, biomass)
        for name, (key, *_) in REFERENCE_POINTS.items()
        if (f := run.parameter(name)) and (biomass := run.parameter(key))
    }
    likely = [
        name
        for name in pairs
        if name == "Fproxy" or run.parameter(REFERENCE_POINTS[name][1]) == run.parameter("msst")
        if pairs[name][0] < SEARCH_BOUND
    ]
    if not (chosen := next(iter(likely or pairs), None)):
        return None
    (f, biomass), (_, _, recruits_key, *catch_keys) = pairs.pop(chosen), REFERENCE_POINTS[chosen]
    recruits, per_recruit = run.parameter(recruits_key), _unfished_per_recruit(run)
    ratio = biomass / recruits / per_recruit if recruits and per_recruit else None
    percent = {"F30": 0.3, "F40": 0.4}.get(chosen)
    if chosen == "Fproxy" and ratio and abs(ratio - round(20 * ratio) / 20) < WHOLE_PERCENT:
        percent = round(20 * ratio) / 20
    put_limit(draft, run.file, f / max(draft.values["selectivity"]), percent)
    put_setting(draft, run.file, "target_biomass", biomass)
    put_answers(draft, spr=percent or ratio, biomass=biomass, catch=_catch_at(run, f, *catch_keys))
    others = "; ".join(f"{name} {f:.4g} with {b:,.6g}" for name, (f, b) in pairs.items())
    draft.notes.append(
        f"The limit and target are those of the file's {chosen}."
        + f" If others were adopted, set f_limit and target_biomass: it also has {others}."
        * bool(pairs)
    )
    return recruits


def _catch_at(run: _Run, f: float, landings: str, discards: str) -> float:
    """Return long-run landings and dead discards, as stated or else from its equilibrium series."""
    total, rates = 0.0, run.data.find("eq.series", "F.eq")
    for kind, stem in (("L", landings), ("D", discards)):
        key, tons = run.in_weight("parms", re.escape(stem))
        series, series_tons = run.in_weight("eq.series", rf"{kind}\.eq")
        if key:
            total += tons * (run.parameter(key) or 0.0)
        elif series and isinstance(rates, np.ndarray) and rates.ndim == 1 and f <= rates.max():
            catches = run.data.table("eq.series", series, shape=rates.shape)
            total += series_tons * float(np.interp(f, rates, catches))
        elif run.removals(kind).any():
            return 0.0  # a part of it is not given
    return total


def _put_recruitment(draft: Draft, run: _Run, at_limit: float | None) -> None:
    model, file = run.data.text("info", "rec.model").lower(), run.file
    h, r0, per_recruit = (
        run.parameter("BH.steep"),
        run.parameter("BH.R0"),
        _unfished_per_recruit(run),
    )
    unfished = run.parameter("R.virgin.bc")
    if "ricker" in model:
        note_other_curve(draft)
        return
    if model != "mean" and h and h < FLAT_STEEPNESS and r0 and per_recruit:
        curve = alpha_and_beta(h, r0 * run.thousands, r0 * per_recruit)
        put_curve(draft, file, *curve, run.parameter("BH.biascorr"))
        put_setting(draft, file, "recruitment_sigma", run.parameter("R.sigma.par"))
        put_setting(draft, file, "recruitment_rho", run.parameter("R.autocorr") or None)
    else:
        unfished = at_limit or unfished
        put_mean_recruits(draft, file, unfished and unfished * run.thousands)
        draft.notes.append("The file has no stock-recruit curve, so recruits vary about its mean.")
    put_answers(draft, unfished_biomass=unfished and per_recruit and unfished * per_recruit)
