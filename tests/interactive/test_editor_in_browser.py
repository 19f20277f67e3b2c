"""The editor in Chromium, with a kernel behind it."""

import pytest

from benchmarks.browsing import drag, pixel_of

expect = pytest.importorskip("playwright.sync_api").expect


class User:
    def __init__(self, page):
        self.page, self.root = page, page.locator(".graphfit-editor")
        self.status = self.root.locator(".graphfit-status")

    def drag(self, start, end):
        drag(self.page, start, end)
        self.page.mouse.up()

    def click(self, point):
        self.page.mouse.click(*pixel_of(self.page, point))

    def press(self, name):
        self.root.get_by_role("button", name=name, exact=True).click()

    def type(self, **fields):
        for name, text in fields.items():
            self.root.get_by_label(name, exact=True).fill(text)
        self.page.keyboard.press("Enter")

    @property
    def boxes(self):
        sketch = self.root.evaluate("(root) => root.editor.sketch")
        return {region["name"]: tuple(region["box"]) for region in sketch}

    def sees(self, status, **counts):
        expect(self.status).to_have_text(status)
        for kind, count in counts.items():
            expect(self.root.locator(f"svg .graphfit-{kind}")).to_have_count(count)


def test_a_map_is_drawn_from_nothing_and_read_back(notebook, page):
    run = notebook(
        "import graphfit\neditor = graphfit.edit(time_limit=None)\neditor",
        "print('read:', editor.rectangles, list(editor.map.dual().edges), editor.result.status)",
    )
    run(0)
    user = User(page)
    user.sees("empty")
    user.drag((2.2, 1.9), (8.1, 7.8))
    user.sees("feasible", vertex=1)
    assert user.boxes == {"r1": (2, 2, 8, 8)}

    # A typed coordinate is off the grid, and what comes near it snaps onto that very number.
    user.type(name="<b>hall", x1="25/3")
    user.drag((14, 6), (8.4, 4))
    user.drag((18, 2), (21, 4))
    user.drag((19, 3), (11.95, 7))
    third = 25 / 3
    assert user.boxes == {
        "<b>hall": (2, 2, third, 8),
        "r2": (third, 4, 14, 6),
        "r3": (11, 6, 14, 8),
    }

    user.drag((third, 7), (10, 7))  # The wall takes r2 along, which the pointer is not on.
    assert (user.boxes["<b>hall"][2], user.boxes["r2"][0]) == (10, 10)
    user.click((12, 5))
    user.drag((14, 4), (16, 3))  # A handle changes r2 alone.
    assert (user.boxes["r2"], user.boxes["r3"]) == ((10, 3, 16, 6), (11, 6, 14, 8))

    page.keyboard.press("ArrowLeft")
    user.sees("no map", overlap=1, vertex=0)
    expect(user.root).to_contain_text("regions '<b>hall' and 'r2' overlap")
    page.keyboard.press("Control+z")
    user.sees("feasible", overlap=0, vertex=3)
    page.keyboard.press("Delete")
    user.sees("feasible", vertex=2)
    user.press("Undo")
    user.press("Undo")
    user.press("Redo")

    user.click((22, 12))
    user.type(name="r3", x0="0", y0="0", x1="2", y1="2,5")
    expect(user.root).to_contain_text("another region is called")
    user.type(name="porch")
    drag(page, (5, 5), (5, 12))
    page.keyboard.press("Escape")
    page.mouse.up()
    user.sees("feasible", vertex=4)
    run(1)
    boxes = {"<b>hall": (2, 2, 10, 8), "r2": (10, 3, 16, 6), "r3": (11, 6, 14, 8)}
    edges = [("<b>hall", "r2"), ("<b>hall", "porch"), ("r2", "r3")]
    said = f"read: {boxes | {'porch': (0, 0, 2, 2.5)}} {edges} feasible"
    expect(page.get_by_text(said)).to_be_visible()


def test_verdict_and_table_follow_and_are_never_those_of_an_older_map(notebook, page, tmp_path):
    run = notebook(
        "import graphfit, pathlib, time\nparts = graphfit.Parts()\n"
        "far = parts.wheel().prefixed('far ').moved(18, 0)\n"
        "copy = graphfit.Gadget.joined(\n"
        "    parts.wheel(), parts.bridge(), far, fits=lambda a, b: a == b)\n"
        "def held(change):\n"
        "    while pathlib.Path('hold').exists(): time.sleep(0.01)\n"
        "editor = graphfit.edit(copy, time_limit=None)\neditor.observe(held, 'result')\neditor",
        "print('table:', *editor.table.values(), editor.gadget.verify().ok)",
    )
    run(0)
    user = User(page)
    verdicts = user.root.locator("tbody td:last-child")
    proven = ["fits", "no fitting", "no fitting", "fits", "no fitting", "no fitting"]
    expect(verdicts).to_have_text(proven)
    user.root.locator("tbody tr").nth(1).click()
    user.sees("infeasible", confined=2, vertex=0)
    assert user.root.locator(".graphfit-conflict").count() > 2
    user.root.locator("tbody tr").nth(1).click()

    # The kernel answers the first edit, and is then held while a second one is made.
    (tmp_path / "hold").touch()
    user.click((14, 6.5))
    page.keyboard.press("Delete")
    user.sees("feasible", vertex=11)
    user.click((14, 3.5))
    user.type(y0="4", y1="6")
    user.sees("solving", vertex=0, conflict=0)
    expect(verdicts).to_have_text(["…"] * 6)
    (tmp_path / "hold").unlink()
    user.sees("infeasible", vertex=0)
    expect(verdicts).to_have_text(["no fitting ✗", *proven[1:3], "no fitting ✗", *proven[4:]])

    drag(page, (14, 5), (14, 14))
    user.sees("editing", conflict=0)
    page.mouse.up()
    expect(verdicts).to_have_text(["fits", "fits ✗", "fits ✗", "fits", *proven[4:]])
    run(1)
    expect(page.get_by_text("table: True True True True False")).to_be_visible()
