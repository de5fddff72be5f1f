"""What sits above a view: the tabs, the menus, and the view's own controls."""

from collections.abc import Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.views.catalogue import own_settings, tabs_of, tools_of, views_of
from mse_ui.views.display import SHARED_SETTINGS, Setting
from mse_ui.views.view import View
from mse_ui.web.controls import action, boxes, choices, setting, ticks
from mse_ui.web.files import KINDS

STEPS = {"Back": "-1", "Next": "1"}
BASELINE = Setting("baseline", "Baseline")


def shown_with(views: Iterable[View]) -> dict[str, Any]:
    """The page's script shows such a part only with these views."""
    return {"data-views": " ".join(view.id for view in views), "hidden": True}


def tabs(comparison: Comparison, values: Mapping[str, str]) -> Component:
    views = tabs_of(comparison.study)
    # While a tool is open no tab is selected, and the keyboard needs a way back.
    labels = [
        dmc.TabsTab(view.name, value=view.id, **({"tabIndex": 0} if view is views[0] else {}))
        for view in views
    ]
    panels = [dmc.TabsPanel([], value=view.id) for view in views]
    row = dmc.TabsList(labels, **{"aria-label": "Views"})
    return dmc.Tabs([row, *panels], id=setting("view"), value=values["view"])


def _drop_down(label: str, items: list[Component]) -> Component:
    parts = [html.Summary(label, className="button"), html.Div(items)]
    return html.Details(parts, className="drop", hidden=not items)


def commands(study: Study) -> Component:
    parts = [
        _drop_down("Tools", [action(view.name, "view", view.id) for view in tools_of(study)]),
        action("Pin", "edit", "pins", id="pin"),
        *(action(name, "step", by, className="button steps") for name, by in STEPS.items()),
        action("Present", "present", id="present", title="Or press P"),
        _drop_down("Download", [action(label, "export", kind) for kind, label in KINDS.items()]),
    ]
    return html.Div(parts, className="commands")


def _control(each: Setting, value: str, labels: Mapping[str, str]) -> Component:
    name = setting(each.key)
    if each.look == "menu":
        look = {"allowDeselect": False, "className": "menu", "maxDropdownHeight": 400}
        return dmc.Select(id=name, value=value, data=choices(labels), label=each.label, **look)
    if each.look == "switch":
        look = {"transitionDuration": 0, "aria-label": each.label}
        return dmc.SegmentedControl(id=name, value=value, data=choices(labels), **look)
    if each.look == "tick":
        return ticks(each.key, value, boxes(labels))
    if each.look == "text":
        return dmc.TextInput(id=name, value=value, label=each.label, className="menu number")
    return dcc.Input(id=name, value=value, type="hidden")


def toolbar(comparison: Comparison, values: Mapping[str, str]) -> Component:
    study, views = comparison.study, views_of(comparison.study)
    options = {option.id: option.name for option in comparison.options}
    values = {**values, "focus": values["focus" if values["focus"] in options else "baseline"]}
    weighed = any(metric.unit == "weight" for metric in study.metrics)
    settings = [*own_settings(study), *SHARED_SETTINGS]
    settings.insert([each.key for each in settings].index("errors"), BASELINE)
    parts: list[Component] = [html.H2(view.name, **shown_with([view])) for view in tools_of(study)]
    for each in settings:
        using = [view for view in views if each.key in view.keys and each.look != "form"]
        if each.look == "tick" and each.choices and not each.choices(study):
            using = []
        if each.key == "units":
            using = [view for view in views if weighed and view.simulated]
        control = _control(each, values[each.key], each.choices(study) if each.choices else options)
        parts.append(html.Div(control, className=f"tool-{each.key}", **shown_with(using)))
    return html.Div(parts, className="toolbar")
