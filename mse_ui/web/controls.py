"""The controls of a study page. Each is named for its key in the address."""

from collections.abc import Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.stocks import library
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import USUAL, Factor, Option
from mse_ui.views.catalogue import presentation_of, views_of
from mse_ui.views.view import View

# A link with this takes along the user's own options and pins in the study that it leads to.
KEEPS_WORK: dict[str, Any] = {"data-keeps-work": ""}


def setting(key: str) -> dict[str, str]:
    return {"setting": key}


def action(label: Any, name: str, detail: str = "", **properties: Any) -> Component:
    """Return a button that the page's script answers."""
    data: dict[str, Any] = {"data-action": name, "data-detail": detail, **properties}
    return html.Button(label, type="button", **{"className": "button", **data})


def shown_with(views: Iterable[View]) -> dict[str, Any]:
    """Return the properties of a part that the page's script shows only with these views."""
    return {"data-views": " ".join(view.id for view in views), "hidden": True}


def drop_down(label: str, items: list[Component]) -> Component:
    parts = [html.Summary(label, className="button"), html.Div(items)]
    return html.Details(parts, className="drop", hidden=not items)


def ticks(key: str, value: str, parts: list[Component], **properties: Any) -> Component:
    chosen = value.split(",") if value else []
    return dmc.CheckboxGroup(
        html.Div(parts, className="ticks"), id=setting(key), value=chosen, **properties
    )


def boxes(labels: Mapping[str, str]) -> list[Component]:
    return [dmc.Checkbox(value=value, label=label, size="xs") for value, label in labels.items()]


def _text(key: str, value: str, label: str, description: str) -> Component:
    return dmc.TextInput(id=setting(key), value=value, label=label, description=description)


def _factor(factor: Factor, value: str) -> Component:
    if factor.bounds:
        usual = "" if factor.whole_label else f"Usually {' or '.join(factor.levels)}. "
        usual = "Usual is the stock's own. " if factor.follows_stock else usual
        usual += "Commas separate several."
        return _text(factor.id, value, factor.name, f"{factor.help} {usual}")
    labels, more = dict(factor.levels), []
    if factor.follows_stock:
        labels = {USUAL: factor.label(USUAL)} | labels
    if factor.takes_stocks:
        labels |= {each.id: each.stock.label for each in library.entries()[0]}
        more.append(html.A("Fact sheets, or add your own", href="/stocks", className="link"))
    else:  # a level may be the user's own, such as a rule
        labels |= {each: factor.label(each) for each in value.split(",") if each not in labels}
    parts = [*boxes(labels), *more]
    return ticks(factor.id, value, parts, label=factor.name, description=factor.help)


def _option(comparison: Comparison, option: Option) -> Component:
    label = [option.name, *([" ", html.Small(option.summary)] if option.summary else [])]
    parts = [dmc.Checkbox(value=option.id, label=label, size="xs")]
    if option in comparison.custom:
        remove = {"aria-label": f"Remove {option.name}", "className": "link"}
        parts.append(action("Remove", "remove", option.id, **remove))
    return html.Div(parts, title=option.definition.describe(), className="tick")


def option_ticks(comparison: Comparison) -> list[Component]:
    """Return a box for every option, with the user's own first."""
    options = sorted(comparison.known_options, key=lambda option: option not in comparison.custom)
    return [_option(comparison, each) for each in options]


def settings_panel(comparison: Comparison, values: Mapping[str, str]) -> Component:
    study, own = comparison.study, presentation_of(comparison.study)
    options = ticks(
        "options",
        values["options"],
        [html.Div(option_ticks(comparison), id="option-ticks")],
        label=f"{study.option_noun.capitalize()}s",
        description=study.option_help,
        className="options",
    )
    splits = {column: study.column(column).name for column in study.pooled}
    splits |= {split.id: split.name for split in study.splits}
    explained = " ".join(split.help for split in study.splits) or "Levels are otherwise pooled."
    split = (
        [
            ticks(
                "split",
                values["split"],
                boxes(splits),
                label="Show separately by",
                description=explained,
            )
        ]
        if splits
        else []
    )
    usual = [factor for factor in study.factors if not factor.advanced]
    advanced = [
        *(_factor(factor, values[factor.id]) for factor in study.factors if factor.advanced),
        *([] if study.pooled else split),
        ticks(
            "pool",
            values["pool"],
            boxes({factor.id: factor.name for factor in study.factors if factor.id not in splits}),
            label="Pool over",
            description="Mix the futures of several levels into one result.",
        ),
        _text(
            "replicates",
            values["replicates"],
            "Futures",
            "Replicates in each scenario. More give smaller errors.",
        ),
        _text("seed", values["seed"], "Seed", "Another seed draws other futures."),
    ]
    changed = bool(values["pool"] or (values["split"] and not study.pooled)) or any(
        factor.advanced and comparison.factors[factor.id] != factor.default
        for factor in study.factors
        if factor.id not in comparison.following
    )
    files = [
        action("Save settings", "export", "toml"),
        action("Open settings", "open"),
        action("Start again", "again"),
    ]
    first = [factor for factor in usual if not factor.bounds and factor.id not in splits]
    starts: list[Component] = [
        html.A(name, href=f"/{study.id}{search}", className="button", **KEEPS_WORK)
        for name, search in own.starts
    ]
    first_steps = [drop_down("Start from", starts)]
    if own.editor:
        first_steps.append(action(own.editor.button, "edit", "editor", className="button primary"))
    with_factors = shown_with(view for view in views_of(study) if view.uses_factors)
    parts = [
        html.Div(first_steps, className="buttons"),
        html.Div(
            [*(_factor(f, values[f.id]) for f in first), *(split if study.pooled else [])],
            **with_factors,
        ),
        options,
        html.Div([_factor(f, values[f.id]) for f in usual if f not in first], **with_factors),
        html.Details([html.Summary("Advanced"), *advanced], open=changed, className="fold"),
        html.Div(files, className="buttons"),
        *(
            dcc.Input(id=setting(key), value=values[key], type="hidden")
            for key in ("custom", "pins", "assume")
        ),
    ]
    heading = [html.H1(study.title), html.P(study.question, className="question")]
    return html.Aside([*heading, html.Div(parts, id="settings")])
