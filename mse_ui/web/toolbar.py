"""What sits above a view: the tabs, the menus, and the view's own controls."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.views.catalogue import own_settings, presentation_of, tabs_of, tools_of, views_of
from mse_ui.views.components import choices
from mse_ui.views.display import SHARED_SETTINGS, Setting
from mse_ui.web.controls import action, boxes, drop_down, setting, shown_with, ticks
from mse_ui.web.files import KINDS

STEPS = {"Back": "-1", "Next": "1"}
BASELINE = Setting("baseline", "with baseline")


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


def phone_buttons(study: Study) -> Component:
    """On a phone the settings, tabs and commands are folded away, so that a result comes first."""
    folded: dict[str, Any] = {"aria-expanded": "false"}
    names = {"tabs": "Views", "settings": "Settings", "commands": "More"}
    buttons = [action(label, "unfold", name, **folded) for name, label in names.items()]
    if editor := presentation_of(study).editor:
        buttons.append(action(editor.button, "edit", "editor", className="button primary"))
    return html.Div(buttons, className="phone-buttons")


def commands(study: Study) -> Component:
    parts = [
        drop_down(
            "Tools", [action(view.name, "set", f"view {view.id}") for view in tools_of(study)]
        ),
        action("Pin", "edit", "pins", id="pin"),
        *(action(name, "step", by, className="button steps") for name, by in STEPS.items()),
        action(
            [
                html.Span("Present", className="unless-presenting"),
                html.Span("Stop presenting", className="when-presenting"),
            ],
            "present",
            id="present",
            title="Or press P",
        ),
        drop_down("Download", [action(label, "export", kind) for kind, label in KINDS.items()]),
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
    weighed = any(metric.unit == "weight" for metric in study.metrics)
    focus = next(each for each in SHARED_SETTINGS if each.key == "focus")
    settings = list(dict.fromkeys([focus, BASELINE, *own_settings(study), *SHARED_SETTINGS]))
    parts: list[Component] = [html.H2(view.name, **shown_with([view])) for view in tools_of(study)]
    for each in settings:
        using = [view for view in views if each.key in view.keys and each.look != "form"]
        if each in (focus, BASELINE):
            using = [view for view in views if each.key not in view.ignores]
        if each.look == "hidden" or (
            each.look == "tick" and each.choices and not each.choices(study)
        ):
            using = []
        if each.key == "units":
            using = [view for view in views if weighed and (view.simulated or view.projects)]
        control = _control(each, values[each.key], each.choices(study) if each.choices else options)
        parts.append(html.Div(control, className=f"tool-{each.key}", **shown_with(using)))
    return html.Div(parts, className="toolbar")
