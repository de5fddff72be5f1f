"""The assumptions beside a memo: each one's control, and what changing it does to the settings."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from mse_core import InputError, checks
from mse_core.stocks.fields import ALLOCATION, SETTABLE
from mse_core.stocks.opening import NONE, checked_settings, setting_of
from mse_core.stocks.stock import RULE_IDS, TONS, Stock
from mse_core.stocks.written import catches_text, recruits_text
from mse_core.studies.control_rules.options import BUILT_IN
from mse_ui.limits.memo import Memo
from mse_ui.limits.memo_blocks import UNITS
from mse_ui.limits.settings import PLAN, TYPED, MemoSettings
from mse_ui.limits.what_ifs import SKIPPING, WhatIf
from mse_ui.text.numbers import scale_of

CURVE = "curve"
ARGUED = {
    "assessment_interval": "Years to set",
    "constant_abc": "The ABC is",
    "ofl_cv": "OFL CV",
    "recruits": "Recruits as in",
    "scale_newest": "Newest year class, times",
}
MORE = {
    "rule": "Rule in force",
    "target_biomass": "Target biomass",
    "spr_limit": "Limit F, as the spawners left",
    "f_limit": "Or a fixed limit F",
    "rho": "Retrospective rho",
    "start_sigma": "Error of the assessment",
    "rebuild_by": "Rebuilt by",
    "deduction": "Off the ABC first",
    "commercial_share": "Commercial share",
}
OF_A_SECTOR = {
    "buffer": "buffer",
    "discard_share": "discards, share",
    "discards": "discards, weight",
}
CHOICES = {
    "constant_abc": {"yes": "constant", "no": "yearly"},
    "rule": {key: BUILT_IN[key].name for key in RULE_IDS},
}
PERCENTS = ("ofl_cv", "spr_limit", *(each.key for each in ALLOCATION if each.high == 1))


class Control(NamedTuple):
    name: str
    label: str
    text: str
    choices: Mapping[str, str] = {}
    own: str | None = None  # the stock's own value, if this is another


def _weight(tons: float, units: str) -> str:
    amount = scale_of("weight", units).factor * tons
    return f"{amount:,.{0 if units == 't' else 2}f} {UNITS[units]}"


def _tons(name: str, text: str, units: str) -> float:
    """A number with no unit is in the page's."""
    has_unit = text.strip()[-1:].isalpha()
    return checks.number(name, text if has_unit or units == "t" else f"{text} mlb", 0, 1e13, "tons")


def _is_weight(key: str, stock: Stock) -> bool:
    return SETTABLE[key].for_ssb_unit(stock.biology.ssb_unit).unit == TONS


def _shown(key: str, stock: Stock, units: str) -> str:
    value = setting_of(stock, key)
    if key == "recruits" and value == NONE:
        is_curve = stock.assumptions.recruitment == CURVE
        return CURVE if is_curve else recruits_text(stock.history.typical_years)
    if isinstance(value, str):
        return "" if value == NONE else value
    if _is_weight(key, stock):
        return _weight(value, units)
    return f"{100 * value:.4g}%" if key in PERCENTS else f"{value:.6g}"


def _control(settings: MemoSettings, key: str, label: str) -> Control:
    now, own = (_shown(key, each, settings.units) for each in (settings.stock, settings.stored))
    choices = CHOICES.get(key, {})
    return Control(key, label, now, choices, None if now == own else choices.get(own, own or NONE))


def _catches(settings: MemoSettings) -> list[Control]:
    stock, units = settings.stock, settings.units
    own = [_weight(each, units) for each in settings.stored.bridging_catches]
    return [
        Control(
            f"catch {place}",
            f"Catch in {stock.history.last_year + 1 + place}",
            text,
            own=None if [text] == own[place:][:1] else [*own[place:], NONE][0],
        )
        for place, tons in enumerate(stock.bridging_catches)
        for text in [_weight(tons, units)]
    ]


def argued(settings: MemoSettings) -> list[Control]:
    return [*_catches(settings), *(_control(settings, *each) for each in ARGUED.items())]


def more(settings: MemoSettings) -> list[Control]:
    share, labels = settings.stock.allocation.commercial_share, dict(MORE)
    sectors = {"": share is None, "commercial_": bool(share), "recreational_": (share or 0) < 1}
    if share is None:
        del sectors["recreational_"]
    for prefix in filter(sectors.get, sectors):
        for key, label in OF_A_SECTOR.items():
            labels[prefix + key] = f"{prefix.replace('_', ' ')}{label}".capitalize()
    labels["price"] = "Price, dollars a pound"
    if settings.proposal == PLAN:
        del labels["rebuild_by"]
    shown = {*labels, *ARGUED, "catches_set", "recruitment", "rebuild_by"}
    labels |= {key: SETTABLE[key].label for key in settings.base.assume if key not in shown}
    return [_control(settings, *each) for each in labels.items()]


def of_proposal(memo: Memo) -> list[Control]:
    settings = memo.settings
    if settings.proposal == TYPED:
        return [
            Control(f"abc {place}", f"ABC in {year}", _weight(tons, settings.units))
            for place, (year, tons) in enumerate(zip(memo.years, memo.typed_abcs, strict=True))
        ]
    if settings.proposal == PLAN and (plan := memo.projections[0].rebuilding):
        by = _control(settings, "rebuild_by", "Rebuilt by")._replace(text=str(plan.by))
        return [by, Control("chance", "With a chance of", f"{100 * settings.chance:g}%")]
    return []


def _assuming(settings: MemoSettings, given: dict[str, Any]) -> MemoSettings:
    """A value of None, or the stock's own, takes the change away."""
    assume = {key: value for key, value in settings.base.assume.items() if key not in given}
    typed = checked_settings({key: value for key, value in given.items() if value is not None})
    assume |= {k: v for k, v in typed.items() if v != setting_of(settings.stored, k)}
    values, interval = settings.values(), assume.get("assessment_interval")
    # With another interval, a row of missed assessments goes back to its usual size.
    if interval != settings.base.assume.get("assessment_interval"):
        values["what_if"] = [[n, None if n == SKIPPING else size] for n, size in settings.what_ifs]
    return settings.changed(**values | {"assume": assume})


def _with_catch(settings: MemoSettings, place: str, text: str | None) -> MemoSettings:
    catches, own = list(settings.stock.bridging_catches), settings.stored.bridging_catches
    index = checks.whole_number("catch", place, 0, 0, len(catches))
    if text is None or not text.strip():  # back to its own or, if it has none, no longer set
        catches[index:] = [own[index], *catches[index + 1 :]] if index < len(own) else []
    else:
        catches[index : index + 1] = [_tons("The catch", text, settings.units)]
    by_year = enumerate(catches, settings.stock.history.last_year + 1)
    return _assuming(
        settings, {"catches_set": None if tuple(catches) == own else catches_text(by_year)}
    )


def _with_assumption(settings: MemoSettings, key: str, text: str | None) -> MemoSettings:
    stored = settings.stored
    if text is not None and text.strip() == _shown(key, stored, settings.units):
        text = None
    given: dict[str, Any] = {key: text}
    if key == "recruits":
        is_curve = (text or "").strip().lower() == CURVE
        given = {key: None if is_curve else text, "recruitment": CURVE if is_curve else None}
    elif key in ("f_limit", "spr_limit"):
        given = {"f_limit": None, "spr_limit": None, key: text or None}
    elif text and _is_weight(key, stored):
        given[key] = _tons("The weight", text, settings.units)
    return _assuming(settings, given)


def _with_what_if(settings: MemoSettings, step: str, detail: str, text: str) -> MemoSettings:
    rows, breaks = list(settings.what_ifs), list(settings.breaks)
    if step == "add":
        rows.append(WhatIf.read(detail, None, settings.interval))
    else:
        index = checks.whole_number("the row", detail, 0, 0, len(rows) - 1)
        name = rows[index].stress
        if step == "size":
            size = text if name == SKIPPING or "%" in text else f"{text}%"
            rows[index] = WhatIf.read(name, size, settings.interval)
        elif step == "break":
            breaks.append(name)
        else:
            del rows[index]
    breaks = [name for name in breaks if any(each.stress == name for each in rows)]
    return settings.changed(what_if=list(map(list, rows)), breaks=breaks)


def edited(memo: Memo, control: str, text: str | None) -> MemoSettings:
    """Return the settings once this control holds this text. None undoes its change."""
    settings, (name, _, detail) = memo.settings, control.partition(" ")
    if name == "catch":
        return _with_catch(settings, detail, text)
    if name == "year":  # one more whose catch is already set
        return _with_catch(
            settings,
            str(len(settings.stock.bridging_catches)),
            f"{memo.projections[0].abc[memo.projections[0].set_years]:.0f} t",
        )
    if name == "abc":
        abcs = list(memo.typed_abcs)
        index = checks.whole_number("abc", detail, 0, 0, len(abcs) - 1)
        abcs[index] = _tons("The ABC", text or "", settings.units)
        return settings.changed(abcs=abcs)
    if name in ("add", "size", "break", "remove"):
        return _with_what_if(settings, name, detail, text or "")
    if name in ("proposal", "chance", "units", "to", "from", "recommendation"):
        return settings.changed(**{name: text})
    if name not in SETTABLE:
        raise InputError("the control", control, "one of the page's")
    return _with_assumption(settings, name, text)
