import json
import os
import re
import secrets
import subprocess
import sys
import time
from importlib.util import find_spec
from pathlib import Path

import pytest

from benchmarks.browsing import browser_path, chromium

ROOT = Path(__file__).parents[2]
PATIENCE = 120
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
def notebook_address(browser, tmp_path):
    """Starts a notebook server on loopback, and gives the address of a file in ``tmp_path``."""
    need(find_spec("notebook") and find_spec("anywidget"), "extra notebook")
    token, runtime = secrets.token_hex(), tmp_path / "jupyter"
    homes = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"
    environment = os.environ | dict.fromkeys(homes, str(runtime))
    environment |= {"JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "notebook", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--allow-root", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    log = tmp_path / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=output)
    try:
        limit = time.monotonic() + PATIENCE
        while "is running at" not in log.read_text():
            assert server.poll() is None and time.monotonic() < limit, log.read_text()
            time.sleep(0.05)
        port = json.loads(next(runtime.glob("jpserver-*.json")).read_text())["port"]
        yield lambda name: f"http://127.0.0.1:{port}/notebooks/{name}?token={token}"
    finally:
        server.terminate()
        try:
            server.wait(30)
        finally:
            server.kill()
