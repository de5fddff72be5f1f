"""The ABC rule as a factor. A level is a built-in rule's id, or a user's rule spelt out in full."""

import json
from collections.abc import Mapping
from typing import Any
from urllib.parse import parse_qsl, quote, urlencode

from mse_core import checks
from mse_core.errors import InputError
from mse_core.studies.control_rules.options import BUILT_IN, ISMOOTH
from mse_core.studies.declarations import USUAL, Factor, Option
from mse_core.studies.rules import ControlRule, PStarRule

STUDY_RULE = Option("study", "The study's", PStarRule("step", ((0.0, 0.4),)))
KNOWN = {STUDY_RULE.id: STUDY_RULE, **{k: o for k, o in BUILT_IN.items() if o is not ISMOOTH}}


def level_of(option: Option) -> str:
    """Return, say, "name=Mine&shape=linear&points=0.1:0;1:0.45". A comma would make a list."""
    if KNOWN.get(option.id) == option:
        return option.id
    settings = {"name": option.name, **option.definition.settings()}
    settings["points"] = ";".join(f"{x:.12g}:{y:.12g}" for x, y in settings["points"])
    texts = {key: v if isinstance(v, str) else json.dumps(v) for key, v in settings.items()}
    return urlencode(texts, safe=":; ", quote_via=quote)


def option_of(level: object) -> Option:
    """From a level, or from a table like that of a custom rule."""
    if isinstance(level, str) and level in KNOWN:
        return KNOWN[level]
    settings: dict[str, Any] = dict(level) if isinstance(level, Mapping) else {}
    if isinstance(level, str) and "points=" in level:
        settings = {k: v == "true" or v for k, v in parse_qsl(level)}
        settings["points"] = [each.split(":") for each in str(settings.get("points")).split(";")]
    if not settings:
        raise InputError(
            "abc_rule", level, f"one of {', '.join(KNOWN)}, or a table that defines a rule"
        )
    name = checks.line("abc_rule.name", settings.pop("name", "Your own"))
    return Option("", name, ControlRule.parse(settings, "abc_rule").with_curve("in this study"))


def rule_of(level: str) -> ControlRule:
    definition = option_of(level).definition
    assert isinstance(definition, ControlRule)
    return definition


class AbcRuleFactor(Factor):
    def level(self, given: object) -> str:
        return USUAL if given == USUAL else level_of(option_of(given))

    def label(self, level: str) -> str:
        if level == USUAL:
            return "The usual ABC rule"
        return self.levels.get(level) or f"ABC rule: {option_of(level).name}"


ABC_RULE = AbcRuleFactor(
    "abc_rule",
    "ABC rule",
    "How the catch limit is set. The usual rule is the one in force or, from 2019, the study's: a "
    "P* of 0.4 at any biomass.",
    {key: f"ABC rule: {option.name}" for key, option in KNOWN.items()},
    default=(STUDY_RULE.id,),
    describes_world=False,
    advanced=True,
    follows_stock=True,
    neutral=STUDY_RULE.id,
)
