"""How soon the editor shows its verdict after a drop, in Chromium with a kernel.

python -m benchmarks.editor
"""

import random
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.browsing import chromium, drag, notebook_server, open_notebook
from benchmarks.measuring import print_table

DROPS = 30
MAPS = {
    "Random": "graphfit.random_map(30, max_aspect=6, seed=1)",
    "Two wheels": "graphfit.two_wheel_map()",
    "A clause on three wheels, with its 8 cases": "graphfit.lemma_gadgets()[-2]",
}
# From the release of the button to the frame after the verdict, and after the table's last row.
WATCH = """(root) => {
  root.timing = new Promise((resolve) => root.addEventListener("pointerup", async () => {
    const start = performance.now();
    const until = async (done) => {
      do await new Promise(requestAnimationFrame); while (!done(root.editor.answer));
      return (performance.now() - start) / 1000;
    };
    const verdict = await until((answer) => answer);
    resolve([root.editor.answer.status, verdict, await until((answer) => !answer.waiting.length)]);
  }, { once: true, capture: true }));
}"""


def drops(page, rng: random.Random) -> Iterator[tuple[str, float, float]]:
    """Random walls move. A drop that changes nothing or makes an overlap does not count."""
    root = page.locator(".graphfit-editor")
    while True:
        before = root.evaluate("(root) => root.editor.sketch")
        x0, y0, x1, y1 = rng.choice(before)["box"]
        share, x, y = rng.uniform(-0.6, 0.4), (2 * x0 + x1) / 3, (2 * y0 + y1) / 3
        upright = (x0, y), (x0 + share * (x1 - x0), y)
        drag(page, *rng.choice([upright, ((x, y0), (x, y0 + share * (y1 - y0)))]))
        root.evaluate(WATCH)
        page.mouse.up()
        timing = root.evaluate("(root) => root.timing")
        if timing[0] == "no map":
            page.keyboard.press("Control+z")
        elif root.evaluate("(root) => root.editor.sketch") != before:
            yield timing


def rows(browser) -> Iterator[list[object]]:
    for name, source in MAPS.items():
        with tempfile.TemporaryDirectory() as folder, notebook_server(Path(folder)) as address:
            page = browser.new_page()
            cells = [f"import graphfit\ngraphfit.edit({source})"]
            open_notebook(page, Path(folder), address, cells)(0)
            timings = (t for t, _ in zip(drops(page, random.Random(0)), range(DROPS), strict=False))
            statuses, verdicts, tables = zip(*timings, strict=True)
            count = page.locator(".graphfit-region").count()
            page.close()
        split = " / ".join(str(Counter(statuses)[s]) for s in ("feasible", "infeasible", "unknown"))
        yield [name, count, split, median(verdicts), max(verdicts), median(tables)]


def main() -> None:
    header = ["Map", "Rectangles", "Feasible / infeasible / unknown", "Verdict, median s"]
    with chromium() as browser:
        print_table([*header, "Slowest s", "Whole table, median s"], rows(browser))


if __name__ == "__main__":
    main()
