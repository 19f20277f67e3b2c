import re
from importlib.util import find_spec

import pytest

from benchmarks.browsing import PATIENCE, browser_path, chromium, notebook_server, open_notebook

# Notebook 7 throws this while it loads its settings, before any cell has run.
JUPYTERS_OWN = re.compile(r"TypeError: .*\(reading 'schema'\)\s+at \S+/static/notebook/")


def need(present, what):
    """CI sets the variable, so that these tests cannot vanish there."""
    if not present:
        pytest.skip(f"no {what}")


# Playwright keeps an event loop running, which must not outlive the module.
@pytest.fixture(scope="module")
def browser():
    need(browser_path() and find_spec("playwright"), "Chromium with Playwright")
    from playwright.sync_api import expect

    expect.set_options(timeout=1000 * PATIENCE)
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser):
    """A tab that fails its test if it logs an error or asks another machine for anything."""
    tab, faults = browser.new_page(viewport={"width": 900, "height": 700}, has_touch=True), []
    local = "file:", "data:", "blob:", "http://127.0.0.1:"
    tab.set_default_timeout(1000 * PATIENCE)
    tab.on("console", lambda line: line.type == "error" and faults.append(line.text))
    tab.on("pageerror", lambda error: faults.append(error.stack))
    tab.on("request", lambda asked: asked.url.startswith(local) or faults.append(asked.url))
    tab.faults = faults
    yield tab
    found = [fault for fault in faults if not JUPYTERS_OWN.match(fault)]
    tab.close()
    assert not found, "\n".join(found)


@pytest.fixture
def notebook(browser, page, tmp_path):
    """Opens cells in a running notebook, and gives the function that runs one by its number."""
    need(find_spec("notebook") and find_spec("anywidget"), "extra notebook")
    with notebook_server(tmp_path) as address:
        yield lambda *sources: open_notebook(page, tmp_path, address, sources)
