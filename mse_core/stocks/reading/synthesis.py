"""Stock Synthesis 3.30's Report.sso. Its sexes, areas and growth patterns are pooled."""

import re
from contextlib import suppress

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import Draft
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.reading.assessment import (
    Estimates,
    Inputs,
    calibrated_draft,
    ceiling_and_half,
    note_other_curve,
    pooled,
    put_curve,
    put_setting,
    put_ssb_sigma,
    put_typical_years,
    size,
)
from mse_core.stocks.reading.synthesis_report import WANTED, Report
from mse_core.stocks.stock import TONS

VERSION = re.compile(r"\s*(?:#?V|SS-V)(3\.[0-9]{2})")
EGGS = "units of egg output"
GROUP = ("Area", "Sex", "Morph")
FEMALE = "1"
DERIVED, PARAMETERS = "DERIVED_QUANTITIES", "PARAMETERS"


def is_synthesis(start: str) -> bool:
    return VERSION.match(start) is not None


def _checked_report(text: str, file: str) -> Report:
    version = found[1] if (found := VERSION.match(text)) else ""
    if version < "3.30":
        raise InputError(f"the version of Stock Synthesis in {file}", version, "3.30 or later")
    report = Report(text, file)
    if "DEFINITIONS" not in report.spans:
        allowed = "the Report.sso of Stock Synthesis 3.30.15 or later, and none of its other files"
        raise InputError("file", file, allowed)
    if (seasons := report.defined("N_seasons")) != 1:
        allowed = "a model with one season a year, or else put yearly values in the template"
        raise InputError(f"the number of seasons in {file}", int(seasons), allowed)
    return report


def read_synthesis(text: str, file: str) -> Draft:
    report = _checked_report(text, file)
    first, last = (size(file, "first year", report.defined(k)) for k in ("Start_year", "End_year"))
    years = range(first, first + size(file, "years", last - first + 1))
    ages = size(file, "ages", report.defined("Max_age") + 1)
    nothing = np.zeros((len(years), ages))

    at_start = {"Era": "TIME", "Beg/Mid": "B"}
    by_group = report.by_age("NUMBERS_AT_AGE", years, ages, GROUP, **at_start)
    mortality = report.by_age("Natural_Mortality", years, ages, GROUP, **at_start)
    by_fleet = report.by_age("F_AT_AGE", years, ages, (*GROUP, "Fleet"), Era="TIME")
    spawn = report.by_age("AGE_SELEX", years, ages, ("Morph",), Factor="Fecund")
    numbers = np.array(list(by_group.values()))
    natural = np.array([mortality.get(group, next(iter(mortality.values()))) for group in by_group])
    fishing = np.array(
        [sum((f for key, f in by_fleet.items() if key[:3] == group), nothing) for group in by_group]
    )
    output = np.array(
        [
            spawn.get((morph,), next(iter(spawn.values()))) if sex == FEMALE else nothing
            for _, sex, morph in by_group
        ]
    )
    catch = _dead_catch(report, years)
    inputs = Inputs(
        first_year=first,
        natural_mortality=pooled(natural, numbers),
        maturity=pooled(output, numbers),
        is_fecundity=True,
        spawning_time=(report.defined("Spawn_month") - 1) / 12,
        catch_weight=_catch_weight(report, years, ages),
        spawning_weight=1 + nothing,
        catch=catch,
        discards=0 * catch,
        first_age=0,
        ssb_unit=TONS if _spawn_is_weight(report) else EGGS,
    )
    biomass = np.array([report.number(DERIVED, f"SSB_{year}") for year in years], float)
    estimates = Estimates(numbers.sum(axis=0), pooled(fishing, numbers), biomass)
    draft = calibrated_draft(file, inputs, estimates)
    if report.defined("N_sexes") > 1:
        draft.notes.append("The two sexes are pooled. Spawning biomass is that of the females.")
    if (areas := report.defined("N_areas")) > 1:
        draft.notes.append(f"The {areas:g} areas are pooled, and F is weighted by their numbers.")
    _put_recruitment(draft, report)
    # A projection starts in the year after the data, so that year's error is used if it is there.
    for year in (last, last + 1):
        pattern = rf"^ *SSB_{year} +(\S+) +(\S+)"
        if found := re.search(pattern, report.section(DERIVED), re.MULTILINE):
            with suppress(InputError):
                put_ssb_sigma(draft, file, *report.numbers(DERIVED, list(found.groups())))
    _put_reference_points(draft, report)
    return draft


def _dead_catch(report: Report, years: range) -> Vector:
    """Return tons by [fleet, year]."""
    by_year: dict[str, Vector] = {}
    for row in report.rows("TIME_SERIES"):
        if row.get("Era") == "TIME":
            words = [word for heading, word in row.items() if heading.startswith("dead(B)")]
            by_year[row["Yr"]] = by_year.get(row["Yr"], 0) + report.numbers("TIME_SERIES", words)
    for year in years:
        if not np.size(by_year.get(str(year), [])):
            raise InputError(f"the catch of {year} in {report.file}", None, WANTED)
    return np.array([by_year[str(year)] for year in years]).T


def _catch_weight(report: Report, years: range, ages: int) -> Vector:
    keys = ("Fleet", "Sex")
    weights = report.by_age("AGE_SELEX", years, ages, keys, Factor="bodywt")
    groups = (*keys, "Area", "Morph")
    caught = report.by_age("CATCH_AT_AGE", years, ages, groups, Type="dead", Era="TIME")
    pairs = [(weights[key[:2]], fish) for key, fish in caught.items() if key[:2] in weights]
    if not pairs:
        raise InputError(f"the rows bodywt of {report.file}", None, WANTED)
    return pooled(*np.array(pairs).swapaxes(0, 1))


def _spawn_is_weight(report: Report) -> bool:
    """Whether fecundity is body weight: eggs per kg of 1, or 1 times weight to the power of 1."""
    terms = re.findall(r"^ *[0-9]+ +Eggs\S* +(\S+)", report.section(PARAMETERS), re.MULTILINE)
    as_weight = {1: [1, 0], 3: [1, 1], 5: [0, 1]}.get(int(report.defined("Fecundity")))
    return report.numbers(PARAMETERS, terms[:2]).tolist() == as_weight


def _put_recruitment(draft: Draft, report: Report) -> None:
    file, h = report.file, report.number(PARAMETERS, "SR_BH_steep")
    recruits, spawners = (report.number(DERIVED, f"{key}_Virgin") for key in ("Recr", "SSB"))
    if h and recruits and spawners:
        put_curve(draft, file, *ceiling_and_half(h, recruits, spawners))  # it gives the mean
    else:
        note_other_curve(draft)
    put_setting(draft, file, "recruitment_sigma", report.number(PARAMETERS, "SR_sigmaR"))
    put_setting(draft, file, "recruitment_rho", report.number(PARAMETERS, "SR_autocorr") or None)
    # Outside these years, recruits come from the curve more than from the data.
    pattern = r"^([0-9]{1,4}) +([0-9]{1,4}) +main_recdev:start_end"
    if main := re.search(pattern, report.text, re.MULTILINE):
        put_typical_years(draft, int(main[1]), int(main[2]))


def _put_reference_points(draft: Draft, report: Report) -> None:
    """The file's own F is seldom apical, so the limit is worked out from its SPR target."""
    target, unfished = (report.number(DERIVED, key) for key in ("SSB_SPR", "SSB_Virgin"))
    h = report.number(PARAMETERS, "SR_BH_steep")
    if stated := re.search(r"1-SPR_([0-9]{1,2})%", report.section(DERIVED)):
        ratio = int(stated[1]) / 100
    elif target and unfished and h and unfished == report.number(DERIVED, "SSB_unfished"):
        # At equilibrium, S / S0 = (4 h SPR - (1 - h)) / (5 h - 1).
        ratio = round((target / unfished * (5 * h - 1) + 1 - h) / (4 * h), 2)
        draft.origins["spr_limit"] = "estimated"
    else:
        draft.notes.append("The file does not give its SPR target, so set spr_limit.")
        ratio = None
    put_setting(draft, report.file, "spr_limit", ratio)
    put_setting(draft, report.file, "target_biomass", target or None)
    others = [
        f"{key} {value:,.6g}"
        for key in ("SSB_Btgt", "SSB_MSY")
        if (value := report.number(DERIVED, key))
    ]
    if target:
        draft.notes.append(
            "The limit and target are those of the file's SPR target."
            + f" If another was adopted, set target_biomass: it also has {' and '.join(others)}."
            * bool(others)
        )
