"""Files from the page and to it."""

import base64
import binascii
from typing import Any

from mse_core import Comparison, InputError, ProductError, comparison_toml
from mse_core.runs.plan import Plan
from mse_core.studies.comparison_file import parse_settings
from mse_core.studies.declarations import Study
from mse_ui.display import read_display
from mse_ui.exports import captioned_figure, scores_csv
from mse_ui.views.catalogue import VIEWS
from mse_ui.web.address import Address, check_size, parameters, read_address, search_of


def export(study: Study, search: str, kind: str) -> dict[str, Any]:
    address = read_address(study, parameters(search))
    comparison, display = address.compared, address.display
    if kind == "toml":
        return {"name": f"{study.id}.toml", "text": comparison_toml(comparison)}
    if kind == "csv" and study.breakdown and VIEWS[display.view].by_parts:
        comparison = comparison.regrouped([*comparison.by, study.breakdown.id])
    plan = Plan(comparison)
    if plan.ready() < comparison.replicates:
        raise ProductError("These settings have no finished results yet: run them, then download.")
    if kind == "csv":
        return {"name": f"{study.id}.csv", "text": scores_csv(plan.results(), display.units)}
    return {
        "name": f"{study.id}-{display.view}",
        "figure": captioned_figure(plan.results(), display),
    }


def link_to_upload(contents: str, name: str) -> str:
    """`contents` is the data URL of a comparison file."""
    try:
        content = base64.b64decode(contents.partition(",")[2])
    except binascii.Error:
        raise InputError("file", name, "a file that arrives whole; try again") from None
    comparison = Comparison.from_settings(parse_settings(content, name))
    check_size(comparison)
    return f"/{comparison.study.id}" + search_of(
        Address(comparison, read_display(comparison.study, {}))
    )
