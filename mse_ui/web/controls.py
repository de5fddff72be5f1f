"""The controls of a study page. Each is named for its key in the address."""

from collections.abc import Iterable, Mapping
from typing import Any

import dash_mantine_components as dmc
from dash import dcc, html
from dash.development.base_component import Component

from mse_ui.views.components import choices
from mse_ui.views.display import Setting
from mse_ui.views.view import View


def setting(key: str) -> dict[str, str]:
    return {"setting": key}


def action(label: Any, name: str, detail: str = "", **properties: Any) -> Component:
    """Return a button that the page's script answers."""
    data: dict[str, Any] = {"data-action": name, "data-detail": detail, **properties}
    return html.Button(label, type="button", **{"className": "button", **data})


def shown_with(views: Iterable[View]) -> dict[str, Any]:
    """Return the properties of a part that the page's script shows only with these views."""
    return {"data-views": " ".join(view.id for view in views), "hidden": True}


def drop_down(label: Any, items: list[Component], look: str = "button", **more: Any) -> Component:
    parts = [html.Summary(label, className=look), html.Div(items)]
    return html.Details(parts, className="drop", hidden=not items, **more)


def ticks(key: str, value: str, parts: list[Component], **properties: Any) -> Component:
    chosen = value.split(",") if value else []
    return dmc.CheckboxGroup(
        html.Div(parts, className="ticks"), id=setting(key), value=chosen, **properties
    )


def boxes(labels: Mapping[str, str]) -> list[Component]:
    return [dmc.Checkbox(value=value, label=label, size="xs") for value, label in labels.items()]


def control(each: Setting, value: str, labels: Mapping[str, str]) -> Component:
    name = setting(each.key)
    if each.look == "menu":
        look = {"allowDeselect": False, "className": "menu", "maxDropdownHeight": 400}
        return dmc.Select(id=name, value=value, data=choices(labels), label=each.label, **look)
    if each.look == "tick":
        return ticks(each.key, value, boxes(labels))
    if each.look == "text":
        return dmc.TextInput(id=name, value=value, label=each.label, className="menu number")
    return dcc.Input(id=name, value=value, type="hidden")
