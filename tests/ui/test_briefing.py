"""Pins, and the documents made from them."""

import asyncio
import base64
import shutil
import zlib
from concurrent.futures import ThreadPoolExecutor

import docx
import pandas as pd
import pytest
from openpyxl import load_workbook

from mse_core import STUDIES, Comparison, InputError, run
from mse_core.stocks.bundled import bundled_stock
from mse_core.studies.comparison_file import parse_settings
from mse_ui.address import address_of, parameters, read_address
from mse_ui.address.pinning import opened, place_among_pins
from mse_ui.address.pins import Pin, packed, unpacked
from mse_ui.address.saved import address_toml, saved_address
from mse_ui.briefing import images
from mse_ui.briefing.sections import TALLEST, sections_of
from mse_ui.formats.embedded import settings_in
from mse_ui.text.sentences import caveats
from mse_ui.text.terms import TERMS
from mse_ui.views.catalogue import views_of
from mse_ui.web import downloads, edits
from tests.browser.server import BROWSERS
from tests.documents import html_tables, scores_in, word_tables, word_text
from tests.support import CONTROL_RULES

PIXEL = "data:,iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg=="  # noqa: E501
RULE = '{"own1":{"name":"Mine","points":[[0,0.3]]}}'


def read(search, study=CONTROL_RULES):
    return read_address(study, parameters(search.rpartition("?")[2]))


def test_a_pin_outlives_its_rule_and_the_page_keeps_its_weights():
    pinned = read(
        edits.pin(read(f"custom={RULE}&view=spread"), "", {"note": "a note"})["link"]
    ).pins
    later = read(f'stock=scup&priorities={{"shown":0}}&pins={packed(pinned)}')
    later = read(edits.with_option(later, {"name": "Other", "points": [[0, 0.2]]}).link)
    back = opened(later, later.pins[0])
    assert [option.name for option in back.comparison.options[9:]] == ["Mine"]
    assert [option.name for option in back.comparison.custom] == ["Other", "Mine"]
    assert back.display.own["priorities"] == '{"shown":0}'
    assert (place_among_pins(back), place_among_pins(later)) == (0, None)


def test_a_saved_file_holds_the_whole_address():
    pins = packed([Pin('a "note", [with] marks', "?view=spread")])
    address = read(f'custom={RULE}&view=priorities&units=mlb&priorities={{"shown":0}}&pins={pins}')
    assert saved_address(parse_settings(address_toml(address).encode(), "saved")) == address


@pytest.mark.parametrize(
    "text",
    [
        packed([Pin("x", "?")])[:-6],
        "é",
        base64.urlsafe_b64encode(zlib.compress(b" " * 10**7)).decode(),
    ],
    ids=["cut short", "not base64", "swells"],
)
def test_damaged_pins_are_refused(text):
    with pytest.raises(InputError, match="whole of the link"):
        unpacked(text)


@pytest.mark.parametrize("study", STUDIES.values(), ids=STUDIES)
def test_every_view_of_a_study_goes_into_its_briefing(study, tmp_path):
    views = [
        view for view in views_of(study) if view.id not in ("one-more", "east-west", "stress")
    ]  # need runs
    address = read(
        "pins=" + packed([Pin(f"On {view.id}", f"?view={view.id}") for view in views]), study
    )
    figures = downloads.export(address, "docx")["figures"]
    path = tmp_path / "briefing.docx"
    path.write_bytes(
        base64.b64decode(downloads.export(address, "docx", [PIXEL] * len(figures))["content"])
    )
    text = word_text(path)
    assert all(f"{number}. On {view.id}" in text for number, view in enumerate(views, 1))
    assert study.caveat in text
    assert "seed = 1" not in text
    assert saved_address(settings_in(path.read_bytes(), path.name)) == address


def test_a_tall_figure_is_cut_into_pages():
    section = sections_of(
        read("stock=summer_flounder,scup,butterfish&productivity=all"), downloads.results_of
    )[2]
    assert all(figure["layout"]["height"] <= TALLEST for figure in section.figures)
    titles = [
        a["text"] for f in section.figures for a in f["layout"]["annotations"] if "<b>" in a["text"]
    ]
    assert len(set(titles)) == len(titles) == 9


def test_a_pin_that_is_not_run_is_never_exported_with_other_results():
    address = read("pins=" + packed([Pin("", "?seed=41")]))
    with pytest.raises(Exception, match="no finished results"):
        downloads.export(address, "html")


def test_the_command_writes_the_same_scores_in_every_form(mse, tmp_path):
    for ending in ("docx", "html", "xlsx"):
        status, _, errors = mse("report", "control-rules", "--output", tmp_path / f"b.{ending}")
        if "needs Chrome" in errors:
            pytest.skip("drawing the figures needs a browser")
        assert status == 0
    scores = scores_in(word_tables(tmp_path / "b.docx"))
    assert scores == scores_in(html_tables(tmp_path / "b.html"))
    assert len(docx.Document(tmp_path / "b.docx").inline_shapes) == 2
    replicates = pd.read_excel(tmp_path / "b.xlsx", "Replicates").query("option == 'alt2'")
    risk = replicates.p_overfished.mean()
    assert scores["Ramp to 45% risk Alt. 2"][2] == f"{risk:.0%}"
    sheet = load_workbook(tmp_path / "b.xlsx").active
    assert sheet["D1"].value == "Ever overfished, 2018–47"
    assert sheet["A3"].value == "Ramp to 45% risk (Alt. 2)"
    assert (sheet["D3"].value, sheet["D3"].number_format) == (round(risk, 2), "#,##0%")
    text = word_text(tmp_path / "b.docx")
    for wanted in ("Table 2. ", "Figure 2. ", "Summer flounder (to"):
        assert wanted in text
    assert any(["ABC", TERMS["ABC"]] in each for each in word_tables(tmp_path / "b.docx"))
    assert "utterfish" not in text
    assert "http" not in (tmp_path / "b.html").read_text(encoding="utf-8").replace("http-equiv", "")


def test_without_a_browser_the_briefing_says_so_and_has_its_tables(mse, tmp_path, monkeypatch):
    monkeypatch.setenv("BROWSER_PATH", str(tmp_path / "nothing"))
    status, _, errors = mse("report", "control-rules", "--output", tmp_path / "b.docx")
    assert (status, errors) == (0, f"{images.NO_BROWSER.format('was found')}\n")
    assert "The figure is left out" in word_text(tmp_path / "b.docx")
    assert scores_in(word_tables(tmp_path / "b.docx"))


def test_a_stock_that_starts_overfished_says_so_and_is_drawn_against_another_risk():
    scup = bundled_stock("scup")
    management = scup.management.model_copy(update={"target_biomass": 5e6})
    stocks = {"low": scup.model_copy(update={"management": management})}
    comparison = Comparison(
        "control-rules",
        factors={"stock": "low"},
        stocks=stocks,
        options=["alt3", "alt7"],
        replicates=16,
    )
    assert "starts overfished" in " ".join(caveats(comparison))
    sections = sections_of(address_of(comparison, {}, ()), lambda each: run(each.comparison))
    assert sections[1].address.display.x == "overfishing_chance"


@pytest.mark.skipif(not any(map(shutil.which, BROWSERS)), reason="drawing figures needs a browser")
def test_figures_are_drawn_inside_a_running_event_loop():
    async def in_a_notebook():
        return images.images_of([{"data": [], "layout": {"width": 90, "height": 90}}])

    with ThreadPoolExecutor(1) as thread:  # this one may have Playwright's loop
        (image,) = thread.submit(asyncio.run, in_a_notebook()).result()
    assert image.startswith(b"\x89PNG")
