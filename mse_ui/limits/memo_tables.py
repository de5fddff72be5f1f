"""A memo's tables. Each cell has its text and its number, so that every format shows the same."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from mse_core.analysis.groups import Group
from mse_core.projections.projection import Projection
from mse_core.stocks.quotas import VALUE, quota_rows
from mse_core.studies.control_rules.adopted_limits import adopted_for
from mse_core.studies.control_rules.metrics import LONG_TERM_YEARS, YEARS, real_ofl_cv
from mse_core.studies.control_rules.stresses import NOISIER
from mse_core.studies.declarations import Option
from mse_core.studies.rules import PStarRule
from mse_ui.limits.memo import Memo
from mse_ui.limits.what_ifs import WhatIf
from mse_ui.text.numbers import PERCENT, scale_of, span_text
from mse_ui.views.changes import HIGH_RISK

ROLES = {"in-force": "Rule in force", "proposal": "Proposal"}
LANDINGS = {
    "commercial_quota": "Commercial quota",
    "recreational_limit": "Recreational harvest limit",
}


class MemoCell(NamedTuple):
    text: str = ""
    value: float | None = None  # as it is shown; a chance is a fraction
    form: str = "General"  # Excel's
    is_high: bool = False  # of a risk


PENDING = MemoCell("…")


class MemoRow(NamedTuple):
    name: str
    cells: list[MemoCell]
    kind: str = ""  # "main" stands out, and "step" follows from the row above
    remark: str = ""
    what_if: WhatIf | None = None


class Columns(NamedTuple):
    role: str  # one of `ROLES`, or "adopted"
    title: str
    headings: list[tuple[str, str]]  # each with the years that it is of, if it is not one


class MemoTable(NamedTuple):
    corner: str
    groups: list[Columns]
    rows: list[MemoRow]


def number(value: float | None, decimals: int = 0) -> MemoCell:
    if value is None or not math.isfinite(value):
        return MemoCell()
    shown, places = round(value, decimals), max(decimals, 0)
    return MemoCell(f"{shown:,.{places}f}", shown, "#,##0" + ("." + "0" * places) * (places > 0))


def weight(tons: float | None, units: str) -> MemoCell:
    """A limit is given to the ton, or to a hundredth of a million pounds."""
    return number(tons and tons * scale_of("weight", units).factor, 0 if units == "t" else 2)


def chance(share: float, is_high: bool = False) -> MemoCell:
    return MemoCell(PERCENT.text(share, 0), round(100 * share) / 100, "0%", is_high)


def risk(share: float) -> MemoCell:
    return chance(share, round(100 * share) > 100 * HIGH_RISK)


def _groups(memo: Memo, headings: Sequence[tuple[str, str]]) -> list[Columns]:
    return [Columns(*role, list(headings)) for role in list(ROLES.items())[: len(memo.options)]]


def _years(years: Sequence[int]) -> list[tuple[str, str]]:
    return [(str(year), "") for year in years]


def _adopted(memo: Memo) -> tuple[str, dict[int, dict[str, float]]]:
    """Return the limits really set for these years or, failing that, the last that were."""
    limits = adopted_for(memo.settings.stored).limits
    if not limits:
        catches = (memo.settings.stock.management.catches_set or ())[-1:]
        return "Catch set", {year: {"abc": tons} for year, tons in catches}
    years = [year for year in memo.years if year in limits] or [max(limits)]
    return "Published", {year: limits[year] for year in years}


def _has_p_star(option: Option, projection: Projection) -> bool:
    rule = option.definition
    is_planned = (
        projection.start.is_below_target and getattr(rule, "rebuilding_f", None) is not None
    )
    return isinstance(rule, PStarRule) and not is_planned


def limits_table(memo: Memo) -> MemoTable:
    units, (title, adopted) = memo.settings.units, _adopted(memo)
    first = memo.projections[0].set_years
    years = [row for each in memo.projections for row in each.rows()[first:]]
    quotas = [quota for each in memo.projections for quota in each.quotas[first:]]
    blanks = [MemoCell()] * len(adopted)

    def weights(name: str, key: str, kind: str = "") -> MemoRow:
        cells = [weight(each.get(key), units) for each in (*adopted.values(), *years)]
        if key == "ofl":
            cells[len(adopted) :] = [
                c if c.text else MemoCell("none") for c in cells[len(adopted) :]
            ]
        return MemoRow(name, cells, kind)

    landings = [weight(each.whole and each.whole.landings, units) for each in quotas]
    p_stars = [
        number(value, 2) if _has_p_star(option, each) else MemoCell()
        for option, each in zip(memo.options, memo.projections, strict=True)
        for value in each.p_star[first:].tolist()
    ]
    chances = [
        risk(value) for each in memo.projections for value in each.p_overfishing[first:].tolist()
    ]
    values = [number(each.value and each.value / 1e6, 1) for each in quotas]
    rows = [
        weights("Overfishing limit (OFL)", "ofl"),
        weights("Acceptable catch (ABC)", "abc", "main"),
        *(weights(name, key, "step") for key, name in LANDINGS.items()),
        MemoRow("Landings", blanks + landings, "step"),
        weights("Dead discards", "discards", "step"),
        MemoRow("Value of the quota, million dollars", blanks + values, "step"),
        MemoRow("P*", blanks + p_stars),
        MemoRow("Chance of overfishing in that year", blanks + chances),
    ]
    groups = [Columns("adopted", title, _years(list(adopted)))] * bool(adopted)
    corner = scale_of("weight", units).label.capitalize()
    filled = [row for row in rows if any(cell.text for cell in row.cells)]
    return MemoTable(corner, groups + _groups(memo, _years(memo.years)), filled)


def steps_table(memo: Memo) -> MemoTable:
    """Every step from the ABC, with the states' quotas."""
    first, units = memo.projections[0].set_years, memo.settings.units
    found = quota_rows([quota for each in memo.projections for quota in each.quotas[first:]])
    found.pop(VALUE, None)
    rows = [MemoRow(name, [weight(each, units) for each in row]) for name, row in found.items()]
    corner = scale_of("weight", units).label.capitalize()
    return MemoTable(corner, _groups(memo, _years(memo.years)), rows)


def _rebuilt_chance(share: float) -> MemoCell:
    """One that is just short of an even chance must not be shown as 50%."""
    return chance(share) if share >= HIGH_RISK else chance(min(share, 0.49), True)


def _rebuilt(group: Group | None, option: Option) -> MemoCell:
    if group is None:
        return PENDING
    share = group.estimates(group.results.comparison.study.metric("p_rebuilt"))[option.id].value
    return _rebuilt_chance(share)


def rebuilding_table(memo: Memo) -> MemoTable | None:
    plans = [each.rebuilding for each in memo.projections if each.rebuilding]
    if not plans:
        return None
    years = [MemoCell(str(p.year), p.year, "0") if p.year else MemoCell("never") for p in plans]
    exact = [_rebuilt_chance(p.chance) for p in plans]
    erring = [_rebuilt(memo.base_case, option) for option in memo.options]
    name = f"Chance of being rebuilt in {plans[0].by}"
    rows = [
        MemoRow("Year rebuilt, if fished exactly as intended", years, "main"),
        MemoRow(f"{name}, if fished exactly as intended", exact),
        MemoRow(f"{name}, with assessments that err", erring),
    ]
    return MemoTable("", _groups(memo, [("", "")]), rows)


def what_if_table(memo: Memo) -> MemoTable:
    settings, study = memo.settings, memo.comparison.study
    first, scale = memo.projections[0].years[0], scale_of("weight", settings.units)
    last, plan = first + YEARS - 1, memo.projections[0].rebuilding
    groups = [memo.base_case, *(memo.group(memo.stressed(each)) for each in settings.what_ifs)]
    catches = [group.estimates(study.metric(study.reward)) for group in groups if group]
    decimals = scale.decimals(catches[0].values()) if catches else 0

    def cells(group: Group | None, option: Option) -> list[MemoCell]:
        if group is None:
            return [PENDING] * len(headings)
        catch, *risks = (
            group.estimates(study.metric(name))[option.id].value
            for name in (study.reward, *study.risks)
        )
        rebuilt = [_rebuilt(group, option)] * bool(plan)
        return [number(scale.factor * catch, decimals), *map(risk, risks), *rebuilt]

    def remark(group: Group | None, what_if: WhatIf | None) -> str:
        if not (group and what_if and what_if.stress == NOISIER):
            return ""
        cv = real_ofl_cv(group.results.records(group.scenarios[0], memo.options[0]))
        return f"The OFL then errs with a CV of {cv:.0%}." if math.isfinite(cv) else ""

    headings = [
        ("Catch a year", span_text(last - LONG_TERM_YEARS + 1, last)),
        *((study.metric(name).name, span_text(first, last)) for name in study.risks),
        *([("Rebuilt", f"in {plan.by}")] if plan else []),
    ]
    rows = [
        MemoRow(
            what_if.name if what_if else "As assumed",
            [cell for option in memo.options for cell in cells(group, option)],
            remark=remark(group, what_if),
            what_if=what_if,
        )
        for group, what_if in zip(groups, (None, *settings.what_ifs), strict=True)
    ]
    return MemoTable(f"Catch in {scale.label}", _groups(memo, headings), rows)
