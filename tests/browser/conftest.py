from importlib.util import find_spec

import pytest

from tests.browser.driver import Server, Tab, chromium, find_chromium
from tests.conftest import unavailable


@pytest.fixture(scope="package")
def browser():
    if not (find_spec("playwright") and find_chromium()):
        unavailable("needs Playwright, and Chromium on the PATH")
    with chromium() as running:
        yield running


@pytest.fixture
def open_tab(browser):
    tabs = []

    def open_tab(server, **options):
        tabs.append(Tab(browser, server.url, **options))
        return tabs[-1]

    yield open_tab
    faults = [fault for tab in tabs for fault in tab.faults]
    for tab in tabs:
        tab.page.close()
    assert not faults


@pytest.fixture
def start(browser, tmp_path):
    """Starts a fresh server. Ask for it before `open_tab`, so that the tabs close first."""
    servers = []

    def start(*arguments, **options):
        servers.append(Server(tmp_path / "store", *arguments, **options).__enter__())
        return servers[-1]

    yield start
    for server in servers:
        server.__exit__()


@pytest.fixture
def tab(start, open_tab):
    tab = open_tab(start())
    tab.visit()
    return tab
