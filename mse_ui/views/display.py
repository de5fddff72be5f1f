"""How results are shown. None of these settings changes the comparison."""

import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from mse_core import checks
from mse_core.errors import InputError, one_of
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Option, Study
from mse_core.units import PER_METRIC_TON
from mse_ui.text.numbers import WEIGHTS

MODES = {"absolute": "Values", "difference": "Differences", "percent": "Percent differences"}


@dataclass(frozen=True)
class Setting:
    """A key of the address, and its control. A `form` holds JSON that a view's own form writes."""

    key: str
    label: str
    default: Callable[[Study], str] = lambda study: ""
    choices: Callable[[Study], Mapping[str, str]] | None = None  # id to label
    check: Callable[[Study, str], object] = lambda study, text: None
    look: Literal["menu", "tick", "text", "form", "hidden"] = "menu"

    def read(self, study: Study, text: str) -> str:
        if text != self.default(study):
            if self.choices:
                checks.choice(self.key, text, self.choices(study))
            self.check(study, text)
        return text


def _metric_menu(key: str, label: str, default: Callable[[Study], str]) -> Setting:
    return Setting(key, label, default, lambda study: {m.id: m.name for m in study.plotted_metrics})


def _sorts(study: Study) -> dict[str, str]:
    return {
        sign + m.id: m.name
        for sign in ("", "-")
        for m in study.metrics
        if not (m.difference_of or m.counts)
    }


SHARED_SETTINGS = (
    _metric_menu("metric", "Show", lambda study: study.reward),
    _metric_menu("y", "Show", lambda study: study.reward),
    _metric_menu("x", "against", lambda study: study.risks[-1]),
    Setting("focus", "Proposal"),
    Setting("mode", "Show scores as", lambda _: "absolute", lambda _: MODES),
    Setting("measures", "All measures", choices=lambda _: {"all": "All measures"}, look="tick"),
    Setting(
        "errors", "Show errors", choices=lambda _: {"show": "Show Monte Carlo errors"}, look="tick"
    ),
    Setting("sort", "Sort", choices=_sorts, look="hidden"),
    Setting(
        "statistics", "Statistics", choices=lambda _: {"report": "The report's"}, look="hidden"
    ),
    Setting("title", "Title", check=lambda _, text: checks.line("title", text, 120), look="hidden"),
    Setting(
        "units",
        "Weights",
        lambda _: "t",
        lambda _: {key: WEIGHTS[key].label.capitalize() for key in PER_METRIC_TON},
    ),
)


@dataclass(frozen=True)
class Display:
    view: str
    units: str
    mode: str  # values as they are, or against the baseline
    errors: str  # "show" to print standard errors in the table
    measures: str  # "all" for the table to give more than the study's key metrics
    sort: str  # a metric, best first; with a minus in front, worst first
    metric: str  # of the Spread view
    x: str  # the axes of the Trade-offs view
    y: str
    statistics: str  # "report" for the table to give the report's own in place of the usual
    title: str  # of the briefing, if the user has given one
    focus: str  # the option that is set against the baseline; see `focused`
    own: Mapping[str, str]  # the settings that views declare for themselves

    def focused(self, comparison: Comparison) -> Option:
        """Return the option chosen or, failing that, the user's latest, or the study's usual."""
        by_id = {option.id: option for option in comparison.options}
        if self.focus in by_id:
            return by_id[self.focus]
        own = (option.id for option in reversed(comparison.custom))
        rest = sorted(by_id, key=lambda option_id: not by_id[option_id].yardstick)[::-1]
        candidates = (*own, comparison.study.featured_option, *rest)
        others = (by_id[each] for each in candidates if each in by_id)
        return next((each for each in others if each != comparison.baseline), comparison.baseline)

    @property
    def shows_all_measures(self) -> bool:
        return bool(self.measures or self.statistics or self.sort)

    def values(self) -> dict[str, str]:
        shared = {each.key: getattr(self, each.key) for each in SHARED_SETTINGS}
        return {"view": self.view, **shared, **self.own}


def read_display(study: Study, given: Mapping[str, str], own: Sequence[Setting] = ()) -> Display:
    """The caller checks `view`, and `focus`, which depends on the comparison."""
    known = {each.key: each for each in (*SHARED_SETTINGS, *own)}
    for key in given.keys() - {"view", *known}:
        raise InputError("a setting", key, one_of(["view", *known]))
    values = {
        key: each.read(study, given[key]) if key in given else each.default(study)
        for key, each in known.items()
    }
    shared = {each.key: values.pop(each.key) for each in SHARED_SETTINGS}
    return Display(view=given.get("view", "table"), own=values, **shared)


def from_json(key: str, text: str) -> Any:
    try:
        return json.loads(text) if text else None
    except (ValueError, RecursionError):
        raise InputError(key, text, "the whole of the link as it was copied") from None


def to_json(value: object) -> str:
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False, default=str)
