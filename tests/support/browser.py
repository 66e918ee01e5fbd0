"""The system's Chromium, driven by Playwright."""

import pytest
from django.conf import settings
from django.db import connections
from django.test import Client

from tests.support.programs import require_program

_OFFLINE = ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--no-proxy-server"]


@pytest.fixture
def browser(monkeypatch):
    from playwright.sync_api import expect, sync_playwright

    chromium = require_program("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=30_000)
    # Playwright keeps an event loop open in this thread. Django then refuses queries unless told otherwise, and opens
    # separate connections, so the loop must not outlast the test.
    monkeypatch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "true")
    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(executable_path=chromium, args=_OFFLINE)
        yield launched
        launched.close()
        connections.close_all()


@pytest.fixture
def open_page(site, browser):
    """`open_page(user, locale="th", width=390)` gives a page in a browser profile of its own, signed in as `user`.

    The test fails if any page meets a script error, a breach of the content security policy or a server error.
    """
    faults = []

    def open_as(user=None, *, locale="en-GB", width=1280):
        context = browser.new_context(base_url=site.url, locale=locale, viewport={"width": width, "height": 900})
        if user:
            client = Client()
            client.force_login(user)
            name = settings.SESSION_COOKIE_NAME
            context.add_cookies([{"name": name, "value": client.cookies[name].value, "url": site.url}])
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: "Content Security Policy" in line.text and faults.append(line.text))
        page.on("response", lambda reply: reply.status >= 500 and faults.append(f"{reply.status} from {reply.url}"))
        return page

    yield open_as
    assert faults == []
