"""Stress tests in words, for the page and the command line."""

from collections.abc import Callable
from functools import partial

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.stress import (
    BOTH,
    COLLAPSED_RATIO,
    OVERFISHED,
    OVERFISHING,
    Break,
    Effect,
    Limits,
)
from mse_core.studies.control_rules.stresses import HIGHEST_SEVERITY, NO_STRESS, STRESSES, in_words
from mse_ui.text.numbers import PERCENT, points_text

RISK_NAMES = {OVERFISHING: "Years of overfishing", OVERFISHED: "Ever overfished"}
COUNTS_NOTE = (
    "A year is capped when the stock cannot supply the ABC. A future collapses if spawning biomass "
    f"ever falls below {COLLAPSED_RATIO:.0%} of its target."
)


def stress_name(stress: str) -> str:
    return "No stress" if stress == NO_STRESS else STRESSES[stress].name


def percent(estimate: Estimate) -> str:
    return PERCENT.text(estimate.value, 0)


def change_text(change: Estimate) -> str:
    return points_text(change.value, signed=True) if change.sign else "no clear change"


def catch_change_text(effect: Effect) -> str:
    change = effect.catch_change
    return PERCENT.text(change.value, 0, signed=True) if change.sign else "no clear change"


def size_text(stress: str, severity: float) -> str:
    size = STRESSES[stress].size(severity)
    if STRESSES[stress].usual is None:
        return f"{size:.2g}"
    return f"{size:.1%}" if size < 0.1 else f"{size:.0%}"


def limit_text(limits: Limits, risk: str) -> str:
    if limits.is_on_rise(risk):
        return f"the chance of being overfished rises by more than {points_text(limits.rise)}"
    if risk == OVERFISHING:
        return f"over {limits.chance:.0%} of years have overfishing"
    return f"the chance of being overfished passes {limits.chance:.0%}"


def limits_sentence(limits: Limits, unstressed: Effect) -> str:
    text = f"A rule breaks when {', or when '.join(limit_text(limits, r) for r in limits.risks)}."
    if limits.risk == BOTH and unstressed.risks[OVERFISHED].value + limits.rise > 1:
        text += (
            f" Here that chance is {percent(unstressed.risks[OVERFISHED])} with no stress, and "
            "cannot rise so far, so look at the collapses too."
        )
    return text


def break_text(stress: str, found: Break) -> tuple[str, str]:
    """Return where a rule breaks, in real units, and that size's 95% interval."""
    if found.point is None:
        doubt = "" if found.low is None else f"but it may break from {size_text(stress, found.low)}"
        return f"Holds even if {in_words(stress, HIGHEST_SEVERITY)}", doubt
    if found.point == 0:
        return "Is over the limit with no stress", ""
    end = "beyond the range" if found.high is None else size_text(stress, found.high)
    interval = "" if found.low is None else f"{size_text(stress, found.low)} to {end}"
    return f"Breaks if {in_words(stress, found.point)}", interval


def break_sentence(found: Break, subject: str, happening: Callable[[float], str]) -> str:
    """`happening` says what the stress does at a severity."""
    if found.point is None:
        return f"{subject} holds even if {happening(HIGHEST_SEVERITY)}."
    if found.point == 0:
        return f"{subject} is over the limit even with no stress."
    return f"{subject} breaks if {happening(found.point)}."


def breaks_sentence(breaks: dict[str, Break], subject: str) -> str:
    """Say what breaks a rule soonest, for the size that each stress usually has."""
    stress, first = next(iter(breaks.items()))
    if first.point is None:
        return f"{subject} holds under every stress, up to three times its usual size."
    return break_sentence(first, subject, partial(in_words, stress))
