"""This product's projection of Atlantic mackerel, beside the agency's own from 2023."""

import tomllib
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from mse_core.equations import LifeTable, RecruitmentModel
from mse_core.projections.projection import at_fixed_f
from mse_core.projections.start import AssessedStock, Draws
from mse_core.stocks.recruitment import NO_FALL, Recruits
from mse_core.stocks.uncertainty import biomass_sigma

DRAWS = Draws(5000)


class Case(NamedTuple):
    """Medians by year, in metric tons."""

    name: str
    years: range
    catch: list[float]
    agency_catch: list[float]
    ssb: list[float]
    agency_ssb: list[float]
    first_range: list[float]  # 5% and 95% of the first year's spawning biomass
    agency_first_range: list[float]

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
    table = LifeTable(natural, weight, maturity * weight, data["spawning_time"])
    past, target = np.array(data["recruits"], float), data["target_biomass"]
    recruits = Recruits(
        RecruitmentModel(NO_FALL, 0.0, lag=1, most=1.0, threshold=target / 2),
        past=past[data["low_recruits_from"] - data["first_recruit_year"] :],
        past_above=past,
        first=numbers[0],
    )
    cases = []
    for case in data["cases"]:
        survivors = np.r_[0, numbers[1] * case["newest_recruits"] / past[-1], numbers[2:]]
        start = AssessedStock(
            biology=table,
            selectivity=selectivity,
            survivors=survivors,
            start_sigma=data["ssb_sigma"] / biomass_sigma(table, survivors),
            past_biomass=np.array([data["last_biomass"]], float),
            recruits=recruits,
            first_year=data["first_year"],
            f_limit=data["f_limit"],
            target_biomass=target,
            is_below_target=True,
        )
        ours = at_fixed_f(start, DRAWS, case["catch"][:1], len(case["catch"]), case["f"])
        catch, ssb = (np.median(each, axis=1).tolist() for each in (ours.catch, ours.ssb))
        ranges = np.quantile(ours.ssb[0], [0.05, 0.95]).tolist(), case["first_range"]
        cases.append(
            Case(case["name"], ours.years, catch, case["catch"], ssb, case["ssb"], *ranges)
        )
    return cases
