"""This product's projection of Atlantic mackerel, beside the agency's own from 2023."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from mse_core.loop.model import Biology
from mse_core.projections.projection import at_fixed_f
from mse_core.projections.start import Assumptions, Start

DRAWS = 5000


class Case(NamedTuple):
    """Medians by year, in metric tons."""

    name: str
    years: range
    catch: list[float]
    agency_catch: list[float]
    ssb: list[float]
    agency_ssb: list[float]

    @property
    def largest_gap(self) -> float:
        ratios = np.divide([*self.catch, *self.ssb], [*self.agency_catch, *self.agency_ssb])
        return float(np.abs(ratios - 1).max())


@cache
def agency_cases() -> list[Case]:
    path = files("mse_core.projections") / "data" / "mackerel_2023.toml"
    data = tomllib.loads(path.read_text(encoding="utf-8"))
    natural, maturity, weight, selectivity, numbers = (
        np.array(data[key]) for key in ("m", "maturity", "weight", "selectivity", "numbers")
    )
    recruits = dict(enumerate(data["recruits"], data["first_recruit_year"]))
    start = Start(
        biology=Biology(natural, weight, maturity * weight, data["spawning_time"]),
        selectivity=selectivity,
        survivors=numbers,
        first_year=data["first_year"],
        past_recruits=recruits,
        typical_years=(min(recruits), max(recruits)),
        f_limit=data["f_limit"],
        target_biomass=data["target_biomass"],
        last_biomass=data["last_biomass"],
    )
    cases = []
    for case in data["cases"]:
        assumed = Assumptions(
            recruits=(data["low_recruits_from"], max(recruits)),
            above=(start.target_biomass / 2, start.typical_years),
            first_recruits=numbers[0],
            scale_newest=case["newest_recruits"] / data["recruits"][-1],
            draws=DRAWS,
        )
        ours = at_fixed_f(start, assumed, case["catch"][:1], len(case["catch"]), case["f"], 1.0)
        catch, ssb = (np.median(each, axis=1).tolist() for each in (ours.catch, ours.ssb))
        cases.append(Case(case["name"], ours.years, catch, case["catch"], ssb, case["ssb"]))
    return cases
