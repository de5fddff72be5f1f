"""A download holds what is on screen, in every view."""

import base64
import io
import re

import numpy as np
import pandas as pd
import pytest
from lxml import html
from openpyxl import load_workbook

from mse_core import STUDIES, run
from mse_ui.address import parameters, read_address
from mse_ui.text.numbers import MINUS
from mse_ui.views.catalogue import opening_search, presentation_of, views_of
from mse_ui.web import downloads
from mse_ui.web.drawing import draw
from tests.support import CONTROL_RULES

QUICK_SEARCH = '{"targets":[["overfishing_chance",0.2]]}'
VIEWS = [
    (study.id, view.id, "")
    for study in STUDIES.values()
    for view in views_of(study)
    if view not in presentation_of(study).moved and not view.work
]
VIEWS += [
    ("control-rules", "search", f"&search={QUICK_SEARCH}"),
    ("control-rules", "table", "&mode=percent&measures=all"),
    ("control-rules", "spread", "&mode=difference&units=mlb"),
    ("control-rules", "over-time", "&series=kobe"),
    ("recreational", "state", "&state=NJ"),
]
NUMBER = re.compile(rf"[+{MINUS}]?\d[\d,]*(?:\.(\d+))?%?")
# Files have fractions and whole units, where the page may have percents, thousands or millions.
SCALES = (1, 100, 1e-3, 1e-6)


def on_screen(drawing):
    """Each number in a table, and each plotted, with how far it may have been rounded."""
    for cell in html.fromstring(f"<div>{drawing['table']}{drawing['notes']}</div>").iter("td"):
        if found := NUMBER.fullmatch((cell.text or "").strip()):
            digits = re.sub("[,%]", "", found[0]).replace(MINUS, "-")
            zeros = 0 if "%" in found[0] else len(digits) - len(digits.rstrip("0"))
            yield float(digits), 0.51 * 10.0 ** (-len(found[1]) if found[1] else zeros)
    for trace in (drawing["figure"] or {}).get("data", []):
        plotted = "z" if "z" in trace else "x" if trace.get("orientation") == "h" else "y"
        for key in ("median", "q1", "upperfence", plotted):
            values = np.array(trace.get(key, []), float).ravel()
            yield from ((v, 1e-4 * abs(v)) for v in values[np.isfinite(values)])


def missing(shown, numbers):
    held = np.outer(numbers, SCALES).ravel()
    return [value for value, room in shown if not (np.abs(held - value) <= room + 1e-9).any()]


def downloaded(address, kind):
    return io.BytesIO(base64.b64decode(downloads.export(address, kind)["content"]))


@pytest.mark.parametrize(("study_id", "view", "more"), VIEWS)
def test_the_csv_and_the_workbook_hold_every_figure_on_screen(study_id, view, more):
    study = STUDIES[study_id]
    search = f"{opening_search(study, '')}&view={view}&replicates=16{more}"
    address = read_address(study, parameters(search))
    if address.view.work:
        address.view.work.do(address.comparison, address.display)
    for each in (address.compared, *address.also_compared) if address.view.simulated else ():
        run(each)
    drawing = draw(study, search, "", 1100)
    # These draw a table's figures again, at places that are no figures: in rows, tiles or curves.
    if view in ("spread", "matters", "by-state", "state", "stress"):
        boxes = (
            [t for t in drawing["figure"]["data"] if t["type"] == "box"] if view == "spread" else []
        )
        drawing["figure"] = {"data": boxes} if view != "matters" else sideways(drawing["figure"])
    shown = list(on_screen(drawing))
    assert shown
    table = pd.read_csv(downloaded(address, "csv"), skiprows=comments(address))
    kept = table.drop(columns=["n", "se"], errors="ignore").select_dtypes("number")
    assert missing(shown, kept.to_numpy().ravel()) == []
    sheets = load_workbook(downloaded(address, "xlsx")).worksheets[:2]
    cells = [v for s in sheets for row in s.values for v in row if isinstance(v, int | float)]
    assert missing(shown, cells) == []


def sideways(figure):
    return {"data": [trace | {"orientation": "h"} for trace in figure["data"]]}


def comments(address):
    lines = downloaded(address, "csv").read().decode("utf-8-sig").splitlines()
    return sum(line.startswith("# ") for line in lines)


def test_the_stress_view_s_csv_is_the_command_s(mse):
    rules = "council_2020,alt7,alt4"
    search = f"stock=summer_flounder_2025&options={rules}&focus=alt7&view=stress&replicates=16"
    arguments = ("--set", "stock=summer_flounder_2025", "--options", rules, "--focus", "alt7")
    printed = mse("stress", "control-rules", *arguments, "--replicates", 16, "--format", "csv")[1]
    address = read_address(CONTROL_RULES, parameters(search))
    lines = downloaded(address, "csv").read().decode("utf-8-sig").splitlines()
    assert lines[comments(address) :] == printed.splitlines()


def test_a_name_is_never_a_formula():
    custom = '{"own1":{"name":"=1%2B1","points":[[0,0.3]]}}'
    address = read_address(CONTROL_RULES, parameters(f"view=rules&custom={custom}"))
    names = pd.read_csv(downloaded(address, "csv"), skiprows=comments(address)).series
    assert "'=1+1" in set(names)
