"""Timing: projections, averaging and the interval between assessments, side by side."""

from itertools import groupby

from mse_core.analysis.groups import Group
from mse_core.studies.life_histories.study import EVERY_TIMING, SENSITIVITY
from mse_ui.text.sentences import capital, in_sentence, metric_phrase, score_text
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, table_of
from mse_ui.views.table import tables_figure, tables_markup
from mse_ui.views.view import View

BY = ("exploitation", "interval", "projections", "averaging")
METRICS = ("overfishing_chance", "avg_catch_change")


def _heading(group: Group) -> str:
    _, interval, projections, averaging = group.levels.values()
    chosen = {"projected": projections, "averaged": averaging}
    return ", ".join([f"{interval} years", *(name for name in chosen if chosen[name] == "yes")])


def tables(scene: Scene) -> list[ScoreTable]:
    study, found = scene.comparison.study, []
    for level, run in groupby(scene.groups, lambda group: group.levels[BY[0]]):
        groups = list(run)
        for metric in map(study.metric, METRICS):
            columns = [
                column_of(group, metric, scene.display)._replace(name=_heading(group))
                for group in groups
            ]
            title = f"{metric.name} · {study.column(BY[0]).label(level)}"
            found.append(table_of(title, columns, scene.display, scene.comparison.options))
    return found


def answer(scene: Scene) -> list[str]:
    study, focus = scene.comparison.study, scene.focus
    usual = scene.groups[0]
    case, sentences = f"{study.column(BY[0]).label(usual.levels[BY[0]])}", []
    for column, level, doing in (
        ("averaging", "yes", "averaging the catch limit"),
        ("interval", "5", "assessing every 5 years"),
    ):
        other = next(
            group for group in scene.groups if group.levels == {**usual.levels, column: level}
        )
        changes = [
            f"{metric_phrase(metric)} from "
            + " to ".join(
                score_text(group, focus, metric, scene.display.units) for group in (usual, other)
            )
            for metric in map(study.metric, METRICS)
        ]
        sentences.append(f"{doing} takes {' and '.join(changes)}.")
    where = f"That is {scene.under(focus)}, for a stock that was {in_sentence(case)}."
    return [*map(capital, sentences), where]


def guide(scene: Scene) -> str:
    return (
        "The paper's sensitivity runs, for the one kind of fish named above. Every timing meets "
        "the same futures. For other fish or metrics, set the timing under More settings. "
        "As in the paper, an averaged ABC can exceed the OFL. It can even stay above what a fallen "
        "stock can supply, and then keeps it collapsed; how often depends on this model's cap on "
        "catch, which the paper does not state."
    )


TIMING = View(
    "timing",
    "Timing",
    guide,
    ("errors",),
    above=lambda scene: tables_markup(scene, tables(scene), sortable=False),
    image=lambda scene: tables_figure(scene, tables(scene)),
    scores=tables,
    answer=answer,
    derive=lambda comparison, display: comparison.regrouped(BY, **SENSITIVITY, **EVERY_TIMING),
)
