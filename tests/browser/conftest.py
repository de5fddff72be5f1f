import os
import shutil

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.server import launch, serving

# A run yields to all else on the machine, so on a busy one it can be slow.
PATIENCE = 1000 * int(os.environ.get("MSE_TEST_SECONDS", "120"))
expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            launched = launch(playwright)
        except Error:
            if os.environ.get("CI"):
                raise
            pytest.skip("the browser tests need Chromium, and none could be started")
        yield launched
        launched.close()


@pytest.fixture(scope="package")
def server_home(tmp_path_factory):
    return tmp_path_factory.mktemp("server")


@pytest.fixture(scope="package")
def server(browser, server_home):
    with serving(server_home) as started:
        yield started


@pytest.fixture(scope="package")
def window(browser, server):
    """Tests open tabs in one window, since Chromium takes seconds to open another."""
    with browser.new_context(
        base_url=server[0], viewport={"width": 1280, "height": 720}
    ) as context:
        context.set_default_timeout(PATIENCE)
        context.new_page()
        yield context


@pytest.fixture
def page(window, server, server_home):
    """Fails the test on a console error, or on a request to another origin."""
    complaints, own = [], (server[0], "blob:", "data:")
    listeners = {
        "console": lambda message: message.type == "error" and complaints.append(message.text),
        "weberror": lambda event: complaints.append(str(event.error)),
        "request": lambda request: request.url.startswith(own) or complaints.append(request.url),
    }
    for event, listener in listeners.items():
        window.on(event, listener)
    yield window.new_page()
    for event, listener in listeners.items():
        window.remove_listener(event, listener)
    for tab in window.pages[1:]:
        tab.close()
    window.clear_cookies()
    shutil.rmtree(server_home / "data", ignore_errors=True)  # the stocks that the test added
    assert complaints == []
