"""What a room's answers amount to. Options are weighed as in "What matters to you?"."""

from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from mse_core import Comparison, InputError, checks, run
from mse_core.analysis.groups import Group, groups
from mse_core.analysis.priorities import Priorities
from mse_core.analysis.ranking import rank
from mse_core.recreational.inputs import COAST, STATES
from mse_core.studies.declarations import Metric, Option
from mse_core.studies.recreational.metrics import ECONOMY, EQUITY, EXPERIENCE, STOCK
from mse_core.studies.recreational.start_factor import FROM_TODAY
from mse_ui.address import parameters
from mse_ui.formats.csv_rows import csv_text
from mse_ui.rooms.store import Answer
from mse_ui.studies.recreational.first_years import figures
from mse_ui.studies.recreational.own_state import AnglerChoice
from mse_ui.text.numbers import scale_of

POINTS = 100
# The study's four objectives, each with its name and the measure that stands for it.
OBJECTIVES = {
    "experience": (EXPERIENCE, "p_keep_one"),
    "equity": (EQUITY, "p_keep_one_gap"),
    "stock": (STOCK, "overfishing_chance"),
    "economy": (ECONOMY, "sales"),
}
COLUMNS = ("rules", "state", "everywhere", "harvest", "harvest_limit", "p_over_limit", "first")


class Objective(NamedTuple):
    key: str
    name: str
    measure: Metric
    span: str  # of the options' scores, from the worst to the best


@cache
def compared() -> Group:
    """Return the built-in options, from the latest assessment. They are precomputed."""
    [group] = groups(run(Comparison("recreational", factors=FROM_TODAY), workers=1))
    return group


def objectives() -> list[Objective]:
    found = []
    for key, (name, metric_id) in OBJECTIVES.items():
        metric = compared().results.comparison.study.metric(metric_id)
        scale, scores = scale_of(metric), compared().estimates(metric).values()
        worst, *_, best = sorted(scores, key=lambda each: metric.direction * each.value)
        ends = (scale.text(each.value, scale.decimals(scores)) for each in (worst, best))
        found.append(Objective(key, name, metric, scale.with_unit(" to ".join(ends))))
    return found


def read_answer(search: str, points: object) -> Answer:
    given = checks.table("the points", points, OBJECTIVES)
    shared = {
        key: checks.whole_number(
            f"the points for {name.lower()}", given.get(key) or 0, 0, 0, POINTS
        )
        for key, (name, _) in OBJECTIVES.items()
    }
    if sum(shared.values()) != POINTS:
        raise InputError("the total of the points", sum(shared.values()), f"exactly {POINTS}")
    return Answer(AnglerChoice.read(parameters(search))._replace(assume="").search, shared)


@lru_cache(maxsize=2048)
def _first_for(points: tuple[int, ...]) -> tuple[Option, ...]:
    """Several are first if they tie."""
    weights = {metric: each for (_, metric), each in zip(OBJECTIVES.values(), points, strict=True)}
    study = compared().results.comparison.study
    [ranking] = rank([compared()], Priorities.parse(study, {"sets": [{"weights": weights}]}))
    assert ranking is not None
    return tuple(ranking.options[index] for index in ranking.order if ranking.place(index) == 1)


def first_for(points: Mapping[str, int]) -> tuple[Option, ...]:
    return _first_for(tuple(points[key] for key in OBJECTIVES))


def firsts(answers: Sequence[Answer]) -> list[tuple[Option, int]]:
    counts = Counter(option for each in answers for option in first_for(each.points))
    return sorted(counts.items(), key=lambda item: (-item[1], item[0].name))


def question_of(answer: Answer) -> AnglerChoice:
    return AnglerChoice.read(parameters(answer.rules))


def rules_sent(answers: Sequence[Answer]) -> list[tuple[AnglerChoice, int]]:
    """Return each set of rules once, the most favoured first, however it was arrived at."""
    questions = sorted(map(question_of, answers))
    counts = Counter(each.regulations for each in questions)
    one_of_each = {each.regulations: each for each in questions}
    return [(one_of_each[rules], count) for rules, count in counts.most_common()]


def rules_text(question: AnglerChoice) -> str:
    if not question.is_changed:
        return "Today's rules"
    where = STATES[question.state]
    where += ", and the same change in every state" * question.everywhere
    return f"{where}: {question.rules.describe()}"


def answers_csv(answers: Sequence[Answer]) -> str:
    """Return a row for each answer, in no order. Weights are metric tons a year."""
    rows: list[dict[str, Any]] = []
    for answer in answers:
        question = question_of(answer)
        scores = figures(question)
        values = [rules_text(question), question.state, "yes" if question.everywhere else "no"]
        scored = [scores[name, COAST] for name in COLUMNS[3:-1]]
        first = " and ".join(each.id for each in first_for(answer.points))
        row = dict(zip(COLUMNS, [*values, *scored, first], strict=True))
        rows.append(row | dict(answer.points) | {"address": f"/anglers{answer.rules}"})
    return csv_text(rows) if rows else ",".join([*COLUMNS, *OBJECTIVES, "address"]) + "\n"
