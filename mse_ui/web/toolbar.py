"""What sits above a view: the commands, the tabs, and the view's own controls."""

from collections.abc import Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import html
from dash.development.base_component import Component

from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Study
from mse_ui.views.catalogue import SHARED_VIEWS, more_views, own_settings, views_of
from mse_ui.views.display import SHARED_SETTINGS
from mse_ui.web.controls import action, control, drop_down, setting, shown_with
from mse_ui.web.downloads import KINDS
from mse_ui.web.sidebar import AT_THE_SIDE

STEPS = {"Back": "-1", "Next": "1"}


def tabs(study: Study, view_id: str) -> Component:
    # While another view is open no tab is selected, and the keyboard needs a way back.
    labels = [
        dmc.TabsTab(view.name, value=view.id, **({} if place else {"tabIndex": 0}))
        for place, view in enumerate(SHARED_VIEWS)
    ]
    panels = [dmc.TabsPanel([], value=view.id) for view in SHARED_VIEWS]
    row = dmc.TabsList(labels, **{"aria-label": "Views"})
    others = more_views(study)
    names = [html.Strong(view.name, **shown_with([view])) for view in others]
    more = drop_down(
        [html.Span("More", **shown_with(SHARED_VIEWS)), *names],
        [action(view.name, "set", f"view {view.id}") for view in others],
        id="more-views",
    )
    parts = [dmc.Tabs([row, *panels], id=setting("view"), value=view_id), more]
    return html.Div(parts, className="tab-row")


def title_row(study: Study) -> Component:
    folded: dict[str, Any] = {"aria-expanded": "false"}
    presenting = [
        html.Span("Present", className="unless-presenting"),
        html.Span("Stop presenting", className="when-presenting"),
    ]
    files = [action(label, "export", kind) for kind, label in KINDS.items()]
    pin = action("Pin this view for the briefing…", "edit", "pins", id="pin")
    buttons = [
        action("Settings", "unfold", "settings", id="show-settings", **folded),
        *(action(n, "step", by, className="button when-presenting") for n, by in STEPS.items()),
        action(presenting, "present", id="present", title="Or press P"),
        drop_down("Download", [*files, pin], "button primary", id="downloads"),
    ]
    parts = [html.H1(study.title), html.Div(buttons, className="actions")]
    return html.Div(parts, className="title-row")


def toolbar(comparison: Comparison, values: Mapping[str, str]) -> Component:
    study, parts = comparison.study, []
    for each in dict.fromkeys([*own_settings(study), *SHARED_SETTINGS]):
        if each.key in AT_THE_SIDE:
            continue
        labels = each.choices(study) if each.choices else {}
        is_seen = each.look == "text" or (each.look in ("menu", "tick") and labels)
        using = [view for view in views_of(study) if is_seen and each.key in view.keys]
        made = control(each, values[each.key], labels)
        parts.append(html.Div(made, className=f"tool-{each.key}", **shown_with(using)))
    return html.Div(parts, className="toolbar")
