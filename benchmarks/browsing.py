"""Driving a page in headless Chromium, for the benchmark, the tests and the screenshot."""

import json
import os
import secrets
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parents[1]
PATIENCE = 120
# Without these, Chromium calls on its maker's servers whenever it starts.
QUIET = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
PIXEL_OF = """(root, [x, y]) => {
  const { stage, camera } = root.viewer ?? root.editor.board;
  const { left, top } = stage.getBoundingClientRect();
  return [left + camera.left(x), top + camera.top(y)];
}"""


def browser_path() -> str | None:
    """The program that ``GRAPHFIT_BROWSER`` names, or else a Chromium on the path."""
    names = os.environ.get("GRAPHFIT_BROWSER", "chromium chromium-browser google-chrome")
    return next(filter(None, map(shutil.which, (names, *names.split()))), None)


@contextmanager
def chromium() -> Iterator:
    """A Playwright browser."""
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browser_path(), args=QUIET)
        yield browser
        browser.close()


@contextmanager
def notebook_server(folder: Path) -> Iterator[str]:
    """A server on loopback. The address that it gives opens ``n.ipynb`` in the folder."""
    token, runtime = secrets.token_hex(), folder / "jupyter"
    homes = "JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"
    environment = os.environ | dict.fromkeys(homes, str(runtime))
    environment |= {"JUPYTER_TOKEN": token, "PYTHONPATH": str(ROOT)}
    command = [sys.executable, "-m", "notebook", "--no-browser", "--ip=127.0.0.1", "--port=0"]
    command += ["--allow-root", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    log = folder / "server.log"
    with log.open("w") as output:
        server = subprocess.Popen(command, cwd=folder, env=environment, stderr=output)
    try:
        limit = time.monotonic() + PATIENCE
        while "is running at" not in log.read_text():
            assert server.poll() is None and time.monotonic() < limit, log.read_text()
            time.sleep(0.05)
        port = json.loads(next(runtime.glob("jpserver-*.json")).read_text())["port"]
        yield f"http://127.0.0.1:{port}/notebooks/n.ipynb?token={token}"
    finally:
        server.terminate()
        try:
            server.wait(30)
        finally:
            server.kill()


def open_notebook(page, folder: Path, address: str, sources: Sequence[str]) -> Callable:
    """Open these cells with a kernel. The function that is returned runs one, by its number."""
    cell = {"cell_type": "code", "metadata": {}, "outputs": [], "execution_count": None}
    notebook = {
        "cells": [cell | {"source": source} for source in sources],
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3"}},
    }
    (folder / "n.ipynb").write_text(json.dumps(notebook | {"nbformat": 4, "nbformat_minor": 4}))
    page.set_viewport_size({"width": 1100, "height": 1100})
    page.goto(address)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
    )
    return lambda number: page.evaluate(
        """(number) => {
          jupyterapp.shell.currentWidget.content.activeCellIndex = number;
          return jupyterapp.commands.execute("notebook:run-cell");
        }""",
        number,
    )


def settle(page) -> None:
    """Wait until the picture is painted and nothing moves."""
    page.wait_for_selector('.graphfit-stage[aria-busy="false"], .graphfit-editor svg:has(*)')


def pixel_of(page, point) -> list[float]:
    """Where a point of the map is in the window."""
    settle(page)
    return page.locator(".graphfit").evaluate(PIXEL_OF, list(map(float, point)))


def drag(page, start, end) -> None:
    """Press the mouse at one point of the map, and hold it at another."""
    page.mouse.move(*pixel_of(page, start))
    page.mouse.down()
    page.mouse.move(*pixel_of(page, end), steps=2)
    settle(page)
