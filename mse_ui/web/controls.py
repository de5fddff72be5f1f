"""The controls of a study page. Each is named for its key in the address."""

from collections.abc import Callable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.stocks import library
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Factor, Option
from mse_ui.views.styles import style_of


def setting(key: str) -> dict[str, str]:
    return {"setting": key}


def action(label: str, name: str, detail: str = "", **properties: Any) -> Component:
    """A button that the page's script answers."""
    data: dict[str, Any] = {"data-action": name, "data-detail": detail, **properties}
    return html.Button(label, type="button", **{"className": "button", **data})


def ticks(key: str, value: str, parts: list[Component], **properties: Any) -> Component:
    chosen = value.split(",") if value else []
    return dmc.CheckboxGroup(
        html.Div(parts, className="ticks"), id=setting(key), value=chosen, **properties
    )


def boxes(labels: Mapping[str, str]) -> list[Component]:
    return [dmc.Checkbox(value=value, label=label, size="xs") for value, label in labels.items()]


def _text(key: str, value: str, label: str, description: str) -> Component:
    return dmc.TextInput(id=setting(key), value=value, label=label, description=description)


def choices(labels: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def _factor(factor: Factor, value: str) -> Component:
    if factor.bounds:
        usual = f"Usually {' or '.join(factor.levels)}. Commas separate several."
        return _text(factor.id, value, factor.name, f"{factor.help} {usual}")
    labels, more = dict(factor.levels), []
    if factor.takes_stocks:
        labels |= {each.id: each.stock.label for each in library.entries()[0]}
        more.append(html.A("Fact sheets, or add your own", href="/stocks", className="link"))
    parts = [*boxes(labels), *more]
    return ticks(factor.id, value, parts, label=factor.name, description=factor.help)


def _option(comparison: Comparison, option: Option) -> Component:
    colour = style_of(comparison, option).colour
    parts = [dmc.Checkbox(value=option.id, label=option.name, color=colour, size="xs")]
    if option in comparison.custom:
        label = {"aria-label": f"Remove {option.name}", "className": "link"}
        parts.append(action("Remove", "remove", option.id, **label))
    wide = (
        "wide" if len(parts) > 1 or any(len(o.name) > 12 for o in comparison.study.options) else ""
    )
    return html.Div(parts, title=option.definition.describe(), className=f"tick {wide}")


def option_ticks(comparison: Comparison) -> list[Component]:
    return [_option(comparison, each) for each in comparison.known_options]


def settings_panel(
    comparison: Comparison, values: Mapping[str, str], editor: Component
) -> Component:
    study = comparison.study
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
    )
    files = [
        action("Save settings", "export", "toml"),
        action("Open settings", "open"),
    ]
    first = [factor for factor in usual if not factor.bounds and factor.id not in splits]
    parts = [
        *(_factor(factor, values[factor.id]) for factor in first),
        *(split if study.pooled else []),
        options,
        editor,
        *(_factor(factor, values[factor.id]) for factor in usual if factor not in first),
        html.Details([html.Summary("Advanced"), *advanced], open=changed, className="fold"),
        html.Div(files, className="buttons"),
        *(
            dcc.Input(id=setting(key), value=values[key], type="hidden")
            for key in ("custom", "pins")
        ),
    ]
    return html.Details([html.Summary("Settings"), html.Div(parts)], id="settings", open=True)


def dialog_button(label: str, dialog: str) -> Callable[[Comparison], Component]:
    return lambda comparison: html.Div(action(label, "edit", dialog, className="button primary"))
