import os

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.server import launch, serving

expect.set_options(timeout=30_000)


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
def server(browser, tmp_path_factory):
    with serving(tmp_path_factory.mktemp("server")) as started:
        yield started


@pytest.fixture
def page(browser, server):
    """Fails the test on a console error, or on a request to another origin."""
    address, complaints = server[0], []
    context = browser.new_context(base_url=address, viewport={"width": 1280, "height": 720})
    context.on(
        "console", lambda message: message.type == "error" and complaints.append(message.text)
    )
    context.on("weberror", lambda event: complaints.append(str(event.error)))
    own = (address, "blob:", "data:")
    context.on(
        "request", lambda request: request.url.startswith(own) or complaints.append(request.url)
    )
    yield context.new_page()
    context.close()
    assert complaints == []
