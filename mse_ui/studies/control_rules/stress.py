"""Stress tests: rules against stresses, and risk against severity with each breaking point."""

from mse_core import Comparison, Results, checks
from mse_core.analysis import stress
from mse_core.runs.plan import Plan
from mse_core.studies.control_rules.stresses import HIGHEST_SEVERITY, NO_STRESS, STRESSES, in_words
from mse_core.studies.declarations import Option
from mse_ui.text import stress as words
from mse_ui.text.numbers import PERCENT, scale_of
from mse_ui.text.sentences import capital
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.display import Display, Setting
from mse_ui.views.scene import Scene
from mse_ui.views.styles import FOCUS, INK, tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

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


def _share(text: str) -> float:
    return checks.number("The limit", text, 0.01, 0.99)


def _limits(scene: Scene) -> stress.Limits:
    own = scene.display.own
    return stress.Limits(own["risk"], _share(own["limit"]), _share(own["rise"]))


def _severity(scene: Scene) -> float:
    levels = (scene.asked or scene.comparison).factors["severity"]
    return float(levels[0] if levels[0] in scene.comparison.factors["severity"] else 1)


def _every_rule(scene: Scene) -> Results:
    """The other rules join the two that are drawn once they have as many futures."""
    plan = Plan(every_rule(scene.asked or scene.comparison, scene.display))
    return plan.results() if plan.ready() >= scene.results.replicates else scene.results


def _effects(scene: Scene) -> dict[Option, dict[str, stress.Effect]]:
    if "effects" not in scene.memo:
        scene.memo["effects"] = stress.effects(_every_rule(scene), _severity(scene))
    found: dict[Option, dict[str, stress.Effect]] = scene.memo["effects"]
    return found


def _breaks(scene: Scene) -> dict[Option, dict[str, stress.Break]]:
    if "breaks" not in scene.memo:
        limits = _limits(scene)
        scene.memo["breaks"] = {
            o: stress.ranked_breaks(scene.results, o, limits) for o in scene.pair
        }
    found: dict[Option, dict[str, stress.Break]] = scene.memo["breaks"]
    return found


def breaking_points(scene: Scene) -> str:
    breaks, rows = _breaks(scene), []
    for name, found in breaks[scene.focus].items():
        text, interval = words.break_text(name, found)
        other = breaks[scene.baseline][name].point
        size = "holds" if other is None else words.size_text(name, other)
        entries = [Entry(interval), Entry(words.RISK_NAMES.get(found.risk, ""), wordy=True)]
        rows.append((text, entries + [Entry(size)] * (scene.focus != scene.baseline)))
    headings = [
        Entry(scene.focus.name, "worst first"),
        Entry("95% interval"),
        Entry("First to pass its limit"),
    ]
    headings += [Entry(option.name, "breaks at") for option in scene.pair[1:]]
    return listings_markup(scene, Listing("", headings, rows))


def every_effect(scene: Scene) -> str:
    scale, found = scale_of("weight", scene.display.units), _effects(scene)
    headings = [Entry("Rule"), *map(Entry, words.RISK_NAMES.values())]
    headings += [Entry("Long-term catch", scale.label), Entry("Years capped"), Entry("Collapses")]

    def entries(name: str, effect: stress.Effect) -> list[Entry]:
        is_calm, risks = name == NO_STRESS, []
        for risk, change in effect.changes.items():
            shade = -max(min(change.value / SHADED_POINTS, 1), -1) * abs(change.sign)
            remark = "" if is_calm else words.change_text(change)
            risks.append(Entry(words.percent(effect.risks[risk]), remark, shade))
        catch = Entry(scale.one(effect.catch), "" if is_calm else words.catch_change_text(effect))
        return [
            *risks,
            catch,
            *(Entry(PERCENT.text(v, 0)) for v in (effect.capped, effect.collapsed)),
        ]

    order = dict.fromkeys([*scene.pair, *found])
    listings = (
        Listing(
            "With no stress" if name == NO_STRESS else f"If {in_words(name, _severity(scene))}",
            headings,
            [(option, entries(name, found[option][name])) for option in order],
        )
        for name in scene.comparison.factors["stress"]
    )
    return listings_markup(scene, *listings, folded="Every rule under every stress")


def figure(scene: Scene) -> Figure:
    limits, breaks = _limits(scene), _breaks(scene)[scene.focus]
    titles = list(map(words.stress_name, breaks))
    legend = list(words.RISK_NAMES.values())
    drawn, panels = grid(titles, scene.width, height=140, narrowest=280, legend=legend)
    for name, panel in zip(breaks, panels, strict=True):
        unit = 1 if STRESSES[name].usual is None else 100
        for risk, colour in zip(stress.RISKS, (FOCUS, INK), strict=True):
            curve = stress.risk_curve(scene.results, scene.focus, name, risk)
            x, risks = (
                series([unit * STRESSES[name].size(s) for s in curve.severities]),
                curve.risks,
            )
            band = [100 * each.low for each in risks] + [100 * each.high for each in risks[::-1]]
            if risks[0].low <= risks[0].high:  # too few futures give no interval
                fill = {"fill": "toself", "fillcolor": tint(colour, 0.12), "hoverinfo": "skip"}
                panel.add({"x": x + x[::-1], "y": series(band), "mode": "none"} | fill)
            trace = {"name": words.RISK_NAMES[risk], "line": {"color": colour}, "mode": "lines"}
            line = {"x": x, "y": series([100 * each.value for each in risks])}
            panel.add(trace | line | {"hovertemplate": "%{y:.0f}% at %{x:.3r}"}, panel is panels[0])
            if risk == breaks[name].risk and (point := breaks[name].point):
                level = limits.limit_of(risk) + risks[0].value * limits.is_on_rise(risk)
                mark = {"x": [unit * STRESSES[name].size(point)], "y": [100 * level]}
                look = {"mode": "markers", "marker": {"color": colour, "size": 11}}
                panel.add(mark | look | {"hovertemplate": "Breaks at %{x:.3r}"})
        widest = 1.02 * unit * STRESSES[name].size(HIGHEST_SEVERITY)
        panel.axes(
            {"title": "Size of the stress", "range": [0, widest], "ticksuffix": "%" * (unit > 1)},
            {"range": [0, 102], "ticksuffix": "%"},
        )
    return drawn


def answer(scene: Scene) -> list[str]:
    calm = stress.group_of(scene.results, NO_STRESS, 0)
    asked = scene.asked or scene.comparison
    levels = [
        asked.study.column(name).label(levels[0])
        for name, levels in asked.factors.items()
        if levels[1:] and name != "stress"
    ]
    return [
        words.breaks_sentence(_breaks(scene)[scene.focus], capital(scene.called(scene.focus))),
        words.limits_sentence(_limits(scene), stress.effect_of(calm, calm, scene.focus)),
        *[f"Only one case is tested: {' · '.join(levels)}."] * bool(levels),
    ]


def guide(scene: Scene) -> str:
    return (
        "Every stress meets the same futures, so each change is the stress's alone. Catch is the "
        "long-term catch that is really taken, reported or not. Bands are 95% intervals, and a "
        "mark is a breaking point. "
        f"{words.COUNTS_NOTE}"
    )


STRESS = View(
    "stress",
    "Stress tests",
    guide,
    figure=figure,
    above=breaking_points,
    below=every_effect,
    answer=answer,
    rows=lambda scene: stress.stress_rows(
        _every_rule(scene), scene.results, _limits(scene), _severity(scene)
    ),
    derive=curves,
    also=every_rule,
    settings=(
        Setting(
            "risk",
            "Risk",
            lambda _: stress.BOTH,
            lambda study: {stress.BOTH: "Both risks", **words.RISK_NAMES},
        ),
        Setting(
            "limit",
            "Breaks above",
            lambda _: f"{stress.Limits().chance:.0%}",
            check=lambda _, text: _share(text),
            look="text",
        ),
        Setting(
            "rise",
            "or if overfished rises by",
            lambda _: f"{stress.Limits().rise:.0%}",
            check=lambda _, text: _share(text),
            look="text",
        ),
    ),
    by_panel=False,
)
