"""Moves the top-level data folders inside the packages of a wheel."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

HOMES = {"assets": "mse_ui", "docs": "mse_ui", "pages": "mse_ui", "precomputed": "mse_core"}


class DataFolders(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        # An editable install reads them where they are.
        if version != "editable":
            for folder, package in HOMES.items():
                build_data["force_include"][str(Path(self.root, folder))] = f"{package}/{folder}"
