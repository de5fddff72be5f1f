"""ASAP3's output, the .rdat file."""

from typing import Any

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.derived import Vector
from mse_core.stocks.draft import Draft, rounded
from mse_core.stocks.reading.asap import Inputs, asap_draft, put, recent, size
from mse_core.stocks.reading.r_text import parse_r


def read_output(text: str, file: str) -> Draft:
    data = parse_r(text, file)

    def find(*names: str) -> Any:
        found = data
        for name in names:
            found = found.get(name) if isinstance(found, dict) else None
        return found

    def table(*names: str, shape: tuple[int, ...] = ()) -> Vector:
        found, place = find(*names), f"{'$'.join(names)} in {file}"
        if not isinstance(found, float | np.ndarray):
            raise InputError(place, None, "the .rdat file of an ASAP3 run")
        values = np.asarray(found)
        if values.size != np.prod(shape) or (values.ndim == len(shape) and values.shape != shape):
            raise InputError(f"the size of {place}", values.shape, f"the file's own sizes, {shape}")
        return values.reshape(shape, order="F")

    years, first, ages, fleets = (
        size(file, name, table("parms", key).item())
        for name, key in (
            ("years", "nyears"),
            ("first year", "styr"),
            ("ages", "nages"),
            ("fleets", "nfleets"),
        )
    )
    by_age, by_fleet = (years, ages), (fleets, years)
    draft = asap_draft(
        file,
        Inputs(
            first_year=first,
            natural_mortality=table("M.age", shape=by_age),
            maturity=table("maturity", shape=by_age),
            is_fecundity=table("options", "isfecund").item() == 1,
            spawning_time=table("options", "frac.yr.spawn").item(),
            catch_weight=table("WAA.mats", "WAA.catch.all", shape=by_age),
            spawning_weight=table("WAA.mats", "WAA.ssb", shape=by_age),
            catch=table("catch.obs", shape=by_fleet),
            discards=table("discard.obs", shape=by_fleet),
        ),
    )
    reported = table("F.report", shape=(years,))
    put(draft, file, "spawning_biomass", table("SSB", shape=(years,)), first)
    put(draft, file, "recruits", table("N.age", shape=by_age)[:, 0], first)
    put(draft, file, "fishing_mortality", reported, first)
    # Of all fleets together, and relative to the reported F.
    put(draft, file, "selectivity", recent(table("F.age", shape=by_age)) / recent(reported))
    if isinstance(stated := find("Fref", "F40"), float) and 0 < stated < 9:  # 10 means not found
        draft.values["stated_f_limit"] = rounded(stated, 4)
    return draft
