"""A fit by the Woods Hole Assessment Model, in its single-stock or its multi-stock layout."""

import re
from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft, rounded
from mse_core.stocks.dynamics import Vector, caught_at_age
from mse_core.stocks.fields import FIELDS
from mse_core.stocks.reading.assessment import (
    Estimates,
    Inputs,
    RData,
    calibrated_draft,
    fit_draft,
    note_other_curve,
    pooled,
    put_answers,
    put_curve,
    put_limit,
    put_mean_recruits,
    put_setting,
    put_typical_years,
    recent,
    size,
    window_of,
)
from mse_core.stocks.stock import TONS

BEVERTON_HOLT = 3  # a value of `recruit_model`
RICKER = 4  # a value of `recruit_model`


def is_wham(data: Any) -> bool:
    return isinstance(RData(data, "", "").find("rep", "NAA"), np.ndarray)


class _Fit:
    """Its tables in one layout. Axes: s stock, r region, f fleet, y year, a age."""

    def __init__(self, data: Any, file: str) -> None:
        kind = "a fit as fit_wham returns it, with its input"
        self.whole, self.rep = RData(data, file, kind), RData(data["rep"], file, kind)
        given = self.whole.find("input", "data") or self.whole.find("data")
        self.data, shape = RData(given, file, kind), data["rep"]["NAA"].shape
        if len(shape) not in (2, 4):
            raise InputError(f"the size of rep$NAA in {file}", shape, kind)
        self.is_multi = len(shape) == 4
        self.stocks: int = shape[0] if self.is_multi else 1
        self.regions: int = shape[1] if self.is_multi else 1
        self.years = size(file, "years", self.data.table("n_years_model").item())
        self.ages = size(file, "ages", shape[-1])
        self.fleets = size(file, "fleets", self.data.table("n_fleets").item())

    def by_age(self, source: RData, name: str, *leading: int) -> Vector:
        """Return [*leading, y, a]. The single-stock layout has no leading axes."""
        shape = (*leading, self.years, self.ages)
        return source.table(
            name, shape=shape[-2:] if not self.is_multi else shape, longer=True
        ).reshape(shape)

    def weights(self, pointer: str, count: int) -> Vector:
        """Return [count, y, a]."""
        matrices = len(np.atleast_1d(self.data.find("waa")))
        table = self.data.table("waa", shape=(matrices, self.years, self.ages), longer=True)
        chosen = self.data.table(pointer, shape=(count,))
        if not np.isin(chosen, np.arange(1, matrices + 1)).all():
            raise InputError(f"{pointer} in {self.data.file}", chosen.tolist(), self.data.kind)
        return table[chosen.astype(int) - 1]

    def fleet_f(self) -> Vector:
        """Return [f, y, a]."""
        if self.is_multi:
            return self.by_age(self.rep, "FAA", self.fleets)
        shape = (self.years, self.fleets, self.ages)
        return self.rep.table("FAA", shape=shape, longer=True).transpose(1, 0, 2)

    def fleet_regions(self) -> Any:
        """Return each fleet's region, counted from 0."""
        if self.regions == 1:
            return np.zeros(self.fleets, int)
        regions = self.data.table("fleet_regions", shape=(self.fleets,))
        return np.nan_to_num(regions).clip(1, self.regions).astype(int) - 1

    def by_stock(self, source: RData, name: str) -> Vector:
        """Return [y, s]."""
        shape = (self.years, self.stocks)
        return source.table(name, shape=shape[: 1 + self.is_multi], longer=True).reshape(shape)

    def spawning_time(self) -> float:
        """The multi-stock layout counts it from the start of the spawning season."""
        time = recent(self.by_stock(self.data, "fracyr_SSB"))
        if self.is_multi and (seasons := int(self.data.number("n_seasons") or 1)) > 1:
            lengths = self.data.table("fracyr_seasons", shape=(seasons,))
            spawning = self.data.table("spawn_seasons", shape=(self.stocks,))
            time += [lengths[np.arange(1, seasons + 1) < each].sum() for each in spawning]
        return float(time.mean())


def read_wham(data: Any, file: str, biology_years: str | None = None) -> Draft:
    fit = _Fit(data, file)
    numbers, natural = (fit.by_age(fit.rep, key, fit.stocks, fit.regions) for key in ("NAA", "MAA"))
    fleet_f, regions = fit.fleet_f(), fit.fleet_regions()
    region_f = np.array([fleet_f[regions == each].sum(axis=0) for each in range(fit.regions)])
    region_catch = caught_at_age(numbers, natural, region_f).sum(axis=0)
    fleet_catch = region_catch[regions] * fleet_f / np.maximum(region_f[regions], 1e-300)
    maturity = fit.by_age(fit.data, "mature", fit.stocks)
    weight, by_stock = fit.weights("waa_pointer_ssb", fit.stocks), numbers.sum(axis=1)
    catch = fit.data.table("agg_catch", shape=(fit.years, fit.fleets), longer=True).T
    first_age = re.match(r"[0-9]{1,2}", fit.whole.text("ages.lab"))
    is_pooled, groups = fit.stocks * fit.regions > 1, (-1, fit.years, fit.ages)

    inputs = Inputs(
        first_year=size(
            file, "first year", fit.whole.table("years", shape=(1,), longer=True).item()
        ),
        natural_mortality=pooled(natural.reshape(groups), numbers.reshape(groups)),
        maturity=pooled(maturity * weight, by_stock) if is_pooled else maturity[0],
        is_fecundity=is_pooled,
        spawning_time=fit.spawning_time(),
        catch_weight=pooled(fit.weights("waa_pointer_fleets", fit.fleets), fleet_catch),
        spawning_weight=weight[0],
        catch=catch,
        discards=0 * catch,
        first_age=int(first_age[0]) if first_age else 1,
        ssb_unit=TONS,
    )
    estimates = Estimates(
        numbers=by_stock.sum(axis=0),
        fishing=pooled(region_f, numbers.sum(axis=0)),
        spawning_biomass=fit.by_stock(fit.rep, "SSB").sum(axis=1),
    )
    averaged, own = fit.data.find("avg_years_ind"), None  # counted from 0
    if (
        isinstance(averaged, np.ndarray)
        and averaged.size
        and 0 <= averaged.min() <= averaged.max() < fit.years
    ):
        own = inputs.first_year + int(averaged.min()), inputs.first_year + int(averaged.max())
    window = window_of(biology_years, inputs.first_year, fit.years, own)
    draft = (calibrated_draft if is_pooled else fit_draft)(file, inputs, estimates, window)
    if is_pooled:
        draft.notes.append(
            f"The fit's stocks ({fit.stocks}) and regions ({fit.regions}) are pooled into one "
            "stock. F is their mean, weighted by numbers, and movement is left out."
        )
    _put_error(draft, fit, float(estimates.spawning_biomass[-1]))
    _put_reference_points(draft, fit, window.mean(estimates.fishing))
    if fit.stocks == 1:
        _put_recruitment(draft, fit)
    _put_long_run(draft, fit)
    for failed, problem in (
        (fit.whole.number("opt", "convergence"), "WHAM says that this fit did not converge."),
        (fit.whole.number("na_sdrep"), "WHAM could not work out all of its standard errors."),
    ):
        draft.doubts += [problem] * bool(failed)
    return draft


def _put_error(draft: Draft, fit: _Fit, biomass: float) -> None:
    """The standard errors are one long list, in which the log of the last biomass is looked up."""
    values, errors = fit.whole.find("sdrep", "value"), fit.whole.find("sdrep", "sd")
    if isinstance(values, np.ndarray) and np.shape(errors) == values.shape:
        found = errors[np.abs(values - np.log(biomass)) < 1e-9]
        if found.size and 0 < found[0] <= FIELDS["ssb_sigma"].high:
            put_setting(draft, fit.rep.file, "ssb_sigma", rounded(found[0], 3))


def _put_reference_points(draft: Draft, fit: _Fit, selectivity: Vector) -> None:
    file, percent = fit.rep.file, fit.data.number("percentSPR")
    at_age, at_one_age = fit.rep.find("log_FAA_XSPR_static"), fit.rep.number("log_FXSPR_static")
    if fit.regions == 1 and isinstance(at_age, np.ndarray) and at_age.ndim == 2:
        apical = np.exp(at_age[-1].max())
    elif fit.regions == 1 and at_one_age is not None:
        # This is F at one age, which need not be the most selected.
        age = np.clip(fit.data.number("which_F_age_static") or 1, 1, fit.ages)
        apical = np.exp(at_one_age) * selectivity.max() / selectivity[int(age) - 1]
    else:  # the regions' limits are summed in the file, so the pooled stock's is worked out anew
        apical = np.nan
    stated = apical / max(draft.values["selectivity"]) if np.isfinite(apical) else None
    put_limit(draft, file, stated, percent and percent / 100)

    if (log_target := fit.rep.number("log_SSB_FXSPR_static")) is not None:
        put_setting(draft, file, "target_biomass", np.exp(log_target))
        averaged = fit.data.find("XSPR_R_avg_yrs")  # counted from 0
        if isinstance(averaged, np.ndarray) and averaged.size:
            put_typical_years(draft, *(draft.years[0] + np.array([averaged.min(), averaged.max()])))
        first = draft.values.get("first_typical_year", draft.years[0])
        last = draft.values.get("last_typical_year", draft.years[-1])
        draft.notes.append(
            f"The limit and target are the file's, at F{percent or 40:g}% with the recruits of "
            f"{first} to {last}. Change them if others were adopted."
        )


def _put_long_run(draft: Draft, fit: _Fit) -> None:
    """The file's long run is at constant recruits, which a curve of its own would not give."""
    biomass, catch, per_recruit = (
        None
        if (found := fit.rep.number(f"log_{name}_FXSPR_static")) is None
        else float(np.exp(found))
        for name in ("SSB", "Y", "SPR")
    )
    if "steepness" in draft.values or not biomass:
        return
    ratio = draft.values.get("stated_spr")
    if per_recruit:
        put_mean_recruits(draft, fit.rep.file, biomass / per_recruit)
    put_answers(draft, catch=catch, biomass=biomass, unfished_biomass=ratio and biomass / ratio)


def _put_recruitment(draft: Draft, fit: _Fit) -> None:
    model = fit.data.number("recruit_model")
    log_a, log_b = fit.rep.number("log_SR_a"), fit.rep.number("log_SR_b")
    if model == RICKER:
        note_other_curve(draft)
    elif model == BEVERTON_HOLT and log_a is not None and log_b is not None:
        # R = a S / (1 + b S), which is the mean only if the fit corrected for bias.
        correction = 1.0 if fit.data.number("bias_correct_pe") else None
        put_curve(draft, fit.rep.file, np.exp(log_a - log_b), np.exp(-log_b), correction)
