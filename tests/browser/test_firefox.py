"""The main path in Firefox, which Playwright cannot drive as Debian builds it."""

import os
import shutil

import pytest
from selenium import webdriver
from selenium.common.exceptions import WebDriverException
from selenium.webdriver.common.by import By
from selenium.webdriver.support.wait import WebDriverWait

from tests.documents import word_text

SECONDS = int(os.environ.get("MSE_TEST_SECONDS", "300"))


@pytest.fixture
def firefox(server, tmp_path):
    program = shutil.which("firefox-esr") or shutil.which("firefox")
    if not (program and (driver := shutil.which("geckodriver"))):
        expected = os.environ.get("CI") and shutil.which("micromamba")  # with which ./test gets it
        (pytest.fail if expected else pytest.skip)("it needs Firefox and geckodriver")
    options = webdriver.FirefoxOptions()
    options.binary_location = os.path.realpath(program)
    options.add_argument("-headless")
    options.set_preference("browser.download.folderList", 2)
    options.set_preference("browser.download.dir", str(tmp_path))
    with webdriver.Firefox(options, webdriver.FirefoxService(driver)) as started:
        started.set_window_size(1280, 800)
        yield started


def until(firefox, condition):
    """The page redraws itself, so an element may be missing, covered or replaced for a moment."""
    return WebDriverWait(firefox, SECONDS, 0.1, [WebDriverException]).until(lambda _: condition())


def shown(firefox, path):
    def found():
        return next((e for e in firefox.find_elements(By.XPATH, path) if e.is_displayed()), None)

    return until(firefox, found)


def press(firefox, name):
    named = f'normalize-space() = "{name}" or @aria-label = "{name}"'
    path = f"//*[self::button or self::a or self::summary][{named}]"
    until(firefox, lambda: shown(firefox, path).click() or True)


def says(firefox, selector, text):
    until(firefox, lambda: text in firefox.find_element(By.CSS_SELECTOR, selector).text)


def test_a_rule_is_designed_run_plotted_and_put_in_a_briefing(firefox, server, tmp_path):
    firefox.get(f"{server[0]}/control-rules?stock=scup&options=council_2020&replicates=64")
    shown(firefox, '//*[@id="results"][@data-state="finished"]')
    press(firefox, "Design a rule")
    handle = shown(firefox, '(//*[@id="curve"]//*[local-name()="circle"])[2]')
    webdriver.ActionChains(firefox).drag_and_drop_by_offset(handle, 0, -50).perform()
    shown(firefox, '//*[@id="curve"]//*[local-name()="circle"][@data-y="0.5"]')
    press(firefox, "Add and run")
    says(firefox, "#results[data-state=finished] .scores tr.focus", "My rule 1")
    press(firefox, "Over time")
    shown(firefox, '//*[@id="figure"]//*[@class="js-line"]')
    press(firefox, "Download")
    press(firefox, "Briefing (Word)")
    saved = tmp_path / "control-rules-briefing.docx"
    until(
        firefox, lambda: saved.exists() and saved.stat().st_size and not [*tmp_path.glob("*.part")]
    )
    assert "My rule 1 against" in word_text(saved)


def test_an_angler_changes_a_size_limit(firefox, server):
    firefox.set_window_size(500, 900)
    firefox.get(server[0])
    shown(firefox, '//a[@href="/anglers"]').click()
    for name in ("New Jersey", "Half an inch smaller"):
        press(firefox, name)
    says(firefox, "#outcomes", "If only New Jersey made your change")
    assert "up from" in firefox.find_element(By.ID, "outcomes").text
