"""Stress tests: rules against stresses, and risk against severity with each breaking point."""

from mse_core import Comparison, checks
from mse_core.analysis import stress
from mse_core.runs.plan import Plan
from mse_core.studies.control_rules.stresses import HIGHEST_SEVERITY, NO_STRESS, STRESSES, in_words
from mse_core.studies.declarations import Metric, Option
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import in_sentence
from mse_ui.text.stress import (
    breaking_text,
    change_texts,
    percent,
    robustness_sentences,
    stress_name,
)
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import Display, Setting
from mse_ui.views.scene import Scene
from mse_ui.views.styles import tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View, no_key_figures

SHADED_POINTS = 0.3  # the change in risk that is shaded fully


def _fewer_futures(comparison: Comparison) -> Comparison:
    """There are many scenarios, so the study's usual number of futures would take minutes."""
    is_usual = comparison.replicates == comparison.study.replicates
    return comparison.changed(replicates=stress.USUAL_FUTURES) if is_usual else comparison


def curves(comparison: Comparison, display: Display) -> Comparison:
    pair = dict.fromkeys((display.focused(comparison), comparison.baseline))
    return stress.curve_comparison(_fewer_futures(comparison), list(pair))


def every_rule(comparison: Comparison, display: Display) -> Comparison:
    return stress.table_comparison(_fewer_futures(comparison))


def _limit(text: str) -> float:
    return checks.number("The limit", text, 0.01, 0.99)


def _risk(scene: Scene) -> Metric:
    return scene.comparison.study.metric(scene.display.own["risk"])


def _severity(scene: Scene) -> float:
    levels = (scene.asked or scene.comparison).factors["severity"]
    return float(levels[0] if levels[0] in scene.comparison.factors["severity"] else 1)


def _stresses(scene: Scene) -> list[str]:
    return [each for each in scene.comparison.factors["stress"] if each != NO_STRESS]


def _effects(scene: Scene) -> dict[Option, dict[str, stress.Effect]]:
    """The other rules join the two that are drawn once they have as many futures."""
    if "effects" not in scene.memo:
        plan = Plan(every_rule(scene.asked or scene.comparison, scene.display))
        results = plan.results() if plan.ready() >= scene.results.replicates else scene.results
        scene.memo["effects"] = stress.effects(results, _severity(scene), _risk(scene))
    found: dict[Option, dict[str, stress.Effect]] = scene.memo["effects"]
    return found


def table(scene: Scene) -> str:
    scale, found = scale_of("weight", scene.display.units), _effects(scene)
    headings = [Entry("Rule"), *(Entry(stress_name(s)) for s in (NO_STRESS, *_stresses(scene)))]

    def entry(name: str, effect: stress.Effect) -> Entry:
        if name == NO_STRESS:
            return Entry(percent(effect.risk), f"catch {scale.one(effect.catch)}")
        change = effect.risk_change
        shade = -max(min(change.value / SHADED_POINTS, 1), -1) * abs(change.sign)
        return Entry(percent(effect.risk), ", ".join(change_texts(effect)), shade, wordy=True)

    order = dict.fromkeys([*scene.pair, *found])
    rows = [(option, [entry(*each) for each in found[option].items()]) for option in order]
    title = (
        f"{_risk(scene).name} at a severity of {_severity(scene):g}, and what the stress changes"
    )
    return listings_markup(scene, Listing(title, headings, rows))


def figure(scene: Scene) -> Figure:
    risk, limit, names = _risk(scene), _limit(scene.display.own["limit"]), _stresses(scene)
    titles = list(map(stress_name, names))
    drawn, panels = grid(titles, scene.width, height=140, narrowest=280, legend=scene.legend)
    scene.add_legend(panels[0])
    for name, panel in zip(names, panels, strict=True):
        for option in scene.drawing_order:
            curve, trace = stress.risk_curve(scene.results, option, name, risk), scene.trace(option)
            x, risks = curve.severities, curve.risks
            band = [100 * each.low for each in risks] + [100 * each.high for each in risks[::-1]]
            if risks[0].low <= risks[0].high:  # too few futures give no interval
                fill = {"fill": "toself", "fillcolor": tint(scene.style(option).colour, 0.12)}
                panel.add(
                    {"x": x + x[::-1], "y": series(band), "mode": "none", "hoverinfo": "skip"}
                    | fill
                )
            line = {"x": x, "y": series([100 * each.value for each in risks]), "mode": "lines"}
            panel.add(trace | line | {"hovertemplate": "%{y:.0f}% at severity %{x}"})
            if point := curve.breaking_point(limit)[0]:
                mark = {"x": [point], "y": [100 * limit], "mode": "markers"}
                panel.add(trace | mark | {"hovertemplate": "Breaks at %{x:.1f}"})
        panel.reference("y", 100 * limit)
        panel.axes(
            {"title": "Severity", "range": [0, 1.02 * HIGHEST_SEVERITY], "dtick": 1},
            {"title": "Chance", "range": [0, 102], "ticksuffix": "%"},
        )
    return drawn


def breaking_points(scene: Scene) -> str:
    risk, limit = _risk(scene), _limit(scene.display.own["limit"])
    rows = []
    for name in _stresses(scene):
        found = [stress.risk_curve(scene.results, option, name, risk) for option in scene.pair]
        point = found[0].breaking_point(limit)[0]
        meaning = in_words(name, round(point, 1)) if point else ""
        texts = (Entry(*breaking_text(curve, limit)) for curve in found)
        usual = Entry(in_words(name, 1), STRESSES[name].source, wordy=True)
        rows.append((stress_name(name), [*texts, usual, Entry(meaning, wordy=True)]))
    headings = [
        Entry("Stress"),
        *(Entry(option.name, "95% interval") for option in scene.pair),
        Entry("At a severity of 1"),
        Entry(f"Where {scene.focus.name} breaks"),
    ]
    title = (
        f"Breaking points: the severity at which the {in_sentence(risk.name)} passes {limit:.0%}"
    )
    return listings_markup(scene, Listing(title, headings, rows))


def answer(scene: Scene) -> list[str]:
    limit = _limit(scene.display.own["limit"])
    return robustness_sentences(_effects(scene), scene.baseline, _risk(scene), limit)


def guide(scene: Scene) -> str:
    return (
        "Every stress meets the same futures, so each change is the stress's alone. Catch is the "
        "long-term catch that is really taken, reported or not. Bands are 95% intervals, and a "
        "mark is a breaking point. If several stocks or other levels are chosen, this is of the "
        "first. Whether an assessment would show the fault is under Methods, as Mohn's rho."
    )


STRESS = View(
    "stress",
    "Stress tests",
    guide,
    figure=figure,
    above=table,
    below=breaking_points,
    answer=answer,
    key_figures=no_key_figures,
    derive=curves,
    also=every_rule,
    settings=(
        Setting(
            "risk",
            "Risk",
            lambda _: stress.RISKS[0],
            lambda study: {name: study.metric(name).name for name in stress.RISKS},
        ),
        Setting(
            "limit",
            "Breaks above",
            lambda _: f"{stress.USUAL_LIMIT:.0%}",
            check=lambda _, text: _limit(text),
            look="text",
        ),
    ),
    by_panel=False,
)
