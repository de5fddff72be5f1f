"""Adding a stock on the page."""

import pytest
from playwright.sync_api import expect

from tests.browser.steps import download, health, press, reaches, shows, upload, visit
from tests.stocks.asap_files import SAMPLES, dat, estimates, needs_samples, rdat
from tests.stocks.fit_files import rds, wham
from tests.stocks.model_files import Model
from tests.stocks.test_fits import FITS
from tests.support import wait_until

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text", text);
  const options = { clipboardData, bubbles: true, cancelable: true };
  cell.dispatchEvent(new ClipboardEvent("paste", options));
}"""


def give(page, name, text):
    file = {"name": name, "mimeType": "text/plain", "buffer": text.encode()}
    page.locator("#stock-files").set_input_files(file)


@pytest.mark.parametrize(
    ("name", "biomass"),
    [
        ("scup_run.rdat", "179,898"),
        pytest.param("mackerel_2023.rdat", "19,017", marks=needs_samples),
    ],
)
def test_an_output_file_leads_to_a_finished_comparison_with_no_typing(page, name, biomass):
    page.goto("/stocks")
    give(page, name, rdat() if name.startswith("scup") else (SAMPLES / name).read_text())
    expect(page.locator(".sentences")).to_contain_text(f"ends at {biomass} metric tons")
    expect(page.locator("#figure .scatterlayer .trace")).to_have_count(12)
    press(page, "Save and compare")
    reaches(page)
    shows(page, name[1:4])
    expect(page.locator("#notes")).to_contain_text("values are assumed")


@pytest.mark.parametrize("real", [False, pytest.param(True, marks=needs_samples)])
def test_a_wham_fit_goes_from_upload_to_a_briefing(page, real):
    content = (FITS / "wham_yellowtail.RData").read_bytes() if real else rds(wham())
    page.goto("/stocks")
    file = {"name": "This year.rds", "mimeType": "application/octet-stream", "buffer": content}
    page.locator("#stock-files").set_input_files(file)
    expect(page.locator("#stock-asked")).to_contain_text("Before you save")
    expect(page.locator("#stock-checks")).to_contain_text("Spawning biomass in the model")
    page.locator("#value-target_biomass").fill("")
    page.keyboard.press("Tab")
    expect(page.locator("#stock-asked")).to_contain_text("Only assumed: the biomass target")
    press(page, "Save and compare")
    reaches(page)
    briefing = download(page, "Briefing (HTML)").read_text(encoding="utf-8")
    assert "This year" in briefing
    assert "Its biomass target is assumed" in briefing


def test_an_input_file_is_finished_in_the_grid_and_belongs_to_its_visitor(page, browser, server):
    page.goto("/stocks")
    give(page, "run.dat", dat())
    expect(page.locator("#stock-problem")).to_contain_text("Still needed: spawning biomass")
    rows = [line.split(",") for line in estimates().splitlines()[1:]]
    block = "\n".join(f"{ssb}\t{recruits}\t{f}" for _, recruits, f, ssb in rows)
    page.get_by_label("spawning_biomass, row 2", exact=True).evaluate(PASTE, block)
    expect(page.locator(".sentences")).to_contain_text("179,898")
    page.locator("#value-steepness").fill("7")
    page.keyboard.press("Tab")
    expect(page.get_by_text("from 0.21 to 1").first).to_be_attached()
    page.locator("#value-steepness").fill("0.7")
    page.locator("#value-name").fill("=1+1 <b>x</b>")
    page.keyboard.press("Tab")
    expect(page.locator("h1")).to_have_text("=1+1 <b>x</b> (to 2016)")
    page.locator("#stock-id").fill("pasted")
    press(page, "Save")
    expect(page.get_by_text("to edit it")).to_be_visible()
    expect(page.locator("#value-steepness + small")).to_have_text("edited")

    with browser.new_context(base_url=server[0]) as other:
        guest = other.new_page()
        guest.goto("/stocks")
        expect(guest.locator("li", has_text="pasted")).to_contain_text("added by someone else")
        refusal = guest.evaluate("mse.ask('stocks', {step: 'remove', id: 'pasted'})")
        assert "someone else's" in refusal["problem"]

    visit(page, "/control-rules?stock=pasted&replicates=8")
    saved = download(page, "Settings (TOML)")
    page.goto("/stocks")
    press(page, "Remove =1+1 <b>x</b>")
    expect(page.get_by_role("button", name="Bring back")).to_be_visible()
    visit(page, "/control-rules?stock=pasted", "old")
    expect(page.locator("#problem")).to_contain_text("that one was removed")
    upload(page, saved)
    expect(page.locator("#pick-stock summary")).to_contain_text("=1+1 <b>x</b>")


def test_a_bundled_stock_is_copied_and_a_life_history_is_labelled(page):
    page.goto("/stocks?stock=scup")
    page.locator("#value-target_biomass").fill("179898")
    page.keyboard.press("Tab")
    expect(page.locator(".sentences")).to_contain_text("100% of its target")
    expect(page.locator(".warning").first).to_contain_text("Target biomass")
    press(page, "Save")
    expect(page.get_by_text("to edit it")).to_be_visible()
    assert "stock=scup_" in page.url
    page.goto("/stocks?new=life-history")
    expect(page.locator("h1")).to_have_text("Example fish (synthetic history)")


def test_an_import_leads_with_its_file_s_answers_and_takes_other_years_of_biology(page):
    page.goto("/stocks")
    give(page, "Report.sso", Model(recent_m=0.4).report())
    expect(page.locator("#stock-reconciled")).to_contain_text("OFL in 2020")
    expect(page.locator("#stock-reconciled .off")).to_have_count(0)
    for key, text in (("catches_set", "2020=900"), ("biology_years", "2015-2019")):
        page.locator(f"#value-{key}").fill(text)
        page.keyboard.press("Tab")
    expect(page.locator("#stock-reconciled .off").first).to_contain_text("too large")
    expect(page.locator("#value-catches_set")).to_have_value("2020=900")
    press(page, "Save")
    expect(page.get_by_role("link", name="Compare rules").last).to_be_visible()
    expect(page.locator("#value-biology_years")).to_have_value("2015-2019")


def test_a_save_never_undoes_another_tab_s_and_a_replaced_stock_comes_back(page, window):
    def edit(tab, key, text):
        tab.locator(f"#value-{key}").fill(text)
        tab.keyboard.press("Tab")
        tab.locator("#stock-id").fill("mine")
        press(tab, "Save")

    page.goto("/stocks?stock=scup")
    edit(page, "target_biomass", "90000")
    page.wait_for_url("**/stocks?stock=mine")
    (other := window.new_page()).goto("/stocks?stock=mine")
    expect(other.locator("#value-target_biomass")).to_have_value("90000")
    edit(page, "target_biomass", "100000")
    expect(page.locator("#stock-id")).to_have_count(0)
    edit(other, "catches_set", "2017=9000")
    expect(other.locator("#stock-problem")).to_contain_text("changed elsewhere")
    expect(other.locator("#value-catches_set")).to_have_value("2017=9000")

    page.goto("/stocks")
    page.get_by_role("button", name="Bring back the version before").click()
    expect(page.locator(".stock-list li").first).to_contain_text("200% of its target")


def test_a_run_ends_when_its_stock_is_removed(page, server, server_home, mse, monkeypatch):
    monkeypatch.setenv("MSE_HOME", str(server_home))
    mse("stock", "export", "scup", "--output", copy := server_home / "copy.toml")
    mse("stock", "add", copy, "--id", "brief")
    visit(page, "/control-rules?stock=brief&replicates=20000", "old")
    press(page, "Run")
    reaches(page, "partial")
    mse("stock", "remove", "brief")
    expect(page.locator("#problem")).to_contain_text("that one was removed")
    expect(page.locator("#stop")).to_be_hidden()
    wait_until(lambda: not health(server)["runs"], seconds=20)
