"""What stands above a view: its finding in a sentence, and a few figures against the baseline."""

from collections.abc import Sequence
from typing import NamedTuple

from mse_core.analysis.findings import worst_side
from mse_core.analysis.groups import Group
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import listed, metric_phrase, score_text, side_text, spread_text
from mse_ui.views.changes import NO_CHANGE, TOO_CLOSE, Change, amounts, change_of
from mse_ui.views.scene import Scene

MOST_LINES = 3


class FigureLine(NamedTuple):
    caption: str  # the case or the stock, if there are several
    value: str
    baseline: str  # its score; empty if the option in focus is the baseline
    change: str
    shade: float
    warning: str
    spread: str  # what pooling hides


class KeyFigure(NamedTuple):
    name: str
    unit: str
    definition: str
    lines: list[FigureLine]


def leading_metrics(scene: Scene) -> list[str]:
    """Return the ids of the reward, the risks and the measure of stability."""
    study = scene.comparison.study
    risks = study.leading_risks(scene.comparison.scenarios)
    # Where other risks take the place of the usual ones, there is no room for stability.
    stability = study.stability if set(study.risks) <= set(risks) else None
    return [study.reward, *risks, *filter(None, [stability])]


def key_figures(scene: Scene) -> list[KeyFigure]:
    return [key_figure(scene, scene.groups, name) for name in leading_metrics(scene)]


def key_figure(scene: Scene, groups: Sequence[Group], metric_id: str) -> KeyFigure:
    study = scene.comparison.study
    metrics = [metric for [metric] in study.for_each_stock(metric_id)]
    if len(metrics) > 1:
        pairs = zip(study.managed_stocks, metrics, strict=True)
        lines = [_line(scene, stock.name, groups, metric) for stock, metric in pairs]
    elif len(groups) <= MOST_LINES:
        captions = [_short_title(group) if groups[1:] else "" for group in groups]
        lines = [_line(scene, c, [g], metrics[0]) for c, g in zip(captions, groups, strict=True)]
    else:
        lines = [_line(scene, f"{len(groups)} cases", groups, metrics[0])]
    scale, name = scale_of(metrics[0].unit, scene.display.units), metrics[0].name
    if len(metrics) > 1:  # the words that the stocks' names share
        name = " ".join(w for w in name.split() if w in metrics[1].name.split())
    unit = "" if scale.suffix else scale.label
    return KeyFigure(name[0].upper() + name[1:], unit, metrics[0].definition, lines)


def _short_title(group: Group) -> str:
    return group.title.replace(" productivity", "")


def _line(scene: Scene, caption: str, groups: Sequence[Group], metric: Metric) -> FigureLine:
    units, changes = scene.display.units, [change_of(g, scene.focus, metric) for g in groups]

    def span(option_id: str) -> str:
        option = next(each for each in scene.pair if each.id == option_id)
        scored = [g for g in groups if g.estimates(metric)[option_id].n] or groups
        ordered = sorted(scored, key=lambda group: group.estimates(metric)[option_id].value)
        ends = (score_text(ordered[end], option, metric, units) for end in (0, -1))
        return " to ".join(dict.fromkeys(ends))

    warning = "high" if any(each.high_risk for each in changes) and metric.direction < 0 else ""
    if metric.threshold is not None:
        worst = worst_side(list(groups), scene.focus, metric)
        warning = "" if worst == metric.sides[-1] else side_text(metric, worst)
    spread = "" if groups[1:] else spread_text(groups[0], scene.focus, metric, units)
    if scene.focus == scene.baseline:
        return FigureLine(caption, span(scene.focus.id), "", "", 0.0, warning, spread)
    signs = {each.difference.sign for each in changes}
    change = "mixed"
    if signs == {0}:
        change = NO_CHANGE if all(each.difference.is_zero for each in changes) else TOO_CLOSE
    elif len(signs) == 1:
        change = f"{amounts(changes, units)} {'higher' if signs == {1} else 'lower'}"
    shade = min((each.shade for each in changes), key=abs) if len(signs) == 1 else 0.0
    return FigureLine(
        caption, span(scene.focus.id), span(scene.baseline.id), change, shade, warning, spread
    )


def finding(scene: Scene) -> list[str]:
    return [comparison_sentence(scene, scene.groups, scene.groups)]


def comparison_sentence(scene: Scene, rewarded: Sequence[Group], at_risk: Sequence[Group]) -> str:
    """Say what the option in focus does to the reward, and to the risk that matters most."""
    study, focus, units = scene.comparison.study, scene.focus, scene.display.units
    risks = [
        metric
        for name in study.leading_risks(scene.comparison.scenarios)
        for [metric] in study.for_each_stock(name)
    ]
    reward = study.metric(study.reward)
    if focus == scene.baseline:
        values = {
            m: _line(scene, "", g, m).value for m, g in ((reward, rewarded), (risks[0], at_risk))
        }
        scores = (
            f"{metric_phrase(m)} is {scale_of(m.unit, units).with_unit(value)}"
            for m, value in values.items()
        )
        return f"Under {focus.name}, {listed(scores)}."

    if not study.ranks_options:  # they are conditions, so the scores themselves are the finding
        spread = study.metric(study.stability) if study.stability else risks[0]
        lines = ((m, _line(scene, "", at_risk, m)) for m in (reward, spread))
        moves = (
            f"{metric_phrase(m)} goes from {each.baseline} to {each.value}" for m, each in lines
        )
        return f"From {scene.baseline.name} to {focus.name}, {listed(moves)}."

    def concern(changes: Sequence[Change]) -> tuple[bool, float]:
        """A risk that worsens comes before one that improves."""
        worse = any(each.metric.direction * each.difference.sign < 0 for each in changes)
        return worse, max(each.size * abs(each.difference.sign) for each in changes)

    by_risk = [[change_of(group, focus, risk) for group in at_risk] for risk in risks]
    effects = [[change_of(group, focus, reward) for group in rewarded], max(by_risk, key=concern)]
    (verb, first), (other, second) = (_effect(changes, units) for changes in effects)
    joined = f"{verb} {first} and {second if other == verb else f'{other} {second}'}"
    every = len(rewarded) > 1 and "cases" not in joined and "mixed" not in joined
    cases = (
        f", in {'both' if len(rewarded) == 2 else f'all {len(rewarded)}'} cases" if every else ""
    )
    return f"Against {scene.baseline.name}, {focus.name} {joined}{cases}."


def _effect(changes: Sequence[Change], units: str) -> tuple[str, str]:
    """Return a verb and what follows it."""
    name, clear = metric_phrase(changes[0].metric), [c for c in changes if c.difference.sign]
    signs = {each.difference.sign for each in clear}
    if not clear:
        return "makes no clear difference to", name
    if len(signs) > 1:
        return "has a mixed effect on", name
    some = f" in {len(clear)} of {len(changes)} cases" if len(clear) < len(changes) else ""
    return "raises" if signs == {1} else "lowers", f"{name} by {amounts(clear, units)}{some}"


def first_case(scene: Scene, sentence: str) -> str:
    """Return a sentence about the first of the cases shown, naming it if there are several."""
    return f"{scene.groups[0].title}: {sentence}" if scene.groups[1:] else sentence


def under_both(scene: Scene, values: Sequence[str]) -> str:
    """Return, say, "40% under Alt. 1, against 30% under Alt. 2", for the focus and the baseline."""
    parts = (f"{value} under {o.name}" for value, o in zip(values, scene.pair, strict=True))
    return ", against ".join(parts)
