"""All that a memo is made from. Its address, its settings file and `mse memo` each give this."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from mse_core import Comparison, InputError, checks, comparison_toml
from mse_core.stocks import library
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_core.stocks.opening import setting_of
from mse_core.stocks.stock import RULE_IDS, Stock
from mse_core.studies.comparison_file import comparison_of
from mse_core.studies.control_rules.options import MACKEREL_PLAN
from mse_core.studies.control_rules.stock_of import OVERRULES, stock_in, stored_stock
from mse_core.studies.control_rules.stresses import STRESSES
from mse_core.studies.declarations import Option
from mse_core.studies.rules.control_rule import MOST_FIRST_ABCS
from mse_core.units import PER_METRIC_TON
from mse_ui.limits.what_ifs import WhatIf

STUDY = "control-rules"
FORMAT = 1
# Proposals that are made here. No user's rule can have these ids.
PLAN = "_plan"
TYPED = "_abcs"
MOST_WHAT_IFS = 10
LONGEST_ADDRESSEE = 120
LONGEST_RECOMMENDATION = 3000
# A file has these under [memo]; the rest are those of a comparison.
MEMO_KEYS = (
    *("proposal", "chance", "abcs", "what_if", "breaks"),
    *("units", "to", "from", "recommendation"),
)


@dataclass(frozen=True)
class MemoSettings:
    base: Comparison  # of one stock under the assumptions, with any rules of the user's own
    proposal: str = ""  # a rule's id, `PLAN`, `TYPED`, or empty for none
    chance: float = 0.5  # with which a plan rebuilds the stock
    abcs: tuple[float, ...] = ()  # typed, in metric tons
    what_ifs: tuple[WhatIf, ...] = ()
    breaks: tuple[str, ...] = ()  # the stresses whose breaking point is wanted
    units: str = "t"
    texts: Mapping[str, str] = field(default_factory=dict)  # to, from and recommendation

    @property
    def stock_id(self) -> str:
        return str(self.base.factors["stock"][0])

    @cached_property
    def stock(self) -> Stock:
        return stock_in(self.base.scenarios[0])

    @cached_property
    def stored(self) -> Stock:
        """Without the changed assumptions."""
        return stored_stock(self.base.factors["stock"][0])

    @property
    def interval(self) -> int:
        return self.stock.management.assessment_interval

    @property
    def proposals(self) -> list[Option]:
        """The rules that suit the stock. A plan's F is of one stock only."""
        planned = [MACKEREL_PLAN.id] * (self.stored.provenance.futures != "atlantic_mackerel")
        unsuited = {self.base.baseline.id, *planned} - {self.proposal}
        return [each for each in self.base.known_options if each.id not in unsuited]

    def values(self) -> dict[str, Any]:
        """Return plain data that `read_settings` takes, without whatever is as usual."""
        found = {
            "stock": self.stock_id,
            "assume": self.base.assume,
            "custom": self.base.settings()["custom"],
            "proposal": self.proposal,
            "chance": self.chance if self.chance != MemoSettings.chance else None,
            "abcs": list(self.abcs),
            "what_if": list(map(list, self.what_ifs)),
            "breaks": list(self.breaks),
            "units": self.units if self.units != MemoSettings.units else None,
            **self.texts,
        }
        return {key: value for key, value in found.items() if value}

    def changed(self, **values: Any) -> "MemoSettings":
        return read_settings(self.values() | values, dict(self.base.stocks))


def _paragraphs(name: str, given: object) -> str:
    if not isinstance(given, str) or len(given) > LONGEST_RECOMMENDATION:
        raise InputError(name, given, f"text of at most {LONGEST_RECOMMENDATION:,} characters")
    lines = (checks.line(name, line, LONGEST_RECOMMENDATION, 0) for line in given.splitlines())
    return "\n".join(lines).strip()


def read_settings(values: Mapping[str, Any], stocks: Mapping[str, Any] = {}) -> MemoSettings:
    """`stocks` are those that travel with it, and need not have been added here."""
    checks.table("the memo's settings", values, ("stock", "assume", "custom", *MEMO_KEYS))
    stock_id = checks.line("stock", values.get("stock", RECENT_STOCKS[0]))
    if stock_id not in stocks:
        library.entry(stock_id)  # a memo is of one stock, and never of all
    given: dict[str, Any] = {key: values.get(key) for key in ("assume", "custom")}
    factors = {"stock": stock_id, "practice": "ssc"}
    found = MemoSettings(Comparison(STUDY, factors=factors, stocks=stocks, **given))
    known = ["", PLAN, TYPED, *(each.id for each in found.base.known_options)]
    proposal = checks.choice("proposal", values.get("proposal", ""), known)
    abcs = checks.items("abcs", values.get("abcs", []), 0, MOST_FIRST_ABCS, "ABCs")
    what_ifs = [
        WhatIf.read(name, size, found.interval)
        for each in checks.items("what_if", values.get("what_if", []), 0, MOST_WHAT_IFS, "rows")
        for name, size in [checks.items("what_if", each, 2, 2, "values")]
    ]
    breaks = checks.items("breaks", values.get("breaks", []), 0, len(STRESSES), "stresses")
    names = {
        key: checks.line(key, values.get(key, ""), LONGEST_ADDRESSEE, 0) for key in ("to", "from")
    }
    recommendation = _paragraphs("recommendation", values.get("recommendation", ""))
    for each in what_ifs:
        each.severity(found.interval)
    return replace(
        found,
        proposal="" if proposal == found.base.baseline.id else proposal,
        chance=checks.number("chance", values.get("chance", found.chance), 0.01, 0.99),
        abcs=tuple(checks.number("An ABC", each, 0, 1e13, "tons") for each in abcs),
        what_ifs=tuple(what_ifs),
        breaks=tuple(dict.fromkeys(checks.choice("breaks", each, STRESSES) for each in breaks)),
        units=checks.choice("units", values.get("units", found.units), PER_METRIC_TON),
        texts={**names, "recommendation": recommendation},
    )


def of_comparison(comparison: Comparison, focus: Option, **values: Any) -> MemoSettings:
    """Return the memo of a comparison's first stock, with its two rules and its assumptions."""
    if comparison.study.id != STUDY:
        raise InputError("study", comparison.study.id, f"{STUDY}, which has catch limits")
    scenario, assume = comparison.scenarios[0], comparison.assume
    stock, stored = stock_in(scenario), stored_stock(scenario["stock"])
    for factor, key in OVERRULES.items():
        if factor != "practice" and setting_of(stock, key) != setting_of(stored, key):
            assume[key] = setting_of(stock, key)
    others = [each.id for each in (focus, comparison.baseline) if each.id != stock.assumptions.rule]
    if len(set(others)) > 1 and others[1] in RULE_IDS:
        assume["rule"] = others[1]
    own = {"stock": str(scenario["stock"]), "assume": assume, "proposal": next(iter(others), "")}
    custom = comparison.settings()["custom"]
    return read_settings({**own, "custom": custom, **values}, dict(comparison.stocks))


def settings_toml(settings: MemoSettings, compared: Comparison) -> str:
    """It is a comparison file too, of the two rules."""
    values = settings.values()
    own = {key: values[key] for key in MEMO_KEYS if key in values}
    rules = list(values.get("custom", ()))
    return comparison_toml(compared, memo={"format": FORMAT, "rules": rules, **own})


def saved_settings(saved: Mapping[str, Any], assume: Mapping[str, Any] = {}) -> MemoSettings:
    """From a memo's settings file, or any comparison file of control rules."""
    comparison, own = comparison_of(saved), dict(checks.table("memo", saved.get("memo")))
    if assume:
        comparison = comparison.changed(assume=comparison.assume | dict(assume))
    if (found := own.pop("format", FORMAT)) != FORMAT:
        raise InputError(
            "the memo's format", found, f"{FORMAT}, or a later release of MSE Explorer"
        )
    focus = checks.table("display", saved.get("display")).get("focus")
    options = sorted(comparison.options, key=lambda o: (o.id == focus, o != comparison.baseline))
    if "rules" in own:  # the others were made from its plan or its typed ABCs
        kept = checks.items("rules", own.pop("rules"), 0, len(comparison.custom), "ids")
        own["custom"] = {k: v for k, v in comparison.settings()["custom"].items() if k in kept}
        own.setdefault("proposal", "")
    return of_comparison(comparison, options[-1], **own)
