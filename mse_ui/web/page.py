"""What a file in `pages/` declares, and finding those files."""

import runpy
from collections.abc import Callable
from dataclasses import dataclass

from dash import Dash
from dash.development.base_component import Component

from mse_core.folders import shipped_folder
from mse_core.studies.declarations import Study


@dataclass(frozen=True)
class Page:
    path: str
    title: str
    order: int  # in the menu
    layout: Callable[[str], Component]  # given the address's query string
    study: Study | None = None
    callbacks: Callable[[Dash], None] | None = None
    menu: str = ""  # its name there, if that is not its title
    is_folded: bool = False  # whether it is under "More"


def find_pages() -> dict[str, Page]:
    files = shipped_folder("mse_ui", "pages").glob("[!_]*.py")
    pages: list[Page] = [runpy.run_path(str(file))["page"] for file in files]
    return {page.path: page for page in sorted(pages, key=lambda page: page.order)}
