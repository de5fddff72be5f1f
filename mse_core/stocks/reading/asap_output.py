"""ASAP3's output, the .rdat file."""

from typing import Any

from mse_core.stocks.draft import Draft
from mse_core.stocks.fields import FLAT_STEEPNESS
from mse_core.stocks.reading.assessment import (
    Estimates,
    Inputs,
    RData,
    fit_draft,
    put_curve,
    put_limit,
    size,
    window_of,
)

NOT_FOUND = 9  # an F40% above this is the bound of ASAP's search


def is_asap(data: Any) -> bool:
    return RData(data, "", "").find("parms", "nyears") is not None


def read_output(data: Any, file: str, biology_years: str | None = None) -> Draft:
    run = RData(data, file, "the .rdat file of an ASAP3 run")
    years, first, ages, fleets = (
        size(file, name, run.table("parms", key).item())
        for name, key in (
            ("years", "nyears"),
            ("first year", "styr"),
            ("ages", "nages"),
            ("fleets", "nfleets"),
        )
    )
    by_age, by_fleet = (years, ages), (fleets, years)
    inputs = Inputs(
        first_year=first,
        natural_mortality=run.table("M.age", shape=by_age),
        maturity=run.table("maturity", shape=by_age),
        is_fecundity=run.table("options", "isfecund").item() == 1,
        spawning_time=run.table("options", "frac.yr.spawn").item(),
        catch_weight=run.table("WAA.mats", "WAA.catch.all", shape=by_age),
        spawning_weight=run.table("WAA.mats", "WAA.ssb", shape=by_age),
        catch=run.table("catch.obs", shape=by_fleet),
        discards=run.table("discard.obs", shape=by_fleet),
    )
    estimates = Estimates(
        numbers=run.table("N.age", shape=by_age),
        fishing=run.table("F.age", shape=by_age),
        spawning_biomass=run.table("SSB", shape=(years,)),
        reported_f=run.table("F.report", shape=(years,)),
    )
    draft = fit_draft(file, inputs, estimates, window_of(biology_years, first, years))
    if (limit := run.number("Fref", "F40")) and limit < NOT_FOUND:
        put_limit(draft, file, limit, 0.4)
        draft.notes.append(
            "The limit is F40%, which ASAP always reports. Change it if another was adopted."
        )
    alpha, beta = (run.number("SR.parms", key) for key in ("SR.alpha", "SR.beta"))
    if alpha and beta is not None:
        put_curve(draft, file, alpha, max(beta, 0), None)  # ASAP's curve gives the median
    if draft.values.get("steepness", 0) >= FLAT_STEEPNESS:  # which is how ASAP is told of no curve
        draft.values["recruitment"] = "typical_years"
    return draft
