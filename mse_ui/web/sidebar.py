"""The settings of a study page: the few that most people change, and a drawer for the rest."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.stocks import library
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import USUAL, Factor, Option, Study
from mse_ui.views.catalogue import presentation_of, views_of
from mse_ui.views.display import SHARED_SETTINGS, Setting, to_json
from mse_ui.web.controls import action, boxes, control, drop_down, setting, shown_with, ticks

AT_THE_SIDE = ("focus", "mode", "errors", "units")  # of the shared settings
SHARED = {each.key: each for each in SHARED_SETTINGS}
# A link with this takes along the user's own options and pins in the study that it leads to.
KEEPS_WORK: dict[str, Any] = {"data-keeps-work": ""}


def _text(key: str, value: str, label: str, description: str) -> Component:
    return dmc.TextInput(id=setting(key), value=value, label=label, description=description)


def _picker(key: str, label: str, choices: Component, empty: str = "") -> Component:
    """It is closed until it is wanted, and the page's script says on it what is ticked."""
    marks: dict[str, Any] = {"data-ticked": key, "data-empty": empty}
    summary = html.Summary([html.Span(label, className="eyebrow"), html.Span(**marks)])
    return html.Details([summary, choices], className="picker", id=f"pick-{key}")


def _only(study: Study, factor: Factor, level: str, label: str) -> Component:
    """Another stock brings its own rule in force, and its own assumptions."""
    changes = {factor.id: level}
    if factor.takes_stocks:
        changes |= {"assume": "", "baseline": Comparison(study.id, factors=changes).baseline.id}
    named: dict[str, Any] = {"aria-label": f"Only {label}", "className": "link"}
    only = action("only", "amend", to_json(changes), **named)
    return html.Div([*boxes({level: label}), only], className="tick")


def _factor(study: Study, factor: Factor, value: str, is_at_side: bool = False) -> Component:
    if factor.bounds:
        usual = "" if factor.whole_label else f"Usually {' or '.join(factor.levels)}. "
        usual = "Usual is the stock's own. " if factor.follows_stock else usual
        return _text(
            factor.id, value, factor.name, f"{factor.help} {usual}Commas separate several."
        )
    labels, more = dict(factor.levels), []
    if factor.follows_stock:
        labels = {USUAL: factor.label(USUAL)} | labels
    if factor.takes_stocks:
        labels = {each.id: each.stock.label for each in library.entries()[0]} | labels
        more.append(html.A("Fact sheets, or add your own", href="/stocks", className="link"))
    else:  # a level may be the user's own, such as a rule
        labels |= {each: factor.label(each) for each in value.split(",") if each not in labels}
    if not is_at_side:
        return ticks(factor.id, value, boxes(labels), label=factor.name, description=factor.help)
    parts = [*(_only(study, factor, *each) for each in labels.items()), *more]
    return _picker(factor.id, factor.name, ticks(factor.id, value, parts, description=factor.help))


def _option(comparison: Comparison, option: Option) -> Component:
    about = option.tag or option.summary
    label = [option.name, *([" ", html.Small(about)] if about else [])]
    parts = [dmc.Checkbox(value=option.id, label=label, size="xs")]
    if option in comparison.custom:
        remove = {"aria-label": f"Remove {option.name}", "className": "link"}
        parts.append(action("Remove", "remove", option.id, **remove))
    return html.Div(parts, title=option.definition.describe(), className="tick")


def option_ticks(comparison: Comparison) -> list[Component]:
    """Return a box for every option, with the user's own first."""
    options = sorted(comparison.known_options, key=lambda option: option not in comparison.custom)
    return [_option(comparison, each) for each in options]


def _options(comparison: Comparison, values: Mapping[str, str]) -> list[Component]:
    study, editor = comparison.study, presentation_of(comparison.study).editor
    names, noun = {option.id: option.name for option in comparison.options}, study.option_noun
    labels = ("Proposal", "Baseline") if study.ranks_options else ("Compare", "With")
    pair = [
        html.Div(
            control(Setting(key, label), values[key], names),
            className=f"chosen tool-{key}",
            **shown_with(view for view in views_of(study) if key not in view.ignores),
        )
        for key, label in zip(("focus", "baseline"), labels, strict=True)
    ]
    boxed: list[Component] = [html.Div(option_ticks(comparison), id="option-ticks")]
    every = ",".join(option.id for option in study.options)
    links = [
        action(f"All {noun}s", "include", every, className="link"),
        *([action(editor.button, "edit", "editor", className="link")] if editor else []),
    ]
    chosen = ticks("options", values["options"], boxed, description=study.option_help)
    picker = _picker("options", f"{noun}s compared", chosen)
    return [*pair, html.Div([picker, html.Div(links, className="links")])]


def _split(study: Study, value: str, **more: Any) -> list[Component]:
    names = {
        each: study.column(each).name for each in (*study.pooled, *(s.id for s in study.splits))
    }
    explained = " ".join(split.help for split in study.splits) or "Levels are otherwise pooled."
    return [ticks("split", value, boxes(names), description=explained, **more)] if names else []


def _drawer(comparison: Comparison, values: Mapping[str, str]) -> Component:
    study, views = comparison.study, views_of(comparison.study)
    factors = [each for each in study.factors if each.id not in presentation_of(study).factors]
    is_weighed = any(metric.unit == "weight" for metric in study.metrics)
    using = {
        "units": [view for view in views if is_weighed and (view.simulated or view.projects)],
        **{key: [view for view in views if key in view.keys] for key in ("mode", "errors")},
    }
    shown = [
        html.Div(control(SHARED[key], values[key], choices(study)), **shown_with(using[key]))
        for key in using
        if (choices := SHARED[key].choices)
    ]
    poolable = {each.id: each.name for each in study.factors if each.id not in study.pooled}
    mixing = "Mix the futures of several levels into one result."
    parts = [
        *shown,
        *(_factor(study, factor, values[factor.id]) for factor in factors),
        *([] if study.pooled else _split(study, values["split"], label="Show separately by")),
        ticks("pool", values["pool"], boxes(poolable), label="Pool over", description=mixing),
        _text("replicates", values["replicates"], "Futures", "More give smaller errors."),
        _text("seed", values["seed"], "Seed", "Another seed draws other futures."),
        html.Div(action("Open settings…", "open", className="link"), className="links"),
    ]
    return html.Details([html.Summary("More settings"), *parts], className="fold", id="drawer")


def sidebar(comparison: Comparison, values: Mapping[str, str]) -> Component:
    study, own = comparison.study, presentation_of(comparison.study)
    starts: list[Component] = [
        html.A(name, href=f"/{study.id}{search}", className="button", **KEEPS_WORK)
        for name, search in own.starts
    ]
    factors = [
        _factor(study, factor, values[factor.id], is_at_side=True)
        for factor in study.factors
        if factor.id in own.factors
    ]
    for each in _split(study, values["split"]) if study.pooled else ():
        factors.append(_picker("split", "Show separately by", each, "Nothing"))
    questions = [*starts, action("Start again", "again")]
    parts = [
        html.Div(factors, **shown_with(view for view in views_of(study) if view.uses_factors)),
        *_options(comparison, values),
        html.Div([drop_down("Start from", questions), _drawer(comparison, values)]),
        *(
            dcc.Input(id=setting(key), value=values[key], type="hidden")
            for key in ("custom", "pins", "assume")
        ),
    ]
    named: dict[str, Any] = {"aria-label": "Settings"}
    return html.Aside(html.Div(parts, id="settings"), **named)
