"""The controls of a study page. Each is named for its key in the address."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Factor, Option
from mse_ui.display import MODES, WHOLE, plotted_metrics
from mse_ui.numbers import WEIGHTS
from mse_ui.styles import style_of
from mse_ui.views.catalogue import views_of


def setting(key: str) -> dict[str, str]:
    return {"setting": key}


def action(label: str, name: str, detail: str = "", **properties: Any) -> Component:
    """A button that the page's script answers."""
    data: dict[str, Any] = {"data-action": name, "data-detail": detail, **properties}
    return html.Button(label, type="button", **{"className": "button", **data})


def _ticks(key: str, value: str, boxes: list[Component], **properties: Any) -> Component:
    chosen = value.split(",") if value else []
    return dmc.CheckboxGroup(
        html.Div(boxes, className="ticks"), id=setting(key), value=chosen, **properties
    )


def _boxes(labels: Mapping[str, str]) -> list[Component]:
    return [dmc.Checkbox(value=value, label=label, size="xs") for value, label in labels.items()]


def _text(key: str, value: str, label: str, description: str) -> Component:
    return dmc.TextInput(id=setting(key), value=value, label=label, description=description)


def choices(labels: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def _switch(key: str, value: str, labels: Mapping[str, str], name: str) -> Component:
    label = {"aria-label": name}
    return dmc.SegmentedControl(
        id=setting(key), value=value, data=choices(labels), transitionDuration=0, **label
    )


def _menu(key: str, value: str, labels: Mapping[str, str], name: str) -> Component:
    return dmc.Select(
        id=setting(key),
        value=value,
        data=choices(labels),
        label=name,
        allowDeselect=False,
        className="menu",
        maxDropdownHeight=400,
    )


def _factor(factor: Factor, value: str) -> Component:
    if factor.bounds:
        usual = f"Usually {' or '.join(factor.levels)}. Commas separate several."
        return _text(factor.id, value, factor.name, f"{factor.help} {usual}")
    return _ticks(
        factor.id, value, _boxes(factor.levels), label=factor.name, description=factor.help
    )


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
    return [_option(comparison, each) for each in (*comparison.study.options, *comparison.custom)]


def settings_panel(
    comparison: Comparison, values: Mapping[str, str], editor: Component
) -> Component:
    study = comparison.study
    options = _ticks(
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
            _ticks(
                "split",
                values["split"],
                _boxes(splits),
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
        _ticks(
            "pool",
            values["pool"],
            _boxes({factor.id: factor.name for factor in study.factors if factor.id not in splits}),
            label="Pool over",
            description="Mix the futures of several levels, with equal weight, into one result.",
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
        dcc.Upload(
            html.Button("Open settings", type="button", className="button"), id={"upload": study.id}
        ),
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
            for key in ("custom", "sort")
        ),
    ]
    return html.Details([html.Summary("Settings"), html.Div(parts)], id="settings", open=True)


def tabs(comparison: Comparison, values: Mapping[str, str]) -> Component:
    views = views_of(comparison.study)
    labels = dmc.TabsList(
        [dmc.TabsTab(view.name, value=view.id) for view in views], **{"aria-label": "Views"}
    )
    panels = [dmc.TabsPanel([], value=view.id) for view in views]
    return dmc.Tabs([labels, *panels], id=setting("view"), value=values["view"])


def toolbar(comparison: Comparison, values: Mapping[str, str]) -> Component:
    """The page's script shows each control only with the views that use it."""
    study, views = comparison.study, views_of(comparison.study)
    metrics = {metric.id: metric.name for metric in plotted_metrics(study)}
    options = {option.id: option.name for option in comparison.options}
    focus = values["focus"] if values["focus"] in options else values["baseline"]
    controls = {
        "metric": _menu("metric", values["metric"], metrics, "Show"),
        "y": _menu("y", values["y"], metrics, "Show"),
        "x": _menu("x", values["x"], metrics, "against"),
        "focus": _menu("focus", focus, options, "Under"),
        "mode": _switch("mode", values["mode"], MODES, "Show scores as"),
        "baseline": _menu("baseline", values["baseline"], options, "Baseline"),
        "errors": _ticks("errors", values["errors"], _boxes({"show": "Show errors"})),
    }
    if breakdown := study.breakdown:
        places = {WHOLE: "The whole coast", **breakdown.levels}
        scored = {name: metrics[name] for name in breakdown.metrics}
        controls = {
            "state": _menu("state", values["state"], places, breakdown.name),
            "state_metric": _menu("state_metric", values["state_metric"], scored, "Show"),
            **controls,
        }
    if any("pse" in view.controls for view in views):
        controls["pse"], controls["share"] = (
            dmc.TextInput(id=setting(key), value=values[key], label=label, className="menu number")
            for key, label in (("pse", "My PSE (%)"), ("share", "Anglers' share (%)"))
        )
        controls["life"] = _menu(
            "life", values["life"], study.column("life_history").levels, "Fish"
        )
    parts = []
    for key, control in controls.items():
        used_by: dict[str, Any] = {"data-views": " ".join(v.id for v in views if key in v.controls)}
        parts.append(html.Div(control, className=f"tool-{key}", hidden=True, **used_by))
    units = {key: scale.label.capitalize() for key, scale in WEIGHTS.items()}
    if any(metric.unit == "weight" for metric in study.metrics):
        parts.append(
            html.Div(_switch("units", values["units"], units, "Weights"), className="units")
        )
    return html.Div(parts, className="toolbar")
