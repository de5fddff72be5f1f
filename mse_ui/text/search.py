"""A search's question and outcome, in plain sentences."""

from mse_core.analysis.search.question import Question
from mse_core.analysis.search.verdict import Verdict
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import PERCENT, scale_of
from mse_ui.text.sentences import amount, in_sentence, limit_text, listed, metric_phrase, named


def duration(seconds: float) -> str:
    return f"{max(5, 5 * round(seconds / 5))} s" if seconds < 90 else f"{seconds / 60:.0f} min"


def question_text(question: Question, units: str) -> str:
    family = f"{in_sentence(question.family.name)}, starting from {named([question.start])}"
    if question.targets:
        wanted = (f"{amount(m, v, units)} for {metric_phrase(m)}" for m, v in question.targets)
        return f"how to reach {listed(wanted)} ({family})"
    limits = [limit_text(limit, units) for limit in question.limits]
    most = "most" if question.aim.direction > 0 else "least"
    within = f", with {listed(limits)}" if limits else ""
    everywhere = " in every case" if limits and question.cases else ""
    return f"what gives the {most} {in_sentence(question.aim.name)}{within}{everywhere} ({family})"


def _score(verdict: Verdict, metric: Metric, units: str) -> str:
    scale, scores = scale_of(metric, units), verdict.average(metric)
    text = scale.text(scores[verdict.pick.id].value, scale.decimals(scores.values()))
    return f"{metric_phrase(metric)} at {scale.with_unit(text)}"


def verdict_sentences(verdict: Verdict, units: str) -> list[str]:
    question, pick = verdict.question, verdict.pick
    if question.targets:
        reached = listed(_score(verdict, metric, units) for metric, _ in question.targets)
        names = [
            in_sentence(m.name) for m, _ in question.targets if m.id in verdict.winners.unreached
        ]
        if names:
            return [
                f"The target for {listed(names)} cannot be reached in this family.",
                f"The nearest, {named([pick])}, has {reached}.",
            ]
        return [
            f"The search tuned {named([pick])} to the target.",
            f"On fresh futures it has {reached}, and {_score(verdict, question.aim, units)}.",
        ]

    if broken := verdict.broken(pick):
        misses = []
        for limit in broken:
            scale, scores = scale_of(limit.metric, units), verdict.worst(limit)
            text = scale.text(scores[pick.id].value, scale.decimals(scores.values()))
            misses.append(f"{metric_phrase(limit.metric)} at {scale.with_unit(text)}")
        worst = " in its worst case" if len(verdict.cases) > 1 else ""
        if meeting := [option for option in verdict.options if not verdict.broken(option)]:
            return [
                "The search's pick misses a limit on fresh futures.",
                f"It has {listed(misses)}{worst}. The limits are met by {named(meeting)}.",
            ]
        return [
            "Nothing found meets the limits.",
            f"The nearest, {named([pick])}, has {listed(misses)}{worst}.",
        ]
    meets = "meets the limits, with" if question.limits else "has"
    first = f"The search's pick {meets} {_score(verdict, question.aim, units)}."
    if verdict.rival is None:
        return [first, "None of those you began with meets them."] if question.limits else [first]
    against = _against(verdict, verdict.rival, units)
    if verdict.average(question.aim, verdict.rival)[pick.id].sign * question.aim.direction < 0:
        return [f"Nothing found does better than {named([verdict.rival])}.", first, against]
    return [first, against]


def _against(verdict: Verdict, rival: Option, units: str) -> str:
    aim = verdict.question.aim
    gap, base = verdict.average(aim, rival)[verdict.pick.id], verdict.average(aim)[rival.id].value
    scale = scale_of(aim, units, difference=True)
    value, low, high = (
        scale.text(each, scale.decimals([gap]), signed=True)
        for each in (gap.value, gap.low, gap.high)
    )
    relative = aim.unit == "weight" and base > 0
    percent = f", or {PERCENT.text(gap.value / base, 1, signed=True)}" if relative else ""
    call = {1: "better than", 0: "too close to call against", -1: "worse than"}
    which = "to meet them" if verdict.question.limits else "compared"
    return (
        f"That is {call[gap.sign * aim.direction]} {named([rival])}, the best of the others "
        f"{which}: {scale.with_unit(value)}{percent} (95% interval {low} to {high})."
    )
