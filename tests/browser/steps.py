"""Things that a visitor does and sees."""

import json
import re
from urllib.request import urlopen

from playwright.sync_api import expect

COMPILE_MILLISECONDS = 300_000
USUAL = "/control-rules?focus=alt4"  # any query gives the defaults of the command line


def reaches(page, state="finished", timeout=COMPILE_MILLISECONDS):
    expect(page.locator("#results")).to_be_attached()
    expect(page.locator("#results")).to_have_attribute("data-state", state, timeout=timeout)


def visit(page, address, state="finished"):
    page.goto(address)
    reaches(page, state, timeout=120_000)


def shows(page, text):
    expect(page.locator(".scope")).to_contain_text(text)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose(page, label, option):
    menus = page.get_by_label(label, exact=True).locator(
        "xpath=self::input[not(ancestor::*[@hidden])]"
    )
    unfolded(menus.first).click()
    page.get_by_role("option", name=option, exact=True).click()


def table(page):
    """By option name, the text of each cell."""
    rows = page.locator(".scores tbody tr").all()
    return {row.locator(".name").inner_text(): row.locator("td").all_inner_texts() for row in rows}


def says(page, text):
    expect(page.locator("#answer")).to_contain_text(text)


def tick(page, name):
    """A box in the settings, by the start of its label, once its list has been opened."""
    named = re.compile(f"^{re.escape(name)}")
    return unfolded(page.get_by_role("checkbox", name=named, include_hidden=True).first)


def unfolded(control):
    expect(control).to_be_attached()
    for summary in control.locator("xpath=ancestor::details[not(@open)]/summary").all():
        summary.click()
    return control


def health(server):
    with urlopen(f"{server[0]}/health") as reply:
        return json.load(reply)


def open_tool(page, name):
    page.locator("#more-views summary").click()
    press(page, name)
    expect(page.locator("#more-views summary")).to_have_text(name, use_inner_text=True)


def download(page, button):
    with page.expect_download() as started:
        page.get_by_text("Download", exact=True).click()
        press(page, button)
    return started.value.path()


def upload(page, path):
    with page.expect_file_chooser() as opened:
        unfolded(page.get_by_text("Open settings")).click()
    opened.value.set_files(path)
