"""Find me a rule: a search, and its winners beside the options compared."""

from dataclasses import replace
from typing import Any

from mse_core.analysis.search.budget import work
from mse_core.analysis.search.question import Question
from mse_core.analysis.search.verdict import Verdict
from mse_core.analysis.search.winners import find_winners, known_winners
from mse_core.runs.runner import seconds_for
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Metric
from mse_ui.text.numbers import scale_of
from mse_ui.text.search import duration, question_text, verdict_sentences
from mse_ui.views import headline
from mse_ui.views.canvas import Figure, grid
from mse_ui.views.display import Display, Setting, from_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.tools.forms import starting_values
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.trade_offs import Axis, draw_trade_off
from mse_ui.views.view import Tool, View, Work


def question_of(comparison: Comparison, display: Display) -> Question:
    return Question.parse(comparison, from_json("search", display.own["search"]))


def with_winners(comparison: Comparison, display: Display) -> Comparison:
    winners = known_winners(question_of(comparison, display))
    return winners.comparison if winners else comparison


def search(comparison: Comparison, display: Display, **running: Any) -> None:
    find_winners(question_of(comparison, display), **running)


def size(comparison: Comparison, display: Display) -> tuple[int, str]:
    question = question_of(comparison, display)
    return work(question), question.key


def verdict_of(scene: Scene) -> Verdict | None:
    if "verdict" not in scene.memo:
        winners = known_winners(question_of(scene.asked or scene.comparison, scene.display))
        compared = [option.definition for option in scene.comparison.options]
        scored = winners and all(each in compared for each in winners.definitions)
        scene.memo["verdict"] = Verdict(winners, scene.results) if winners and scored else None
    return scene.memo["verdict"]


def _axes(verdict: Verdict) -> list[Axis]:
    """The aim, and then each limit or target."""
    question, several = verdict.question, len(verdict.cases) > 1

    def called(metric: Metric, suffix: str) -> Metric:
        return replace(metric, name=f"{metric.name}, {suffix}") if several else metric

    axes = [Axis(called(question.aim, "mean"), verdict.average(question.aim))]
    for limit in question.limits:
        facing = replace(limit.metric, better="lower" if limit.sign > 0 else "higher")
        axes.append(
            Axis(called(facing, "worst case"), verdict.worst(limit), {limit.value: "Limit"})
        )
    axes += [Axis(m, verdict.average(m), {value: "Target"}) for m, value in question.targets]
    study = question.comparison.study
    risk = study.metric(study.risks[-1])
    return axes if axes[1:] else [*axes, Axis(called(risk, "mean"), verdict.average(risk))]


def _additions(scene: Scene, verdict: Verdict) -> dict[str, tuple[str, str]]:
    asked = verdict.question.comparison.options
    return {o.id: ("edit", f"add-found {o.id}") for o in verdict.found if o not in asked}


def figure(scene: Scene) -> Figure | None:
    if (verdict := verdict_of(scene)) is None:
        return None
    (aim, *others), scene = _axes(verdict), scene.focused_on(verdict.pick)
    titles = [""] * len(others)
    drawn, panels = grid(titles, scene.width, height=230, narrowest=320, legend=scene.legend)
    for axis, panel in zip(others, panels, strict=True):
        draw_trade_off(scene, panel, [axis, aim], panel is panels[0], _additions(scene, verdict))
    return drawn


def listing(verdict: Verdict, units: str) -> Listing:
    question, axes = verdict.question, _axes(verdict)
    scales = [scale_of(axis.metric, units) for axis in axes]
    headings = [Entry(question.comparison.study.option_noun.capitalize())]
    headings += [Entry(a.metric.name, s.label) for a, s in zip(axes, scales, strict=True)]
    headings += [Entry("Limits")] if question.limits else []
    rows = []
    for option in dict.fromkeys([*verdict.found, *verdict.options]):
        entries = [
            Entry(scale.text(each[option.id].value, scale.decimals(each.values())))
            for (_, each, _), scale in zip(axes, scales, strict=True)
        ]
        missed = bool(verdict.broken(option))
        met = Entry("missed" if missed else "met", shade=-0.6 if missed else 0.6, wordy=True)
        rows.append((option, [*entries, met] if question.limits else entries))
    return Listing("", headings, rows)


def _found(scene: Scene, verdict: Verdict, card: bool) -> str:
    additions = {} if scene.printed else _additions(scene, verdict)
    others = [option for option in verdict.found if option != verdict.pick]
    picked = scene.focused_on(verdict.pick)
    return render("found", scene=picked, card=card, others=others, additions=additions)


def pick(scene: Scene) -> str:
    return _found(scene, verdict, card=True) if (verdict := verdict_of(scene)) else ""


def key_figures(scene: Scene) -> list[headline.KeyFigure]:
    verdict = verdict_of(scene)
    return headline.key_figures(scene.focused_on(verdict.pick)) if verdict else []


def tables(scene: Scene) -> str:
    if (verdict := verdict_of(scene)) is None:
        return ""
    table = listings_markup(scene.focused_on(verdict.pick), listing(verdict, scene.display.units))
    return table + _found(scene, verdict, card=False)


def answer(scene: Scene) -> list[str]:
    if verdict := verdict_of(scene):
        return verdict_sentences(verdict, scene.display.units)
    question = question_of(scene.asked or scene.comparison, scene.display)
    return [f"The question: {question_text(question, scene.display.units)}."]


def guide(scene: Scene) -> str:
    if (verdict := verdict_of(scene)) is None:
        return (
            "State an aim and its limits, and press Search. The limits must hold in every "
            "scenario that the settings show apart."
        )
    click = "" if scene.printed else " Click a point that was found to add it to the comparison."
    return (
        f"The question was {question_text(verdict.question, scene.display.units)}. The search "
        f"tried {verdict.winners.tried} candidates on futures of its own. Every score here is "
        "from other futures, those of the comparison, so none is flattered by having been chosen. "
        f"Crosses are 95% intervals, and a grey line the efficient frontier.{click}"
    )


def form(scene: Scene) -> str:
    comparison = scene.asked or scene.comparison
    question, study = question_of(comparison, scene.display), comparison.study
    families = [
        family
        for family in study.families
        if len(question.targets) in (0, len(family.parameters(question.start.definition)))
    ]
    return render(
        "search",
        question=question,
        study=study,
        families=families,
        options=[o for o in comparison.known_options if question.family.parameters(o.definition)],
        starts=starting_values(scene),
        units=scene.display.units,
        done=verdict_of(scene) is not None,
        duration=duration(
            seconds_for(study, ((each, work(question)) for each in comparison.scenarios))
        ),
    )


SEARCH = Tool(
    View(
        "search",
        "Find me a rule",
        guide,
        figure=figure,
        above=pick,
        below=tables,
        key_figures=key_figures,
        answer=answer,
        derive=with_winners,
        settings=(
            Setting("search", "Search", check=lambda _, t: from_json("search", t), look="form"),
        ),
        form=form,
        work=Work(search, size),
        by_panel=False,
    ),
    lambda study: bool(study.families),
)
