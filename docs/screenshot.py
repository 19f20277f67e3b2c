"""Makes the pictures of the page and the editor, in Chromium: python -m docs.screenshot"""

import tempfile
from pathlib import Path

import graphfit
from benchmarks.browsing import chromium, drag, notebook_server, open_notebook, pixel_of, settle

PICTURES = Path(__file__).parent / "pictures"
EDITED = """import graphfit
parts = graphfit.Parts()
far = parts.wheel().prefixed("far ").moved(18, 0)
graphfit.edit(graphfit.Gadget.joined(parts.wheel(), parts.bridge(), far, fits=lambda a, b: a == b))
"""


def explorer() -> None:
    result = graphfit.fit_map(graphfit.us_states())
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        result.save(path := Path(folder) / "states.html")
        page = browser.new_page(viewport={"width": 1000, "height": 620}, device_scale_factor=1.5)
        page.goto(path.as_uri())
        page.mouse.move(*pixel_of(page, (-115, 46)))
        page.mouse.wheel(0, -240)
        page.wait_for_function("!document.body.viewer.framed")
        drag(page, result.pos["Wyoming"], (-105, 44.4))
        settle(page)
        page.screenshot(path=PICTURES / "explore.png")


def editor() -> None:
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        page = browser.new_page(device_scale_factor=1.5)
        with notebook_server(Path(folder)) as address:
            open_notebook(page, Path(folder), address, [EDITED])(0)
            page.mouse.click(*pixel_of(page, (14, 7)))
            root = page.locator(".graphfit-editor")
            root.locator("tbody tr:last-child", has_text="no fitting").wait_for()
            root.locator("tbody tr").first.click()
            root.screenshot(path=PICTURES / "editor.png")


if __name__ == "__main__":
    explorer()
    editor()
