"""How results are shown. None of these settings changes what is simulated."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, fields

from mse_core.errors import InputError, one_of
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric, Option, Study
from mse_ui.numbers import WEIGHTS

MODES = {"absolute": "Values", "difference": "Difference", "percent": "Percent"}
WHOLE = "coast"
PERCENTS = {"pse": ("50", 1, 500), "share": ("60", 1, 100)}  # the default, lowest and highest
SHARED_VIEWS = ("table", "spread", "trade-offs", "over-time", "status")


@dataclass(frozen=True)
class Display:
    view: str
    units: str
    mode: str  # values as they are, or against the baseline
    errors: str  # "show" to print standard errors in the table
    sort: str  # a metric, best first; with a minus in front, worst first
    metric: str  # of the Spread view
    x: str  # the axes of the Trade-offs view
    y: str
    focus: str  # the option whose futures are drawn in full; the baseline if it is not compared
    state: str  # a part of the study's breakdown, or the whole
    state_metric: str  # of the By state view
    pse: str  # a user's own estimate, to check: its PSE and anglers' share, in percent
    share: str
    life: str

    def focused(self, comparison: Comparison) -> Option:
        chosen = (option for option in comparison.options if option.id == self.focus)
        return next(chosen, comparison.baseline)


DISPLAY_KEYS = tuple(field.name for field in fields(Display))


def plotted_metrics(study: Study) -> list[Metric]:
    return [metric for metric in study.metrics if not metric.difference_of and not metric.counts]


def percent(key: str, text: str) -> float:
    """As a fraction."""
    _, low, high = PERCENTS[key]
    with suppress(ValueError):
        if low <= (number := float(text.strip().removesuffix("%"))) <= high:
            return number / 100
    raise InputError(key, text, f"a percent from {low} to {high}")


def read_display(study: Study, given: Mapping[str, str]) -> Display:
    plotted = [metric.id for metric in plotted_metrics(study)]
    sorts = [sign + metric.id for sign in ("", "-") for metric in study.table_metrics]
    choices = {
        "view": ("table", [*SHARED_VIEWS, *study.own_views]),
        "units": ("t", list(WEIGHTS)),
        "mode": ("absolute", list(MODES)),
        "errors": ("", ["show"]),
        "sort": ("", sorts),
        "metric": (study.reward, plotted),
        "x": (study.risks[-1], plotted),
        "y": (study.reward, plotted),
    }
    parts = study.breakdown
    choices["state"] = (WHOLE, list(parts.levels) if parts else [])
    choices["state_metric"] = (study.reward, list(parts.metrics) if parts else [])
    lives = next((each.levels for each in study.factors if each.id == "life_history"), {})
    choices["life"] = ("medium", list(lives))
    for key, value in given.items():
        if key in PERCENTS:
            percent(key, value)
        if key not in DISPLAY_KEYS:
            raise InputError("a setting", key, one_of(DISPLAY_KEYS))
        if key in choices and value != choices[key][0] and value not in choices[key][1]:
            raise InputError(
                key, value, one_of(dict.fromkeys(filter(None, [choices[key][0], *choices[key][1]])))
            )
    defaults = {key: default for key, (default, *_) in (choices | PERCENTS).items()}
    return Display(**{"focus": study.featured_option, **defaults, **given})
