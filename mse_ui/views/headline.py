"""What stands above a view: its finding in a sentence, and a few figures against the baseline."""

from collections.abc import Sequence
from typing import NamedTuple

from mse_core.analysis.findings import worst_side
from mse_core.analysis.groups import Group
from mse_core.analysis.trajectories import shared_timeline
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import (
    capital,
    in_sentence,
    listed,
    metric_phrase,
    score_text,
    side_text,
    spread_text,
)
from mse_ui.views.changes import ALIKE, IN_POINTS, NO_CHANGE, TOO_CLOSE, Change, amounts, change_of
from mse_ui.views.scene import Scene

MOST_LINES = MOST_FIGURES = 3
UNCOUNTED = ("ity", "ing", "ment", "ness", "ogy", "tion")  # endings of names that take no article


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


def _reward(scene: Scene) -> Metric:
    study = scene.comparison.study
    return study.metric(study.leading_reward(scene.comparison.scenarios))


def leading_metrics(scene: Scene) -> list[str]:
    """Return the ids of the reward, the risks and, if there is room, the measure of stability."""
    study = scene.comparison.study
    risks = study.leading_risks(scene.comparison.scenarios)
    return [_reward(scene).id, *risks, *filter(None, [study.stability])][:MOST_FIGURES]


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
    scale, name = scale_of(metrics[0], scene.display.units), metrics[0].name
    if len(metrics) > 1:  # the words that the stocks' names share
        name = " ".join(w for w in name.split() if w in metrics[1].name.split())
    unit = "" if scale.suffix else scale.label
    return KeyFigure(capital(name), unit, metrics[0].definition, lines)


def _change(scene: Scene, group: Group, metric: Metric) -> Change:
    return change_of(group, scene.focus, metric, scene.display.units)


def _short_title(group: Group) -> str:
    return group.title.replace(" productivity", "")


def _line(scene: Scene, caption: str, groups: Sequence[Group], metric: Metric) -> FigureLine:
    units, changes = scene.display.units, [_change(scene, g, metric) for g in groups]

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
    signs = {each.sign for each in changes}
    change = "mixed"
    if signs == {0}:
        change = max((each.tie for each in changes), key=(NO_CHANGE, ALIKE, TOO_CLOSE).index)
    elif len(signs) == 1:
        change = f"{amounts(changes, units)} {'higher' if signs == {1} else 'lower'}"
    shade = min((each.shade for each in changes), key=abs) if len(signs) == 1 else 0.0
    return FigureLine(
        caption, span(scene.focus.id), span(scene.baseline.id), change, shade, warning, spread
    )


def _risks(scene: Scene) -> list[Metric]:
    study = scene.comparison.study
    names = study.leading_risks(scene.comparison.scenarios)
    return [metric for name in names for [metric] in study.for_each_stock(name)]


def finding(scene: Scene) -> list[str]:
    """If the cases differ in one factor, that is what was asked about."""
    first, *others = scene.groups
    varied = {
        name for g in others for name, level in g.levels.items() if level != first.levels[name]
    }
    if len(varied) != 1:
        return [_effects(scene)]
    where = [f"That is {scene.under(scene.focus)}."] * scene.comparison.study.ranks_options
    return [_factor_sentence(scene, *varied), *where, *[_effects(scene)] * len(scene.pair[1:])]


def _factor_sentence(scene: Scene, column: str) -> str:
    study, focus, units = scene.comparison.study, scene.focus, scene.display.units

    def span(metric: Metric) -> float:
        scores = [group.estimates(metric)[focus.id] for group in scene.groups]
        values = [each.value for each in scores if each.n] or [0.0]
        return max(values) - min(values)

    risk = max(_risks(scene), key=lambda metric: (metric.unit == "share", span(metric)))
    # Stocks differ too much in size for their catches to be one range.
    metrics = [risk, *[_reward(scene)] * (column != "stock")]
    parts = []
    for metric in metrics:
        value = scale_of(metric, units).with_unit(_line(scene, "", scene.groups, metric).value)
        verb = "runs from" if " to " in value else "stays at"
        parts.append(f"{metric_phrase(metric)} {verb} {value}{_whole(metric)}")
    factor = in_sentence(study.column(column).name)
    article = "" if factor.endswith(UNCOUNTED) else "the "
    return f"Depending on {article}{factor}, {', and '.join(parts)}."


def _effects(scene: Scene) -> str:
    """Say what the option in focus does to the reward, and to the risk that matters most."""
    study, focus, units = scene.comparison.study, scene.focus, scene.display.units
    reward, risks = _reward(scene), _risks(scene)
    if focus == scene.baseline or not study.ranks_options:
        other = study.metric(study.stability) if study.stability and scene.pair[1:] else risks[0]
        lines = {metric: _line(scene, "", scene.groups, metric) for metric in (reward, other)}
        scores = [
            f"{metric_phrase(metric)} is {scale_of(metric, units).with_unit(line.value)}"
            for metric, line in lines.items()
        ]
        before = listed(line.baseline for line in lines.values())
        against = f", against {before} {scene.under(scene.baseline)}" * (focus != scene.baseline)
        return f"{capital(scene.under(focus))}, {listed(scores)}{against}."

    def concern(changes: Sequence[Change]) -> tuple[bool, float]:
        """A risk that worsens comes before one that improves."""
        worse = any(each.metric.direction * each.sign < 0 for each in changes)
        return worse, max(each.size if each.sign else 0 for each in changes)

    gain, *by_risk = ([_change(scene, g, m) for g in scene.groups] for m in (reward, *risks))
    risk = max(by_risk, key=concern)
    if not any(each.sign for each in (*gain, *risk)):
        is_tie = not any(each.gap for changes in (gain, *by_risk) for each in changes)
        verb = "tie" if is_tie else "are too close to call"
        pair = f"The proposal and {scene.called(scene.baseline)}"
        return f"{pair} {verb} on {metric_phrase(reward)} and on risk."
    is_mixed = {c.metric.direction * c.sign for c in (*gain, *risk)} >= {1, -1}
    first, second = _effect(scene, gain), _effect(scene, risk)
    for verb in ("raises ", "lowers ", "has a mixed effect "):
        if first.startswith(verb) and second.startswith(verb):
            return f"The proposal {first}, and {second.removeprefix(verb)}."
    return f"The proposal {first}, {'but' if is_mixed else 'and'} {second}."


def _whole(metric: Metric) -> str:
    return " of MSY" * metric.name.endswith(", of MSY")


def _effect(scene: Scene, changes: Sequence[Change]) -> str:
    metric, clear = changes[0].metric, [each for each in changes if each.sign]
    name, signs = metric_phrase(metric), {each.sign for each in clear}
    if not clear:
        return f"makes no clear difference to {name}"
    if len(signs) > 1:
        return f"has a mixed effect on {name}"
    verb = "raises" if signs == {1} else "lowers"
    if not changes[1:] and metric.unit in (*IN_POINTS, "year", "ratio"):
        line = _line(scene, "", scene.groups, metric)
        verb = "moves" if metric.unit == "year" else verb
        return f"{verb} {name} from {line.baseline} to {line.value}{_whole(metric)}"
    some = f" in {len(clear)} of {len(changes)} cases" if len(clear) < len(changes) else ""
    return f"{verb} {name} by {amounts(clear, scene.display.units)}{some}"


def first_case(scene: Scene, sentence: str) -> str:
    """Return a sentence about the first of the cases shown, naming it if there are several."""
    return f"{scene.groups[0].title}: {in_sentence(sentence)}" if scene.groups[1:] else sentence


def under_both(scene: Scene, values: Sequence[str]) -> str:
    """Return, say, "40% under the proposal, against 30% under the rule in force".

    The second value leaves out any words with which both end.
    """
    if len(set(values)) == 1:
        return f"{values[0]} {'either way' if values[1:] else scene.under(scene.focus)}"
    own, other = (each.split() for each in values)
    while other[1:] and own[len(other) - 1 :][:1] == other[-1:] and other[-1].isalpha():
        other.pop()
    first, second = map(scene.under, scene.pair)
    return f"{values[0]} {first}, against {' '.join(other)} {second}"


def last_year(scene: Scene) -> str:
    timeline = shared_timeline(scene.groups[0])
    year = timeline.first_year + scene.comparison.study.years - 1
    return str(year) if timeline.first_year > 1 else f"year {year}"
