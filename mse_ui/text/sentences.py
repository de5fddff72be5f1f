"""Results in plain sentences: the answer, the mishaps, and the settings that they came from."""

from collections import Counter
from collections.abc import Iterable, Sequence

from mse_core.analysis.findings import Findings, find
from mse_core.analysis.groups import Group
from mse_core.analysis.limits import SENSES, Limit
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric, Option, Study
from mse_core.studies.results import Results
from mse_core.version import __version__
from mse_ui.text.numbers import PERCENT, scale_of

MOST_NAMED, MOST_TOLD = 4, 2


def listed(words: Iterable[str]) -> str:
    *others, last = words
    return f"{', '.join(others)} and {last}" if others else last


def named(options: Sequence[Option]) -> str:
    names = [option.name for option in options]
    if len(names) > MOST_NAMED:
        names[MOST_NAMED - 1 :] = [f"{len(names) - MOST_NAMED + 1} others"]
    return listed(names)


def in_sentence(name: str) -> str:
    """Lower the first letter, unless it begins an abbreviation."""
    return name if name[:2].isupper() else name[:1].lower() + name[1:]


def _of_conditions(groups: Sequence[Group], units: str) -> list[str]:
    """For options that are not choices: how things change from the first to the last."""
    study, options = groups[0].results.comparison.study, groups[0].results.comparison.options
    ends, sentences = list(dict.fromkeys((options[0], options[-1]))), []
    for group in groups[:MOST_TOLD]:
        changes = (
            metric.phrase.format(" to ".join(score_text(group, end, metric, units) for end in ends))
            for metric in map(study.metric, (study.reward, *study.risks))
        )
        span = "from {} to {}" if len(ends) > 1 else "at {}"
        sentence = f"{span.format(*(end.name for end in ends))}, expect {listed(changes)}."
        sentences.append(
            f"{group.title}: {sentence}" if group.title else sentence[0].upper() + sentence[1:]
        )
    return [*sentences, study.caveat]


def _of_sides(groups: Sequence[Group], units: str) -> list[str]:
    """For several stocks at once: the leader on each side, yardsticks apart."""
    comparison, leaders, details = groups[0].results.comparison, [], []
    study = comparison.study
    for side in study.sides:
        found = [(group, findings) for group in groups if (findings := find(group, side))]
        leader, leads = Counter(findings.leader for _, findings in found).most_common(1)[0]
        reward, (group, findings) = study.metric(side.reward), found[0]
        first = f"{leader.name} gives the most {reward.name}"
        if groups[1:]:
            leaders.append(f"{first} in {_some_of(leads, len(groups))} cases")
            continue
        gain = scale_of(reward.unit, units).with_unit(score_text(group, leader, reward, units))
        risks = (
            m.phrase.format(score_text(group, leader, m, units))
            for m in map(study.metric, side.risks)
        )
        doubt = f" (not clearly ahead of {named(findings.rivals)})" if findings.rivals else ""
        leaders.append(first)
        details.append(f"{leader.name} takes {gain}{doubt}, with {listed(risks)}.")
    lead = "Yardsticks apart, " * (len({option.yardstick for option in comparison.options}) > 1)
    sides = _thresholds(comparison, [findings for _, findings in found], len(groups) > 1)
    return [f"{lead}{', and '.join(leaders)}.", *details, sides, study.caveat]


def answer(groups: Sequence[Group], units: str) -> list[str]:
    if not groups[0].results.comparison.study.ranks_options:
        return _of_conditions(groups, units)
    if groups[0].results.comparison.study.sides:
        return _of_sides(groups, units)
    found = [(group, findings) for group in groups if (findings := find(group))]
    if not found:
        return ["There are too few futures to compare."]
    comparison = groups[0].results.comparison
    if len(groups) == 1:
        sentences = _of_one_group(*found[0], units)
    else:
        sentences = _of_many_groups(found, units)
    verdicts = [_thresholds(comparison, [each for _, each in found], len(groups) > 1)]
    if len(comparison.options) > 1:
        verdicts.insert(0, _beaten(comparison, [each for _, each in found]))
    return [*sentences, " ".join(verdicts).strip()]


def score_text(group: Group, option: Option, metric: Metric, units: str) -> str:
    """Rounded as in the table."""
    scale, estimates = scale_of(metric.unit, units), group.estimates(metric)
    text = scale.text(estimates[option.id].value, scale.decimals(estimates.values()))
    return text.replace(".0%", "%")


def amount(metric: Metric, value: float, units: str) -> str:
    """A figure that a user gave, such as a limit."""
    scale = scale_of(metric.unit, units)
    return scale.with_unit(f"{float(f'{value * scale.factor:.5g}'):,.10g}{scale.suffix}")


def limit_text(limit: Limit, units: str) -> str:
    bound = amount(limit.metric, limit.value, units)
    return f"{in_sentence(limit.metric.name)} {SENSES[limit.sense]} {bound}"


def per_hundred(group: Group, option: Option, metric: Metric) -> str:
    return metric.per_hundred.format(f"{100 * group.estimates(metric)[option.id].value:.0f}")


def _of_one_group(group: Group, findings: Findings, units: str) -> list[str]:
    study, leader, safest = group.results.comparison.study, findings.leader, findings.safest
    reward, risks = study.metric(study.reward), [study.metric(risk) for risk in study.risks]

    def gain(option: Option) -> str:
        return scale_of(reward.unit, units).with_unit(score_text(group, option, reward, units))

    cost = listed(risk.phrase.format(score_text(group, leader, risk, units)) for risk in risks)
    alone = len(group.results.comparison.options) == 1
    if reward.per_hundred:
        first = f"Under {leader.name}, {per_hundred(group, leader, reward)}"
        first += "" if alone else f", the most of any {study.option_noun}"
    elif alone:
        first = f"{leader.name} gives {in_sentence(reward.name)} of {gain(leader)}"
    else:
        first = f"{leader.name} gives the most {in_sentence(reward.name)}, {gain(leader)}"
    if alone:
        return [f"{first}, with {cost}."]
    if findings.rivals:
        first += f" (not clearly ahead of {named(findings.rivals)})"
    if safest == leader:
        return [f"{first}, and also the least risk: {cost}."]
    if reward.per_hundred:
        lower = listed(risk.phrase.format(score_text(group, safest, risk, units)) for risk in risks)
        reward_text = per_hundred(group, safest, reward)
        return [
            f"{first}, with {cost}.",
            f"Under the safest, {safest.name}, {reward_text}, with {lower}.",
        ]
    lower = listed(score_text(group, safest, risk, units) for risk in risks)
    return [
        f"{first}, with {cost}.",
        f"The safest, {safest.name}, has {lower}, for {gain(safest)}.",
    ]


def _of_many_groups(found: Sequence[tuple[Group, Findings]], units: str) -> list[str]:
    comparison = found[0][0].results.comparison
    study, count = comparison.study, len(found)
    reward = study.metric(study.reward)
    leader, leads = Counter(findings.leader for _, findings in found).most_common(1)[0]
    safest, safe = Counter(findings.safest for _, findings in found).most_common(1)[0]

    def span(metric: Metric) -> str:
        ordered = sorted((g for g, _ in found), key=lambda g: g.estimates(metric)[leader.id].value)
        ends = dict.fromkeys(score_text(ordered[end], leader, metric, units) for end in (0, -1))
        return metric.phrase.format(" to ".join(ends))

    cost = listed(span(study.metric(risk)) for risk in study.risks)
    if len(comparison.options) == 1:
        return [f"Across the {count} cases, {leader.name} has {cost}."]
    close = sum(findings.leader == leader and bool(findings.rivals) for _, findings in found)
    doubt = f" (not clearly so in {close})" if close else ""
    return [
        f"{leader.name} gives the most {in_sentence(reward.name)} in {_some_of(leads, count)} "
        f"cases{doubt}; across them all it has {cost}.",
        f"{safest.name} is the safest in {_some_of(safe, count)}.",
    ]


def _some_of(some: int, count: int) -> str:
    if some < count:
        return f"{some} of the {count}"
    return "both" if count == 2 else f"all {count}"


def _beaten(comparison: Comparison, found: Sequence[Findings]) -> str:
    beaten = [o for o in comparison.options if all(o in findings.beaten for findings in found)]
    everywhere = " in every case" if len(found) > 1 else ""
    if not beaten:
        return f"No {comparison.study.option_noun} is beaten on every count{everywhere}."
    verb = "is" if len(beaten) == 1 else "are"
    return f"{named(beaten)} {verb} matched or beaten on every count{everywhere}."


def threshold_text(metric: Metric) -> str:
    scale = scale_of(metric.unit)
    return f"{(metric.threshold or 0.0) * scale.factor:g}{scale.suffix}"


def side_text(metric: Metric, side: str) -> str:
    level = threshold_text(metric)
    return f"too close to {level} to tell" if side == "close" else f"{side} {level}"


def _thresholds(comparison: Comparison, found: Sequence[Findings], many: bool) -> str:
    """Say on which side of each threshold the options lie, each in its worst case."""
    sentences = []
    for metric in found[0].sides:
        order = ["below", "close", "above"][:: metric.direction]
        by_side: dict[str, list[Option]] = {side: [] for side in order}
        for option in comparison.options:
            worst = min((each.sides[metric][option] for each in found), key=order.index)
            by_side[worst].append(option)
        *doubtful, good = order
        parts = [
            f"{side_text(metric, side)} under {named(by_side[side])}"
            + (" in at least one case" if many else "")
            for side in doubtful
            if by_side[side]
        ]
        if by_side[good]:
            others = "the rest" if parts else f"every {comparison.study.option_noun}"
            parts.append(f"{side_text(metric, good)} under {others}")
        sentences.append(f"The {in_sentence(metric.name)} is {'; '.join(parts)}.")
    return " ".join(sentences)


def mishaps(results: Results) -> str:
    """Such as failed fits, counted over everything that was simulated for these results."""
    if not results.cells:
        return ""
    study, runs, sentences = results.comparison.study, len(results.cells) * results.replicates, []
    for metric in (metric for metric in study.metrics if metric.counts):
        total = sum(float(records[metric.id].sum()) for records in results.cells.values())
        if metric.counts_years:
            share = PERCENT.text(total / (runs * study.years), 1).replace("0.0%", "0%", total == 0)
            sentences.append(f"Of the simulated years, {share} {metric.counts}.")
        else:
            sentences.append(
                f"In {runs:,} simulated futures there were {total:,.0f} {metric.counts}."
            )
    return " ".join(sentences)


def trajectory_sample(results: Results) -> str:
    """Return a note for plots of trajectories, if the precomputed results leave some out."""
    kept = int(results.have_trajectories.sum())
    if kept == results.replicates:
        return ""
    return f" This plot uses {kept:,} of the {results.replicates:,} futures in each scenario."


def scope(results: Results) -> str:
    return scope_of(results.comparison, results.replicates) if results.cells else ""


def scope_of(comparison: Comparison, ready: int | None = None) -> str:
    """The scenarios and the sample, in a line."""
    parts, whole = [], []
    for factor, levels in zip(comparison.study.factors, comparison.levels, strict=True):
        labels = ", ".join(map(factor.label, levels))
        pooled = len(levels) > 1 and factor.id not in comparison.by
        if pooled and factor.id in comparison.study.pooled and levels == factor.default:
            whole.append(in_sentence(factor.name))
        elif not (factor.advanced and levels == factor.default):
            parts.append(f"{labels} (pooled)" if pooled else labels)
    if whole:
        names = listed(whole) if len(whole) <= MOST_NAMED else f"all levels of {len(whole)} factors"
        parts.append(f"Pooled over {names}")
    count = len(comparison.scenarios)
    sample = f"{comparison.replicates:,} futures" + (
        f" in each of {count} scenarios" if whole else ""
    )
    if ready and ready < comparison.replicates:
        sample = f"partial: {ready:,} of {sample}"
    return " · ".join([*parts, sample, f"seed {comparison.seed}"])


def caveats(comparison: Comparison) -> list[str]:
    return comparison.study.caveats(comparison.scenarios)


def versions(study: Study) -> str:
    return f"MSE Explorer {__version__}, {study.id} model version {study.version}"
