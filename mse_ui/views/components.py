"""Small Dash components that several pages use."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from dash import html
from dash.development.base_component import Component


def choices(labels: Mapping[str, str]) -> list[dict[str, str]]:
    return [{"value": value, "label": label} for value, label in labels.items()]


def text_table(headings: Sequence[str], rows: Iterable[Sequence[Any]]) -> Component:
    """Each row's first cell is its heading."""
    head = html.Thead(html.Tr([html.Th(each) for each in headings]))
    body = html.Tbody([html.Tr([html.Th(name), *map(html.Td, cells)]) for name, *cells in rows])
    return html.Div(
        html.Table([head, body], className="scores beside"), className="scroller", tabIndex=0
    )
