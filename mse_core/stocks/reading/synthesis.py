"""Stock Synthesis 3.30's Report.sso. Its sexes, areas and growth patterns are pooled."""

import re
from contextlib import suppress

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.draft import USUAL_SPR, Draft
from mse_core.stocks.dynamics import Vector
from mse_core.stocks.reading.assessment import (
    BENCHMARK,
    LEAST_ANSWER,
    WORTH_A_NOTE,
    Estimates,
    Inputs,
    alpha_and_beta,
    calibrated_draft,
    note_other_curve,
    pooled,
    put,
    put_answers,
    put_curve,
    put_setting,
    put_ssb_sigma,
    put_typical_years,
    window_of,
)
from mse_core.stocks.reading.pooling import Groups, pool
from mse_core.stocks.reading.synthesis_model import SynthesisModel
from mse_core.stocks.reading.synthesis_report import PROFILE, WANTED, Report
from mse_core.stocks.stock import TONS

VERSION = re.compile(r"\s*(?:#?V|SS-V)(3\.[0-9]{2})")
EGGS = "units of egg output"
DERIVED = "DERIVED_QUANTITIES"
PARAMETERS = "PARAMETERS"
SAME_LIMIT = 0.06  # a forecast whose SPR is this near the limit's is taken to be at the limit


def is_synthesis(start: str) -> bool:
    return VERSION.match(start) is not None


def _checked_report(text: str, file: str) -> Report:
    version = found[1] if (found := VERSION.match(text)) else ""
    if version < "3.30":
        raise InputError(f"the version of Stock Synthesis in {file}", version, "3.30 or later")
    report = Report(text, file)
    if report.is_cut_short():
        raise InputError(file, None, "the whole file; copy it again", "is cut short")
    if "DEFINITIONS" not in report.spans:
        raise InputError("file", file, "Stock Synthesis's Report.sso, and none of its other files")
    if (seasons := report.defined("N_seasons")) != 1:
        allowed = "a model with one season a year, or else put yearly values in the template"
        raise InputError(f"the number of seasons in {file}", int(seasons), allowed)
    return report


def read_synthesis(text: str, file: str, biology_years: str | None = None) -> Draft:
    report = _checked_report(text, file)
    model = SynthesisModel(report)
    years, numbers, natural = model.years, model.numbers, model.history(model.mortality)
    weights = np.array(list(map(model.history, model.weights))) * model.dead_ratios()[1][:, :, None]
    every_fleet = (-1, *numbers.shape[1:])
    dead, kept = (_catch(report, years, column) for column in ("dead(B)", "retain(B)"))
    inputs = Inputs(
        first_year=years[0],
        natural_mortality=pooled(natural, numbers),
        maturity=pooled(model.history(model.spawn), numbers),
        is_fecundity=True,
        spawning_time=(report.defined("Spawn_month") - 1) / 12,
        catch_weight=pooled(weights.reshape(every_fleet), model.caught.reshape(every_fleet)),
        spawning_weight=np.ones(numbers.shape[1:]),
        catch=kept,
        discards=dead - kept,
        first_age=model.ages[0],
        ssb_unit=TONS if _spawn_is_weight(report) else EGGS,
    )
    biomass = np.array([report.number(DERIVED, f"SSB_{year}") for year in years], float)
    fishing = model.dead_f().sum(axis=0)
    estimates = Estimates(numbers.sum(axis=0), pooled(fishing, numbers), biomass)

    window, ratio = window_of(biology_years, years[0], len(years)), _spr_target(report)
    at = inputs.spawning_time, ratio or USUAL_SPR
    groups = None if biology_years else model.groups_at(None, *at)
    label = BENCHMARK if groups else window.label
    groups = groups or model.groups_at(window, *at)
    benchmark = groups and pool(groups, ratio or USUAL_SPR)
    draft = calibrated_draft(file, inputs, estimates, window._replace(label=label), benchmark)
    if groups:
        _put_last_numbers(draft, model, groups, (natural + fishing)[:, -1])
    if report.defined("N_sexes") > 1:
        draft.notes.append("The two sexes are pooled. Spawning biomass is that of the females.")
    if (areas := report.defined("N_areas")) > 1:
        draft.notes.append(
            f"The {areas:g} areas are pooled in the shares that long fishing at the limit leaves. "
            "If they are fished unevenly, the first OFL cannot match the file's."
        )
    _put_recruitment(draft, model)
    _put_reference_points(draft, report, ratio)
    _put_forecast(draft, model, ratio)
    return draft


def _put_last_numbers(
    draft: Draft, model: SynthesisModel, groups: Groups, mortality: Vector
) -> None:
    file, last, year = model.report.file, model.numbers[:, -1], model.years[-1] + 1
    put(draft, file, "last_numbers", groups.as_one(last))
    put(draft, file, "last_mortality", groups.pooled_mortality(last, mortality))
    if all(year in each for each in model.listed.values()):
        put_answers(draft, groups.as_one(np.array([each[year] for each in model.listed.values()])))
    if abs(groups.as_one(last) - last.sum(axis=0)).sum() > WORTH_A_NOTE * last.sum():
        draft.notes.append(
            "Its groups of fish are fished unevenly. Numbers at age are those that an unfished "
            "mix of them would need to give the file's spawning biomass."
        )


def _catch(report: Report, years: range, column: str) -> Vector:
    """Return tons by [fleet, year]. A file that does not give what is retained retains it all."""
    totals: dict[str, Vector] = {}
    for row in report.rows("TIME_SERIES"):
        if row.get("Era") == "TIME":
            start = column if any(each.startswith(column) for each in row) else "dead(B)"
            words = [word for heading, word in row.items() if heading.startswith(start)]
            totals[row["Yr"]] = totals.get(row["Yr"], 0) + report.numbers("TIME_SERIES", words)
    for year in years:
        if not np.size(totals.get(str(year), [])):
            raise InputError(f"the catch of {year} in {report.file}", None, WANTED)
    return np.array([totals[str(year)] for year in years]).T


def _spawn_is_weight(report: Report) -> bool:
    """Whether fecundity is body weight: eggs per kg of 1, or 1 times weight to the power of 1."""
    terms = re.findall(r"^ *[0-9]+ +Eggs\S* +(\S+)", report.section(PARAMETERS), re.MULTILINE)
    as_weight = {1: [1, 0], 3: [1, 1], 5: [0, 1]}.get(int(report.defined("Fecundity")))
    return report.numbers(PARAMETERS, terms[:2]).tolist() == as_weight


def _put_recruitment(draft: Draft, model: SynthesisModel) -> None:
    report, file = model.report, model.report.file
    h, spawners = report.number(PARAMETERS, "SR_BH_steep"), report.number(DERIVED, "SSB_Virgin")
    # The history's recruits are those on 1 January, which differ from the number that settle.
    virgin = [each.get(model.years[0] - 2) for each in model.listed.values()]
    recruits = sum(each[0] for each in virgin if each is not None) or report.number(
        DERIVED, "Recr_Virgin"
    )
    if h and recruits and spawners:
        put_curve(draft, file, *alpha_and_beta(h, recruits, spawners))  # it gives the mean
    else:
        note_other_curve(draft)
    put_setting(draft, file, "recruitment_sigma", report.number(PARAMETERS, "SR_sigmaR"))
    put_setting(draft, file, "recruitment_rho", report.number(PARAMETERS, "SR_autocorr") or None)
    # Outside these years, recruits come from the curve more than from the data.
    pattern = r"^([0-9]{1,4}) +([0-9]{1,4}) +main_recdev:start_end"
    if main := re.search(pattern, report.text, re.MULTILINE):
        put_typical_years(draft, *(int(year) + model.ages[0] for year in main.groups()))


def _spr_target(report: Report) -> float | None:
    """The file's own F is seldom apical, so the limit is worked out from its SPR target."""
    if stated := re.search(r"1-SPR_([0-9]{1,2})%", report.section(DERIVED)):
        return int(stated[1]) / 100
    target, unfished = (report.number(DERIVED, key) for key in ("SSB_SPR", "SSB_unfished"))
    h, virgin = report.number(PARAMETERS, "SR_BH_steep"), report.number(DERIVED, "SSB_Virgin")
    if target and unfished and h and (h == 1 or unfished == virgin):
        # At equilibrium, S / S0 = (4 h SPR - (1 - h)) / (5 h - 1).
        return round((target / unfished * (5 * h - 1) + 1 - h) / (4 * h), 3)
    for row in report.rows(PROFILE, "SPRloop") if PROFILE in report.spans else ():
        if row["SPRloop"] == "4" and "SPR" in row:  # the row at the SPR target
            return round(float(report.numbers(PROFILE, [row["SPR"]])[0]), 3)
    return None


def _put_reference_points(draft: Draft, report: Report, ratio: float | None) -> None:
    file, target = report.file, report.number(DERIVED, "SSB_SPR")
    if ratio is None:
        draft.notes.append("The file does not give its SPR target, so set spr_limit.")
    put_setting(draft, file, "spr_limit", ratio)
    catch = report.number(DERIVED, "Dead_Catch_SPR") or report.number(DERIVED, "TotYield_SPRtgt")
    unfished = report.number(DERIVED, "SSB_unfished")
    put_answers(draft, spr=ratio, catch=catch, biomass=target, unfished_biomass=unfished)
    others = {
        key: value for key in ("SSB_Btgt", "SSB_MSY") if (value := report.number(DERIVED, key))
    }
    if target is not None and target < LEAST_ANSWER and others:
        key = next(iter(others))
        target = others.pop(key)
        draft.doubts.append(
            "In the file, fishing at its SPR target would empty the sea, which recruits from past "
            f"years do not show. Its {key} is taken as the target. Set the limit that was adopted."
        )
    elif target:
        named = " and ".join(f"{key} {value:,.6g}" for key, value in others.items())
        draft.notes.append(
            "The limit and target are those of the file's SPR target."
            + f" If another was adopted, set target_biomass: it also has {named}." * bool(others)
        )
    put_setting(draft, file, "target_biomass", target or None)


def _put_forecast(draft: Draft, model: SynthesisModel, ratio: float | None) -> None:
    """Take the error of next year's biomass, and its OFL if that is at the limit."""
    report, year = model.report, model.years[-1] + 1
    for each in (year - 1, year):
        pattern = rf"^ *SSB_{each} +(\S+) +(\S+)"
        if found := re.search(pattern, report.section(DERIVED), re.MULTILINE):
            with suppress(InputError):
                put_ssb_sigma(draft, report.file, *report.numbers(DERIVED, list(found.groups())))

    ofl, catch = (report.number(DERIVED, f"{key}Catch_{year}") for key in ("OFL", "Fore"))
    left = model.forecast_spr().get(year)
    held = {report.number(DERIVED, f"Recr_{year + later}") for later in range(3)}
    if len(held) == 1 and (recruits := held.pop()) and draft.values.get("steepness", 1) < 1:
        draft.notes.append(
            f"The file's forecast holds recruits at {recruits:,.0f} thousand, where ours follow "
            "its curve. To do as it does, set recruits to that."
        )
    if not (ofl and ratio):
        return
    if left and catch:
        # The forecast's own catch may be cut by a rule, and 1 / SPR - 1 is nearly in proportion.
        at_ofl = 1 / (1 + (1 / left - 1) * ofl / catch)
        if abs(at_ofl - ratio) > SAME_LIMIT:
            draft.notes.append("The file's forecast is at another F, so its OFL is not compared.")
            return
    put_answers(draft, ofl=ofl)
