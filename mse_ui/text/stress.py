"""Stress tests in words, for the page and the command line."""

from mse_core.analysis.estimates import Estimate
from mse_core.analysis.stress import Effect, RiskCurve, most_robust, worst_stress
from mse_core.studies.control_rules.stresses import HIGHEST_SEVERITY, NO_STRESS, STRESSES
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import PERCENT, points_text
from mse_ui.text.sentences import in_sentence, listed


def stress_name(stress: str) -> str:
    return "No stress" if stress == NO_STRESS else STRESSES[stress].name


def percent(estimate: Estimate) -> str:
    return PERCENT.text(estimate.value, 0)


def change_texts(effect: Effect) -> tuple[str, str]:
    """Return the changes in risk and in catch."""
    risk, catch = effect.risk_change, effect.catch_change
    return (
        points_text(risk.value, signed=True) if risk.sign else "no clear change",
        f"catch {PERCENT.text(catch.value, 0, signed=True) if catch.sign else 'much the same'}",
    )


def breaking_text(curve: RiskCurve, limit: float) -> tuple[str, str]:
    """Return the breaking point, and its interval."""
    point, earliest, latest = curve.breaking_point(limit)
    if point is None:
        doubt = "" if earliest is None else f"but perhaps from {earliest:.1f}"
        return f"none up to {HIGHEST_SEVERITY}", doubt
    if point == 0:
        return "already over", "with no stress"
    end = f"over {HIGHEST_SEVERITY}" if latest is None else f"{latest:.1f}"
    return f"{point:.1f}", "" if earliest is None else f"{earliest:.1f} to {end}"


def robustness_sentences(
    found: dict[Option, dict[str, Effect]], baseline: Option, risk: Metric, limit: float
) -> list[str]:
    """Say which rule holds up best, and where it breaks, since the least bad may not be safe."""
    best = most_robust(found)
    broken = [stress_name(s).lower() for s, each in found[best].items() if each.risk.value > limit]
    warning = [f"Even {best.name} passes {limit:.0%} with {listed(broken)}."] if broken else []
    return [_best_sentence(found, baseline, risk), *warning]


def _best_sentence(found: dict[Option, dict[str, Effect]], baseline: Option, risk: Metric) -> str:
    best = most_robust(found)
    stress = worst_stress(found[best])
    worst = f"{percent(found[best][stress].risk)}, under {stress_name(stress).lower()}"
    if len(found) == 1:
        return f"The {in_sentence(risk.name)} of {best.name} is at worst {worst}."
    sentence = f"{best.name} holds up best: its {in_sentence(risk.name)} is at worst {worst}"
    if best == baseline:
        return f"{sentence}."
    usual, own = found[baseline][NO_STRESS].catch.value, found[best][NO_STRESS].catch.value
    gap = own / usual - 1 if usual else 0.0
    against = percent(found[baseline][worst_stress(found[baseline])].risk)
    cost = f"{abs(gap):.0%} {'less' if gap < 0 else 'more'} catch when nothing goes wrong"
    return f"{sentence}, against {against} for {baseline.name}, with {cost}."
